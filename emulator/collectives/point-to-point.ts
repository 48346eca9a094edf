/** Sends and receives. They have no tags: between two ranks, the k-th send meets the k-th receive. */
import type { CallSite } from '../compiler/model/ir';
import type { Finding } from '../finding';
import type { Fiber, Task } from '../machine/fiber';
import { relatedAt, spanOf } from '../machine/sites';
import { message, type Message } from '../message';
import { endsDisagree, lacksPartner, sendRecvUnpaired } from '../rules/send-recv-unpaired';
import { sendReceiveSchedule } from './build-schedule';
import { describePeerCall, type PeerCall } from './call';
import type { Communicator } from './communicator';

interface End {
  readonly rank: number;
  readonly call: PeerCall;
  readonly site: CallSite | undefined;
  readonly caller: Fiber;
  readonly runner: Fiber;
  partner?: End;
  hasArrived?: boolean;
  endNanoseconds?: number;
}

export class PointToPoint {
  /** By sender and receiver. The ends in one list all have the same direction. */
  private readonly unpaired = new Map<string, End[]>();

  constructor(private readonly communicator: Communicator) {}

  /** Takes calls of one rank that do not block each other. `runner` must run the returned task. */
  issue(rank: number, calls: readonly { call: PeerCall; site: CallSite | undefined }[], runner: Fiber): Task {
    const caller = this.communicator.machine.fiber;
    Object.assign(this.communicator.members[rank], { caller, runner });
    const ends = calls.map(({ call, site }) => ({ rank, call, site, caller, runner }));
    for (const end of ends) this.pair(end);
    return this.attend(ends);
  }

  private pair(end: End): void {
    const { rank, call } = end;
    const key = call.direction === 'send' ? `${rank} ${call.peer}` : `${call.peer} ${rank}`;
    const waiting = this.unpaired.get(key) ?? [];
    this.unpaired.set(key, waiting);
    const partner = waiting.at(0)?.call.direction === call.direction ? undefined : waiting.shift();
    if (!partner) {
      waiting.push(end);
      return;
    }
    [end.partner, partner.partner] = [partner, end];
    if (call.countElements !== partner.call.countElements || call.type.name !== partner.call.type.name) {
      const text = endsDisagree(describeEnd(end), describeEnd(partner));
      const related = relatedAt(partner.site, describeEnd(partner));
      this.communicator.machine.fail(sendRecvUnpaired, text, { span: spanOf(end.site), related });
    }
  }

  private *attend(ends: readonly End[]): Task {
    const { communicator } = this;
    const { scheduler } = communicator.machine;
    for (const end of ends) {
      end.hasArrived = true;
      if (end.partner?.hasArrived) this.transfer(end, end.partner);
    }
    const open = (): End[] => ends.filter((end) => end.endNanoseconds === undefined);
    yield {
      isOver: () => open().length === 0 || communicator.hasFailed,
      describe: () => {
        const { call } = open().at(0) ?? ends[0];
        return call.direction === 'send'
          ? message`rank ${call.peer} to receive its ${call.name}`
          : message`rank ${call.peer} to send to its ${call.name}`;
      },
      blockers: () => open().map(({ partner, call }) => partner?.runner ?? communicator.members[call.peer].caller),
      diagnose: () => {
        const lonely = open().find(({ partner, call }) => !partner && !communicator.isHeldUp(call.peer));
        return lonely && describeUnpaired(lonely);
      },
    };
    for (const { rank } of open()) communicator.abortedRanks.add(rank);
    yield* scheduler.sleep(Math.max(...ends.map((end) => end.endNanoseconds ?? 0)) - scheduler.nowNanoseconds);
  }

  private transfer(end: End, partner: End): void {
    const { communicator } = this;
    const [sender, receiver] = end.call.direction === 'send' ? [end, partner] : [partner, end];
    const schedule = sendReceiveSchedule(communicator.rankCount, sender.rank, receiver.rank, end.call.countElements);
    const buffers = { send: sender.call.address, receive: receiver.call.address, work: 0 };
    const participants = [sender, receiver].map(({ rank, site, caller }) => ({
      rank,
      device: communicator.members[rank].device,
      site,
      caller,
      buffers,
    }));
    const nanoseconds = communicator.execute(sender.call.name, schedule, end.call.type, undefined, participants);
    end.endNanoseconds = partner.endNanoseconds = communicator.machine.scheduler.nowNanoseconds + nanoseconds;
  }
}

function describeEnd({ rank, call }: End): Message {
  return describePeerCall(rank, call);
}

function describeUnpaired(end: End): Finding {
  return {
    rule: sendRecvUnpaired.id,
    severity: sendRecvUnpaired.severity,
    message: lacksPartner(describeEnd(end), end.call),
    span: spanOf(end.site),
  };
}
