import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { checkSameDevice, crossDevice } from '../../rules/cross-device';
import { missingSynchronize } from '../../rules/missing-synchronize';
import { output32, output64, Refusal, refuse, requirePointers, returningStatus } from './api';
import { currentContext, findStream, ProcessRuntime, STREAM, streamForWork, streamsOfDevice } from './devices';
import { HandleKind } from './handles';
import { releasePendingFrees } from './launch';
import { ACL } from './status';
import { isDone, Streams, type Capture, type Stream, type Work } from './stream';

interface Event {
  readonly device: number;
  /** The latest `aclrtRecordEvent`. An event without one counts as complete. */
  record: Work | undefined;
  /** A stream that waits for an event of a capture joins that capture. */
  capture?: Capture;
}

const LEAST_PRIORITY = 7;
const EVENT = new HandleKind<Event>('event', ACL.invalidParameter);

export const streamNatives: NativeTable = returningStatus({
  aclrtCreateStream: (machine, output) => createStream(machine, output, 0, 0),
  aclrtCreateStreamWithConfig: createStream,
  aclrtCtxGetCurrentDefaultStream: (machine, output) =>
    output64(machine, output, STREAM.create(machine, findStream(machine, 0))),
  *aclrtDestroyStream(machine, handle): Task {
    const stream = destroy(machine, STREAM, handle);
    stream.close();
    yield* machine.state(Streams).waitFor(stream.latest);
  },
  aclrtDestroyStreamForce(machine, handle): void {
    const stream = destroy(machine, STREAM, handle);
    stream.abandon();
    stream.close();
  },
  aclrtSynchronizeStream: synchronizeStream,
  aclrtSynchronizeStreamWithTimeout: synchronizeStream,
  aclrtSynchronizeDevice: synchronizeDevice,
  aclrtSynchronizeDeviceWithTimeout: synchronizeDevice,
  *aclrtStreamQuery(machine, handle, output): Task {
    output32(machine, output, (yield* poll(machine, findStream(machine, handle).latest)) ? 0 : 1);
  },
  aclrtStreamGetId: (machine, handle, output) => output32(machine, output, findStream(machine, handle).index),
  aclrtSetStreamFailureMode: (machine, handle) => void findStream(machine, handle),
  aclrtStreamGetPriority: (machine, handle, output) => output32(machine, output, findStream(machine, handle).priority),
  aclrtStreamGetFlags: (machine, handle, output) => output32(machine, output, findStream(machine, handle).flags),
  aclrtDeviceGetStreamPriorityRange(machine, leastOutput, greatestOutput): void {
    if (leastOutput !== 0) output32(machine, leastOutput, LEAST_PRIORITY);
    if (greatestOutput !== 0) output32(machine, greatestOutput, 0);
  },
  aclrtStreamAbort: (machine, handle) => findStream(machine, handle).abandon(),

  aclrtCreateEvent: createEvent,
  aclrtCreateEventWithFlag: createEvent,
  aclrtCreateEventExWithFlag: createEvent,
  aclrtDestroyEvent: (machine, handle) => void destroy(machine, EVENT, handle),
  aclrtRecordEvent(machine, eventHandle, streamHandle): void {
    const [event, stream] = eventAndStream(machine, eventHandle, streamHandle);
    event.capture = stream.capture;
    stream.submit((target) => (event.record = target.perform('aclrtRecordEvent', () => undefined)));
  },
  aclrtResetEvent(machine, eventHandle, streamHandle): void {
    eventAndStream(machine, eventHandle, streamHandle)[0].record = undefined;
  },
  aclrtStreamWaitEvent: waitForEvent,
  aclrtStreamWaitEventWithTimeout: waitForEvent,
  aclrtSynchronizeEvent: synchronizeEvent,
  aclrtSynchronizeEventWithTimeout: synchronizeEvent,
  *aclrtQueryEvent(machine, handle, output): Task {
    output32(machine, output, (yield* poll(machine, EVENT.resolve(machine, handle).record)) ? 0 : 1);
  },
  *aclrtQueryEventStatus(machine, handle, output): Task {
    output32(machine, output, (yield* poll(machine, EVENT.resolve(machine, handle).record)) ? 1 : 0);
  },
  aclrtEventElapsedTime(machine, output, start, end): void {
    requirePointers(machine, ACL.invalidParameter, { ms: output });
    machine.memory.view.setFloat32(
      output,
      (eventNanoseconds(machine, end) - eventNanoseconds(machine, start)) / 1e6,
      true,
    );
  },
  aclrtEventGetTimestamp: (machine, handle, output) =>
    output64(machine, output, Math.round(eventNanoseconds(machine, handle) / 1000)),
});

/** Waits for what is queued on the streams now, and passes on an error of theirs. */
export function* synchronize(machine: Machine, streams: readonly Stream[]): Task {
  for (const work of streams.map((stream) => stream.latest)) yield* machine.state(Streams).waitFor(work);
  releasePendingFrees(machine);
  for (const stream of streams) {
    const { pendingError } = stream;
    stream.pendingError = 0;
    if (pendingError) throw new Refusal(pendingError, message`Work on ${stream.fiber.name} has failed.`);
  }
}

function createStream(machine: Machine, output: number, priority: number, flags: number): void {
  const { device } = currentContext(machine);
  const stream = machine.state(Streams).create(device, `stream ${++machine.process.state(ProcessRuntime).streamCount}`);
  output64(machine, output, STREAM.create(machine, Object.assign(stream, { priority, flags })));
}

function waitForEvent(machine: Machine, streamHandle: number, eventHandle: number): void {
  const [{ record, capture }, stream] = eventAndStream(machine, eventHandle, streamHandle);
  if (capture && capture.origin.capture === capture) stream.capture = capture;
  if (!record || stream.capture) return;
  const { fiber } = record.stream;
  const wait = {
    isOver: () => isDone(record),
    describe: () => message`an event on ${fiber.label}`,
    blockers: () => [fiber],
  };
  function* run(): Task {
    yield wait;
  }
  stream.enqueue('aclrtStreamWaitEvent', run, record);
}

function* synchronizeStream(machine: Machine, handle: number): Task {
  const stream = findStream(machine, handle);
  if (stream.capture) throw new Refusal(ACL.streamCaptured, message`The stream is being captured.`);
  yield* synchronize(machine, [stream]);
}

function* synchronizeDevice(machine: Machine): Task {
  yield* synchronize(machine, streamsOfDevice(machine, currentContext(machine).device));
}

function createEvent(machine: Machine, output: number): void {
  output64(machine, output, EVENT.create(machine, { device: currentContext(machine).device, record: undefined }));
}

function* synchronizeEvent(machine: Machine, handle: number): Task {
  yield* machine.state(Streams).waitFor(EVENT.resolve(machine, handle).record);
}

/** Clean-up code often destroys handles that it never made. That fails harmlessly, so it is no finding. */
function destroy<Resource>(machine: Machine, kind: HandleKind<Resource>, handle: number): Resource {
  if (handle === 0) throw new Refusal(ACL.invalidParameter, message`The handle is null.`);
  return kind.destroy(machine, handle);
}

function eventAndStream(machine: Machine, eventHandle: number, streamHandle: number): [Event, Stream] {
  const event = EVENT.resolve(machine, eventHandle);
  const stream = streamForWork(machine, streamHandle);
  const problem = checkSameDevice('event', event.device, stream.device);
  if (problem) refuse(machine, ACL.runtimeParameter, crossDevice, problem);
  return [event, stream];
}

/** Gives the streams a turn, so that a loop of queries ends. */
function* poll(machine: Machine, work: Work | undefined): Task<boolean> {
  if (work && !isDone(work)) {
    yield;
    return false;
  }
  machine.state(Streams).observe(work);
  return true;
}

function eventNanoseconds(machine: Machine, handle: number): number {
  const { record } = EVENT.resolve(machine, handle);
  if (!record) throw new Refusal(ACL.runtimeParameter, message`The event was never recorded.`);
  if (record.startedNanoseconds !== undefined) return record.startedNanoseconds;
  return refuse(
    machine,
    ACL.runtimeParameter,
    missingSynchronize,
    message`The event may not have been reached yet. Call aclrtSynchronizeEvent first.`,
  );
}
