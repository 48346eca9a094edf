/** Tensors, queues and registers, as the core that a scope runs on has them. */
import { type ClassType, sizeOf, type Type } from '../../../emulator/compiler/model/types';
import { ARENA, bufferOf, type LocalBuffer } from '../../../emulator/device/buffers';
import type { Core } from '../../../emulator/device/core';
import { MASK_LANES, type Mask } from '../../../emulator/instructions/mask';
import type { ByteRange } from '../control/range-watch';
import type { Scope } from './scope';
import { isReadable, numberIn, type Stored, typeArgument, TYPES_BY_FORMAT } from './value';
import type { Fact } from './variables';

export function spaceAt({ fiber, memory }: Scope, address: number): string {
  const kind = memory.find(address)?.kind;
  if (kind === 'global') return 'GM';
  if (kind === 'onChip') return fiber.core?.spaceAt(address) ?? 'on chip';
  return fiber.core ? 'stack' : 'host';
}

/** Only the part that is real memory: a tensor may claim to be longer than its buffer. */
export function tensorElements(scope: Scope, tensor: Stored, type: ClassType): { first: Stored; count: number } {
  const element = elementType(typeArgument(type, 0));
  const isGlobal = type.info.qualifiedName === 'AscendC::GlobalTensor';
  const { address, sizeBytes } = isGlobal ? globalExtent(scope, tensor, element) : localExtent(scope, tensor);
  const allocation = isReadable(scope.memory, address, 1) ? scope.memory.find(address) : undefined;
  const roomBytes = allocation ? allocation.address + allocation.sizeBytes - address : 0;
  const count = Math.max(0, Math.floor(Math.min(sizeBytes, roomBytes) / sizeOf(element)));
  return { first: { type: element, address }, count };
}

/** Queues, buffers and pipes. Their members are Belay's own business, so they are shown as one line. */
export function describeDeviceObject(
  { fiber: { core }, memory }: Scope,
  { type, address }: Stored,
): string | undefined {
  if (!core || type.kind !== 'class' || !isReadable(memory, address, sizeOf(type))) return undefined;
  const kind = /^AscendC::(TQue|TQueBind|TBuf|TPipe|TBufPool)$/.exec(type.info.qualifiedName)?.[1];
  if (!kind) return undefined;
  if (kind === 'TPipe' || kind === 'TBufPool') {
    const buffers = liveBuffers(core).filter(({ arena }) => arena === address);
    return `${buffers.length} buffers, ${buffers.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0)} bytes`;
  }
  const first = bufferOf(core, address);
  if (!first) return 'no buffer';
  if (!first.queue) return `${first.sizeBytes} bytes ${first.space}`;
  const { buffers } = first.queue;
  return `${buffers.length} × ${first.sizeBytes} bytes ${first.space} {${buffers.map(({ state }) => state).join(', ')}}`;
}

/** The buffers that no Reset has taken back, oldest first. */
export function liveBuffers({ buffers, memory }: Core): LocalBuffer[] {
  const roomByArena = new Map<number, number>();
  const isLive = ({ arena }: LocalBuffer): boolean => {
    const room = roomByArena.get(arena) ?? memory.readInt32(arena + ARENA.bufferCount);
    roomByArena.set(arena, room - 1);
    return room > 0;
  };
  return buffers
    .filter((buffer) => buffer !== undefined)
    .reverse()
    .filter(isLive)
    .reverse();
}

export function registersOf({ fiber: { core } }: Scope): Fact[] {
  if (!core) return [];
  const { mask, isCounterMode, atomicOperation = 'none', atomicType } = core.registers;
  return [
    { name: 'block index', text: String(core.index) },
    { name: 'mask mode', text: isCounterMode ? 'counter' : 'normal' },
    ...(mask ? [{ name: 'mask', text: isCounterMode ? `${mask.low} elements` : describeMask(mask) }] : []),
    { name: 'atomic mode', text: atomicOperation === 'none' ? 'none' : `${atomicOperation}, ${atomicType?.name}` },
  ];
}

function describeMask({ runs, low, high }: Mask): string {
  if (runs[1] === MASK_LANES) return 'all lanes';
  if (runs.length === 0) return 'no lanes';
  if (runs.length === 2) return `lanes ${runs[0]}–${runs[0] + runs[1] - 1}`;
  return `low 0x${low.toString(16)}, high 0x${high.toString(16)}`;
}

/** A TensorTrait stands for its first argument. Two int4 values share a byte, and are shown as that byte. */
function elementType(type: Type): Type {
  if (type.kind !== 'class') return type;
  if (type.info.qualifiedName === 'AscendC::TensorTrait') return elementType(typeArgument(type, 0));
  return sizeOf(type) > 1 ? type : TYPES_BY_FORMAT.u8;
}

function globalExtent({ memory }: Scope, tensor: Stored, element: Type): ByteRange {
  const count = numberIn(memory, tensor, 'hasSize_') ? numberIn(memory, tensor, 'bufferSize_') : Infinity;
  return { address: numberIn(memory, tensor, 'address_'), sizeBytes: count * sizeOf(element) };
}

function localExtent({ memory, fiber: { core } }: Scope, tensor: Stored): ByteRange {
  const field = (name: string): number => numberIn(memory, tensor, 'address_', name);
  // Looking must not create the memory, or the next replay would lay out its allocations otherwise.
  const space = core?.existingMemoryOf(core.spaceOfPosition(field('logicPos')));
  if (!space || field('bufferAddr') >= space.sizeBytes) return { address: 0, sizeBytes: 0 };
  return { address: space.address + field('bufferAddr'), sizeBytes: field('dataLen') };
}
