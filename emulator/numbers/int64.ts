/** A 64-bit integer: a number whenever it is a safe integer, so that `===` compares any two of them. */
export type Int64 = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;

export function canonicalInt64(value: bigint): Int64 {
  return value >= MIN_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** Wraps any integer into the range of `int64_t`. */
export function wrapInt64(value: Int64): Int64 {
  // Adding 0 turns -0 into 0.
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value + 0;
  return canonicalInt64(BigInt.asIntN(64, BigInt(value)));
}

/** Wraps any integer into the range of `uint64_t`. */
export function wrapUint64(value: Int64): Int64 {
  if (typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER) return value + 0;
  return canonicalInt64(BigInt.asUintN(64, BigInt(value)));
}

/** Bits 0 to 31, unsigned. */
export function lowWord(value: Int64): number {
  return typeof value === 'number' ? value >>> 0 : Number(BigInt.asUintN(32, value));
}

/** Bits 32 to 63, unsigned. */
export function highWord(value: Int64): number {
  return typeof value === 'number' ? Math.floor(value / 2 ** 32) >>> 0 : Number(BigInt.asUintN(32, value >> 32n));
}

/** Joins two words. The result is signed when `high` is negative. */
export function joinWords(low: number, high: number): Int64 {
  const value = high * 2 ** 32 + (low >>> 0);
  return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) + BigInt(low >>> 0);
}
