/** The routines of highlevel/math.h. They compute in doubles and round once, where a device uses polynomials. */
import { erf, erfc, lgamma } from '../../host/libc/special-functions';
import { defineApis, type ApiRow } from '../api';
import { A2_AND_310P, FLOATS, NOT_910 } from './chips';
import { reads, routine, writes, type Routine } from './routine';

type ElementFunction = (first: number, second: number, third: number) => number;

interface Row extends ApiRow {
  readonly compute: ElementFunction;
  readonly computeIntegers?: ElementFunction;
}

function approximate(summary: string, compute: ElementFunction, chips = A2_AND_310P): Row {
  return { summary, compute, chips, types: FLOATS, exactness: 'approximate' };
}

function exact(summary: string, compute: ElementFunction, chips = A2_AND_310P): Row {
  return { summary, compute, chips, types: FLOATS };
}

const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));
const gelu = (x: number): number => x * sigmoid(1.5957691216057308 * (x + 0.044715 * x ** 3));

function fasterGeluV2(x: number): number {
  const bump = -0.1444 * (Math.min(Math.abs(0.7071 * x), 1.769) - 1.769) ** 2 + 0.5;
  return x * ((x < 0 ? -bump : bump) + 0.5);
}

export function roundHalfToEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** By reflection, then recurrence up to where the asymptotic series is good to 1e-10. */
function digamma(x: number): number {
  if (x === 0) return -1 / x;
  if (x < 0) return Number.isInteger(x) ? NaN : digamma(1 - x) - Math.PI / Math.tan(Math.PI * x);
  if (x < 10) return digamma(x + 1) - 1 / x;
  const square = 1 / (x * x);
  return Math.log(x) - 0.5 / x - square * (1 / 12 - square * (1 / 120 - square / 252));
}

function integerPower(base: number, exponent: number): number {
  if (Number.isNaN(base + exponent)) return NaN;
  if (exponent < 0) return Math.abs(base) === 1 ? base ** exponent : 0;
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; rest >>>= 1, square = Math.imul(square, square)) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return result;
}

const ROWS = {
  Sin: approximate('Takes the sine of each element.', Math.sin),
  Cos: approximate('Takes the cosine of each element.', Math.cos),
  Tan: approximate('Takes the tangent of each element.', Math.tan),
  Asin: approximate('Takes the arcsine of each element.', Math.asin),
  Acos: approximate('Takes the arccosine of each element.', Math.acos),
  Atan: approximate('Takes the arctangent of each element.', Math.atan),
  Sinh: approximate('Takes the hyperbolic sine of each element.', Math.sinh),
  Cosh: approximate('Takes the hyperbolic cosine of each element.', Math.cosh),
  Tanh: approximate('Takes the hyperbolic tangent of each element.', Math.tanh),
  Asinh: approximate('Takes the inverse hyperbolic sine of each element.', Math.asinh),
  Acosh: approximate('Takes the inverse hyperbolic cosine of each element.', Math.acosh),
  Atanh: approximate('Takes the inverse hyperbolic tangent of each element.', Math.atanh),
  Log: approximate('Takes the natural logarithm of each element.', Math.log, NOT_910),
  Log2: approximate('Takes the logarithm to base 2 of each element.', Math.log2, NOT_910),
  Log10: approximate('Takes the logarithm to base 10 of each element.', Math.log10, NOT_910),
  Erf: approximate('Takes the error function of each element.', erf),
  Erfc: approximate('Takes 1 minus the error function of each element.', erfc),
  Lgamma: approximate('Takes the logarithm of the absolute gamma function of each element.', lgamma),
  Digamma: approximate('Takes the derivative of Lgamma at each element.', digamma, NOT_910),
  Power: {
    ...approximate('Raises src0 to the power of src1. Either may be a scalar.', (x, y) => (x === 1 ? 1 : x ** y)),
    computeIntegers: integerPower,
    types: `${FLOATS} int32_t`,
  },
  Fmod: approximate('Takes the remainder of src0 / src1, with the sign of src0.', (x, y) => x % y),

  Floor: exact('Rounds each element down to a whole number.', Math.floor, NOT_910),
  Ceil: exact('Rounds each element up to a whole number.', Math.ceil),
  Round: exact('Rounds each element to the nearest whole number, and a tie to the even one.', roundHalfToEven),
  Trunc: exact('Rounds each element towards 0.', Math.trunc),
  Frac: exact('Keeps the fraction of each element, with its sign.', (x) => x - Math.trunc(x)),
  Sign: exact('Gives -1, 0 or 1 for each element.', (x) => Math.sign(x) || 0),
  ClampMax: exact('Lowers each element to at most a scalar.', (x, limit) => Math.min(x, limit)),
  ClampMin: exact('Raises each element to at least a scalar.', (x, limit) => Math.max(x, limit)),
  Xor: { ...exact('dst = src0 ^ src1.', (x, y) => (x ^ y) + 0 * (x + y), NOT_910), types: 'int16_t uint16_t' },

  Sigmoid: approximate('dst = 1 / (1 + exp(-src)).', sigmoid, ['910', '310P', 'A2']),
  Silu: approximate('dst = src * Sigmoid(src).', (x) => x * sigmoid(x), NOT_910),
  Swish: approximate('dst = src * Sigmoid(beta * src).', (x, beta) => x * sigmoid(beta * x), NOT_910),
  Gelu: approximate('Applies GELU in its tanh approximation.', gelu, NOT_910),
  FasterGelu: approximate('dst = src * Sigmoid(1.702 * src).', (x) => x * sigmoid(1.702 * x), NOT_910),
  FasterGeluV2: approximate('Applies GELU with a clipped parabola for the error function.', fasterGeluV2, NOT_910),
  GeGLU: approximate('dst = src0 * Gelu(src1).', (x, gate) => x * gelu(gate), NOT_910),
  SwiGLU: approximate('dst = src0 * Swish(src1).', (x, gate, beta) => x * gate * sigmoid(beta * gate), NOT_910),
  ReGlu: {
    ...exact('dst = src0 * max(src1, 0).', (x, gate) => x * Math.max(gate, 0)),
    typesOn: { A2: `${FLOATS} bfloat16_t` },
  },
} satisfies Record<string, Row>;

const APIS = defineApis({
  ...ROWS,
  ArithProgression: {
    summary: 'Sets elements to a first value plus their index times a step. Arange is its newer name.',
    types: `${FLOATS} int16_t int32_t`,
    exactness: 'approximate',
  },
});

function elementwise(name: keyof typeof ROWS): Routine {
  const { compute, computeIntegers = compute }: Row = ROWS[name];
  return routine({
    api: APIS[name],
    parameters: ['dst', 'src0', 'src1', 'third', 'tmp', 'count'],
    uses: ({ values: { count } }) => ({ dst: writes(count), src0: reads(count), src1: reads(count) }),
    compute({ dst, src0, src1 }, { types, values, tensors }) {
      const apply = types.dst.isFloat ? compute : computeIntegers;
      const [hasFirst, hasSecond] = [tensors.has('src0'), tensors.has('src1')];
      for (let i = 0; i < dst.length; i++) {
        dst[i] = apply(hasFirst ? src0[i] : values.src0, hasSecond ? src1[i] : values.src1, values.third);
      }
    },
  });
}

export const MATH_ROUTINES: readonly Routine[] = [
  ...(Object.keys(ROWS) as (keyof typeof ROWS)[]).map(elementwise),
  routine({
    api: APIS.ArithProgression,
    parameters: ['dst', 'first', 'step', 'count'],
    uses: ({ values }) => ({ dst: writes(values.count) }),
    compute({ dst }, { values: { first, step } }) {
      for (let i = 0; i < dst.length; i++) dst[i] = first + i * step;
    },
  }),
];
