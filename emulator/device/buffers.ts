/** TPipe and TBufPool: handing out on-chip memory. */
import type { CallSite } from '../compiler/model/ir';
import { LOCAL_TENSOR } from '../instructions/decode/context';
import { BLOCK_BYTES, capacityBytesOf, roundUp, SPACES, type HardEvent, type Space } from '../instructions/hardware';
import type { BufferInfo, BufferState, Reservation } from '../instructions/instruction';
import { afterPipeReset } from '../instructions/registers';
import type { Machine } from '../machine/machine';
import type { Memory } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import type { Int64 } from '../numbers/int64';
import { bufferOverflow } from '../rules/buffer-overflow';
import { reportSecondPipe, reportUninitializedPool } from '../rules/buffer-uninitialized';
import { coreOf, type Core } from './core';
import { BUFFER_RESERVED } from './events';
import type { Signal } from './events';
import type { QueueState } from './queues';

/** Offsets in bytes within `__belay::Arena`. */
export const ARENA = { usedBytes: 0, bufferCount: 32, extent: 40 } as const;

/** A flag that a queue has set for one of its buffers, and that nothing has waited for yet. */
export interface PendingFlag {
  readonly event: HardEvent;
  readonly id: number | undefined;
  readonly signal: Signal;
}

export class LocalBuffer implements BufferInfo {
  state: BufferState | undefined = undefined;
  changedAt: CallSite | undefined = undefined;
  queue: QueueState | undefined = undefined;
  /** Set by FreeTensor. */
  freeFlag: PendingFlag | undefined = undefined;
  userTag = 0;

  constructor(
    readonly handle: number,
    /** The address of the arena that it came from. */
    readonly arena: number,
    readonly position: number,
    readonly space: Space,
    public startBytes: number,
    public sizeBytes: number,
    readonly createdAt: CallSite | undefined,
  ) {}
}

export interface PipeState {
  readonly arena: number;
  readonly createdAt: CallSite | undefined;
}

/** Makes the `TBuffAddr` at `tensor` stand for a whole buffer. */
export function describeBuffer(
  { view }: Memory,
  tensor: number,
  buffer: Pick<LocalBuffer, 'handle' | 'position' | 'startBytes' | 'sizeBytes'>,
): void {
  view.setUint32(tensor + LOCAL_TENSOR.length, buffer.sizeBytes, true);
  view.setUint32(tensor + LOCAL_TENSOR.offset, buffer.startBytes, true);
  view.setUint32(tensor + LOCAL_TENSOR.handle, buffer.handle, true);
  view.setUint32(tensor + LOCAL_TENSOR.handle + 4, 0, true);
  view.setUint8(tensor + LOCAL_TENSOR.position, buffer.position);
  view.setUint32(tensor + LOCAL_TENSOR.end, buffer.startBytes + buffer.sizeBytes, true);
}

export function bufferOf(core: Core, tensor: number): LocalBuffer | undefined {
  return core.buffers[core.memory.view.getUint32(tensor + LOCAL_TENSOR.handle, true)];
}

function usedBytesAddress(arena: number, space: Space): number {
  return arena + ARENA.usedBytes + 4 * SPACES.indexOf(space);
}

/** How much of a memory the current TPipe has handed out. Undefined when there is no TPipe. */
export function usedBytesIn(core: Core, space: Space): number | undefined {
  const pipe = core.pipes.at(-1);
  return pipe && core.memory.view.getUint32(usedBytesAddress(pipe.arena, space), true);
}

export function usedUbBytes(core: Core): number | undefined {
  return usedBytesIn(core, 'UB');
}

/** Returns where the first of the buffers starts. */
function reserve(
  core: Core,
  api: Reservation['api'],
  arena: number,
  isPool: boolean,
  space: Space,
  bufferCount: number,
  lengthBytes: number,
): number {
  const { view } = core.memory;
  const extent = arena + ARENA.extent;
  if (isPool && view.getUint8(extent + LOCAL_TENSOR.position) === 0) {
    reportUninitializedPool(core);
    core.stop();
  }
  if (!isPool) checkOnlyPipe(core, arena);
  const usedBytes = view.getUint32(usedBytesAddress(arena, space), true);
  const usedBufferCount = view.getUint32(arena + ARENA.bufferCount, true);
  const capacityBytes = isPool ? view.getUint32(extent + LOCAL_TENSOR.length, true) : capacityBytesOf(space, core.chip);
  const source = isPool ? 'pool' : 'memory';
  const reservation: Reservation = {
    api,
    space,
    source,
    capacityBytes,
    usedBytes,
    usedBufferCount,
    bufferCount,
    lengthBytes,
  };
  core.machine.events.emit(BUFFER_RESERVED, { core, reservation });
  bufferOverflow.check(reservation, core);
  const totalBytes = Math.min(
    usedBytes + (bufferCount & 0xff) * roundUp(lengthBytes, BLOCK_BYTES),
    2 ** 31 - BLOCK_BYTES,
  );
  view.setUint32(usedBytesAddress(arena, space), totalBytes, true);
  view.setUint32(arena + ARENA.bufferCount, usedBufferCount + bufferCount, true);
  const baseBytes = isPool ? view.getUint32(extent + LOCAL_TENSOR.offset, true) : 0;
  if (space !== 'GM') core.makeRoom(space, baseBytes + totalBytes);
  return baseBytes + usedBytes;
}

function checkOnlyPipe(core: Core, arena: number): void {
  const hasBuffers = ({ arena: other }: PipeState): boolean => core.memory.readInt32(other + ARENA.bufferCount) > 0;
  const own = core.pipes.find((pipe) => pipe.arena === arena);
  const other = core.pipes.find((pipe) => pipe !== own && hasBuffers(pipe));
  if (own && other && !hasBuffers(own)) reportSecondPipe(other.createdAt, core);
}

/** Data that an earlier use of the memory has left stays, as on a device. The rest is blamed on this buffer. */
function claimUnwritten(core: Core, { space, startBytes, sizeBytes, createdAt }: LocalBuffer): void {
  if (space === 'GM') return;
  const { unwritten } = core.memory;
  const memory = core.memoryOf(space);
  const start = memory.address + startBytes;
  const fresh = { cause: 'allocated', site: createdAt } as const;
  for (const gap of unwritten.within(start, Math.min(start + sizeBytes, memory.address + memory.sizeBytes))) {
    unwritten.set(gap.start, gap.end, fresh);
  }
}

/** The next user of a freed buffer waits for its last one. */
export function awaitFreeFlag(core: Core, buffer: LocalBuffer): void {
  const { freeFlag } = buffer;
  if (!freeFlag) return;
  core.receive(freeFlag.event.to, freeFlag.signal);
  core.flags.releaseId(freeFlag.event, freeFlag.id);
  buffer.freeFlag = undefined;
}

function resetArena(core: Core, arena: number): void {
  for (const buffer of core.buffers) if (buffer?.arena === arena) awaitFreeFlag(core, buffer);
  core.memory.u8.fill(0, arena, arena + ARENA.extent);
}

function resetSocState(core: Core): void {
  core.registers = afterPipeReset(core.registers, core.chip);
}

function forgetPipe(core: Core, arena: number): void {
  const index = core.pipes.findIndex((pipe) => pipe.arena === arena);
  if (index >= 0) core.pipes.splice(index, 1);
}

export const bufferNatives: NativeTable = {
  __belay_create_pipe(machine: Machine, arena: number): void {
    const core = coreOf(machine);
    forgetPipe(core, arena);
    resetArena(core, arena);
    core.pipes.push({ arena, createdAt: core.site });
    resetSocState(core);
  },

  __belay_reset_pipe(machine: Machine, arena: number): void {
    const core = coreOf(machine);
    resetArena(core, arena);
    core.flags.releaseAllIds();
    resetSocState(core);
  },

  __belay_destroy_pipe(machine: Machine, arena: number): void {
    const core = coreOf(machine);
    resetArena(core, arena);
    forgetPipe(core, arena);
    core.flags.releaseAllIds();
    core.order('ALL');
  },

  __belay_reset_pool: (machine: Machine, arena: number) => resetArena(coreOf(machine), arena),
  __belay_current_pipe: (machine: Machine) => coreOf(machine).pipes.at(-1)?.arena ?? 0,
  __belay_InitSocState: (machine: Machine) => resetSocState(coreOf(machine)),

  __belay_InitBuffer(
    machine: Machine,
    arena: number,
    isPool: number,
    first: number,
    position: number,
    count: Int64,
    lengthBytes: number,
  ): void {
    const core = coreOf(machine);
    const space = core.spaceOfPosition(position);
    const startBytes = reserve(core, 'InitBuffer', arena, isPool !== 0, space, Number(count), lengthBytes);
    const sizeBytes = roundUp(lengthBytes, BLOCK_BYTES);
    // Even a queue with no buffers has a handle, by which its state is found.
    for (let index = 0; index < Math.max(1, Number(count) & 0xff); index++) {
      const buffer = new LocalBuffer(
        core.buffers.length,
        arena,
        position,
        space,
        startBytes + index * sizeBytes,
        sizeBytes,
        core.site,
      );
      core.buffers.push(buffer);
      claimUnwritten(core, buffer);
      if (index === 0) describeBuffer(core.memory, first, buffer);
    }
  },

  __belay_InitBufPool(
    machine: Machine,
    arena: number,
    isPool: number,
    pool: number,
    position: number,
    lengthBytes: number,
    shared: number,
  ): void {
    const core = coreOf(machine);
    const space = core.spaceOfPosition(position);
    const startBytes = shared
      ? core.memory.readInt32(shared + ARENA.extent + LOCAL_TENSOR.offset)
      : reserve(core, 'InitBufPool', arena, isPool !== 0, space, 1, lengthBytes);
    const sizeBytes = roundUp(lengthBytes, BLOCK_BYTES);
    core.memory.u8.fill(0, pool, pool + ARENA.extent);
    describeBuffer(core.memory, pool + ARENA.extent, { handle: 0, position, startBytes, sizeBytes });
  },

  __belay_make_buffers(machine: Machine, first: number, position: number, count: number): void {
    const core = coreOf(machine);
    const handle = core.buffers.length;
    for (let index = 0; index < Math.max(1, count); index++) {
      core.buffers.push(new LocalBuffer(handle + index, 0, position, core.spaceOfPosition(position), 0, 0, core.site));
    }
    describeBuffer(core.memory, first, { handle, position, startBytes: 0, sizeBytes: 0 });
  },

  __belay_place_buffer(machine: Machine, first: number, index: number, startBytes: number, lengthBytes: number): void {
    const core = coreOf(machine);
    const buffer = core.buffers[(bufferOf(core, first)?.handle ?? -index) + index];
    if (!buffer) return;
    buffer.startBytes = startBytes;
    buffer.sizeBytes = roundUp(lengthBytes, BLOCK_BYTES);
    if (index === 0) describeBuffer(core.memory, first, buffer);
  },

  __belay_Get(machine: Machine, tensor: number, offsetBytes: Int64, lengthBytes: Int64): void {
    const core = coreOf(machine);
    const buffer = bufferOf(core, tensor);
    if (!buffer) return;
    const { space, sizeBytes: capacityBytes } = buffer;
    const view = {
      usedBytes: Number(offsetBytes),
      usedBufferCount: 0,
      bufferCount: 1,
      lengthBytes: Number(lengthBytes),
    };
    bufferOverflow.check({ api: 'Get', space, source: 'buffer', capacityBytes, ...view }, core);
  },

  __belay_PopStackBuffer(machine: Machine, tensor: number, position: number): number {
    const core = coreOf(machine);
    const space = core.spaceOfPosition(position);
    const startBytes = usedBytesIn(core, space) ?? 0;
    const endBytes = space === 'UB' ? core.chip.ubScratchOffsetBytes : capacityBytesOf(space, core.chip);
    describeBuffer(core.memory, tensor, {
      handle: 0,
      position,
      startBytes,
      sizeBytes: Math.max(0, endBytes - startBytes),
    });
    return 1;
  },
};
