/** The routines of highlevel/reduce.h. Sums are kept in doubles, so their order does not show. */
import { message } from '../../message';
import { defineApis, type Api } from '../api';
import { BASIC_APIS } from '../basic-apis';
import { A2_AND_310P, FLOATS, NOT_910, ONLY_A2 } from './chips';
import { matrix, reads, routine, rowOf, writes, type Routine } from './routine';

const SUMMING = { types: FLOATS, exactness: 'approximate' } as const;
const LOGICAL = { chips: ONLY_A2, types: 'uint8_t float' };

const APIS = defineApis({
  Sum: { summary: 'Writes the sum of each row.', ...SUMMING, chips: NOT_910 },
  Mean: { summary: 'Writes the mean of each row.', ...SUMMING, chips: NOT_910 },
  ReduceMean: { summary: 'Writes the mean of each row or column.', ...SUMMING, chips: ONLY_A2, types: 'float' },
  ReduceProd: { summary: 'Writes the product of each row or column.', ...SUMMING, chips: ONLY_A2, types: 'float' },
  ReduceAny: { summary: 'Writes whether each row or column of zeros and ones has a 1.', ...LOGICAL },
  ReduceAll: { summary: 'Writes whether each row or column of zeros and ones has no 0.', ...LOGICAL },
  ReduceXorSum: { summary: 'Writes the sum of src0 ^ src1 to dst[0].', chips: A2_AND_310P, types: 'int16_t' },
  CumSum: { summary: 'Writes the running sums along each row or column.', ...SUMMING, chips: NOT_910 },
});

const add = (left: number, right: number): number => left + right;

function reduction(api: Api, combine: (left: number, right: number) => number, isMean = false): Routine {
  return routine({
    api,
    parameters: ['dst', 'src', 'tmp', 'rows', 'columns', 'stride', 'reducesRows'],
    problem: ({ values: { columns, stride } }) =>
      columns > stride
        ? message`${api.name} is to reduce ${columns} elements of each row, but a row has ${stride}.`
        : undefined,
    uses: ({ values: { rows, columns, stride, reducesRows }, types }) => ({
      dst: { ...writes(reducesRows ? rows : columns), alignBytes: types.dst.bits / 8 },
      src: reads(matrix(rows, columns, stride)),
    }),
    compute({ dst, src }, { values: { rows, columns, reducesRows } }) {
      const [count, step, distance] = reducesRows ? [columns, 1, columns] : [rows, columns, 1];
      for (let i = 0; i < dst.length && count > 0; i++) {
        let total = src[i * distance];
        for (let k = 1; k < count; k++) total = combine(total, src[i * distance + k * step]);
        dst[i] = isMean ? total / count : total;
      }
    },
  });
}

export const REDUCE_ROUTINES: readonly Routine[] = [
  reduction(APIS.Sum, add),
  reduction(APIS.Mean, add, true),
  reduction(BASIC_APIS.ReduceSum, add),
  reduction(BASIC_APIS.ReduceMax, Math.max),
  reduction(BASIC_APIS.ReduceMin, Math.min),
  reduction(APIS.ReduceMean, add, true),
  reduction(APIS.ReduceProd, (left, right) => left * right),
  reduction(APIS.ReduceAny, Math.max),
  reduction(APIS.ReduceAll, Math.min),
  routine({
    api: APIS.ReduceXorSum,
    parameters: ['dst', 'src0', 'src1', 'tmp', 'count'],
    uses: ({ values: { count } }) => ({ dst: writes(1), src0: reads(count), src1: reads(count) }),
    compute({ dst, src0, src1 }) {
      dst[0] = src0.reduce((sum, left, i) => sum + (left ^ src1[i]), 0);
    },
  }),
  routine({
    api: APIS.CumSum,
    parameters: ['dst', 'lastRow', 'src', 'tmp', 'rows', 'columns', 'isLastAxis', 'outputsLastRow'],
    uses: ({ values: { rows, columns, outputsLastRow } }) => ({
      dst: writes(rows * columns),
      lastRow: outputsLastRow ? writes(columns) : undefined,
      src: reads(rows * columns),
    }),
    compute({ dst, lastRow, src }, { values: { rows, columns, isLastAxis, outputsLastRow } }) {
      for (let i = 0; i < dst.length; i++) {
        const isFirst = isLastAxis ? i % columns === 0 : i < columns;
        dst[i] = isFirst ? src[i] : src[i] + dst[i - (isLastAxis ? 1 : columns)];
      }
      if (outputsLastRow) lastRow.set(rowOf(dst, rows - 1, columns));
    },
  }),
];
