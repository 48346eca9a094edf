/** C++ scalar operations on values that may be unknown. Undefined behaviour gives an unknown result. */
import { roundToBfloat16, roundToHalf } from '../../numbers/float16';
import { type Int64, lowWord, wrapInt64, wrapUint64 } from '../../numbers/int64';
import type { BinaryOperator, ComparisonOperator } from '../model/ir';
import type { ScalarFormat } from '../model/types';

/** Undefined is unknown. A 64-bit integer is an `Int64`; every other scalar is a number. */
export type Value = number | bigint | undefined;

export function isFloatFormat(format: ScalarFormat): boolean {
  return format === 'f32' || format === 'f64' || format === 'f16' || format === 'bf16';
}

/** Wraps an integer, or rounds any number, into a format. */
export function fit(value: Int64, format: ScalarFormat): Int64 {
  switch (format) {
    case 'i32':
      return lowWord(value) | 0;
    case 'u32':
      return lowWord(value);
    case 'u64':
    case 'pointer':
      return wrapUint64(value);
    case 'i64':
      return wrapInt64(value);
    case 'bool':
      return value === 0 || value === 0n ? 0 : 1;
    case 'i8':
      return (lowWord(value) << 24) >> 24;
    case 'u8':
      return lowWord(value) & 0xff;
    case 'i16':
      return (lowWord(value) << 16) >> 16;
    case 'u16':
      return lowWord(value) & 0xffff;
    case 'f16':
      return roundToHalf(Number(value));
    case 'bf16':
      return roundToBfloat16(Number(value));
    case 'f32':
      return Math.fround(Number(value));
    case 'f64':
      return Number(value);
  }
}

export function convert(value: Value, from: ScalarFormat, to: ScalarFormat): Value {
  if (value === undefined) return undefined;
  if (to === 'bool' || !isFloatFormat(from) || isFloatFormat(to)) return fit(value, to);
  if (!Number.isFinite(value)) return undefined;
  const whole = BigInt(Math.trunc(Number(value)));
  const result = fit(whole, to);
  return BigInt(result) === whole ? result : undefined;
}

export function unary(operator: '-' | '~' | '!', value: Value, format: ScalarFormat): Value {
  if (value === undefined) return undefined;
  if (operator === '!') return value === 0 ? 1 : 0;
  return fit(operator === '-' ? -value : ~BigInt(value), format);
}

export function binary(operator: BinaryOperator, left: Value, right: Value, format: ScalarFormat): Value {
  if (left === undefined || right === undefined) {
    const isAbsorbed = (operator === '*' || operator === '&') && (left === 0 || right === 0);
    return isAbsorbed && !isFloatFormat(format) ? 0 : undefined;
  }
  if (isFloatFormat(format)) return fit(withDoubles(operator, Number(left), Number(right)), format);
  if (right === 0 && (operator === '/' || operator === '%')) return undefined;
  const widthBits = format === 'i64' || format === 'u64' || format === 'pointer' ? 64 : 32;
  if ((operator === '<<' || operator === '>>') && (right < 0 || right >= widthBits)) return undefined;
  if (typeof left === 'number' && typeof right === 'number') {
    const result = operator === '/' ? (left - (left % right)) / right : withDoubles(operator, left, right);
    if (Number.isSafeInteger(result)) return fit(result, format);
  }
  return fit(withBigInts(operator, BigInt(left), BigInt(right)), format);
}

export function compare(operator: ComparisonOperator, left: Value, right: Value): Value {
  if (left === undefined || right === undefined) return undefined;
  switch (operator) {
    case '==':
      return Number(left === right);
    case '!=':
      return Number(left !== right);
    case '<':
      return Number(left < right);
    case '<=':
      return Number(left <= right);
    case '>':
      return Number(left > right);
    case '>=':
      return Number(left >= right);
  }
}

/** NaN for the bitwise operators, which doubles cannot do exactly. */
function withDoubles(operator: BinaryOperator, left: number, right: number): number {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return left / right;
    case '%':
      return left % right;
    default:
      return NaN;
  }
}

function withBigInts(operator: BinaryOperator, left: bigint, right: bigint): bigint {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return left / right;
    case '%':
      return left % right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    case '<<':
      return left << right;
    case '>>':
      return left >> right;
  }
}
