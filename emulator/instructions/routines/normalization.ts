/** The routines of highlevel/normalization.h. */
import { message, type Message } from '../../message';
import { defineApis, type Api } from '../api';
import { A2_AND_310P, FLOATS } from './chips';
import { matrix, reads, routine, rowOf, sumOf, writes, type Routine } from './routine';

const TRAITS = { chips: A2_AND_310P, types: FLOATS, exactness: 'approximate' } as const;

const APIS = defineApis({
  LayerNorm: { summary: 'Normalises each row to mean 0 and variance 1, then scales and shifts it.', ...TRAITS },
  DeepNorm: { summary: 'Applies LayerNorm to alpha * src + gx.', ...TRAITS },
  RmsNorm: { summary: 'Divides each row by its root mean square, then scales it.', ...TRAITS },
  BatchNorm: { summary: 'Normalises each column, then scales and shifts each row.', ...TRAITS },
  GroupNorm: { summary: 'Normalises each group of channels, then scales and shifts each channel.', ...TRAITS },
  Normalize: { summary: 'Applies LayerNorm with a known mean and variance.', ...TRAITS },
  LayerNormGrad: { summary: 'Takes the gradient of LayerNorm for its input.', ...TRAITS },
  LayerNormGradBeta: { summary: 'Takes the gradients of LayerNorm for gamma and beta.', ...TRAITS },
  WelfordUpdate: {
    summary: 'Adds one sample to running means and sums of squared deviations.',
    ...TRAITS,
    types: 'float',
  },
  WelfordFinalize: {
    summary: 'Joins the results of WelfordUpdate into one mean and variance.',
    ...TRAITS,
    types: 'float',
  },
});

/** `columns` of each row hold data. The padding up to `width` goes through the same formula. */
const SHAPE = ['rows', 'columns', 'width'] as const;

function widthProblem(
  { name }: Api,
  { columns, width }: Readonly<Record<'columns' | 'width', number>>,
): Message | undefined {
  if (columns > 0 && columns <= width) return undefined;
  return message`${name} is told that ${columns} of the ${width} elements of each row hold data. Look at the shape that its tiling was made for.`;
}

function momentsOf(samples: Float64Array): [mean: number, variance: number] {
  const mean = sumOf(samples) / samples.length;
  return [mean, sumOf(samples.map((sample) => (sample - mean) ** 2)) / samples.length];
}

/** An empty `gamma` or `beta` is left out. */
function normalize(
  row: Float64Array,
  mean: number,
  scale: number,
  gamma: Float64Array,
  beta: Float64Array,
): Float64Array {
  return row.map((value, i) => (value - mean) * scale * (gamma.at(i) ?? 1) + (beta.at(i) ?? 0));
}

function layerNorm(api: Api): Routine {
  const weights = api === APIS.DeepNorm ? (['beta', 'gamma'] as const) : (['gamma', 'beta'] as const);
  return routine({
    api,
    parameters: ['dst', 'mean', 'spread', 'src', 'gx', ...weights, 'tmp', 'epsilon', ...SHAPE, 'alpha', 'keepsRstd'],
    problem: ({ values }) => widthProblem(api, values),
    uses({ values: { rows, columns, width } }) {
      const [data, weight] = [reads(rows * width), reads(columns)];
      return {
        dst: writes(rows * width),
        mean: writes(rows),
        spread: writes(rows),
        src: data,
        gx: data,
        gamma: weight,
        beta: weight,
      };
    },
    compute(
      { dst, mean, spread, src, gx, gamma, beta },
      { values: { rows, columns, width, epsilon, alpha, keepsRstd } },
    ) {
      const input = gx.length === 0 ? src : src.map((value, i) => alpha * value + gx[i]);
      for (let row = 0; row < rows; row++) {
        const [rowMean, variance] = momentsOf(rowOf(input, row, width).subarray(0, columns));
        const rstd = 1 / Math.sqrt(variance + epsilon);
        dst.set(normalize(rowOf(input, row, width), rowMean, rstd, gamma, beta), row * width);
        mean[row] = rowMean;
        spread[row] = keepsRstd ? rstd : variance;
      }
    },
  });
}

const givenMoments = routine({
  api: APIS.Normalize,
  parameters: ['dst', 'rstd', 'mean', 'variance', 'src', 'gamma', 'beta', 'tmp', 'epsilon', ...SHAPE],
  problem: ({ values }) => widthProblem(APIS.Normalize, values),
  uses: ({ values: { rows, columns, width } }) => ({
    dst: writes(rows * width),
    rstd: writes(rows),
    mean: reads(rows),
    variance: reads(rows),
    src: reads(rows * width),
    gamma: reads(columns),
    beta: reads(columns),
  }),
  compute({ dst, rstd, mean, variance, src, gamma, beta }, { values: { rows, width, epsilon } }) {
    for (let row = 0; row < rows; row++) {
      rstd[row] = 1 / Math.sqrt(variance[row] + epsilon);
      dst.set(normalize(rowOf(src, row, width), mean[row], rstd[row], gamma, beta), row * width);
    }
  },
});

const rmsNorm = routine({
  api: APIS.RmsNorm,
  parameters: ['dst', 'src', 'gamma', 'tmp', 'epsilon', ...SHAPE],
  problem: ({ values }) => widthProblem(APIS.RmsNorm, values),
  uses: ({ values: { rows, columns, width } }) => ({
    dst: writes(rows * width),
    src: reads(rows * width),
    gamma: reads(columns),
  }),
  compute({ dst, src, gamma }, { values: { rows, columns, width, epsilon } }) {
    for (let row = 0; row < rows; row++) {
      const input = rowOf(src, row, width);
      const meanSquare = sumOf(input.subarray(0, columns).map((value) => value * value)) / columns;
      dst.set(normalize(input, 0, 1 / Math.sqrt(meanSquare + epsilon), gamma, new Float64Array(0)), row * width);
    }
  },
});

const batchNorm = routine({
  api: APIS.BatchNorm,
  parameters: ['dst', 'mean', 'variance', 'src', 'gamma', 'beta', 'tmp', 'epsilon', 'rows', 'columns'],
  uses: ({ values: { rows, columns } }) => ({
    dst: writes(rows * columns),
    mean: writes(columns),
    variance: writes(columns),
    src: reads(rows * columns),
    gamma: reads(rows),
    beta: reads(rows),
  }),
  compute({ dst, mean, variance, src, gamma, beta }, { values: { rows, columns, epsilon } }) {
    for (let column = 0; column < columns; column++) {
      const samples = Float64Array.from({ length: rows }, (_, row) => src[row * columns + column]);
      [mean[column], variance[column]] = momentsOf(samples);
      const results = normalize(samples, mean[column], 1 / Math.sqrt(variance[column] + epsilon), gamma, beta);
      results.forEach((value, row) => (dst[row * columns + column] = value));
    }
  },
});

const groupNorm = routine({
  api: APIS.GroupNorm,
  parameters: [
    'dst',
    'mean',
    'variance',
    'src',
    'gamma',
    'beta',
    'tmp',
    'epsilon',
    'batches',
    'groups',
    'depth',
    'columns',
    'width',
  ],
  problem: ({ values }) => widthProblem(APIS.GroupNorm, values),
  uses({ values: { batches, groups, depth, columns, width } }) {
    const data = matrix(batches * groups * depth, columns, width);
    const [moments, weight] = [writes(batches * groups), reads(groups * depth)];
    return { dst: writes(data), mean: moments, variance: moments, src: reads(data), gamma: weight, beta: weight };
  },
  compute({ dst, mean, variance, src, gamma, beta }, { values: { depth, columns, epsilon } }) {
    const size = depth * columns;
    for (let group = 0; group < mean.length; group++) {
      [mean[group], variance[group]] = momentsOf(rowOf(src, group, size));
      const rstd = 1 / Math.sqrt(variance[group] + epsilon);
      for (let i = group * size; i < (group + 1) * size; i++) {
        const channel = Math.floor(i / columns) % gamma.length;
        dst[i] = (src[i] - mean[group]) * rstd * gamma[channel] + beta[channel];
      }
    }
  },
});

const layerNormGrad = routine({
  api: APIS.LayerNormGrad,
  parameters: ['dx', 'normalized', 'dy', 'x', 'variance', 'mean', 'gamma', 'tmp', 'epsilon', ...SHAPE],
  problem: ({ values }) => widthProblem(APIS.LayerNormGrad, values),
  uses({ values: { rows, columns, width } }) {
    const [result, data] = [writes, reads].map((use) => use(matrix(rows, columns, width)));
    return {
      dx: result,
      normalized: result,
      dy: data,
      x: data,
      variance: reads(rows),
      mean: reads(rows),
      gamma: reads(columns),
    };
  },
  compute({ dx, normalized, dy, x, variance, mean, gamma }, { values: { rows, columns, epsilon } }) {
    for (let row = 0; row < rows; row++) {
      const rstd = 1 / Math.sqrt(variance[row] + epsilon);
      const centred = rowOf(x, row, columns).map((value) => value - mean[row]);
      const scaled = rowOf(dy, row, columns).map((value, i) => value * gamma[i]);
      const dVariance = -0.5 * rstd ** 3 * sumOf(scaled.map((value, i) => value * centred[i]));
      const dMean = -rstd * sumOf(scaled) - (2 * dVariance * sumOf(centred)) / columns;
      for (let i = 0; i < columns; i++) {
        dx[row * columns + i] = scaled[i] * rstd + (2 * dVariance * centred[i] + dMean) / columns;
        normalized[row * columns + i] = centred[i] * rstd;
      }
    }
  },
});

const layerNormGradBeta = routine({
  api: APIS.LayerNormGradBeta,
  parameters: ['dGamma', 'dBeta', 'normalized', 'dy', 'tmp', ...SHAPE],
  uses: ({ values: { rows, width } }) => ({
    dGamma: writes(width),
    dBeta: writes(width),
    normalized: reads(rows * width),
    dy: reads(rows * width),
  }),
  compute({ dGamma, dBeta, normalized, dy }, { values: { width } }) {
    dy.forEach((value, i) => {
      dGamma[i % width] += value * normalized[i];
      dBeta[i % width] += value;
    });
  },
});

const welfordUpdate = routine({
  api: APIS.WelfordUpdate,
  parameters: ['mean', 'squares', 'inMean', 'inSquares', 'src', 'tmp', 'count', 'weight'],
  uses: ({ values: { count } }) => ({
    mean: writes(count),
    squares: writes(count),
    inMean: reads(count),
    inSquares: reads(count),
    src: reads(count),
  }),
  compute({ mean, squares, inMean, inSquares, src }, { values: { weight } }) {
    src.forEach((sample, i) => {
      mean[i] = inMean[i] + (sample - inMean[i]) * weight;
      squares[i] = inSquares[i] + (sample - inMean[i]) * (sample - mean[i]);
    });
  },
});

const welfordFinalize = routine({
  api: APIS.WelfordFinalize,
  // prettier-ignore
  parameters: [
    'mean', 'variance', 'inMean', 'inSquares', 'counts', 'tmp', 'length', 'samples', 'headSamples', 'headLength',
    'tailSamples', 'tailLength', 'perLength', 'perTotal',
  ],
  uses: ({ values: { length } }) => ({
    mean: writes(1),
    variance: writes(1),
    inMean: reads(length),
    inSquares: reads(length),
    counts: reads(length),
  }),
  compute({ mean, variance, inMean, inSquares, counts }, { values }) {
    const { samples, headSamples, headLength, tailSamples, tailLength, perLength, perTotal } = values;
    const isEven = counts.length === 0 && (headLength === 0 || tailLength === 0);
    const countAt = (i: number): number =>
      counts.at(i) ?? (isEven ? samples : i < headLength ? headSamples : tailSamples);
    mean[0] = isEven ? sumOf(inMean) * perLength : sumOf(inMean.map((value, i) => value * countAt(i))) * perTotal;
    variance[0] = sumOf(inSquares.map((value, i) => value + countAt(i) * (inMean[i] - mean[0]) ** 2)) * perTotal;
  },
});

export const NORMALIZATION_ROUTINES: readonly Routine[] = [
  ...[APIS.LayerNorm, APIS.DeepNorm].map(layerNorm),
  givenMoments,
  rmsNorm,
  batchNorm,
  groupNorm,
  layerNormGrad,
  layerNormGradBeta,
  welfordUpdate,
  welfordFinalize,
];
