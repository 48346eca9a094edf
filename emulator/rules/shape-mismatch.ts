import type { Rule } from './rule';

export const shapeMismatch: Rule = {
  id: 'shape-mismatch',
  severity: 'error',
  documentation: {
    summary: 'A tensor does not have the shape that the operator needs.',
    explanation:
      'The output of a reduction must have the reduced shape, with the reduced axes kept as 1 or dropped as ' +
      "`keepDims` says. The inputs of an element-wise operator must broadcast to the output's shape. The first " +
      'phase returns 161002.',
    faultyExample: '// self is [4, 2], dims is {0}, keepDims is false\n' + 'int64_t outShape[] = {4};',
    correctExample: '// self is [4, 2], dims is {0}, keepDims is false\n' + 'int64_t outShape[] = {2};',
    source: 'Operator API reference, aclnnReduceSum',
  },
};
