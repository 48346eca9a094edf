/** Four elements of any type, to and from a vector: of floats for the float types, and of 32-bit integers otherwise. */
import type { ElementType } from '../instructions/element-types';
import { HALF_MAX } from '../numbers/float16';
import { f32x4, i16x8, i32, i32x4, v128, type Code, type FunctionBuilder } from './wasm';

export const VECTOR_LANES = 4;

const MAGNITUDE = 0x7fffffff;
const SIGN = 0x80000000;
const EXPONENT = 0x7f800000;
/** The difference of the biases of float and half, in a float's exponent. */
const REBIAS = 112 << 23;
const SMALLEST_NORMAL_HALF = 113 << 23;
const HALF_DROPPED_BITS = 13;
/** Half of the distance from the largest half to where the next would lie. */
const HALF_OVERFLOW = HALF_MAX + 16;

const LOW_HALVES = [0, 1, 4, 5, 8, 9, 12, 13];
const LOW_BYTES = [0, 4, 8, 12];

export function hasVectorForm({ bits, format }: ElementType): boolean {
  return bits === 1 || (format !== undefined && bits <= 32);
}

export function loadVector(f: FunctionBuilder, { format }: ElementType, address: Code): Code {
  switch (format) {
    case 'f16':
      return decodeHalves(f, f.keep(v128.load16x4U(address)));
    case 'bf16':
      return i32x4.shl(v128.load16x4U(address), i32.const(16));
    case 'i16':
      return v128.load16x4S(address);
    case 'u16':
      return v128.load16x4U(address);
    case 'i8':
      return i32x4.extendLowS(i16x8.extendLowS(v128.load32(address)));
    case 'u8':
    case 'bool':
      return i32x4.extendLowS(i16x8.extendLowU(v128.load32(address)));
    default:
      return v128.load(address);
  }
}

/** Floats are rounded to nearest, and integers wrap. */
export function storeVector(f: FunctionBuilder, { format, bits }: ElementType, address: Code, value: Code): void {
  const words = f.keep(format === 'f16' ? encodeHalves(f, value) : format === 'bf16' ? encodeBfloats(f, value) : value);
  const pack = (bytes: readonly number[]): Code =>
    v128.shuffle(
      words,
      words,
      Array.from({ length: 16 }, (_, i) => bytes[i % bytes.length]),
    );
  if (bits === 32) f.run(v128.store(address, words));
  else f.run(bits === 16 ? v128.store64(address, pack(LOW_HALVES)) : v128.store32(address, pack(LOW_BYTES)));
}

/** Four bits from `shift` on, as lanes of all ones or all zeros. */
export function loadBits(f: FunctionBuilder, address: Code, shift: Code): Code {
  const weights = f.keep(v128.const([1, 2, 4, 8]));
  return i32x4.eq(v128.and(i32x4.splat(i32.shrU(i32.load8(address), shift)), weights), weights);
}

export function storeBits(f: FunctionBuilder, address: Code, shift: Code, lanes: Code): void {
  const others = i32.and(i32.load8(address), i32.shrU(i32.const(0xf0), shift));
  f.run(i32.store8(address, i32.or(others, i32.shl(i32x4.bitmask(lanes), shift))));
}

/** Rounds floats to the nearest values of `type`, and leaves them as floats. */
export function roundVector(f: FunctionBuilder, { format }: ElementType, value: Code): Code {
  if (format === 'bf16') return i32x4.shl(encodeBfloats(f, value), i32.const(16));
  if (format !== 'f16') return value;
  const word = f.keep(value);
  const size = f.keep(f32x4.abs(word));
  // Adding a number whose last bit weighs as much as the half's does the rounding.
  const exponent = i32x4.minS(
    i32x4.maxS(v128.and(word, f.bits(EXPONENT)), f.bits(SMALLEST_NORMAL_HALF)),
    f.floats(2 ** 16),
  );
  const large = f.keep(i32x4.add(exponent, f.bits(HALF_DROPPED_BITS << 23)));
  const rounded = v128.select(
    f.bits(EXPONENT),
    f32x4.sub(f32x4.add(size, large), large),
    f32x4.ge(size, f.floats(HALF_OVERFLOW)),
  );
  return v128.or(rounded, v128.and(word, f.bits(SIGN)));
}

/** All ones where a finite float is too large for half. */
export function halfOverflows(f: FunctionBuilder, value: Code): Code {
  const size = f.keep(f32x4.abs(value));
  return v128.and(f32x4.ge(size, f.floats(HALF_OVERFLOW)), f32x4.lt(size, f.floats(Infinity)));
}

export function saturateVector(f: FunctionBuilder, value: Code, largest: number): Code {
  const word = f.keep(value);
  return v128.and(f32x4.pmin(f32x4.pmax(word, f.floats(-largest)), f.floats(largest)), f32x4.eq(word, word));
}

/** It never computes on a subnormal float, which is slow on some processors. */
function decodeHalves(f: FunctionBuilder, halves: Code): Code {
  const size = f.keep(i32x4.shl(v128.and(halves, f.bits(0x7fff)), i32.const(HALF_DROPPED_BITS)));
  const isSpecial = i32x4.gtS(size, f.bits((0x7c00 << HALF_DROPPED_BITS) - 1));
  const normal = i32x4.add(i32x4.add(size, f.bits(REBIAS)), v128.and(isSpecial, f.bits(REBIAS)));
  const subnormal = f32x4.sub(i32x4.add(size, f.bits(SMALLEST_NORMAL_HALF)), f.bits(SMALLEST_NORMAL_HALF));
  const sign = i32x4.shl(i32x4.shrU(halves, i32.const(15)), i32.const(31));
  return v128.or(v128.select(subnormal, normal, i32x4.ltS(size, f.bits(1 << 23))), sign);
}

function encodeHalves(f: FunctionBuilder, value: Code): Code {
  const word = f.keep(value);
  const size = f.keep(v128.and(word, f.bits(MAGNITUDE)));
  const normal = dropBits(f, i32x4.sub(size, f.bits(REBIAS)), size, HALF_DROPPED_BITS);
  // The last bit of 0.5 weighs as much as that of a subnormal half.
  const subnormal = i32x4.sub(f32x4.add(size, f.floats(0.5)), f.floats(0.5));
  const finite = i32x4.minS(
    v128.select(subnormal, normal, i32x4.ltS(size, f.bits(SMALLEST_NORMAL_HALF))),
    f.bits(0x7c00),
  );
  const sign = v128.and(i32x4.shrU(word, i32.const(16)), f.bits(0x8000));
  return v128.select(v128.or(finite, sign), f.bits(0x7e00), f32x4.eq(word, word));
}

function encodeBfloats(f: FunctionBuilder, value: Code): Code {
  const word = f.keep(value);
  return v128.select(dropBits(f, word, word, 16), f.bits(0x7fc0), f32x4.eq(word, word));
}

/** Shifts right, to nearest with ties to even. `parity` has the same low bits as `word`. */
function dropBits(f: FunctionBuilder, word: Code, parity: Code, count: number): Code {
  const isOdd = v128.and(i32x4.shrU(parity, i32.const(count)), f.bits(1));
  return i32x4.shrU(i32x4.add(i32x4.add(word, f.bits((1 << (count - 1)) - 1)), isOdd), i32.const(count));
}
