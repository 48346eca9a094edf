/**
 * Ranks that run collectives together. Calls are compared as they are issued, so a mismatch is found at its line, and
 * executed once every rank's stream has reached its own. Nothing here knows which API the calls came through.
 */
import type { CallSite } from '../compiler/model/ir';
import type { Finding, RelatedLocation } from '../finding';
import type { Fiber, Task, Wait } from '../machine/fiber';
import type { Machine } from '../machine/machine';
import { relatedAt, spanOf } from '../machine/sites';
import { message, type Message } from '../message';
import { collectiveMismatch } from '../rules/collective-mismatch';
import { recvCountsMismatch } from '../rules/recv-counts-mismatch';
import type { Servers } from './algorithms/two-level';
import { compareCounts, describeCall, describeDifference, type CollectiveCall } from './call';
import { createStepPricer } from './cost';
import type { ElementType, Reduction } from './elements';
import type { Participant } from './events';
import { executeCollective } from './execute';
import type { Problem } from './problem';
import type { Operation, Schedule } from './schedule';
import { scheduleAsAsked, type Cluster } from './select';
import { createTopology, type Topology } from './topology';

export interface CommunicatorOptions {
  readonly name: string;
  /** For each rank, its device and the thread that made it. */
  readonly members: readonly { readonly device: number; readonly caller: Fiber }[];
  readonly servers: Servers;
  /** What `HCCL_ALGO` asks for. */
  readonly across?: Partial<Record<Operation, Cluster['across']>>;
}

export interface Member {
  readonly device: number;
  /** Whoever made its latest call, and the fiber that carries that call out. */
  caller: Fiber;
  runner: Fiber | undefined;
  callCount: number;
  readonly recentCalls: string[];
}

interface Issued {
  readonly call: CollectiveCall;
  readonly site: CallSite | undefined;
  readonly caller: Fiber;
}

/** The k-th collective. */
interface Meeting {
  readonly number: number;
  readonly issued: Map<number, Issued>;
  readonly arrived: Set<number>;
  endNanoseconds?: number;
}

const CALLS_SHOWN = 4;

export class Communicator {
  readonly name: string;
  readonly members: readonly Member[];
  /** Once a rank has been made to fail, every call that waits for another ends without a result. */
  failedRank: number | undefined;
  /** The ranks whose calls have ended so. */
  readonly abortedRanks = new Set<number>();
  private readonly meetings = new Map<number, Meeting>();
  private readonly topology: Topology;

  constructor(
    readonly machine: Machine,
    readonly options: CommunicatorOptions,
  ) {
    this.name = options.name;
    this.members = options.members.map((member) => ({ ...member, runner: undefined, callCount: 0, recentCalls: [] }));
    this.topology = createTopology(machine.chip, options.servers);
  }

  get hasFailed(): boolean {
    return this.failedRank !== undefined;
  }

  get rankCount(): number {
    return this.members.length;
  }

  /** Takes a rank's next call, at the current site. `runner` must run the returned task, in the order of the calls. */
  issue(rank: number, call: CollectiveCall, runner: Fiber): Task {
    const { fiber: caller, site } = this.machine;
    const member = Object.assign(this.members[rank], { caller, runner });
    const number = ++member.callCount;
    if (member.recentCalls.push(`#${number} ${describeCall(call)}`) > CALLS_SHOWN) member.recentCalls.shift();
    const meeting = this.meetings.get(number) ?? {
      number,
      issued: new Map<number, Issued>(),
      arrived: new Set<number>(),
    };
    this.meetings.set(number, meeting);
    meeting.issued.set(rank, { call, site, caller });
    this.compare(meeting, rank, call);
    return this.attend(meeting, rank, call.name);
  }

  /** Moves the data, and returns the estimated time that takes. */
  execute(
    name: string,
    schedule: Schedule,
    type: ElementType,
    reduction: Reduction | undefined,
    participants: Participant[],
  ): number {
    const price = createStepPricer(this.rankCount, type.sizeBytes, this.topology);
    const times = schedule.steps.map((step) => price(step.transfers()));
    const stepMicroseconds = (index: number): number => times[index];
    executeCollective(this.machine, {
      name,
      communicatorName: this.name,
      schedule,
      type,
      reduction,
      participants,
      stepMicroseconds,
    });
    return Math.round(1000 * times.reduce((sum, time) => sum + time, 0));
  }

  /** Whether the rank's thread waits for a stream, and so might make more calls if only that went on. */
  isHeldUp(rank: number): boolean {
    return this.members[rank].caller.wait?.blockers?.().some((fiber) => fiber.kind === 'stream') ?? false;
  }

  private compare(meeting: Meeting, rank: number, call: CollectiveCall): void {
    const [[firstRank, first]] = meeting.issued;
    const difference = describeDifference(first.call, call);
    if (difference) {
      const text = message`The ranks disagree on ${difference} in collective #${meeting.number} of ${this.name}: rank ${rank} calls ${describeCall(call)}, but rank ${firstRank} calls ${describeCall(first.call)}. All ranks must make the same calls in the same order.`;
      this.machine.fail(collectiveMismatch, text, { related: this.listCalls(meeting) });
    }
    for (const [peer, other] of meeting.issued) {
      const problem = compareCounts(rank, call, peer, other.call) ?? compareCounts(peer, other.call, rank, call);
      if (problem)
        this.machine.fail(recvCountsMismatch, problem, {
          related: relatedAt(other.site, message`The call of rank ${peer}.`),
        });
    }
  }

  private listCalls({ issued, number }: Meeting): RelatedLocation[] {
    return [...issued].flatMap(([rank, { site, call }]) => {
      const before = this.members[rank].recentCalls.filter((text) => parseInt(text.slice(1)) < number);
      return relatedAt(
        site,
        message`rank ${rank}: ${[...before, `>> #${number} ${describeCall(call)} <<`].join(', ')}`,
      );
    });
  }

  private *attend(meeting: Meeting, rank: number, name: string): Task {
    const { scheduler } = this.machine;
    if (meeting.arrived.add(rank).size === this.rankCount) {
      this.meetings.delete(meeting.number);
      meeting.endNanoseconds =
        scheduler.nowNanoseconds + this.run([...meeting.issued].sort(([a], [b]) => a - b).map(([, each]) => each));
    } else yield this.waitForOthers(meeting, rank, name);
    if (meeting.endNanoseconds === undefined) this.abortedRanks.add(rank);
    yield* scheduler.sleep((meeting.endNanoseconds ?? 0) - scheduler.nowNanoseconds);
  }

  private waitForOthers(meeting: Meeting, rank: number, name: string): Wait {
    const absent = (): number[] => [...this.members.keys()].filter((other) => !meeting.arrived.has(other));
    return {
      isOver: () => meeting.endNanoseconds !== undefined || this.hasFailed,
      describe: () => message`${describeRanks(absent())} in ${name}`,
      blockers: () =>
        absent().map(
          (other) => (meeting.issued.has(other) && this.members[other].runner) || this.members[other].caller,
        ),
      diagnose: (): Finding | undefined => {
        const missing = absent().filter((other) => !meeting.issued.has(other) && !this.isHeldUp(other));
        if (missing.length === 0) return undefined;
        return {
          rule: collectiveMismatch.id,
          severity: collectiveMismatch.severity,
          message: message`Rank ${rank} waits in ${name}, collective #${meeting.number} of ${this.name}, but no such call comes from ${describeRanks(missing)}. Every rank must make it.`,
          span: spanOf(meeting.issued.get(rank)?.site),
          related: this.listCalls(meeting),
        };
      },
    };
  }

  private run(issued: readonly Issued[]): number {
    const [{ call }] = issued;
    const problem = toProblem(issued.map((each) => each.call));
    if (!problem) return 0;
    const { chip, options } = this.machine;
    const cluster = { chip, servers: this.options.servers, across: this.options.across?.[problem.operation] };
    const participants = issued.map(({ call: { send, receive }, site, caller }, rank) => ({
      rank,
      device: this.members[rank].device,
      site,
      caller,
      buffers: { send, receive, work: 0 },
    }));
    return this.execute(
      call.name,
      scheduleAsAsked(options.algorithm, problem, cluster),
      call.type,
      call.reduction,
      participants,
    );
  }
}

const MAX_RANKS_SHOWN = 8;

export function describeRanks(ranks: readonly number[]): Message {
  if (ranks.length === 1) return message`rank ${ranks[0]}`;
  return message`ranks ${ranks.slice(0, MAX_RANKS_SHOWN).join(', ')}${ranks.length > MAX_RANKS_SHOWN ? ', ...' : ''}`;
}

/** Undefined for a barrier, which moves nothing. */
function toProblem(calls: readonly CollectiveCall[]): Problem | undefined {
  const [{ shape, type }] = calls;
  if (shape.operation === 'barrier') return undefined;
  if (shape.operation !== 'alltoall') return shape;
  const exchanges = calls.flatMap((call) => (call.shape.operation === 'alltoall' ? [call.shape] : []));
  return {
    operation: 'alltoall',
    rankCount: calls.length,
    elementBytes: type.sizeBytes,
    root: 0,
    sendBlocks: exchanges.map((exchange) => exchange.sendBlocks),
    receiveBlocks: exchanges.map((exchange) => exchange.receiveBlocks),
  };
}
