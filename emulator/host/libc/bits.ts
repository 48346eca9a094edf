/** GCC's bit-counting built-ins, without their `__builtin_` prefix. */
import type { Native, NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { highWord, joinWords, lowWord, wrapUint64 } from '../../numbers/int64';

function trailingZeros(word: number): number {
  return word === 0 ? 32 : 31 - Math.clz32(word & -word);
}

function countOnes(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function swapBytes(word: number): number {
  return ((word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24)) >>> 0;
}

function onWords(compute: (low: number, high: number) => Int64): Native {
  return (_, value: Int64) => compute(lowWord(value), highWord(value));
}

const leadingZeros64 = onWords((low, high) => (high ? Math.clz32(high) : 32 + Math.clz32(low)));
const trailingZeros64 = onWords((low, high) => (low ? trailingZeros(low) : 32 + trailingZeros(high)));
const countOnes64 = onWords((low, high) => countOnes(low) + countOnes(high));

export const bitNatives: NativeTable = {
  clz: (_, word: number) => Math.clz32(word),
  clzl: leadingZeros64,
  clzll: leadingZeros64,
  ctz: (_, word: number) => trailingZeros(word),
  ctzl: trailingZeros64,
  ctzll: trailingZeros64,
  ffs: (_, word: number) => (word ? trailingZeros(word) + 1 : 0),
  ffsll: onWords((low, high) => (low ? trailingZeros(low) + 1 : high ? trailingZeros(high) + 33 : 0)),
  popcount: (_, word: number) => countOnes(word),
  popcountl: countOnes64,
  popcountll: countOnes64,
  bswap16: (_, word: number) => swapBytes(word) >>> 16,
  bswap32: (_, word: number) => swapBytes(word),
  bswap64: onWords((low, high) => joinWords(swapBytes(high), swapBytes(low))),
  // Only a hint to a real processor.
  prefetch: () => undefined,
  __belay_multiply_high: (_, left: Int64, right: Int64) => wrapUint64((BigInt(left) * BigInt(right)) >> 64n),
};
