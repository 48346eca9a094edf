import type { Rule } from './rule';

export const hcclPrepareLimit: Rule = {
  id: 'hccl-prepare-limit',
  severity: 'error',
  documentation: {
    summary: 'One launch prepares too many tasks on a communicator.',
    explanation:
      'The limit is 63, and 32 in older releases, so more than 32 draws a warning. A task counts once whatever its ' +
      '`repeat`. Release builds do not test the limit, and overrun their tables.',
    faultyExample: 'for (int i = 0; i < 64; i++) hccl.AllReduce<true>(x + i * bytes, y + i * bytes, count, type, op);',
    correctExample: 'hccl.AllReduce<true>(x, y, 8 * count, type, op, 8);',
    source: 'Ascend C API reference, Hccl',
  },
};
