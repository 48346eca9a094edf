/** C++'s built-in operators, for expressions that the user types. */
import { type ScalarFormat, sizeOf } from '../../../emulator/compiler/model/types';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { CODECS, convertScalar, type Scalar } from './scalars';
import { type Computed, computed, formatOf } from './value';

/** Each converts to any that follows it. */
const ARITHMETIC_ORDER: readonly ScalarFormat[] = ['i32', 'u32', 'i64', 'u64', 'pointer', 'f16', 'bf16', 'f32', 'f64'];

const COMPARISONS: Partial<Record<string, (left: Scalar, right: Scalar) => boolean>> = {
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

const FLOAT_OPERATIONS: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

const INTEGER_OPERATIONS: Partial<Record<string, (left: bigint, right: bigint) => bigint>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / nonZero(right),
  '%': (left, right) => left % nonZero(right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, right) => left << (right & 63n),
  '>>': (left, right) => left >> (right & 63n),
};

export function truth(holds: boolean): Computed {
  return computed('bool', holds ? 1n : 0n);
}

export function isTrue({ scalar }: Computed): boolean {
  return Number(scalar) !== 0;
}

export function applyUnary(operator: string, operand: Computed): Computed {
  const format = commonFormat(operand);
  if (operator === '!') return truth(!isTrue(operand));
  if (operator === '+') return computed(format, operand.scalar);
  if (operator === '-') return computed(format, -operand.scalar);
  if (operator === '~' && typeof operand.scalar === 'bigint') return computed(format, ~operand.scalar);
  throw unsupported(operator);
}

export function applyBinary(operator: string, left: Computed, right: Computed): Computed {
  if (operator === '+' && right.type.kind === 'pointer' && left.type.kind !== 'pointer') {
    return applyBinary(operator, right, left);
  }
  if ((operator === '+' || operator === '-') && left.type.kind === 'pointer') {
    const [address, other] = [left, right].map(({ scalar }) => BigInt(convertScalar(scalar, 'i64')));
    const strideBytes = BigInt(sizeOf(left.type.target) || 1);
    if (right.type.kind !== 'pointer') {
      return { type: left.type, scalar: address + (operator === '+' ? other : -other) * strideBytes };
    }
    if (operator === '+') throw unsupported(operator);
    return computed('i64', (address - other) / strideBytes);
  }

  const format = operator === '<<' || operator === '>>' ? commonFormat(left) : commonFormat(left, right);
  const [a, b] = [left, right].map(({ scalar }) => convertScalar(scalar, format));
  const compare = COMPARISONS[operator];
  if (compare) return truth(compare(a, b));
  const result = CODECS[format].float
    ? FLOAT_OPERATIONS[operator]?.(Number(a), Number(b))
    : INTEGER_OPERATIONS[operator]?.(BigInt(a), BigInt(b));
  if (result === undefined) throw unsupported(operator);
  return computed(format, result);
}

function commonFormat(...operands: Computed[]): ScalarFormat {
  return ARITHMETIC_ORDER[Math.max(0, ...operands.map(({ type }) => ARITHMETIC_ORDER.indexOf(formatOf(type))))];
}

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new Refusal(translated`Division by zero.`);
  return divisor;
}

function unsupported(operator: string): Refusal {
  return new Refusal(translated`The debugger cannot apply '${operator}' to these operands.`);
}
