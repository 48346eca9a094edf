/** Plays the ranks' calls against one another, as far as they are known. */
import { compareCounts, describeCall, describeDifference, describePeerCall } from '../../collectives/call';
import type { Finding, RelatedLocation } from '../../finding';
import type { FindingKind } from '../../machine/machine';
import { message, type Message } from '../../message';
import { collectiveMismatch } from '../../rules/collective-mismatch';
import { deadlock } from '../../rules/deadlock';
import { recvCountsMismatch } from '../../rules/recv-counts-mismatch';
import { endsDisagree, lacksPartner, sendRecvUnpaired } from '../../rules/send-recv-unpaired';
import type { RankTrace, TracedCall } from './rank-trace';

interface Head extends TracedCall {
  readonly rank: number;
}

/** The first thing that keeps the ranks from going on. */
export function compareRanks(traces: readonly RankTrace[]): Finding | undefined {
  const positions = traces.map(() => 0);
  const headOf = (rank: number): Head | undefined => {
    const traced = traces[rank]?.calls.at(positions[rank]);
    return traced && { ...traced, rank };
  };
  for (let number = 1; ;) {
    const heads = traces.flatMap((_, rank) => headOf(rank) ?? []);
    const waiting = heads.filter(({ call }) => 'shape' in call);
    const pair = heads.map((head) => [head, partnerOf(head, headOf)]).find(([, partner]) => partner);
    const problem = compareCollectives(waiting, number) ?? (pair?.[0] && pair[1] && comparePair(pair[0], pair[1]));
    if (problem) return problem;
    const moving = pair ?? (waiting.length === traces.length ? waiting : undefined);
    if (!moving) return findAbsentee(heads, traces, headOf, number) ?? findCycle(heads, headOf);
    if (!pair) number++;
    for (const head of moving) if (head) positions[head.rank]++;
  }
}

type HeadOf = (rank: number) => Head | undefined;

function partnerOf({ call, rank }: Head, headOf: HeadOf): Head | undefined {
  if ('shape' in call || call.direction !== 'send') return undefined;
  const other = headOf(call.peer);
  return other && 'peer' in other.call && other.call.direction === 'receive' && other.call.peer === rank
    ? other
    : undefined;
}

function compareCollectives(heads: readonly Head[], number: number): Finding | undefined {
  for (const first of heads) {
    for (const second of heads) {
      if (!('shape' in first.call && 'shape' in second.call)) continue;
      const difference = describeDifference(first.call, second.call);
      if (difference) {
        const text = message`The ranks disagree on ${difference} in collective #${number}: rank ${second.rank} calls ${describeCall(second.call)}, but rank ${first.rank} calls ${describeCall(first.call)}. All ranks must make the same calls in the same order.`;
        return finding(collectiveMismatch, text, second, [first]);
      }
      const problem = compareCounts(first.rank, first.call, second.rank, second.call);
      if (problem) return finding(recvCountsMismatch, problem, first, [second]);
    }
  }
  return undefined;
}

function comparePair(sender: Head, receiver: Head): Finding | undefined {
  if ('shape' in sender.call || 'shape' in receiver.call) return undefined;
  const [sent, received] = [sender.call, receiver.call];
  const isKnown = [sent, received].every(({ countElements, type }) => countElements > 0 && type.name);
  if (!isKnown || (sent.countElements === received.countElements && sent.type === received.type)) return undefined;
  const text = endsDisagree(describePeerCall(receiver.rank, received), describePeerCall(sender.rank, sent));
  return finding(sendRecvUnpaired, text, receiver, [sender]);
}

/** A rank that waits for one that has destroyed its communicator. */
function findAbsentee(
  heads: readonly Head[],
  traces: readonly RankTrace[],
  headOf: HeadOf,
  number: number,
): Finding | undefined {
  const gone = [...traces.keys()].filter((rank) => traces[rank].isComplete && !headOf(rank));
  for (const head of heads) {
    const { call, rank } = head;
    if ('shape' in call && gone.length > 0) {
      const text = message`Rank ${rank} waits in ${call.name}, collective #${number}, but rank ${gone[0]} never makes that call. Every rank must make it.`;
      return finding(collectiveMismatch, text, head, []);
    }
    if ('peer' in call && gone.includes(call.peer) && call.countElements > 0) {
      return finding(sendRecvUnpaired, lacksPartner(describePeerCall(rank, call), call), head, []);
    }
  }
  return undefined;
}

function findCycle(heads: readonly Head[], headOf: HeadOf): Finding | undefined {
  // A collective waits for all, so any rank that is in a send or a receive holds it up.
  const blockerOf = ({ call }: Head): Head | undefined =>
    'peer' in call ? headOf(call.peer) : heads.find((other) => 'peer' in other.call);
  const hasUnknownPeer = ({ call }: Head): boolean => 'peer' in call && Number.isNaN(call.peer);
  for (const start of heads) {
    const path: Head[] = [];
    for (let head: Head | undefined = start; head && !hasUnknownPeer(head); head = blockerOf(head)) {
      const { rank } = head;
      const index = path.findIndex((each) => each.rank === rank);
      if (index >= 0) return describeCycle(path.slice(index));
      path.push(head);
    }
  }
  return undefined;
}

function describeCycle(cycle: readonly Head[]): Finding {
  const ranks = [...cycle, cycle[0]].map(({ rank }) => rank).join(' → ');
  const text = message`Ranks wait for each other in a circle: ${ranks}. HcclSend holds its stream until the peer's HcclRecv has the data. Let every second rank receive first, or use HcclBatchSendRecv.`;
  return finding(deadlock, text, cycle[0], cycle.slice(1));
}

function finding({ id, severity }: FindingKind, text: Message, place: Head, others: readonly Head[]): Finding {
  const related = others
    .filter(({ site }) => site.span.start !== place.site.span.start)
    .map(({ site, rank }): RelatedLocation => ({ span: site.span, message: message`The call of rank ${rank}.` }));
  return { rule: id, severity, message: text, span: place.site.span, related };
}
