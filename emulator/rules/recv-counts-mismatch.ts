import type { Rule } from './rule';

export const recvCountsMismatch: Rule = {
  id: 'recv-counts-mismatch',
  severity: 'error',
  documentation: {
    summary: 'A rank sends another number of elements than its receiver expects.',
    explanation:
      'In `HcclAllGatherV`, `recvCounts[i]` is what rank i sends. In `HcclReduceScatterV`, `sendCounts[i]` is what ' +
      "rank i receives. In `HcclAlltoAllV`, rank i's `sendCounts[j]` is rank j's `recvCounts[i]`. Hardware refuses " +
      'what one rank can see, and otherwise hangs or gives wrong data.',
    faultyExample: 'HcclAllGatherV(send, longest, recv, counts, displs, type, comm, stream);',
    correctExample: 'HcclAllGatherV(send, counts[rank], recv, counts, displs, type, comm, stream);',
    source: 'HCCL API reference, HcclAllGatherV',
  },
};
