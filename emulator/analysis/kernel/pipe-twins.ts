/** TPipe, TBufPool and TBuf. Each buffer starts at offset 0 of its own, so that one unknown size spoils no other. */
import { ARENA } from '../../device/buffers';
import { LOCAL_TENSOR, readField, toNumber } from '../../instructions/decode/context';
import { BLOCK_BYTES, capacityBytesOf, roundUp, type Space, SPACES } from '../../instructions/hardware';
import type { Known, Reservation } from '../../instructions/instruction';
import { afterPipeReset } from '../../instructions/registers';
import { bufferOverflow } from '../../rules/buffer-overflow';
import { reportSecondPipe, reportUninitializedPool } from '../../rules/buffer-uninitialized';
import { mergeMaps, withEntry } from '../merge';
import type { PathVariable, StaticValue } from '../twin';
import { handleOf, ownerIdAt, OWNERS, setOwner } from './buffers';
import { kernelTwins, SETUP_DEPTH, type StaticContext } from './context';

/** The address of the current TPipe; 0 when there is none. */
export const CURRENT_PIPE: PathVariable<Known> = { initial: 0, unknown: undefined };

/** A TPipe that was alive when the current one was made. */
const EARLIER_PIPE: PathVariable<Known> = { initial: undefined, unknown: undefined };

/** Memory holds each exact total. Where that is unknown, this holds a lower bound, by the total's address. */
const LEAST_USED_BYTES: PathVariable<ReadonlyMap<number, number>> = {
  initial: new Map(),
  unknown: new Map(),
  merge: mergeMaps((first, second) => Math.min(first, second)),
};

export function leastUsedBytes(context: StaticContext, arena: Known, space: Space): number {
  if (!arena) return 0;
  const total = arena + 4 * SPACES.indexOf(space);
  return readField(context, total, 0, 'u32') ?? context.call.get(LEAST_USED_BYTES).get(total) ?? 0;
}

function setUsedBytes(context: StaticContext, total: number, exactBytes: Known, leastBytes: number): void {
  const { call } = context;
  context.write(total, 0, 'u32', exactBytes);
  call.set(LEAST_USED_BYTES, withEntry(call.get(LEAST_USED_BYTES), total, leastBytes || undefined));
}

function reset(context: StaticContext, arena: Known): void {
  const { call } = context;
  context.write(arena, ARENA.bufferCount, 'u32', 0);
  if (arena === undefined) call.set(LEAST_USED_BYTES, LEAST_USED_BYTES.unknown);
  else for (const index of SPACES.keys()) setUsedBytes(context, arena + 4 * index, 0, 0);
}

function resetRegisters(context: StaticContext): void {
  context.registers = afterPipeReset(context.registers, context.chip);
}

function check(context: StaticContext, reservation: Reservation): void {
  context.call.observe(reservation);
  bufferOverflow.check(reservation, context);
}

/** Returns where in the arena the new buffers start. */
function reserve(
  context: StaticContext,
  arena: Known,
  isPool: boolean,
  request: Pick<Reservation, 'api' | 'space' | 'bufferCount' | 'lengthBytes'>,
): Known {
  const { space, bufferCount, lengthBytes } = request;
  const extent = arena === undefined ? undefined : arena + ARENA.extent;
  if (isPool && context.spaceOfTensor(extent) === 'none') {
    reportUninitializedPool(context);
    return undefined;
  }
  const usedBytes = leastUsedBytes(context, arena, space);
  const usedBufferCount = readField(context, arena, ARENA.bufferCount, 'u32');
  if (usedBufferCount === 0 && arena === context.call.get(CURRENT_PIPE)) {
    const otherBufferCount = readField(context, context.call.get(EARLIER_PIPE), ARENA.bufferCount, 'u32');
    if (otherBufferCount) reportSecondPipe(undefined, context);
  }
  const capacityBytes = isPool
    ? readField(context, extent, LOCAL_TENSOR.length, 'u32')
    : capacityBytesOf(space, context.chip);
  check(context, { ...request, source: isPool ? 'pool' : 'memory', capacityBytes, usedBytes, usedBufferCount });
  context.write(arena, ARENA.bufferCount, 'u32', add(usedBufferCount, bufferCount));
  if (arena === undefined) return undefined;
  const total = arena + 4 * SPACES.indexOf(space);
  const startBytes = readField(context, total, 0, 'u32');
  const addedBytes =
    bufferCount === undefined || lengthBytes === undefined
      ? undefined
      : bufferCount * roundUp(lengthBytes, BLOCK_BYTES);
  setUsedBytes(context, total, add(startBytes, addedBytes), usedBytes + (addedBytes ?? 0));
  return startBytes;
}

function add(first: Known, second: Known): Known {
  return first === undefined || second === undefined ? undefined : first + second;
}

function describe(context: StaticContext, buffer: Known, position: Known, lengthBytes: Known, startBytes: Known): void {
  const roundedBytes = lengthBytes === undefined ? undefined : roundUp(lengthBytes, BLOCK_BYTES);
  context.write(buffer, LOCAL_TENSOR.position, 'u8', position);
  context.write(buffer, LOCAL_TENSOR.length, 'u32', roundedBytes);
  context.write(buffer, LOCAL_TENSOR.offset, 'u32', startBytes);
  context.write(buffer, LOCAL_TENSOR.end, 'u32', add(startBytes, roundedBytes));
}

export const PIPE_TWINS = kernelTwins({
  __belay_create_pipe(context, pipe: Known) {
    reset(context, pipe);
    const current = context.call.get(CURRENT_PIPE);
    if (current && current !== pipe) context.call.set(EARLIER_PIPE, current);
    context.call.set(CURRENT_PIPE, pipe);
    resetRegisters(context);
  },

  __belay_reset_pipe(context, pipe: Known) {
    reset(context, pipe);
    context.call.set(OWNERS, OWNERS.unknown);
    resetRegisters(context);
  },

  __belay_destroy_pipe(context, pipe: Known) {
    reset(context, pipe);
    context.call.set(CURRENT_PIPE, undefined);
    context.call.set(EARLIER_PIPE, undefined);
  },

  __belay_reset_pool: reset,
  __belay_InitSocState: resetRegisters,

  __belay_current_pipe: ({ call }) => call.get(CURRENT_PIPE) || undefined,

  __belay_InitBuffer(
    context,
    arena: Known,
    isPool: number,
    first: Known,
    position: Known,
    count: StaticValue,
    lengthBytes: Known,
  ) {
    const { call, site } = context;
    const space = context.spaceAt(position);
    call.set(SETUP_DEPTH, call.branchDepth);
    if (!space) return call.memory.forget(first, LOCAL_TENSOR.size);
    // A LocalMemAllocator counts no buffers, and its tensors are told apart by their addresses.
    const isPlaced =
      !isPool && arena !== call.get(CURRENT_PIPE) && readField(context, arena, ARENA.bufferCount, 'u32') === 0;
    const request = { api: 'InitBuffer', space, bufferCount: toNumber(count), lengthBytes } as const;
    const startBytes = reserve(context, arena, isPool !== 0, request);
    describe(context, first, position, lengthBytes, isPlaced ? startBytes : 0);
    if (first === undefined) return call.set(OWNERS, OWNERS.unknown);
    context.write(first, LOCAL_TENSOR.handle, 'pointer', isPlaced ? 0 : handleOf(ownerIdAt(first), 0));
    setOwner(call, ownerIdAt(first), { createdAt: site, bufferCount: 1, depth: undefined, usage: undefined });
  },

  __belay_InitBufPool(
    context,
    arena: Known,
    isPool: number,
    pool: Known,
    position: Known,
    lengthBytes: Known,
    shared: Known,
  ) {
    const space = context.spaceAt(position);
    if (space && shared === 0) {
      reserve(context, arena, isPool !== 0, { api: 'InitBufPool', space, bufferCount: 1, lengthBytes });
    }
    reset(context, pool);
    describe(context, add(pool, ARENA.extent), position, lengthBytes, 0);
  },

  __belay_Get(context, buffer: Known, offsetBytes: StaticValue, lengthBytes: StaticValue) {
    const space = context.spaceOfTensor(buffer);
    if (!space || space === 'none') return;
    check(context, {
      api: 'Get',
      space,
      source: 'buffer',
      capacityBytes: readField(context, buffer, LOCAL_TENSOR.length, 'u32'),
      usedBytes: toNumber(offsetBytes),
      usedBufferCount: undefined,
      bufferCount: 1,
      lengthBytes: toNumber(lengthBytes),
    });
  },

  __belay_PopStackBuffer(context, tensor: Known, position: Known) {
    describe(context, tensor, position, undefined, 0);
    context.write(tensor, LOCAL_TENSOR.handle, 'pointer', undefined);
  },
});
