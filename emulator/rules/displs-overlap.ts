import type { Rule } from './rule';

export const displsOverlap: Rule = {
  id: 'displs-overlap',
  severity: 'error',
  documentation: {
    summary: 'Two blocks land on the same elements of a receive buffer.',
    explanation:
      'Each block covers its count of elements from its displacement on. Gaps and any order are fine, and so are ' +
      'overlapping blocks on the sending side. No check for this is known on hardware: one block silently spoils ' +
      'the other.',
    faultyExample: 'uint64_t counts[] = {4, 6, 2}, displs[] = {0, 4, 8};',
    correctExample: 'uint64_t counts[] = {4, 6, 2}, displs[] = {0, 4, 10};',
    source: 'HCCL API reference, HcclAllGatherV',
  },
};
