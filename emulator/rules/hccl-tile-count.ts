import type { Rule } from './rule';

export const hcclTileCount: Rule = {
  id: 'hccl-tile-count',
  severity: 'warning',
  documentation: {
    summary: 'A buffer is sent in more than 16 rounds.',
    explanation:
      'Each round has a fixed cost, and the server may run out of resources. The rounds of tasks that continue one ' +
      'another, such as the main tiles and the tail, count together.',
    faultyExample: 'hccl.AllReduce<true>(x, y, length / 32, type, op, 32);',
    correctExample: 'hccl.AllReduce<true>(x, y, length / 8, type, op, 8);',
    source: 'Ascend C API reference, Hccl',
  },
};
