// Compares the ranks' calls with one another. In a TensorFlow graph the order of the source decides nothing, so only
// the presence of a partner counts.
import type { Finding } from '../finding';
import { groupNotCreated } from '../rules/group-membership';
import { type Call, isTransfer, managesGroup, WORLD_GROUP, worldPeer } from './calls';
import {
  arePaired,
  areSameCollective,
  carrySameData,
  faceEachOther,
  mismatchFinding,
  unpairedFinding,
} from './matching';
import type { RankTrace, TracedCall } from './rank-trace';

/** `checkAlone` finds what is wrong with a call's ranks whatever the others do. */
export function checkWorld(world: readonly RankTrace[], checkAlone: (call: Call) => Finding | undefined): Finding[] {
  const calls = world.flatMap((trace) => trace.calls);
  const asksForRank = world.some((trace) => trace.asksForRank);
  const hasBothEnds = new Set(calls.filter(isTransfer).map(({ operation }) => operation)).size === 2;
  const isSameOnEveryRank = ({ span, peer }: Call): boolean =>
    world.every((trace) => trace.calls.some((call) => call.span.start === span.start && call.peer === peer));

  const findings = new Map<number, Finding>();
  const check = (call: TracedCall): Finding | undefined => {
    // Such a script is one stage of a pipeline, and runs on only some of the ranks.
    if (isTransfer(call) ? isSameOnEveryRank(call) : !asksForRank)
      return checkAlone({ ...call, rank: standInRank(call) });
    const finding = checkCreated(call, world[call.rank], calls) ?? checkAlone(call);
    if (finding || managesGroup(call) || !call.members) return finding;
    if (isTransfer(call)) return hasBothEnds ? checkTransfer(call, world) : undefined;
    return checkCollective(call, call.members, world);
  };
  for (const call of calls) {
    const finding = call.isCertain && !findings.has(call.span.start) && check(call);
    if (finding) findings.set(call.span.start, finding);
  }
  return withoutEchoes([...findings.values()]);
}

/** A member other than the peer, to stand for whichever rank runs the script. */
function standInRank(call: Call): number {
  return call.members?.find((rank) => rank !== worldPeer(call)) ?? call.members?.at(0) ?? call.rank;
}

/** Another file may create a group, so this speaks only of scripts that create their groups themselves. */
function checkCreated(call: Call, caller: RankTrace, calls: readonly Call[]): Finding | undefined {
  const { group, operation } = call;
  if (group === undefined || group === WORLD_GROUP || operation === 'create_group') return undefined;
  const creations = calls.filter((other) => other.operation === 'create_group');
  const isCreated = creations.some((other) => other.rank === call.rank && (other.group ?? group) === group);
  const elsewhere = creations.find((other) => other.group === group);
  if (isCreated || creations.length === 0 || (caller.hasUnseenCalls && !elsewhere)) return undefined;
  return groupNotCreated(call, elsewhere);
}

function checkTransfer(call: Call, world: readonly RankTrace[]): Finding | undefined {
  const peer = world[worldPeer(call) ?? -1] as RankTrace | undefined;
  if (!peer) return undefined;
  const facing = peer.calls.filter((other) => faceEachOther(call, other));
  const paired = facing.filter((other) => arePaired(call, other));
  if (paired.some((other) => carrySameData(call, other))) return undefined;
  const isSpare = (other: Call): boolean => !world[call.rank].calls.some((own) => arePaired(other, own));
  const nearest = paired.at(0) ?? facing.find(isSpare);
  return nearest || !peer.hasUnseenCalls ? unpairedFinding(call, nearest) : undefined;
}

function checkCollective(call: Call, members: readonly number[], world: readonly RankTrace[]): Finding | undefined {
  const isSpare = (other: Call): boolean =>
    other.group === call.group &&
    !isTransfer(other) &&
    !managesGroup(other) &&
    !world[call.rank].calls.some((own) => areSameCollective(own, other));
  for (const member of members.flatMap((rank) => world[rank] ?? [])) {
    if (member.calls.some((other) => areSameCollective(call, other))) continue;
    const nearest = member.calls.find(isSpare);
    if (nearest || !member.hasUnseenCalls) return mismatchFinding(call, member.rank, nearest);
  }
  return undefined;
}

/** Two calls that disagree are one mistake, so the later is kept only as a related place of the earlier. */
function withoutEchoes(findings: readonly Finding[]): Finding[] {
  return findings.filter(
    ({ span }, index) =>
      !findings.slice(0, index).some(({ related }) => related?.some((place) => place.span.start === span.start)),
  );
}
