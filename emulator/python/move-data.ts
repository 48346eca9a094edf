/** Carries a running script's arrays through the schedules that C programs use. */
import type { Servers } from '../collectives/algorithms/two-level';
import { sendReceiveSchedule } from '../collectives/build-schedule';
import { describeOverlap } from '../rules/displs-overlap';
import { ELEMENT_TYPES, REDUCTIONS, type ElementType } from '../collectives/elements';
import { createStepPricer } from '../collectives/cost';
import { COLLECTIVE_BEGAN, type CollectiveRun } from '../collectives/events';
import { executeCollective } from '../collectives/execute';
import { evenProblem, type Problem } from '../collectives/problem';
import { extentOf, type Range, type Schedule } from '../collectives/schedule';
import { groupByServer, scheduleAsAsked, spreadOverServers } from '../collectives/select';
import { createTopology } from '../collectives/topology';
import type { Finding } from '../finding';
import { createIsolatedHost } from '../machine/isolated-host';
import { Machine } from '../machine/machine';
import type { Memory } from '../machine/memory';
import { message } from '../message';
import { describeCountMismatch } from '../rules/recv-counts-mismatch';
import type { Call } from './calls';
import { errorAt, type Target } from './check-call';
import { elementTypeOf } from './support';

/** One rank's blocks in an all-to-all, by peer. */
export interface Exchange {
  readonly send: readonly Range[];
  readonly receive: readonly Range[];
}

export interface Contribution {
  readonly call: Call;
  readonly data: Uint8Array;
  readonly exchange?: Exchange;
}

/** Sees a collective once its inputs are in place. There is one call for each participant, in their order. */
export type CollectiveObserver = (run: CollectiveRun, memory: Memory, calls: readonly Call[]) => void;

export class DataMover {
  readonly servers: Servers;
  private readonly machine: Machine;

  constructor(
    private readonly size: number,
    { chip, places }: Target,
    options: { algorithm?: string; servers?: number },
    private readonly observe?: CollectiveObserver,
  ) {
    this.servers = places
      ? groupByServer(places.map(({ server }) => server))
      : spreadOverServers(size, options.servers);
    this.machine = new Machine({ host: createIsolatedHost(), chip, algorithm: options.algorithm });
  }

  transfer(send: Contribution, receive: Contribution): Uint8Array {
    const [from, to] = [send.call.rank, receive.call.rank];
    return this.execute(sendReceiveSchedule(this.size, from, to, countOf(send)), [send, receive], [from, to])[1];
  }

  /** Takes the group's calls in the order of its ranks, and returns their results in that order. */
  collective(arrived: readonly Contribution[]): Uint8Array[] {
    const { chip, options } = this.machine;
    const servers = this.serversOf(arrived);
    const results = this.execute(scheduleAsAsked(options.algorithm, toProblem(arrived), { chip, servers }), arrived);
    // Off the root, the result of `reduce` has the shape of its input, and no meaning.
    return arrived.map(({ call, data }, rank) =>
      call.operation === 'reduce' && rank !== call.peer ? new Uint8Array(data.length) : results[rank],
    );
  }

  private serversOf(arrived: readonly Contribution[]): Servers {
    return groupByServer(arrived.map(({ call }) => this.servers.findIndex((ranks) => ranks.includes(call.rank))));
  }

  private execute(schedule: Schedule, arrived: readonly Contribution[], ranks = [...arrived.keys()]): Uint8Array[] {
    const { memory, fiber, events, chip } = this.machine;
    const [{ call }] = arrived;
    const type = typeOf(call);
    const buffers = arrived.map(({ data }, index) => {
      const rank = ranks[index];
      const send = memory.allocate(data.length, 'host');
      memory.u8.set(data, send.address);
      return { send, receive: memory.allocate(schedule.lengthElements(rank, 'receive') * type.sizeBytes, 'host') };
    });
    const calls = arrived.map((contribution) => contribution.call);
    const stopObserving = events.on(COLLECTIVE_BEGAN, (run) => this.observe?.(run, memory, calls));
    const topology = createTopology(chip, schedule.rankCount === this.size ? this.servers : this.serversOf(arrived));
    const priceStep = createStepPricer(schedule.rankCount, type.sizeBytes, topology);
    executeCollective(this.machine, {
      name: call.operation,
      communicatorName: call.group ?? '',
      schedule,
      type,
      reduction: REDUCTIONS.find((each) => each === call.reduction),
      participants: buffers.map(({ send, receive }, index) => ({
        rank: ranks[index],
        device: calls[index].rank,
        site: undefined,
        caller: fiber,
        buffers: { send: send.address, receive: receive.address, work: 0 },
      })),
      stepMicroseconds: (stepIndex) => priceStep(schedule.steps[stepIndex].transfers()),
    });
    stopObserving();
    return buffers.map(({ send, receive }) => {
      const result = memory.bytes(receive.address, receive.sizeBytes).slice();
      memory.free(send);
      memory.free(receive);
      return result;
    });
  }
}

/** What is wrong with the counts and displacements of an all-to-all. */
export function checkExchange(arrived: readonly Contribution[]): Finding | undefined {
  for (const [rank, contribution] of arrived.entries()) {
    const { call, exchange } = contribution;
    if (!exchange) continue;
    if (exchange.send.length !== arrived.length || exchange.receive.length !== arrived.length) {
      return errorAt(
        call,
        'out-of-bounds',
        message`The counts and displacements need one entry for each of the group's ${arrived.length} ranks.`,
      );
    }
    if (extentOf(exchange.send) > countOf(contribution)) {
      const text = message`The blocks reach element ${extentOf(exchange.send) - 1}, but send_data has ${countOf(contribution)} elements.`;
      return errorAt(call, 'out-of-bounds', text);
    }
    const overlap = describeOverlap(exchange.receive);
    if (overlap) return errorAt(call, 'displs-overlap', overlap);
    for (const [peer, other] of arrived.entries()) {
      const expected = other.exchange?.receive.at(rank)?.countElements ?? NaN;
      const mismatch = describeCountMismatch(rank, exchange.send[peer].countElements, peer, expected);
      if (mismatch) return errorAt(call, 'recv-counts-mismatch', mismatch);
    }
  }
  return undefined;
}

function toProblem(arrived: readonly Contribution[]): Problem {
  const [first] = arrived;
  const { operation, peer = 0 } = first.call;
  const common = { rankCount: arrived.length, elementBytes: typeOf(first.call).sizeBytes, root: peer };
  switch (operation) {
    case 'allreduce':
    case 'broadcast':
    case 'reduce':
      return evenProblem(operation, countOf(first), common);
    case 'allgather':
      return evenProblem(operation, countOf(first) * arrived.length, common);
    case 'reduce_scatter':
      return evenProblem('reducescatter', countOf(first), common);
    default:
      return {
        ...common,
        operation: 'alltoall',
        sendBlocks: arrived.map(({ exchange }) => exchange?.send ?? []),
        receiveBlocks: arrived.map(({ exchange }) => exchange?.receive ?? []),
      };
  }
}

function typeOf(call: Call): ElementType {
  return elementTypeOf(call.type) ?? ELEMENT_TYPES.uint8;
}

function countOf({ call, data }: Contribution): number {
  return data.length / typeOf(call).sizeBytes;
}
