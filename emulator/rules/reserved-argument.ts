import type { Rule } from './rule';

export const reservedArgument: Rule = {
  id: 'reserved-argument',
  severity: 'error',
  documentation: {
    summary: 'A reserved argument or enum value is used.',
    explanation:
      'The last argument of `aclrtReduceAsync` must be null, no `*_RESERVED` enum value may be passed, and the ' +
      'alignment, offset and flags of the zero-copy calls must be 0. The call fails.',
    faultyExample: 'aclrtReduceAsync(dst, src, bytes, kind, ACL_FLOAT, stream, &status);',
    correctExample: 'aclrtReduceAsync(dst, src, bytes, kind, ACL_FLOAT, stream, nullptr);',
    source: 'Runtime API reference, aclrtReduceAsync',
  },
};
