import type { Rule } from './rule';

export const offsetOverflow: Rule = {
  id: 'offset-overflow',
  severity: 'error',
  documentation: {
    summary: 'A length, count or offset was cut to fit a narrower integer before it reached a call.',
    explanation:
      'The call then works on the wrong number of elements or at the wrong address, and only for large shapes. ' +
      'Belay follows the cut value through variables, members, parameters and returned values, but not through ' +
      'further arithmetic. Keep it in a wider type, and split the work where the call itself takes a narrow one.',
    faultyExample: 'uint16_t length = rows * columns;  // 65536 becomes 0\nDataCopy(local, global, length);',
    correctExample: 'uint32_t length = rows * columns;\nDataCopy(local, global, length);',
    source: 'The C++ standard, [conv.integral].',
  },
};
