/** What an `HcclComm` stands for, and how ranks gather to make one. */
import { Communicator, describeRanks, type CommunicatorOptions } from '../../collectives/communicator';
import { PointToPoint } from '../../collectives/point-to-point';
import { groupByServer } from '../../collectives/select';
import type { CallSite } from '../../compiler/model/ir';
import type { Fiber, Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import { relatedAt, spanOf } from '../../machine/sites';
import { message, type Message } from '../../message';
import { commInitMismatch } from '../../rules/comm-init-mismatch';
import { groupCallMisuse } from '../../rules/group-call-misuse';
import { refuse } from '../acl/api';
import { devicesPerServer } from '../acl/devices';
import { HandleKind } from '../acl/handles';
import type { Work } from '../acl/stream';
import { HCCL } from './status';

/** One rank's seat in a communicator. */
export interface Membership {
  readonly assembly: Assembly;
  readonly rank: number;
  readonly device: number;
  readonly caller: Fiber;
  readonly site: CallSite | undefined;
  /** Its latest call on a stream. */
  latestWork?: Work;
}

export interface AssemblyOptions extends Pick<CommunicatorOptions, 'name' | 'across'> {
  readonly rankCount: number;
  /** What all ranks must agree on, as text for people. */
  readonly terms: string;
  /** By rank. Without it, the servers follow from the devices. */
  readonly serverOfRank?: readonly number[];
  readonly isSubCommunicator?: boolean;
}

export const COMMUNICATOR = new HandleKind<Membership>('communicator', HCCL.pointer, HCCL.parameter);

export class Assemblies {
  /** Those that still lack ranks, by what names them: a root info, a rank table, or a parent and an id. */
  readonly open = new Map<string, Assembly>();
  /** The seats whose communicator has not been destroyed, oldest first. */
  live: Membership[] = [];
  rootInfoCount = 0;
  count = 0;
}

export class Assembly {
  readonly seats = new Map<number, Membership>();
  private made: { communicator: Communicator; peers: PointToPoint } | undefined;

  constructor(
    private readonly machine: Machine,
    readonly options: AssemblyOptions,
  ) {
    machine.state(Assemblies).count++;
  }

  get isComplete(): boolean {
    return this.made !== undefined;
  }

  get engine(): { communicator: Communicator; peers: PointToPoint } {
    const text = message`The communicator is not ready before HcclGroupEnd.`;
    return this.made ?? refuse(this.machine, HCCL.parameter, groupCallMisuse, text);
  }

  seat(rank: number, device: number): Membership {
    const { machine, seats, options } = this;
    const serverOf = (seat: Pick<Membership, 'rank' | 'device'>): number =>
      options.serverOfRank?.[seat.rank] ?? Math.floor(seat.device / devicesPerServer(machine));
    const membership = { assembly: this, rank, device, caller: machine.fiber, site: machine.site };
    const twin = seats.get(rank);
    if (twin)
      disagree(machine, message`Two callers join ${options.name} as rank ${rank}. Each needs a rank of its own.`, twin);
    const neighbour = [...seats.values()].find(
      (seat) => seat.device === device && serverOf(seat) === serverOf(membership),
    );
    if (neighbour)
      disagree(
        machine,
        message`Ranks ${neighbour.rank} and ${rank} of ${options.name} are both on device ${device}. Each rank must first select a device of its own.`,
        neighbour,
      );
    machine.state(Assemblies).live.push(membership);
    if (seats.set(rank, membership).size === options.rankCount) {
      const members = [...seats.values()].sort((a, b) => a.rank - b.rank);
      const servers = groupByServer(members.map(serverOf));
      const communicator = new Communicator(machine, { ...options, members, servers });
      this.made = { communicator, peers: new PointToPoint(communicator) };
    }
    return membership;
  }

  *waitUntilComplete({ rank, site }: Membership): Task {
    const { seats, options } = this;
    const absent = (): Message =>
      describeRanks(
        Array.from({ length: options.rankCount }, (_, index) => index).filter((index) => !seats.has(index)),
      );
    yield {
      isOver: () => this.isComplete,
      describe: () => message`${absent()} to join ${options.name}`,
      diagnose: () => {
        const rivalCount = this.machine.state(Assemblies).open.size - 1;
        const cause =
          rivalCount > 0
            ? message`Other callers wait in ${rivalCount} more communicators: all ranks must pass copies of one root info, made by one of them.`
            : message`All ${options.rankCount} ranks must make this call at the same time, each from its own thread or process.`;
        const text = message`Rank ${rank} waits for ${absent()} to join ${options.name}, in vain. ${cause}`;
        return { rule: commInitMismatch.id, severity: commInitMismatch.severity, message: text, span: spanOf(site) };
      },
    };
  }
}

/** Takes a seat in the communicator that `key` names, starting it if this is the first rank. */
export function joinAssembly(
  machine: Machine,
  key: string,
  options: AssemblyOptions,
  rank: number,
  device: number,
): Membership {
  const { open } = machine.state(Assemblies);
  const assembly = open.get(key) ?? new Assembly(machine, options);
  const [first] = assembly.seats.values();
  if (assembly.options.terms !== options.terms) {
    disagree(
      machine,
      message`Rank ${rank} joins with ${options.terms}, but rank ${first.rank} with ${assembly.options.terms}. All ranks must agree.`,
      first,
    );
  }
  const membership = assembly.seat(rank, device);
  if (assembly.isComplete) open.delete(key);
  else open.set(key, assembly);
  return membership;
}

function disagree(machine: Machine, text: Message, other: Membership): never {
  return machine.fail(commInitMismatch, text, {
    related: relatedAt(other.site, message`Rank ${other.rank} joined here.`),
  });
}
