/** Eight elements of any type, to and from two vectors: of floats for the float types, and of 32-bit integers otherwise. */
import type { ElementType } from '../instructions/element-types';
import { decodeHalves, encodeHalves, raiseShorts, roundToHalves } from './halves';
import { f32x4, i16x8, i32, i32x4, i8x16, v128, VECTOR_BYTES } from './wasm';
import type { Code, FunctionBuilder, Local } from './wasm';

export const VECTOR_LANES = 4;
/** What a loop handles in one turn: a vector of 16-bit elements, or a byte of bits. */
export const STEP_LANES = 2 * VECTOR_LANES;

export function hasVectorForm({ bits, format }: ElementType): boolean {
  return bits === 1 || (format !== undefined && bits <= 32);
}

/** A bit becomes a lane of all ones or all zeros. */
export function loadStep(f: FunctionBuilder, type: ElementType, address: Code): Local[] {
  return widen(f, type, f.keep(address, 'i32')).map((vector) => f.keep(vector));
}

function widen(f: FunctionBuilder, { bits, format }: ElementType, address: Local): Code[] {
  if (bits === 32) return [0, VECTOR_BYTES].map((offset) => v128.loadAt(address, offset));
  if (bits === 1) {
    const byte = f.keep(i32x4.splat(i32.load8(address)));
    const weights = [1, 16].map((first) => v128.const([first, 2 * first, 4 * first, 8 * first]));
    return weights.map((weight) => i32x4.eq(v128.and(byte, weight), weight));
  }
  const shorts = f.keep((bits === 16 ? v128.load : format === 'i8' ? v128.load8x8S : v128.load8x8U)(address));
  if (format === 'f16') return decodeHalves(f, shorts);
  if (format === 'bf16') return raiseShorts(f, shorts);
  if (format === 'u16') return [i32x4.extendLowU(shorts), i32x4.extendHighU(shorts)];
  return [i32x4.extendLowS(shorts), i32x4.extendHighS(shorts)];
}

/** Floats are rounded to nearest, and integers wrap. */
export function storeStep(f: FunctionBuilder, type: ElementType, address: Code, vectors: readonly Local[]): void {
  const { bits, format } = type;
  if (bits === 32)
    return vectors.forEach((vector, index) => f.run(v128.storeAt(address, index * VECTOR_BYTES, vector)));
  if (bits === 1) {
    const [low, high] = vectors.map((vector) => i32x4.bitmask(vector));
    return f.run(i32.store8(address, i32.or(low, i32.shl(high, i32.const(VECTOR_LANES)))));
  }
  const lowBitsOf = (vector: Local): Code =>
    format === 'bf16' ? encodeBfloats(f, vector) : v128.and(vector, f.bits(2 ** bits - 1));
  const shorts = f.keep(format === 'f16' ? encodeHalves(f, vectors) : i16x8.narrowU(...vectors.map(lowBitsOf)));
  f.run(bits === 16 ? v128.store(address, shorts) : v128.store64(address, i8x16.narrowU(shorts, shorts)));
}

/** Rounds floats to the nearest values of `type`, and leaves them as floats. */
export function roundVector(f: FunctionBuilder, { format }: ElementType, value: Code): Code {
  if (format === 'bf16') return i32x4.shl(encodeBfloats(f, f.keep(value)), i32.const(16));
  return format === 'f16' ? roundToHalves(f, f.keep(value)) : value;
}

export function saturateVector(f: FunctionBuilder, value: Code, largest: number): Code {
  const word = f.keep(value);
  return v128.and(f32x4.pmin(f32x4.pmax(word, f.floats(-largest)), f.floats(largest)), f32x4.eq(word, word));
}

/** To nearest, with ties to even. */
function encodeBfloats(f: FunctionBuilder, word: Local): Code {
  const isOdd = v128.and(i32x4.shrU(word, i32.const(16)), f.bits(1));
  const rounded = i32x4.shrU(i32x4.add(i32x4.add(word, f.bits(0x7fff)), isOdd), i32.const(16));
  return v128.select(rounded, f.bits(0x7fc0), f32x4.eq(word, word));
}
