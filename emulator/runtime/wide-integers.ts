/** 64-bit operators for any operands. Generated code handles the usual cases itself and calls these for the rest. */
import { canonicalInt64, highWord, joinWords, lowWord, wrapInt64, wrapUint64, type Int64 } from '../numbers/int64';

type Operation = (x: Int64, y: Int64, isSigned: boolean) => Int64;

const INT64_MIN = -(2n ** 63n);

function wrap(value: bigint, isSigned: boolean): Int64 {
  return canonicalInt64(isSigned ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
}

function join(low: number, high: number, isSigned: boolean): Int64 {
  return joinWords(low, isSigned ? high : high >>> 0);
}

export const wideIntegers = {
  add64: (x, y, isSigned) => wrap(BigInt(x) + BigInt(y), isSigned),
  subtract64: (x, y, isSigned) => wrap(BigInt(x) - BigInt(y), isSigned),
  multiply64: (x, y, isSigned) => wrap(BigInt(x) * BigInt(y), isSigned),
  divide64: (x, y, isSigned) => wrap(BigInt(x) / BigInt(y), isSigned),
  remainder64: (x, y, isSigned) => wrap(BigInt(x) % BigInt(y), isSigned),
  and64: (x, y, isSigned) => join(lowWord(x) & lowWord(y), highWord(x) & highWord(y), isSigned),
  or64: (x, y, isSigned) => join(lowWord(x) | lowWord(y), highWord(x) | highWord(y), isSigned),
  xor64: (x, y, isSigned) => join(lowWord(x) ^ lowWord(y), highWord(x) ^ highWord(y), isSigned),
  shiftLeft64: (x, count, isSigned) => wrap(BigInt(x) << BigInt(lowWord(count) & 63), isSigned),
  shiftRight64: (x, count) =>
    typeof x === 'number'
      ? Math.floor(x / 2 ** (lowWord(count) & 63))
      : canonicalInt64(x >> BigInt(lowWord(count) & 63)),
} satisfies Record<string, Operation>;

export const wideConversions = {
  lowWord,
  wrapInt64,
  wrapUint64,

  /** An index or an address, where all ones means -1. */
  toOffset(value: Int64): number {
    return Number(wrapInt64(value));
  },

  /** Out of range, C++ leaves the result open; this is the one that x86-64 gives. */
  truncateTo64(value: number, isSigned: boolean): Int64 {
    const isInRange = value >= -(2 ** 63) && value < (isSigned ? 2 ** 63 : 2 ** 64);
    return (isSigned ? wrapInt64 : wrapUint64)(isInRange ? Math.trunc(value) : INT64_MIN);
  },

  /** A double that a narrower float rounds as it would the integer: a sticky bit stands for the dropped ones. */
  toRoundableDouble(value: Int64): number {
    if (typeof value === 'number') return value;
    const magnitude = value < 0n ? -value : value;
    const kept = Number((magnitude >> 11n) | (magnitude & 0x7ffn ? 1n : 0n)) * 2 ** 11;
    return value < 0n ? -kept : kept;
  },
};
