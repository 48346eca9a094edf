import type { Range } from '../collectives/schedule';
import { message, type Message } from '../message';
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

/** `blocks` are by sender. Unknown (NaN) ones overlap nothing. */
export function describeOverlap(blocks: readonly Range[]): Message | undefined {
  const used = blocks
    .map(({ offsetElements: start, countElements }, rank) => ({ rank, start, end: start + countElements }))
    .filter(({ start, end }) => end > start)
    .sort((a, b) => a.start - b.start);
  const index = used.findIndex((block, position) => position > 0 && block.start < used[position - 1].end);
  if (index < 0) return undefined;
  const [first, second] = [used[index - 1], used[index]];
  return message`The block from rank ${first.rank} (elements ${first.start} to ${first.end - 1}) and that from rank ${second.rank} (${second.start} to ${second.end - 1}) overlap in the receive buffer. Start the second at ${first.end} or later.`;
}
