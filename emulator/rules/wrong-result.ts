import type { Rule } from './rule';

export const wrongResult: Rule = {
  id: 'wrong-result',
  severity: 'error',
  documentation: {
    summary: 'An output differs from the data given with `--expect`.',
    explanation:
      'An element passes if it is within `tolerance * max(1, |expected|)` of the expected value. The default ' +
      'tolerance is 1e-3 for half, 8e-3 for bfloat16, 1e-4 for wider floats and 0 for integers.',
    faultyExample: '// --expect z=sum.npy\nSub(z, x, y, count);',
    correctExample: '// --expect z=sum.npy\nAdd(z, x, y, count);',
    source: "Belay's own check",
  },
};
