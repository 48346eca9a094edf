/** `<cmath>`. A `float` function is the `double` one, rounded. */
import type { Machine } from '../../machine/machine';
import type { Native, NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { wrapInt64 } from '../../numbers/int64';
import { decompose, isNegative } from './float-text';
import { erf, erfc, lgamma, tgamma } from './special-functions';

type MathFunction = (x: number, y: number, z: number) => number;

function roundAwayFromZero(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

function copySign(x: number, y: number): number {
  return isNegative(y) ? -Math.abs(x) : Math.abs(x);
}

function scaleByPowerOfTwo(x: number, exponent: number): number {
  // In steps, because the power alone may not fit a double.
  const step = Math.trunc(Math.min(Math.max(exponent, -3000), 3000) / 3);
  return x * 2 ** step * 2 ** step * 2 ** (Math.min(Math.max(exponent, -3000), 3000) - 2 * step);
}

function binaryExponent(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return Math.log(Math.abs(x));
  const { mantissa, exponent } = decompose(x);
  return mantissa.toString(2).length - 1 + exponent;
}

function remainder(x: number, y: number): number {
  const rest = x % (2 * y);
  return Number.isFinite(y) ? rest - roundToEven(rest / y) * y : rest;
}

function fusedMultiplyAdd(x: number, y: number, z: number): number {
  if (![x, y, z].every((value) => value !== 0 && Number.isFinite(value))) return x * y + z;
  const [first, second, addend] = [x, y, z].map(decompose);
  const productExponent = first.exponent + second.exponent;
  const exponent = Math.min(productExponent, addend.exponent);
  const product = (first.mantissa * second.mantissa) << BigInt(productExponent - exponent);
  const sum =
    (x < 0 === y < 0 ? product : -product) +
    BigInt(Math.sign(z)) * (addend.mantissa << BigInt(addend.exponent - exponent));
  // Keep few enough bits for Number(), and one more that tells whether any were dropped.
  const droppedBits = BigInt(Math.max(sum.toString(2).length - 128, 0));
  const kept = (sum >> droppedBits) | BigInt((sum >> droppedBits) << droppedBits !== sum);
  return scaleByPowerOfTwo(Number(kept), exponent + Number(droppedBits));
}

function nextAfter(x: number, toward: number, cell: Float32Array | Float64Array): number {
  if (!(x < toward || x > toward)) return Number.isNaN(x) ? x : toward;
  cell[0] = x === 0 ? copySign(0, toward) : x;
  const step = x === 0 || x < toward === x > 0 ? 1 : -1;
  if (cell instanceof Float32Array) new Int32Array(cell.buffer)[0] += step;
  else new BigInt64Array(cell.buffer)[0] += BigInt(step);
  return cell[0];
}

const SAME_IN_JAVASCRIPT = [
  ...(['sqrt', 'cbrt', 'exp', 'expm1', 'log', 'log2', 'log10', 'log1p', 'floor', 'ceil', 'trunc'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];

/** The pure functions of doubles, by their C names. */
export const MATH_FUNCTIONS: Readonly<Record<string, MathFunction>> = {
  ...Object.fromEntries(SAME_IN_JAVASCRIPT.map((name) => [name, Math[name]])),
  erf,
  erfc,
  lgamma,
  tgamma,
  remainder,
  fabs: Math.abs,
  atan2: Math.atan2,
  exp2: (x) => 2 ** x,
  logb: binaryExponent,
  round: roundAwayFromZero,
  rint: roundToEven,
  nearbyint: roundToEven,
  pow: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
  hypot: (x, y) => Math.hypot(x, y),
  fmod: (x, y) => x % y,
  fmin: (x, y) => (x < y || Number.isNaN(y) ? x : y),
  fmax: (x, y) => (x > y || Number.isNaN(y) ? x : y),
  fdim: (x, y) => (x <= y ? 0 : x - y),
  copysign: copySign,
  fma: fusedMultiplyAdd,
  ldexp: scaleByPowerOfTwo,
  scalbn: scaleByPowerOfTwo,
  inf: () => Infinity,
  huge_val: () => Infinity,
  nan: () => NaN,
};

function toLong(round: (x: number) => number): Native {
  return (_, x: number): Int64 => (Math.abs(x) < 2 ** 63 ? wrapInt64(round(x)) : -(2n ** 63n));
}

function splitExponent(machine: Machine, x: number, result: number): number {
  const exponent = x === 0 || !Number.isFinite(x) ? 0 : binaryExponent(x) + 1;
  machine.memory.write32(result, exponent);
  return scaleByPowerOfTwo(x, -exponent);
}

function fractionOf(x: number): number {
  return Math.abs(x) === Infinity ? copySign(0, x) : x % 1;
}

function absoluteLong(_: Machine, value: Int64): Int64 {
  return wrapInt64(value < 0 ? -value : value);
}

export const mathNatives: NativeTable = {
  ...Object.fromEntries(
    Object.entries(MATH_FUNCTIONS).flatMap(([name, compute]): [string, Native][] => [
      [name, (_, x: number, y: number, z: number) => compute(x, y, z)],
      [`${name}f`, (_, x: number, y: number, z: number) => Math.fround(compute(x, y, z))],
    ]),
  ),
  ...Object.fromEntries(['lround', 'lroundf', 'llround', 'llroundf'].map((name) => [name, toLong(roundAwayFromZero)])),
  ...Object.fromEntries(['lrint', 'lrintf', 'llrint', 'llrintf'].map((name) => [name, toLong(roundToEven)])),
  nextafter: (_, x: number, toward: number) => nextAfter(x, toward, new Float64Array(1)),
  nextafterf: (_, x: number, toward: number) => nextAfter(x, toward, new Float32Array(1)),
  frexp: splitExponent,
  frexpf: splitExponent,
  modf(machine, x: number, whole: number) {
    machine.memory.view.setFloat64(whole, Math.trunc(x), true);
    return fractionOf(x);
  },
  modff(machine, x: number, whole: number) {
    machine.memory.view.setFloat32(whole, Math.trunc(x), true);
    return fractionOf(x);
  },
  ilogb: (_, x: number) =>
    Number.isNaN(x) ? -(2 ** 31) : Math.min(Math.max(binaryExponent(x), -(2 ** 31)), 2 ** 31 - 1),
  isnan: (_, x: number) => Number(Number.isNaN(x)),
  isinf: (_, x: number) => Number(Math.abs(x) === Infinity),
  isfinite: (_, x: number) => Number(Number.isFinite(x)),
  __belay_signbit: (_, x: number) => Number(isNegative(x)),
  abs: (_, value: number) => Math.abs(value) | 0,
  labs: absoluteLong,
  llabs: absoluteLong,
};
