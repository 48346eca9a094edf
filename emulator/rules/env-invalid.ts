import type { Rule } from './rule';

export const envInvalid: Rule = {
  id: 'env-invalid',
  severity: 'error',
  documentation: {
    summary: 'An HCCL environment variable has a value that HCCL refuses.',
    explanation:
      '`HCCL_ALGO`, `HCCL_DETERMINISTIC`, `HCCL_BUFFSIZE` and the two timeouts are checked when a communicator is ' +
      'made, which then fails. Level 0 of `HCCL_ALGO` must be `NA`, since the algorithm inside a server cannot be ' +
      'chosen.',
    faultyExample: 'setenv("HCCL_ALGO", "level0:ring;level1:ring", 1);',
    correctExample: 'setenv("HCCL_ALGO", "level0:NA;level1:ring", 1);',
    source: 'HCCL user guide, environment variables',
  },
};
