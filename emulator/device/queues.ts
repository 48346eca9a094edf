/** TQue: buffers that pass from pipe to pipe, with a flag at each step. */
import { hardEvent, queueEvent, type HardEvent } from '../instructions/hardware';
import type { BufferState, QueueCall } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import type { NativeTable } from '../machine/native';
import { checkQueueCall } from '../rules/instruction-rules';
import { awaitFreeFlag, bufferOf, describeBuffer, type LocalBuffer, type PendingFlag } from './buffers';
import { coreOf, type Core } from './core';

/** Offsets in bytes within `__belay::Queue`, which starts with its first buffer. */
export const QUEUE = { bufferCount: 24, depth: 28, heldCount: 32, enqueuedCount: 36 } as const;

interface Entry {
  readonly buffer: LocalBuffer;
  readonly flag: PendingFlag;
}

export class QueueState {
  readonly enqueued: Entry[] = [];
  heldCount = 0;
  /** Allocation goes round the buffers. */
  nextIndex = 0;
  readonly freeEvent: HardEvent;

  constructor(
    readonly buffers: readonly LocalBuffer[],
    readonly depth: number,
    readonly source: number,
    readonly destination: number,
    readonly event: HardEvent,
  ) {
    this.freeEvent = hardEvent(event.to, event.from);
  }
}

function eventBetween(core: Core, source: number, destination: number): HardEvent {
  return queueEvent(core.spaceOfPosition(source), core.spaceOfPosition(destination), core.chip);
}

/** Runs the rules, for a call that is not plainly right. One on a queue with no buffers ends the run. */
function checkedQueue(core: Core, api: QueueCall['api'], address: number, tensor?: number): QueueState {
  const queue = bufferOf(core, address)?.queue;
  const buffer = tensor === undefined ? undefined : bufferOf(core, tensor);
  const call: QueueCall = {
    api,
    isInitialized: queue !== undefined,
    bufferCount: queue?.buffers.length,
    depth: queue?.depth,
    heldCount: queue?.heldCount,
    enqueuedCount: queue?.enqueued.length,
    buffer,
    isOwnBuffer: tensor === undefined ? undefined : buffer?.queue === queue,
  };
  checkQueueCall(call, core);
  return queue ?? core.stop();
}

function changeState(core: Core, buffer: LocalBuffer, state: BufferState): void {
  if (!buffer.queue) return;
  if (buffer.state === 'free') buffer.queue.heldCount++;
  if (state === 'free') buffer.queue.heldCount--;
  buffer.state = state;
  buffer.changedAt = core.site;
}

/** The header reads these counts, and the debugger shows them. */
function publish({ memory: { view } }: Core, address: number, queue: QueueState): void {
  view.setInt32(address + QUEUE.heldCount, queue.heldCount, true);
  view.setInt32(address + QUEUE.enqueuedCount, queue.enqueued.length, true);
}

/** A queue of depth 0 works on the tensor that it is given. */
function takeInPlace({ enqueued }: QueueState, own: LocalBuffer | undefined): Entry | undefined {
  const index = enqueued.findIndex(({ buffer }) => buffer === own);
  return enqueued.splice(Math.max(index, 0), 1).at(0);
}

function raise(core: Core, event: HardEvent): PendingFlag {
  return { event, id: core.flags.takeId(event), signal: core.send(event.from) };
}

export const queueNatives: NativeTable = {
  __belay_init_queue(
    machine: Machine,
    address: number,
    source: number,
    destination: number,
    count: number,
    depth: number,
  ): void {
    const core = coreOf(machine);
    const first = bufferOf(core, address);
    if (!first) return;
    const buffers = core.buffers.slice(first.handle, first.handle + count).filter((buffer) => buffer !== undefined);
    const queue = new QueueState(buffers, depth, source, destination, eventBetween(core, source, destination));
    first.queue = queue;
    for (const buffer of buffers) {
      buffer.queue = queue;
      buffer.state = 'free';
    }
    core.memory.write32(address + QUEUE.bufferCount, count);
    core.memory.write32(address + QUEUE.depth, depth);
    publish(core, address, queue);
  },

  __belay_AllocTensor(machine: Machine, address: number, tensor: number): void {
    const core = coreOf(machine);
    let queue = bufferOf(core, address)?.queue;
    if (!queue || queue.heldCount >= queue.buffers.length) queue = checkedQueue(core, 'AllocTensor', address);
    const { buffers } = queue;
    if (queue.heldCount >= buffers.length) core.stop();
    while (buffers[queue.nextIndex].state !== 'free') queue.nextIndex = (queue.nextIndex + 1) % buffers.length;
    const buffer = buffers[queue.nextIndex];
    queue.nextIndex = (queue.nextIndex + 1) % buffers.length;
    awaitFreeFlag(core, buffer);
    changeState(core, buffer, 'held');
    describeBuffer(core.memory, tensor, buffer);
    publish(core, address, queue);
    if (buffer.space === 'GM') return;
    const memory = core.memoryOf(buffer.space);
    const end = Math.min(buffer.startBytes + buffer.sizeBytes, memory.sizeBytes);
    core.memory.unwritten.set(memory.address + buffer.startBytes, memory.address + end, {
      cause: 'allocated',
      site: core.site,
    });
  },

  __belay_EnQue(machine: Machine, address: number, tensor: number, source: number, destination: number): void {
    const core = coreOf(machine);
    const buffer = bufferOf(core, tensor);
    let queue = bufferOf(core, address)?.queue;
    if (!queue || buffer?.queue !== queue || buffer.state !== 'held' || queue.enqueued.length >= queue.depth)
      queue = checkedQueue(core, 'EnQue', address, tensor);
    if (!buffer) return core.stop();
    const isUsual = source === queue.source && destination === queue.destination;
    queue.enqueued.push({ buffer, flag: raise(core, isUsual ? queue.event : eventBetween(core, source, destination)) });
    changeState(core, buffer, 'enqueued');
    publish(core, address, queue);
  },

  __belay_DeQue(machine: Machine, address: number, tensor: number): void {
    const core = coreOf(machine);
    let queue = bufferOf(core, address)?.queue;
    if (!queue?.enqueued.length) queue = checkedQueue(core, 'DeQue', address);
    const { buffer, flag } =
      (queue.depth === 0 ? takeInPlace(queue, bufferOf(core, tensor)) : queue.enqueued.shift()) ?? core.stop();
    core.receive(flag.event.to, flag.signal);
    core.flags.releaseId(flag.event, flag.id);
    changeState(core, buffer, 'held');
    describeBuffer(core.memory, tensor, buffer);
    publish(core, address, queue);
  },

  __belay_FreeTensor(machine: Machine, address: number, tensor: number): void {
    const core = coreOf(machine);
    const buffer = bufferOf(core, tensor);
    let queue = bufferOf(core, address)?.queue;
    if (!queue || buffer?.queue !== queue || buffer.state === 'free')
      queue = checkedQueue(core, 'FreeTensor', address, tensor);
    if (!buffer?.queue || buffer.state === 'free') return;
    awaitFreeFlag(core, buffer);
    buffer.freeFlag = raise(core, buffer.queue.freeEvent);
    changeState(core, buffer, 'free');
    publish(core, address, queue);
  },

  __belay_FreeAllEvent(machine: Machine, address: number): void {
    const core = coreOf(machine);
    for (const buffer of bufferOf(core, address)?.queue?.buffers ?? []) awaitFreeFlag(core, buffer);
  },
};
