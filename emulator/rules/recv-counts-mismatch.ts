import { message, type Message } from '../message';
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

/** For one block of an all-to-all. Silent when a count is unknown (NaN). */
export function describeCountMismatch(from: number, sent: number, to: number, expected: number): Message | undefined {
  if (!(sent < expected || sent > expected)) return undefined;
  return message`Rank ${from} sends ${sent} elements to rank ${to}, which expects ${expected}: sendCounts[${to}] of the one must equal recvCounts[${from}] of the other.`;
}
