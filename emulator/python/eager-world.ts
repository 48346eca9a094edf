// Matches the calls of a running script's ranks. Calls take effect in the order in which they are made, as they do
// in eager code, and a send is buffered: it returns at once.
import type { Finding } from '../finding';
import { message } from '../message';
import { groupNotCreated } from '../rules/group-membership';
import { type Call, isTransfer, managesGroup, membersOf, worldPeer } from './calls';
import { checkArguments, checkRanks, type Target } from './check-call';
import {
  arePaired,
  areSameCollective,
  carrySameData,
  describeCall,
  faceEachOther,
  mismatchFinding,
  unpairedFinding,
} from './matching';
import { checkExchange, type Contribution, type DataMover } from './move-data';

export interface WorldListener {
  /** An error ends the run: its call is never answered. */
  report(finding: Finding): void;
  answer(rank: number, data: Uint8Array): void;
}

/** A call that has not returned, and the ranks that it needs. */
export interface RankWait {
  readonly call: Call;
  readonly awaited: readonly number[];
}

const NO_DATA = new Uint8Array();

export class EagerWorld {
  private readonly groupsByRank: Map<string, readonly number[] | undefined>[];
  private sends: Contribution[] = [];
  /** By rank: the receive or collective that it is blocked in. */
  private readonly waiting = new Map<number, Contribution>();

  constructor(
    private readonly size: number,
    private readonly target: Target,
    private readonly mover: DataMover,
    private readonly listener: WorldListener,
  ) {
    this.groupsByRank = Array.from({ length: size }, () => new Map());
  }

  isBlocked(rank: number): boolean {
    return this.waiting.has(rank);
  }

  get waits(): RankWait[] {
    return [...this.waiting.values()].map(({ call }) => ({
      call,
      awaited: call.operation === 'receive' ? [worldPeer(call) ?? -1] : (call.members ?? []),
    }));
  }

  submit(given: Contribution): void {
    const groups = this.groupsByRank[given.call.rank];
    const call = { ...given.call, members: membersOf(given.call.group, this.size, groups) };
    const isMissing = !call.members && call.operation !== 'create_group';
    const finding =
      checkArguments(call, this.target) ??
      (isMissing ? groupNotCreated(call) : checkRanks(call, this.size, this.target));
    if (finding) this.listener.report(finding);
    if (finding?.severity === 'error') return;

    const contribution = { ...given, call };
    if (call.operation === 'create_group') groups.set(call.group ?? '', call.rankIds);
    else if (call.operation === 'destroy_group') groups.delete(call.group ?? '');
    else if (call.operation === 'send') this.sends.push(contribution);
    else this.waiting.set(call.rank, contribution);

    if (managesGroup(call) || call.operation === 'send') this.listener.answer(call.rank, NO_DATA);
    if (isTransfer(call)) this.deliverTo(call.operation === 'send' ? worldPeer(call) : call.rank);
    else if (!managesGroup(call)) this.completeCollective(call);
  }

  /** Once no rank can go on: why some are still blocked, or which send was never received. */
  diagnose(): Finding | undefined {
    const blocked = [...this.waiting.values()].map(({ call }) => call);
    const sends = this.sends.map(({ call }) => call);
    for (const { call, awaited } of this.waits) {
      const finished = awaited.find((rank) => !this.isBlocked(rank));
      if (finished === undefined) continue;
      if (call.operation !== 'receive') return mismatchFinding(call, finished, undefined);
      return unpairedFinding(
        call,
        sends.find((send) => faceEachOther(call, send)),
      );
    }
    if (blocked.length === 0) return sends.length > 0 ? unpairedFinding(sends[0], undefined) : undefined;
    return {
      rule: 'deadlock',
      severity: 'error',
      message: message`Nothing can go on: ranks ${blocked.map(({ rank }) => rank).join(', ')} wait for one another. Belay runs each rank's calls in the order of the script.`,
      span: blocked[0].span,
      related: blocked.map((call) => ({ span: call.span, message: describeCall(call) })),
    };
  }

  private deliverTo(rank: number | undefined): void {
    const receive = this.waiting.get(rank ?? -1);
    if (receive?.call.operation !== 'receive') return;
    const send = this.sends.find(({ call }) => arePaired(receive.call, call));
    if (!send) return;
    if (!carrySameData(receive.call, send.call)) return this.listener.report(unpairedFinding(receive.call, send.call));
    this.sends = this.sends.filter((other) => other !== send);
    this.release(receive.call.rank, this.mover.transfer(send, receive));
  }

  private completeCollective(call: Call): void {
    const members = call.members ?? [];
    const arrived = members
      .flatMap((rank) => this.waiting.get(rank) ?? [])
      .filter(({ call: other }) => !isTransfer(other) && other.group === call.group);
    const odd = arrived.find((other) => !areSameCollective(call, other.call))?.call;
    if (odd) return this.listener.report(mismatchFinding(call, odd.rank, odd));
    if (arrived.length < members.length) return;
    const finding = checkExchange(arrived);
    if (finding) return this.listener.report(finding);
    this.mover.collective(arrived).forEach((data, index) => this.release(members[index], data));
  }

  private release(rank: number, data: Uint8Array): void {
    this.waiting.delete(rank);
    this.listener.answer(rank, data);
  }
}
