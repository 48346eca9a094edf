import { message } from '../message';
import type { Rule } from './rule';

export const divideByZero: Rule = {
  id: 'divide-by-zero',
  severity: 'error',
  documentation: {
    summary: 'An integer is divided by zero, or its remainder by zero is taken.',
    explanation:
      'On a core the result is an arbitrary value, and on the host the program may crash. The divisor is often a ' +
      'tile length or a core count that becomes 0 for an empty or very small tensor. Test it first, or keep it at ' +
      'least 1. The run stops at the division.',
    faultyExample: 'uint32_t tileLength = total / 64;\nuint32_t tileCount = total / tileLength;  // total is 32',
    correctExample: 'uint32_t tileLength = total < 64 ? 1 : total / 64;\nuint32_t tileCount = total / tileLength;',
    source: 'The C++ standard, [expr.mul].',
  },
};

export const DIVIDES_BY_ZERO = message`Divides an integer by zero. Test the divisor first.`;
