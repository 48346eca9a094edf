import type { Rule } from './rule';

export const dimsRange: Rule = {
  id: 'dims-range',
  severity: 'error',
  documentation: {
    summary: "An axis is outside the tensor's dimensions, or is named twice.",
    explanation:
      'For a tensor of n dimensions, axes run from -n to n - 1; a scalar takes -1 and 0. No axis may appear twice ' +
      'once negative ones are resolved, and a tensor has 8 dimensions at most. The first phase returns 161002.',
    faultyExample: 'int64_t shape[] = {2, 3, 5}, axes[] = {3};',
    correctExample: 'int64_t shape[] = {2, 3, 5}, axes[] = {2};',
    source: 'Operator API reference, aclnnReduceSum',
  },
};
