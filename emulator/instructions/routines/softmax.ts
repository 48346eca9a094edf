/** The routines of highlevel/softmax.h. */
import { message, type Message } from '../../message';
import { defineApis, type Api } from '../api';
import { rawTypeOf, type ElementType } from '../element-types';
import { A2_AND_310P, FLOATS, NOT_910, ONLY_A2 } from './chips';
import { matrix, maxOf, perBlock, reads, routine, rowOf, sumOf, updates, writes } from './routine';
import type { Region, Routine } from './routine';

const TRAITS = { chips: NOT_910, types: FLOATS, exactness: 'approximate' } as const;

const APIS = defineApis({
  SoftMax: { summary: 'Takes the softmax of each row, and keeps its sum and maximum.', ...TRAITS },
  SimpleSoftMax: { summary: 'Takes the softmax of each row from a known sum and maximum.', ...TRAITS },
  LogSoftMax: { summary: 'Takes the logarithm to base 10 of the softmax of each row.', ...TRAITS },
  SoftmaxFlash: { summary: 'Takes the softmax of one block of each row, given the blocks before it.', ...TRAITS },
  SoftmaxFlashV2: { summary: 'Like SoftmaxFlash, but leaves the division by the sum to the caller.', ...TRAITS },
  SoftmaxFlashV3: {
    summary: 'Like SoftmaxFlashV2, for rows shifted by their means.',
    ...TRAITS,
    chips: ONLY_A2,
    types: 'half',
  },
  SoftmaxGrad: { summary: 'Takes the gradient of the softmax of each row.', ...TRAITS },
  SoftmaxGradFront: { summary: 'Writes the sum of grad * src for each row.', ...TRAITS },
  AdjustSoftMaxRes: {
    summary: 'Overwrites the rows whose maximum has a given value.',
    chips: A2_AND_310P,
    types: FLOATS,
  },
});

/** `rows` and `columns` hold data; `height` and `width` include the padding. */
const SHAPE = ['rows', 'columns', 'height', 'width', 'isNz'] as const;
type Shape = Readonly<Record<(typeof SHAPE)[number], number>>;

const NZ_COLUMNS = 16;

/** NZ keeps each 16 columns of all rows together. This visits them row by row, so that they load as a plain matrix. */
function rowsOf({ rows, height, width, isNz }: Omit<Shape, 'columns'>): Region {
  if (!isNz || width > 2 ** 17) return matrix(rows, width);
  const starts = Array.from({ length: Math.floor(width / NZ_COLUMNS) }, (_, group) => group * height * NZ_COLUMNS);
  return { rows, stride: NZ_COLUMNS, runs: starts.flatMap((start) => [start, NZ_COLUMNS]) };
}

function shapeProblem(
  { name }: Api,
  { columns, width, isNz }: Omit<Shape, 'rows' | 'height'>,
  type: ElementType,
): Message | undefined {
  const unit = isNz ? NZ_COLUMNS : perBlock(type);
  if (width % unit !== 0)
    return message`The rows of ${name} are ${width} elements long. Pad them to a multiple of ${unit}, and give the true length as oriSrcK.`;
  return columns > width ? message`The oriSrcK of ${name} is ${columns}, but its srcK only ${width}.` : undefined;
}

/** Sets the one element or the datablock that a tensor has for a row. */
function setForRow(tensor: Float64Array, row: number, rows: number, value: number): void {
  rowOf(tensor, row, tensor.length / rows).fill(value);
}

function ofRow(tensor: Float64Array, row: number, rows: number): number {
  return tensor[(row * tensor.length) / rows];
}

function softMax(api: Api): Routine {
  const isGiven = api === APIS.SimpleSoftMax;
  return routine({
    api,
    // prettier-ignore
    parameters: ['dst', 'rowMax', 'sum', 'max', 'src', 'expMax', 'inSum', 'inMax', 'tmp', ...SHAPE, 'isUpdate', 'isCompact'],
    problem: ({ values, types }) => shapeProblem(api, values, types.src),
    uses({ values, types }) {
      const size = (type: ElementType): number => values.rows * (values.isCompact ? 1 : perBlock(type));
      const totals = (isGiven ? reads : writes)(size(types.sum));
      const earlier = reads(size(types.sum));
      const update = { rowMax: totals, expMax: writes(size(types.expMax)), inSum: earlier, inMax: earlier };
      return {
        dst: writes(rowsOf(values)),
        src: reads(rowsOf(values)),
        sum: totals,
        max: totals,
        ...(values.isUpdate ? update : {}),
      };
    },
    compute({ dst, rowMax, sum, max, src, expMax, inSum, inMax }, { values: { rows, columns, width, isUpdate } }) {
      for (let row = 0; row < rows; row++) {
        const [input, output] = [rowOf(src, row, width), rowOf(dst, row, width)];
        const ownMax = isGiven ? ofRow(max, row, rows) : maxOf(input.subarray(0, columns));
        const top = isUpdate ? Math.max(ownMax, ofRow(inMax, row, rows)) : ownMax;
        for (let i = 0; i < width; i++) output[i] = Math.exp(input[i] - top);
        const decay = isUpdate ? Math.exp(ofRow(inMax, row, rows) - top) : 0;
        const carried = isUpdate ? decay * ofRow(inSum, row, rows) : 0;
        const total = isGiven ? ofRow(sum, row, rows) : carried + sumOf(output.subarray(0, columns));
        if (api !== APIS.SoftmaxFlashV2) for (let i = 0; i < width; i++) output[i] /= total;
        if (api === APIS.LogSoftMax) for (let i = 0; i < width; i++) output[i] = Math.log10(output[i]);
        setForRow(sum, row, rows, total);
        setForRow(max, row, rows, top);
        setForRow(rowMax, row, rows, ownMax);
        setForRow(expMax, row, rows, api === APIS.SoftmaxFlash ? carried / total : decay);
      }
    },
  });
}

const softmaxFlashV3 = routine({
  api: APIS.SoftmaxFlashV3,
  // prettier-ignore
  parameters: [
    'dst', 'mean', 'sum', 'max', 'src', 'expMax', 'inMean', 'inSum', 'inMax', 'tmp', 'rows', 'columns', 'width', 'isUpdate',
    'block', 'parts', 'alpha',
  ],
  problem: ({ values, types }) => shapeProblem(APIS.SoftmaxFlashV3, { ...values, isNz: 0 }, types.src),
  uses({ values: { rows, columns, width, isUpdate }, types }) {
    const [totals, earlier] = [writes, reads].map((use) => use(rows * perBlock(types.sum)));
    const update = { expMax: writes(rows * perBlock(types.expMax)), inMean: earlier, inSum: earlier, inMax: earlier };
    const data = matrix(rows, columns, width);
    return { dst: writes(data), src: reads(data), mean: totals, sum: totals, max: totals, ...(isUpdate ? update : {}) };
  },
  compute({ dst, mean, sum, max, src, expMax, inMean, inSum, inMax }, { values }) {
    const { rows, columns, isUpdate, block, parts, alpha } = values;
    const gain = alpha / (1 - alpha);
    const partLength = Math.ceil(columns / parts);
    for (let row = 0; row < rows; row++) {
      const [input, output] = [rowOf(src, row, columns), rowOf(dst, row, columns)];
      const ownMean = sumOf(input) / columns;
      for (let start = 0; start < columns; start += partLength) {
        const part = input.subarray(start, start + partLength);
        const shift = (ownMean - sumOf(part) / part.length) * gain;
        part.forEach((value, i) => (output[start + i] = value - shift));
      }
      const newMean = isUpdate ? (ownMean + ofRow(inMean, row, rows) * (block - 1)) / block : ownMean;
      const shift = (ownMean - newMean) * gain;
      const earlierMax = isUpdate ? (ofRow(inMean, row, rows) - newMean) * gain + ofRow(inMax, row, rows) : -Infinity;
      const top = Math.max(shift + maxOf(output), earlierMax);
      for (let i = 0; i < columns; i++) output[i] = Math.exp(output[i] + shift - top);
      const decay = Math.exp(earlierMax - top);
      setForRow(mean, row, rows, newMean);
      setForRow(max, row, rows, top);
      setForRow(sum, row, rows, sumOf(output) + (isUpdate ? decay * ofRow(inSum, row, rows) : 0));
      setForRow(expMax, row, rows, decay);
    }
  },
});

function gradient(api: Api): Routine {
  return routine({
    api,
    parameters: ['dst', 'grad', 'src', 'tmp', ...SHAPE, 'isFront', 'isCompact'],
    problem: ({ values, types }) => shapeProblem(api, values, types.src),
    uses: ({ values, types }) => ({
      dst: writes(values.isFront ? values.rows * perBlock(types.dst) : rowsOf(values)),
      grad: reads(rowsOf(values)),
      src: reads(rowsOf(values)),
    }),
    compute({ dst, grad, src }, { values: { rows, columns, width, isFront } }) {
      for (let row = 0; row < rows; row++) {
        const start = row * width;
        let total = 0;
        for (let i = start; i < start + columns; i++) total += grad[i] * src[i];
        if (isFront) setForRow(dst, row, rows, total);
        else for (let i = start; i < start + width; i++) dst[i] = (grad[i] - total) * src[i];
      }
    },
  });
}

const adjustSoftMaxRes = routine({
  api: APIS.AdjustSoftMaxRes,
  parameters: ['dst', 'max', 'from', 'to', 'rows', 'width', 'isNz', 'isCompact'],
  uses: ({ values, types }) => ({
    dst: updates(rowsOf({ ...values, height: values.rows })),
    max: reads(matrix(values.rows, 1, values.isCompact ? 1 : perBlock(types.max)), rawTypeOf(types.max)),
  }),
  compute({ dst, max }, { values: { from, to, width }, types }) {
    const unusedBits = 32 - types.max.bits;
    const rows = [...max.keys()].filter((row) => max[row] << unusedBits === from << unusedBits);
    for (const row of rows) rowOf(dst, row, width).fill(to);
    return { results: [Number(rows.length > 0)] };
  },
});

export const SOFTMAX_ROUTINES: readonly Routine[] = [
  ...[APIS.SoftMax, APIS.SimpleSoftMax, APIS.LogSoftMax, APIS.SoftmaxFlash, APIS.SoftmaxFlashV2].map(softMax),
  softmaxFlashV3,
  ...[APIS.SoftmaxGrad, APIS.SoftmaxGradFront].map(gradient),
  adjustSoftMaxRes,
];
