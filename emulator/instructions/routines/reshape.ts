/** The routines that repeat, pad, transpose or choose elements. */
import { message } from '../../message';
import { defineApis } from '../api';
import { BIT, rawTypeOf, type ElementType } from '../element-types';
import { BLOCK_BYTES, BLOCKS_PER_REPEAT, roundUp } from '../hardware';
import type { Runs } from '../mask';
import { A2_AND_310P, FLOATS, MOVABLE, MOVABLE_AND_BYTES, NOT_910, ONLY_A2 } from './chips';
import { matrix, moves, perBlock, reads, routine, rowOf, writes, type Call, type Routine } from './routine';

const APIS = defineApis({
  GatherMask: {
    summary: 'Packs the elements whose bits are 1 in a pattern, and counts them.',
    chips: NOT_910,
    types: MOVABLE,
  },
  vreducev2: {
    summary: 'The intrinsic behind GatherMask, which follows the mask register.',
    chips: ONLY_A2,
    types: MOVABLE,
  },
  Transpose: {
    summary: 'Transposes a 16 by 16 matrix of 16-bit elements, or converts between NCHW and NHWC.',
    types: MOVABLE_AND_BYTES,
  },
  Broadcast: {
    summary: 'Repeats a row, a column or one element to fill a matrix. BroadCast is its older name.',
    chips: NOT_910,
    types: MOVABLE_AND_BYTES,
  },
  Pad: { summary: 'Pads each row to whole datablocks.', chips: A2_AND_310P, types: MOVABLE },
  UnPad: { summary: 'Drops the padding of each row.', chips: A2_AND_310P, types: MOVABLE },
  SelectWithBytesMask: {
    summary: 'Takes each element from src0 where the element of the mask is 0, and else from src1.',
    chips: A2_AND_310P,
    types: FLOATS,
  },
  DropOut: {
    summary: 'Divides the elements that a mask keeps by keepProb, and sets the others to 0.',
    chips: NOT_910,
    types: FLOATS,
    exactness: 'approximate',
  },
});

/** The built-in patterns 1 to 7, as the bits of every four elements. */
const FIXED_PATTERNS = [0b0101, 0b1010, 0b0001, 0b0010, 0b0100, 0b1000, 0b1111];

interface GatherMaskShape {
  readonly rows: number;
  readonly lanes: number;
  readonly lastLanes: number;
}

/** In counter mode `mask` counts the elements of each repeat, but on the 310P those of all repeats. */
function gatherMaskShape({ values, types, chip }: Call<'isCounter' | 'mask' | 'repeats' | 'src'>): GatherMaskShape {
  const { isCounter, mask, repeats } = values;
  const full = perBlock(types.src) * BLOCKS_PER_REPEAT;
  if (isCounter && chip.architecture === '310P') {
    return { rows: Math.ceil(mask / full), lanes: full, lastLanes: mask % full || full };
  }
  return isCounter ? { rows: repeats, lanes: mask, lastLanes: mask } : { rows: repeats, lanes: full, lastLanes: full };
}

/** More datablocks than this cannot lie in any UB. */
const MAX_BLOCKS = 2 ** 14;

function stridedRuns(lanes: number, blockStride: number, type: ElementType): Runs {
  const block = perBlock(type);
  if (blockStride === 1 || lanes > MAX_BLOCKS * block) return [0, lanes];
  const starts = Array.from({ length: Math.ceil(lanes / block) }, (_, index) => index * block);
  return starts.flatMap((start) => [start * blockStride, Math.min(block, lanes - start)]);
}

const gatherMask = routine({
  api: APIS.GatherMask,
  parameters: ['dst', 'src', 'pattern', 'isCounter', 'mask', 'repeats', 'blockStride', 'stride', 'patternStride'],
  problem: ({ values: { pattern }, tensors }) =>
    tensors.has('pattern') || (pattern >= 1 && pattern <= FIXED_PATTERNS.length)
      ? undefined
      : message`GatherMask has no built-in pattern ${pattern}. Use 1 to 7, or a tensor of bits.`,
  uses(call) {
    const { rows, lanes, lastLanes } = gatherMaskShape(call);
    const { blockStride, stride, patternStride } = call.values;
    const type = rawTypeOf(call.types.src);
    const [runs, lastRuns] = [lanes, lastLanes].map((count) => stridedRuns(count, blockStride, type));
    return {
      dst: { ...writes(rows * lanes, type), isUpperBound: true },
      src: reads({ rows, stride: stride * perBlock(type), runs, lastRuns }, type),
      pattern: reads(
        { rows, stride: patternStride * BLOCK_BYTES * 8, runs: [0, lanes], lastRuns: [0, lastLanes] },
        BIT,
      ),
    };
  },
  compute({ dst, src, pattern }, call) {
    const { lanes } = gatherMaskShape(call);
    const fixed = call.tensors.has('pattern') ? undefined : FIXED_PATTERNS[call.values.pattern - 1];
    let count = 0;
    for (let i = 0; i < src.length; i++) {
      if (fixed === undefined ? pattern[i] : (fixed >> ((i % lanes) & 3)) & 1) dst[count++] = src[i];
    }
    return { writtenCount: count, results: [count] };
  },
});

const transpose = routine({
  api: APIS.Transpose,
  parameters: ['dst', 'src', 'tmp', 'batches', 'rows', 'columns'],
  keepsMask: true,
  uses: ({ values: { batches, rows, columns }, types }) =>
    moves(types.dst, batches * rows * columns, batches * rows * columns),
  compute({ dst, src }, { values: { rows, columns } }) {
    for (let start = 0, i = 0; start < src.length; start += rows * columns) {
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) dst[start + column * rows + row] = src[i++];
      }
    }
  },
});

const broadcast = routine({
  api: APIS.Broadcast,
  parameters: ['dst', 'src', 'rows', 'columns', 'srcRows', 'srcColumns', 'axis', 'dimensions', 'tmp'],
  problem({ values: { rows, columns, srcRows, srcColumns, axis, dimensions } }) {
    if (dimensions > 2) return message`Broadcast takes 1 or 2 dimensions on this chip, not ${dimensions}.`;
    const size = srcRows * srcColumns;
    if (rows * columns === 0 || [1, rows * columns, axis === 0 ? columns : rows].includes(size)) return undefined;
    return message`Broadcast cannot stretch [${srcRows}, ${srcColumns}] to [${rows}, ${columns}] along axis ${axis}. The source needs length 1 on that axis, and the destination's length on the other.`;
  },
  uses: ({ values: { rows, columns, srcRows, srcColumns }, types }) =>
    moves(types.dst, rows * columns, srcRows * srcColumns),
  compute({ dst, src }, { values: { rows, columns, axis } }) {
    if (src.length === dst.length) dst.set(src);
    else if (src.length === 1) dst.fill(src[0]);
    else if (axis === 0) for (let row = 0; row < rows; row++) dst.set(src, row * columns);
    else for (let row = 0; row < rows; row++) rowOf(dst, row, columns).fill(src[row]);
  },
});

/** Rows that already fill whole datablocks keep their width, and only their tails are overwritten. */
function padShape({ values, types }: Call<'width' | 'dataWidth' | 'left' | 'right' | 'src'>): [number, number, number] {
  const { width, dataWidth, left, right } = values;
  const block = perBlock(types.src);
  return width % block === 0
    ? [width, 0, Math.min(dataWidth, width)]
    : [roundUp(left + width + right, block), left, width];
}

const pad = routine({
  api: APIS.Pad,
  parameters: ['dst', 'src', 'right', 'tmp', 'rows', 'width', 'left', 'dataWidth', 'value'],
  uses(call) {
    const [paddedWidth, , kept] = padShape(call);
    return {
      dst: writes(call.values.rows * paddedWidth),
      src: reads(matrix(call.values.rows, kept, call.values.width)),
    };
  },
  compute({ dst, src }, call) {
    const [paddedWidth, left, kept] = padShape(call);
    dst.fill(call.values.value);
    for (let row = 0; row < call.values.rows; row++) dst.set(rowOf(src, row, kept), row * paddedWidth + left);
  },
});

const unPad = routine({
  api: APIS.UnPad,
  parameters: ['dst', 'src', 'right', 'tmp', 'rows', 'width', 'left'],
  uses({ values: { rows, width, left, right }, types }) {
    const kept = Math.max(0, width - left - right);
    return moves(types.dst, rows * kept, { rows, stride: width, runs: [left, kept] });
  },
  compute: ({ dst, src }) => dst.set(src),
});

const selectWithBytesMask = routine({
  api: APIS.SelectWithBytesMask,
  parameters: ['dst', 'src0', 'src1', 'mask', 'tmp', 'rows', 'columns', 'maskColumns'],
  uses: ({ values: { rows, columns, maskColumns } }) => ({
    dst: writes(rows * columns),
    src0: reads(rows * columns),
    src1: reads(rows * columns),
    mask: reads(matrix(rows, columns, maskColumns)),
  }),
  compute({ dst, src0, src1, mask }, { values }) {
    for (let i = 0; i < dst.length; i++) {
      const chosen = mask[i] === 0 ? (src0.at(i) ?? values.src0) : (src1.at(i) ?? values.src1);
      dst[i] = Number.isNaN(mask[i]) ? NaN : chosen;
    }
  },
});

/** `DROPOUT_MODE_BIT_ALIGN`. The modes below it have a byte for each element, and 0 leaves it to the widths. */
const PACKED_BITS = 3;

const dropOut = routine({
  api: APIS.DropOut,
  parameters: ['dst', 'src', 'mask', 'tmp', 'keepProbability', 'rows', 'columns', 'maskColumns', 'mode'],
  uses({ values: { rows, columns, maskColumns, mode } }) {
    const hasBits = mode === 0 ? maskColumns < columns : mode >= PACKED_BITS;
    const stride = mode === PACKED_BITS ? columns : hasBits ? maskColumns * 8 : maskColumns;
    const mask = reads(matrix(rows, columns, stride), hasBits ? BIT : undefined);
    return { dst: writes(rows * columns), src: reads(rows * columns), mask };
  },
  compute({ dst, src, mask }, { values }) {
    for (let i = 0; i < dst.length; i++) dst[i] = mask[i] === 0 ? 0 : (src[i] * mask[i]) / values.keepProbability;
  },
});

export const RESHAPE_ROUTINES: readonly Routine[] = [
  gatherMask,
  { ...gatherMask, api: APIS.vreducev2, keepsMask: true },
  transpose,
  broadcast,
  pad,
  unPad,
  selectWithBytesMask,
  dropOut,
];
