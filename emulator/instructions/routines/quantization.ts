/** The routines of highlevel/quantization.h. */
import { message } from '../../message';
import { roundToHalf } from '../../numbers/float16';
import { defineApis } from '../api';
import { FLOAT, HALF } from '../element-types';
import { roundUp } from '../hardware';
import { A2_AND_310P, NOT_910 } from './chips';
import { roundHalfToEven } from './math';
import { matrix, perBlock, reads, routine, writes, type Call, type Routine } from './routine';

const APIS = defineApis({
  AscendQuant: {
    summary: 'dst = round(src * scale + offset) as int8_t, computed in half.',
    chips: ['910', '310P', 'A2'],
    types: 'half->int8_t float->int8_t',
    exactness: 'approximate',
  },
  AscendDequant: {
    summary: 'dst = src * scale, from int32_t, with one scale for each column or for all.',
    chips: A2_AND_310P,
    types: 'half float',
    typesOn: { A2: 'half float bfloat16_t' },
    exactness: 'approximate',
  },
  AscendAntiQuant: {
    summary: 'dst = scale * (src + offset), with one scale and offset for each group or for all.',
    chips: NOT_910,
    types: 'int8_t->half',
    typesOn: { A2: 'int8_t->half int8_t->bfloat16_t int4b_t->half int4b_t->bfloat16_t' },
    exactness: 'approximate',
  },
});

const quant = routine({
  api: APIS.AscendQuant,
  parameters: ['dst', 'src', 'tmp', 'scale', 'offset', 'scaleCount', 'offsetCount', 'count'],
  sourceType: 'src',
  uses: ({ values: { scaleCount, offsetCount, count } }) => ({
    dst: writes(count),
    src: reads(count),
    scale: reads(scaleCount),
    offset: reads(offsetCount),
  }),
  compute({ dst, src, scale, offset }, { values }) {
    for (let i = 0; i < dst.length; i++) {
      const scaled = roundToHalf(roundToHalf(src[i]) * roundToHalf(scale.at(i % scale.length) ?? values.scale));
      const shifted = roundToHalf(scaled + roundToHalf(offset.at(i % offset.length) ?? values.offset));
      dst[i] = Math.max(-128, Math.min(127, roundHalfToEven(shifted)));
    }
  },
});

/** One long row is cut into rows of `columns`, unless the mode says not to. */
function dequantShape({ values, types }: Call<'dst' | 'rows' | 'width' | 'columns' | 'folds'>): [number, number] {
  const { rows, width, columns, folds } = values;
  const isFolded = folds && rows === 1 && columns % perBlock(types.dst) === 0 && width % columns === 0;
  return isFolded ? [width / columns, columns] : [rows, width];
}

const dequant = routine({
  api: APIS.AscendDequant,
  parameters: ['dst', 'src', 'scale', 'tmp', 'rows', 'width', 'columns', 'folds'],
  problem: ({ values: { width, columns } }) =>
    columns > width
      ? message`The calCount of AscendDequant is ${columns}, but a row has ${width} elements.`
      : undefined,
  uses(call) {
    const [rows, width] = dequantShape(call);
    const { columns } = call.values;
    return {
      dst: writes(matrix(rows, columns, roundUp(width, perBlock(call.types.dst)))),
      src: reads(matrix(rows, columns, width)),
      // A 64-bit scale has a float in its low half.
      scale: call.types.scale.bits === 64 ? reads(matrix(columns, 1, 2), FLOAT) : reads(columns),
    };
  },
  compute({ dst, src, scale }, { values }) {
    for (let i = 0; i < dst.length; i++) dst[i] = Math.fround(src[i]) * (scale.at(i % values.columns) ?? values.scale);
  },
});

const antiQuant = routine({
  api: APIS.AscendAntiQuant,
  parameters: ['dst', 'src', 'offset', 'scale', 'tmp', 'k', 'count', 'groups', 'isTransposed'],
  sourceType: 'src',
  problem: ({ values: { k, count } }) =>
    k < 1 || k > count ? message`The K of AscendAntiQuant is ${k}, but its source has ${count} elements.` : undefined,
  uses({ values: { k, count, groups } }) {
    const n = Math.floor(count / k);
    return { dst: writes(k * n), src: reads(k * n), offset: reads(groups * n), scale: reads(groups * n) };
  },
  compute({ dst, src, offset, scale }, { values, types }) {
    const { k, groups, isTransposed } = values;
    const n = dst.length / k;
    const groupSize = Math.ceil(k / groups);
    const round = types.dst === HALF ? roundToHalf : Math.fround;
    for (let i = 0; i < dst.length; i++) {
      const at = isTransposed
        ? Math.floor(i / k) * groups + Math.floor((i % k) / groupSize)
        : Math.floor(i / n / groupSize) * n + (i % n);
      dst[i] = (scale.at(at) ?? values.scale) * round(src[i] + (offset.at(at) ?? values.offset));
    }
  },
});

export const QUANTIZATION_ROUTINES: readonly Routine[] = [quant, dequant, antiQuant];
