import type { Rule } from './rule';

export const hcclStrideOverlap: Rule = {
  id: 'hccl-stride-overlap',
  severity: 'warning',
  documentation: {
    summary: "The rounds of one rank's block run into the next rank's.",
    explanation:
      'Each round moves on by the count, not by the count times the number of ranks. So the blocks must start at ' +
      'least count × repeat elements apart, and a `strideCount` of 0, which means the count, suits only one round.',
    faultyExample: 'hccl.AllGather<true>(x, y, tile, type, 0, 4);',
    correctExample: 'hccl.AllGather<true>(x, y, tile, type, 4 * tile, 4);',
    source: 'Ascend C API reference, Hccl',
  },
};
