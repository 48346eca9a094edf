/** Evaluates the expression of `#if`, after macro expansion, in 64-bit arithmetic. */
import { type Message, message } from '../../message';
import { readCharacter, readNumber } from './literals';
import { BINARY_PRECEDENCE, isWord, operatorAt, operatorTokenCount, type Token } from './token';

const MAX_NESTING = 200;

interface Value {
  readonly bits: bigint;
  readonly isUnsigned: boolean;
}

class ConditionError extends Error {
  constructor(readonly reason: Message) {
    super(reason.template);
  }
}

/** `tokens` ends with an `end` token. Gives a message when they are not an integer expression. */
export function evaluateCondition(tokens: readonly Token[]): boolean | Message {
  let index = 0;
  let depth = 0;

  function unexpected(): never {
    const token = tokens[index];
    throw new ConditionError(
      token.kind === 'end'
        ? message`The condition is incomplete.`
        : message`Unexpected '${token.text}' in the condition.`,
    );
  }

  function expect(text: string): void {
    if (tokens[index].text !== text) unexpected();
    index++;
  }

  function nested(read: () => Value): Value {
    if (++depth > MAX_NESTING) throw new ConditionError(message`The condition nests more than ${MAX_NESTING} deep.`);
    const value = read();
    depth--;
    return value;
  }

  // `isLive` is false in an operand that short-circuiting skips, where dividing by zero is no mistake.
  function conditional(isLive: boolean): Value {
    const test = binary(1, isLive);
    if (tokens[index].text !== '?') return test;
    index++;
    const whenTrue = nested(() => conditional(isLive && test.bits !== 0n));
    expect(':');
    const whenFalse = nested(() => conditional(isLive && test.bits === 0n));
    return wrap(test.bits ? whenTrue.bits : whenFalse.bits, whenTrue.isUnsigned || whenFalse.isUnsigned);
  }

  function binary(minPrecedence: number, isLive: boolean): Value {
    let left = unary(isLive);
    for (;;) {
      const operator = operatorAt(tokens, index);
      const precedence = BINARY_PRECEDENCE.get(operator) ?? 0;
      if (precedence < minPrecedence) return left;
      index += operatorTokenCount(operator);
      const isSettled = operator === (left.bits ? '||' : '&&');
      const right = binary(precedence + 1, isLive && !isSettled);
      left = isLive ? apply(operator, left, right) : left;
    }
  }

  function unary(isLive: boolean): Value {
    const token = tokens[index];
    if (['+', '-', '~', '!'].includes(token.text)) {
      index++;
      const { bits, isUnsigned } = nested(() => unary(isLive));
      if (token.text === '!') return truth(bits === 0n);
      return wrap(token.text === '+' ? bits : token.text === '-' ? -bits : ~bits, isUnsigned);
    }
    if (token.text === '(') {
      index++;
      const value = nested(() => conditional(isLive));
      expect(')');
      return value;
    }
    const value = operandValue(token) ?? unexpected();
    index++;
    return value;
  }

  try {
    const value = conditional(true);
    expect('');
    return value.bits !== 0n;
  } catch (error) {
    if (error instanceof ConditionError) return error.reason;
    throw error;
  }
}

function operandValue(token: Token): Value | undefined {
  if (isWord(token)) return truth(token.text === 'true');
  if (token.kind === 'character') return wrap(BigInt(readCharacter(token.text).value), false);
  const number = token.kind === 'number' ? readNumber(token.text) : undefined;
  if (number?.kind !== 'integer') return undefined;
  return wrap(number.value, number.suffix.includes('u') || number.value >= 1n << 63n);
}

function wrap(bits: bigint, isUnsigned: boolean): Value {
  return { bits: isUnsigned ? BigInt.asUintN(64, bits) : BigInt.asIntN(64, bits), isUnsigned };
}

function truth(isTrue: boolean): Value {
  return wrap(isTrue ? 1n : 0n, false);
}

const OPERATIONS: Partial<Record<string, (left: bigint, right: bigint) => bigint | boolean>> = {
  '||': (left, right) => left !== 0n || right !== 0n,
  '&&': (left, right) => left !== 0n && right !== 0n,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '&': (left, right) => left & right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
  '<<': (left, right) => left << (right & 63n),
  '>>': (left, right) => left >> (right & 63n),
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

function apply(operator: string, left: Value, right: Value): Value {
  const operation = OPERATIONS[operator];
  if (!operation) throw new ConditionError(message`Unexpected '${operator}' in the condition.`);
  if (right.bits === 0n && '/%'.includes(operator)) throw new ConditionError(message`The condition divides by zero.`);
  const isUnsigned = left.isUnsigned || (right.isUnsigned && operator !== '<<' && operator !== '>>');
  const result = operation(wrap(left.bits, isUnsigned).bits, wrap(right.bits, isUnsigned).bits);
  return typeof result === 'boolean' ? truth(result) : wrap(result, isUnsigned);
}
