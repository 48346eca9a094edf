/** `aclmdlRI`: work that is captured from streams once, and queued again any number of times. */
import type { Task } from '../../machine/fiber';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { output32, output64, Refusal, returningStatus } from './api';
import { findStream, streamForWork } from './devices';
import { HandleKind } from './handles';
import { ACL } from './status';
import { Streams, type Capture } from './stream';
import { synchronize } from './stream-calls';

const GRAPH = new HandleKind<Capture>('model', ACL.invalidParameter);

class CaptureMode {
  value = 0;
}

export const graphNatives: NativeTable = returningStatus({
  aclmdlRICaptureBegin(machine, handle): void {
    const stream = streamForWork(machine, handle);
    if (stream.capture) throw new Refusal(ACL.runtimeParameter, message`The stream is already being captured.`);
    stream.capture = { origin: stream, submissions: [], handle: 0 };
    stream.capture.handle = GRAPH.create(machine, stream.capture);
  },
  aclmdlRICaptureGetInfo(machine, handle, statusOutput, graphOutput): void {
    const { capture } = findStream(machine, handle);
    if (statusOutput !== 0) output32(machine, statusOutput, capture ? 1 : 0);
    if (graphOutput !== 0) output64(machine, graphOutput, capture?.handle ?? 0);
  },
  aclmdlRICaptureEnd(machine, handle, output): void {
    const stream = findStream(machine, handle);
    const { capture } = stream;
    if (capture?.origin !== stream) throw new Refusal(ACL.runtimeParameter, message`No capture began on this stream.`);
    for (const each of machine.state(Streams).all) if (each.capture === capture) each.capture = undefined;
    output64(machine, output, capture.handle);
  },
  aclmdlRICaptureThreadExchangeMode(machine, address): void {
    const mode = machine.fiber.state(CaptureMode);
    const next = machine.memory.find(address) ? machine.memory.readInt32(address) : 0;
    output32(machine, address, mode.value);
    mode.value = next;
  },
  aclmdlRIExecuteAsync: replay,
  *aclmdlRIExecute(machine, handle): Task {
    replay(machine, handle, 0);
    yield* synchronize(machine, [findStream(machine, 0)]);
  },
  aclmdlRIDestroy: (machine, handle) => void GRAPH.destroy(machine, handle),
});

/** Branches that were captured from other streams run one after another, in the order in which they were issued. */
function replay(machine: Machine, handle: number, streamHandle: number): void {
  const capture = GRAPH.resolve(machine, handle);
  const stream = streamForWork(machine, streamHandle);
  if (stream.capture) machine.fail(NOT_EMULATED, message`Belay cannot run a captured model inside a capture.`);
  const { fiber, site } = machine;
  for (const submission of capture.submissions) {
    fiber.site = submission.site;
    submission.queue(stream);
  }
  fiber.site = site;
}
