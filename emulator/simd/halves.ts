/** Between half and float in SIMD, which has no instruction for it. */
import { HALF_MAX } from '../numbers/float16';
import { f32x4, i16x8, i32, i32x4, v128, type Code, type FunctionBuilder, type Local } from './wasm';

const MAGNITUDE = 0x7fffffff;
const SIGN = 0x80000000;
const EXPONENT = 0x7f800000;
/** The difference of the biases of float and half. */
const REBIAS = 112;
const SMALLEST_NORMAL = 2 ** -14;
const DROPPED_BITS = 13;
/** Half of the distance from the largest half to where the next would lie. */
const OVERFLOW = HALF_MAX + 16;
const HALF_BITS = { sign: 0x8000, magnitude: 0x7fff, smallestNormal: 0x400, infinity: 0x7c00, nan: 0x7e00 };

/** Each of eight 16-bit words, as the upper half of a word whose lower half is zero. */
export function raiseShorts(f: FunctionBuilder, shorts: Local): Code[] {
  const lowest = [0, 1, 16, 17, 2, 3, 18, 19, 4, 5, 20, 21, 6, 7, 22, 23];
  return [lowest, lowest.map((byte) => byte + 8)].map((bytes) => v128.shuffle(f.bits(0), shorts, bytes));
}

/** Eight halves to two vectors of floats. Zeros and normal numbers take a shorter way. */
export function decodeHalves(f: FunctionBuilder, halves: Local): Local[] {
  const words = raiseShorts(f, halves).map((word) =>
    f.keep(v128.and(i32x4.shrS(word, i32.const(16 - DROPPED_BITS)), f.bits(SIGN | 0x0fffffff))),
  );
  const sizes = f.keep(v128.and(halves, f.shorts(HALF_BITS.magnitude)));
  // Adding the largest short leaves zero the largest, and makes the subnormals the least.
  const wrapped = i16x8.add(sizes, f.shorts(0x7fff));
  const isSubnormal = i16x8.ltS(wrapped, f.shorts(0x7fff + HALF_BITS.smallestNormal));
  f.when(
    v128.anyTrue(v128.or(isSubnormal, i16x8.gtS(sizes, f.shorts(HALF_BITS.infinity - 1)))),
    () => words.forEach((word) => f.set(word, rebiasAny(f, word))),
    () => words.forEach((word) => f.set(word, f32x4.mul(word, f.floats(2 ** REBIAS)))),
  );
  return words;
}

/** It never computes on a subnormal float, which is slow on some processors. */
function rebiasAny(f: FunctionBuilder, word: Local): Code {
  const size = f.keep(v128.and(word, f.bits(MAGNITUDE)));
  const isSpecial = i32x4.gtS(size, f.bits((HALF_BITS.infinity << DROPPED_BITS) - 1));
  const normal = i32x4.add(i32x4.add(size, f.bits(REBIAS << 23)), v128.and(isSpecial, f.bits(REBIAS << 23)));
  const subnormal = f32x4.sub(i32x4.add(size, f.floats(SMALLEST_NORMAL)), f.floats(SMALLEST_NORMAL));
  return v128.or(v128.select(subnormal, normal, i32x4.ltS(size, f.bits(1 << 23))), v128.and(word, f.bits(SIGN)));
}

/** Two vectors of floats to the eight nearest halves. */
export function encodeHalves(f: FunctionBuilder, floats: readonly Local[]): Code {
  const sizes = floats.map((value) => {
    const size = f.keep(i32x4.minS(v128.and(value, f.bits(MAGNITUDE)), f.floats(2 ** 16)));
    const rounder = rounderOf(f, size);
    const mantissa = i32x4.sub(f32x4.add(size, rounder), rounder);
    // The mantissa's leading bit adds one to the exponent.
    const exponent = i32x4.sub(rounder, f.floats(SMALLEST_NORMAL * 2 ** DROPPED_BITS));
    return i32x4.add(i32x4.shrU(exponent, i32.const(DROPPED_BITS)), mantissa);
  });
  const signs = v128.and(i16x8.narrowS(...floats), f.shorts(HALF_BITS.sign));
  const halves = f.keep(v128.or(i16x8.narrowS(...sizes), signs));
  f.when(mayOverflowHalf(f, floats), () => {
    const isNumber = i16x8.narrowS(...floats.map((value) => f32x4.eq(value, value)));
    f.set(halves, v128.select(halves, f.shorts(HALF_BITS.nan), isNumber));
  });
  return halves;
}

/** Rounds floats to the nearest halves, and leaves them as floats. */
export function roundToHalves(f: FunctionBuilder, value: Local): Code {
  const size = f.keep(f32x4.abs(value));
  const rounder = rounderOf(f, i32x4.minS(size, f.floats(2 ** 16)));
  const rounded = f32x4.sub(f32x4.add(size, rounder), rounder);
  const limited = v128.select(f.bits(EXPONENT), rounded, f32x4.ge(size, f.floats(OVERFLOW)));
  return v128.or(limited, v128.and(value, f.bits(SIGN)));
}

/** A number whose last bit weighs as much as that of the half nearest to `size`, so that adding it does the rounding. */
function rounderOf(f: FunctionBuilder, size: Code): Local {
  const exponent = i32x4.maxS(v128.and(size, f.bits(EXPONENT)), f.floats(SMALLEST_NORMAL));
  return f.keep(i32x4.add(exponent, f.bits(DROPPED_BITS << 23)));
}

/** Whether any of the floats is beyond the largest half, or is NaN. */
export function mayOverflowHalf(f: FunctionBuilder, floats: readonly Local[]): Code {
  const sizes = floats.map((value) => v128.and(value, f.bits(MAGNITUDE)));
  return v128.anyTrue(i32x4.gtS(i32x4.maxS(...sizes), f.floats(HALF_MAX)));
}

/** All ones where a finite float is too large for half. */
export function halfOverflows(f: FunctionBuilder, value: Code): Code {
  const size = f.keep(f32x4.abs(value));
  return v128.and(f32x4.ge(size, f.floats(OVERFLOW)), f32x4.lt(size, f.floats(Infinity)));
}
