/** DataCopy and DataCopyPad, plain and atomic. */
import { BARE_DECODERS } from '../instructions/decode/bare';
import { COPY_DECODERS } from '../instructions/decode/copy';
import { BLOCK_BYTES, roundUp } from '../instructions/hardware';
import type { Instruction, Operand, Padding } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import type { Unwritten } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import { nameOf } from '../rules/kernel-rule';
import { STEP_LANES } from '../simd/lanes';
import { coreOf, type Core } from './core';
import { fillElements, loadLanes, storeLanes } from './elements';
import { VECTOR_OPERATIONS } from './fast/operations';
import { instruction, issue } from './issue';
import { isSaturating, largestOf, saturate } from './overflow';
import { deriving, markWritten, mayHoldUnwritten, readBy } from './unwritten';

const CHUNK_LANES = 1024;
const [olds, news] = [new Float64Array(CHUNK_LANES), new Float64Array(CHUNK_LANES)];
const ATOMIC_APIS = { none: '', add: 'Add', max: 'Max', min: 'Min' };
const MAX_ELEMENT_BYTES = 8;

class PadRegister {
  /** Where the value of `SetPadValue` is kept, once there is one. */
  address: number | undefined;
}

/** Applies the core's atomic operation to GM. */
export function combineAtomically(core: Core, target: number, source: number, sizeBytes: number): void {
  const { memory, registers } = core;
  const { atomicOperation, atomicType: type } = registers;
  if (!type) return;
  const elementBytes = type.bits / 8;
  const largest = isSaturating(core, type) ? largestOf(type) : undefined;
  const operation = VECTOR_OPERATIONS[ATOMIC_APIS[atomicOperation ?? 'none']];
  const kernel =
    operation &&
    core.kernels.find({ operation, types: [type, type, type], readsDestination: false, mode: 0, saturates: !!largest });
  const fastCount = kernel ? Math.floor(sizeBytes / elementBytes / STEP_LANES) * STEP_LANES : 0;
  kernel?.(fastCount, 1, 0, 0, target, BLOCK_BYTES, 0, target, BLOCK_BYTES, 0, source, BLOCK_BYTES, 0);
  for (let done = fastCount * elementBytes; done < sizeBytes; done += CHUNK_LANES * elementBytes) {
    const count = Math.min(CHUNK_LANES, Math.floor((sizeBytes - done) / elementBytes));
    loadLanes(memory, type, target + done, count, olds);
    loadLanes(memory, type, source + done, count, news);
    if (atomicOperation === 'add') for (let i = 0; i < count; i++) olds[i] += news[i];
    else if (atomicOperation === 'max') for (let i = 0; i < count; i++) olds[i] = Math.max(olds[i], news[i]);
    else for (let i = 0; i < count; i++) olds[i] = Math.min(olds[i], news[i]);
    if (largest) for (let i = 0; i < count; i++) olds[i] = saturate(olds[i], largest);
    storeLanes(memory, type, target + done, count, olds);
  }
}

/** Stores through raw pointers leave no mark, but fresh memory is zero, so anything else has been written. */
export function forgiveRawStores({ memory }: Core, address: number, sizeBytes: number): void {
  for (const { start, end, value } of memory.unwritten.within(address, address + sizeBytes)) {
    const isFresh = value.cause === 'allocated' && !value.readAt && !value.stored;
    if (isFresh && memory.bytes(start, end - start).some(Boolean)) memory.markWritten(start, end - start);
  }
}

type GapFollower = (target: number, source: number, sizeBytes: number) => void;

function gapFollower(core: Core, decoded: Instruction): GapFollower {
  const [destination, source] = decoded.operands;
  if (destination.space === 'GM') return storedGapFollower(core, decoded);
  const { unwritten } = core.memory;
  const derive = readBy(core);
  const deriveBeyond = deriving((origin) => ({ ...derive(origin), isBeyondEnd: true }));
  const limit = source.space === 'GM' ? source.address - (source.offsetBytes ?? 0) + (source.endBytes ?? 0) : Infinity;
  return (target, from, sizeBytes) => {
    if (source.space === 'GM') forgiveRawStores(core, from, sizeBytes);
    const gaps = unwritten.within(from, from + sizeBytes);
    unwritten.set(target, target + sizeBytes, undefined);
    for (const { start, end, value } of gaps) {
      unwritten.set(start - from + target, end - from + target, (start >= limit ? deriveBeyond : derive)(value));
    }
  };
}

/** In GM, a gap also remembers the copy that stored it, and whether it only fills up a datablock. */
function storedGapFollower(core: Core, decoded: Instruction): GapFollower {
  const { site, memory } = core;
  const { unwritten } = memory;
  const [destination, source] = decoded.operands;
  const storing = (operand: Operand, isFiller: boolean): ((origin: Unwritten) => Unwritten) =>
    deriving((origin) => ({ ...origin, stored: { site, name: nameOf(operand, decoded, core), isFiller } }));
  const [asFiller, asData, asBase] = [storing(source, true), storing(source, false), storing(destination, false)];
  return (target, from, sizeBytes) => {
    if (destination.access === 'atomic') {
      forgiveRawStores(core, target, sizeBytes);
      for (const { start, end, value } of unwritten.within(target, target + sizeBytes)) {
        // Zeros that pad a datablock change nothing.
        const addsPadding =
          end - start < BLOCK_BYTES && !memory.bytes(start - target + from, end - start).some(Boolean);
        if (!value.stored && !addsPadding) unwritten.set(start, end, asBase(value));
      }
    } else unwritten.set(target, target + sizeBytes, undefined);
    for (const { start, end, value } of unwritten.within(from, from + sizeBytes)) {
      const blockEnd = roundUp(start, BLOCK_BYTES);
      const mayBeFiller =
        decoded.bursts?.form !== 'bytes' && !value.reducedAt && unwritten.find(blockEnd - 1, blockEnd);
      const fillerEnd = mayBeFiller ? Math.min(end, blockEnd) : start;
      if (fillerEnd > start) unwritten.set(start - from + target, fillerEnd - from + target, asFiller(value));
      if (end > fillerEnd) unwritten.set(fillerEnd - from + target, end - from + target, asData(value));
    }
  };
}

export function copyBursts(core: Core, decoded: Instruction, padElement?: number): void {
  const { operands, bursts } = decoded;
  const [destination, source] = operands;
  if (!bursts || !source.footprint?.extentBytes) return;
  const { lengthBytes = 0, sourceStrideBytes = 0, destinationStrideBytes = 0, padding } = bursts;
  const count = (bursts.blockCount ?? 0) & 0xffff;
  const isAtomic = destination.access === 'atomic';
  const hasGaps = mayHoldUnwritten(core, source) || (isAtomic && mayHoldUnwritten(core, destination));
  const followGaps = hasGaps ? gapFollower(core, decoded) : undefined;
  if (!isAtomic && (!hasGaps || padding)) markWritten(core, destination);
  const leftBytes = ((padding?.leftElements ?? 0) * source.type.bits) / 8;
  const pad = padding && padder(core, source.type.bits / 8, lengthBytes, padding, padElement);
  for (let burst = 0; burst < count; burst++) {
    const target = destination.address + burst * destinationStrideBytes;
    const from = source.address + burst * sourceStrideBytes;
    followGaps?.(target + leftBytes, from, lengthBytes);
    if (isAtomic) combineAtomically(core, target, from, lengthBytes);
    else core.memory.copy(target + leftBytes, from, lengthBytes);
    pad?.(target);
  }
}

/** With no padding asked for, the rest of the last datablock repeats the burst's first element. */
function padder(
  core: Core,
  elementBytes: number,
  lengthBytes: number,
  { usesValue, leftElements = 0, rightElements = 0 }: Padding,
  padElement: number | undefined,
): ((burst: number) => void) | undefined {
  const { memory, site } = core;
  const dataEnd = leftElements * elementBytes + lengthBytes;
  const end = roundUp(dataEnd + rightElements * elementBytes, BLOCK_BYTES);
  if (end === lengthBytes || elementBytes < 1) return undefined;
  if (leftElements + rightElements === 0) {
    return (burst) => fillElements(memory, burst + dataEnd, end - dataEnd, burst, elementBytes);
  }
  const element = usesValue ? padElement : core.state(PadRegister).address;
  const arbitrary: Unwritten = { cause: 'padding', site };
  const fill = (address: number, sizeBytes: number): void =>
    element === undefined
      ? memory.unwritten.set(address, address + sizeBytes, arbitrary)
      : fillElements(memory, address, sizeBytes, element, elementBytes);
  return (burst) => {
    fill(burst, leftElements * elementBytes);
    fill(burst + dataEnd, end - dataEnd);
  };
}

export const copyNatives: NativeTable = {
  __belay_DataCopy: instruction(COPY_DECODERS.__belay_DataCopy, (core, decoded) => copyBursts(core, decoded)),

  __belay_DataCopyPad: instruction(
    COPY_DECODERS.__belay_DataCopyPad,
    (core, decoded, _code, _side, _dst, _src, _params, _isExtended, _padding, element) =>
      copyBursts(core, decoded, element),
  ),

  __belay_SetPadValue(machine: Machine, _code: number, element: number): void {
    const core = coreOf(machine);
    issue(core, BARE_DECODERS.__belay_SetPadValue());
    const address = (core.state(PadRegister).address ??= core.memory.allocate(MAX_ELEMENT_BYTES, 'static').address);
    core.memory.u8.copyWithin(address, element, element + MAX_ELEMENT_BYTES);
  },
};
