/** The natives of basic/reduce.h. */
import type { Chip } from '../../machine/chips';
import type { Api } from '../api';
import { BASIC_APIS } from '../basic-apis';
import { elementTypeOf } from '../element-types';
import { burstFootprint, contiguousFootprint, repeatedFootprint, type Footprint } from '../footprint';
import { BLOCK_BYTES, BLOCKS_PER_REPEAT, roundUp } from '../hardware';
import type { Instruction, Known, Walk } from '../instruction';
import { FULL_MASK, maskedLanes, type ActiveLanes, type Runs } from '../mask';
import { localOperand, type DecodeContext } from './context';
import { layOut } from './strides';
import { decodeCountWalk, decodeMaskWalk } from './walk';

/** In the order of `ReduceOrder`: what each repeat writes. */
export const REDUCE_ORDERS: readonly (readonly ('value' | 'index')[])[] = [
  ['value', 'index'],
  ['index', 'value'],
  ['value'],
  ['index'],
];

/** The lanes that give one result. */
export type ReduceGroup = 'repeat' | 'block' | 'pair';

type TotalDecoder = (
  context: DecodeContext,
  code: number,
  dst: Known,
  src: Known,
  work: Known,
  findsIndex: Known,
  isSetMask: number,
  mask: Known,
  amount: Known,
  repeatStride: Known,
) => Instruction;

type PartialDecoder = (
  context: DecodeContext,
  code: number,
  dst: Known,
  src: Known,
  order: Known,
  isSetMask: number,
  mask: Known,
  repeats: Known,
  dstRepeatStride: Known,
  blockStride: Known,
  repeatStride: Known,
) => Instruction;

function toBytes(blocks: Known): Known {
  return blocks === undefined ? undefined : blocks * BLOCK_BYTES;
}

function totalDecoder(api: Api): TotalDecoder {
  const isSum = api === BASIC_APIS.ReduceSum;
  return (context, code, dst, src, work, findsIndex, isSetMask, mask, amount, repeatStride) => {
    const type = elementTypeOf(code);
    const elementBytes = type.bits / 8;
    const hasAccumulator = isSum && mask === 0 && context.chip.architecture === 'A2';
    const walk =
      mask === 0
        ? decodeCountWalk(context, type, amount, isSetMask !== 0 || !hasAccumulator)
        : decodeMaskWalk(context, type, mask, amount, true, Infinity);
    const destination = localOperand(context, dst, 'dst', 0, type, 'write');
    destination.alignBytes = (api.dstAlignElements ?? 1) * elementBytes;
    destination.footprint = contiguousFootprint((findsIndex ? 2 : 1) * elementBytes);
    const source = layOut(localOperand(context, src, 'src', 1, type, 'read'), walk, 1, toBytes(repeatStride));
    const instruction = { api, pipe: 'V', operands: [destination, source], type, flow: 'reduce', walk } as const;
    if (hasAccumulator) return instruction;

    const scratch = localOperand(context, work, 'work', 2, type, 'write');
    scratch.alignBytes = destination.alignBytes;
    const partCount = partCountOf(walk, isSum);
    const used = partCount === undefined ? undefined : partCount * (isSum ? 1 : 2) * elementBytes;
    if (used !== undefined) scratch.footprint = contiguousFootprint(used);
    const workBytes = used === undefined ? undefined : { used, asked: isSum ? roundUp(used, BLOCK_BYTES) : used };
    return { ...instruction, operands: [destination, source, scratch], mode: findsIndex, workBytes };
  };
}

/** How many partial results go to the work buffer. A sum adds the tail of a count on its own. */
function partCountOf({ form, lanes, lanesPerRepeat }: Walk, isSum: boolean): Known {
  if (form === 'mask' || !isSum || lanes?.unbrokenCount === undefined) return lanes?.repeatCount;
  return Math.max(1, Math.floor(lanes.unbrokenCount / lanesPerRepeat));
}

export function lanesPerGroup(group: ReduceGroup, lanesPerRepeat: number): number {
  return group === 'repeat' ? lanesPerRepeat : group === 'block' ? lanesPerRepeat / BLOCKS_PER_REPEAT : 2;
}

/** The `layout` of `dst` has the results of one repeat side by side. */
function partialDecoder(api: Api, group: ReduceGroup, findsIndex = false): PartialDecoder {
  return (context, code, dst, src, order, isSetMask, mask, repeats, dstRepeatStride, blockStride, repeatStride) => {
    const type = elementTypeOf(code);
    const walk = decodeMaskWalk(context, type, mask, repeats, isSetMask !== 0);
    const destination = localOperand(context, dst, 'dst', 0, type, 'write');
    const source = layOut(localOperand(context, src, 'src', 1, type, 'read'), walk, blockStride, toBytes(repeatStride));
    const groupLanes = lanesPerGroup(group, walk.lanesPerRepeat);
    const resultCount = !findsIndex ? 1 : order === undefined ? undefined : (REDUCE_ORDERS[order]?.length ?? 2);
    const resultBytes = ((resultCount ?? 1) * type.bits) / 8;
    const unitBytes = (walk.lanesPerRepeat / groupLanes) * resultBytes;
    destination.alignBytes = Math.min(unitBytes, BLOCK_BYTES);
    if (resultCount !== undefined && dstRepeatStride !== undefined) {
      const repeatStrideBytes = dstRepeatStride * unitBytes;
      destination.layout = { elementBits: type.bits, blockStrideBlocks: 1, repeatStrideBytes };
      const { lanes } = walk;
      const counted =
        lanes && fillsEmptyGroups(context.chip)
          ? maskedLanes(FULL_MASK, lanes.repeatCount, lanes.lanesPerRepeat)
          : lanes;
      destination.footprint = counted && resultFootprint(counted, groupLanes, resultBytes, repeatStrideBytes);
    }
    return { api, pipe: 'V', operands: [destination, source], type, mode: order, flow: 'reduce', walk };
  };
}

/** On the other chips, a group with no active lane has no result. */
export function fillsEmptyGroups({ architecture }: Chip): boolean {
  return architecture === '310B';
}

function resultFootprint(lanes: ActiveLanes, groupLanes: number, resultBytes: number, strideBytes: number): Footprint {
  if (groupLanes === lanes.lanesPerRepeat) return burstFootprint(lanes.repeatCount, resultBytes, strideBytes);
  const resultsOf = (runs: Runs): Runs => {
    const bytes: number[] = [];
    for (let i = 0; i < runs.length; i += 2) {
      const first = Math.floor(runs[i] / groupLanes);
      bytes.push(first * resultBytes, (Math.ceil((runs[i] + runs[i + 1]) / groupLanes) - first) * resultBytes);
    }
    return bytes;
  };
  return repeatedFootprint(lanes.repeatCount, strideBytes, resultsOf(lanes.runs), resultsOf(lanes.lastRuns));
}

/** The raw `vcadd` that adds to the accumulator. */
function decodeAccumulate(
  context: DecodeContext,
  code: number,
  src: Known,
  repeats: Known,
  blockStride: Known,
  repeatStride: Known,
): Instruction {
  const type = elementTypeOf(code);
  const walk = decodeMaskWalk(context, type, 0, repeats, false);
  const source = layOut(localOperand(context, src, 'src', 1, type, 'read'), walk, blockStride, toBytes(repeatStride));
  return { api: BASIC_APIS.RepeatReduceSum, pipe: 'V', operands: [source], type, flow: 'reduce', walk };
}

export const REDUCE_DECODERS = {
  __belay_accumulate: decodeAccumulate,
  __belay_ReduceSum: totalDecoder(BASIC_APIS.ReduceSum),
  __belay_ReduceMax: totalDecoder(BASIC_APIS.ReduceMax),
  __belay_ReduceMin: totalDecoder(BASIC_APIS.ReduceMin),
  __belay_WholeReduceSum: partialDecoder(BASIC_APIS.WholeReduceSum, 'repeat'),
  __belay_RepeatReduceSum: partialDecoder(BASIC_APIS.RepeatReduceSum, 'repeat'),
  __belay_WholeReduceMax: partialDecoder(BASIC_APIS.WholeReduceMax, 'repeat', true),
  __belay_WholeReduceMin: partialDecoder(BASIC_APIS.WholeReduceMin, 'repeat', true),
  __belay_BlockReduceSum: partialDecoder(BASIC_APIS.BlockReduceSum, 'block'),
  __belay_BlockReduceMax: partialDecoder(BASIC_APIS.BlockReduceMax, 'block'),
  __belay_BlockReduceMin: partialDecoder(BASIC_APIS.BlockReduceMin, 'block'),
  __belay_PairReduceSum: partialDecoder(BASIC_APIS.PairReduceSum, 'pair'),
};
