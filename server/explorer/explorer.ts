/** Collectives without a program: run on made-up data to be stepped, and priced over a range of sizes. */
import { ALGORITHM_NAMES } from '../../emulator/collectives/algorithms/catalogue';
import { createStepPricer, estimateSchedule } from '../../emulator/collectives/cost';
import { ELEMENT_TYPES } from '../../emulator/collectives/elements';
import { COLLECTIVE_BEGAN, type Participant } from '../../emulator/collectives/events';
import { executeCollective } from '../../emulator/collectives/execute';
import { evenProblem } from '../../emulator/collectives/problem';
import { indexesBelow, OPERATIONS, type Schedule } from '../../emulator/collectives/schedule';
import { scheduleWith, spreadOverServers } from '../../emulator/collectives/select';
import { createTopology, type Topology, TOPOLOGY_NAMES } from '../../emulator/collectives/topology';
import { DEFAULT_CHIP } from '../../emulator/machine/chips';
import { createIsolatedHost } from '../../emulator/machine/isolated-host';
import { Machine } from '../../emulator/machine/machine';
import { CollectiveRecord } from '../dap/control/collective-record';
import type { ExplorerSetup, ExplorerSurvey } from '../dap/view-protocol';

const TYPE = ELEMENT_TYPES.int32;
const ELEMENTS_PER_RANK = 2;
/** From 1 KiB to 1 GiB. */
const SIZES_BYTES = indexesBelow(11).map((index) => 1024 * 4 ** index);

export function survey(setup: ExplorerSetup): ExplorerSurvey {
  const topology = topologyOf(setup);
  const curves = ALGORITHM_NAMES.flatMap((algorithm) => {
    const schedules = SIZES_BYTES.map((sizeBytes) => scheduleOf({ ...setup, algorithm }, sizeBytes / TYPE.sizeBytes));
    if (!schedules.every((schedule) => schedule !== undefined)) return [];
    return [
      {
        algorithm,
        microseconds: schedules.map(
          (schedule) => estimateSchedule(schedule, TYPE.sizeBytes, topology).timeMicroseconds,
        ),
      },
    ];
  });
  return { operations: OPERATIONS, topologies: TOPOLOGY_NAMES, sizesBytes: SIZES_BYTES, curves };
}

/** Element i of rank r starts as (r + 1) × (i + 1), so sums are easy to check by eye. */
export function runExample(setup: ExplorerSetup): CollectiveRecord {
  const { rankCount, operation } = setup;
  const schedule = scheduleOf(setup, rankCount * ELEMENTS_PER_RANK);
  if (!schedule) throw new Error(`${setup.algorithm} does not do ${operation} on ${rankCount} ranks.`);
  const machine = new Machine({ host: createIsolatedHost() });
  const { memory } = machine;
  const participants = indexesBelow(rankCount).map((rank): Participant => {
    const [send, receive] = (['send', 'receive'] as const).map(
      (buffer) => memory.allocate(schedule.lengthElements(rank, buffer) * TYPE.sizeBytes, 'host').address,
    );
    for (const index of indexesBelow(schedule.lengthElements(rank, 'send'))) {
      memory.write32(send + index * TYPE.sizeBytes, (rank + 1) * (index + 1));
    }
    return { rank, device: rank, site: undefined, caller: machine.fiber, buffers: { send, receive, work: 0 } };
  });
  const priceStep = createStepPricer(rankCount, TYPE.sizeBytes, topologyOf(setup));
  const records: CollectiveRecord[] = [];
  machine.events.on(COLLECTIVE_BEGAN, (run) => records.push(new CollectiveRecord(run, memory)));
  executeCollective(machine, {
    name: operation,
    communicatorName: 'explorer',
    schedule,
    type: TYPE,
    reduction: operation.includes('reduce') ? 'sum' : undefined,
    participants,
    stepMicroseconds: (stepIndex) => priceStep(schedule.steps[stepIndex].transfers()),
  });
  return records[0];
}

function scheduleOf(setup: ExplorerSetup, countElements: number): Schedule | undefined {
  const { rankCount } = setup;
  const operation = OPERATIONS.find((name) => name === setup.operation);
  const algorithm = ALGORITHM_NAMES.find((name) => name === setup.algorithm);
  if (!operation || !algorithm) return undefined;
  const problem = evenProblem(operation, countElements, { rankCount, elementBytes: TYPE.sizeBytes, root: 0 });
  return scheduleWith(algorithm, problem, { chip: DEFAULT_CHIP, servers: spreadOverServers(rankCount) });
}

function topologyOf({ rankCount, topology }: ExplorerSetup): Topology {
  return createTopology(DEFAULT_CHIP, spreadOverServers(rankCount), {
    name: TOPOLOGY_NAMES.find((name) => name === topology),
  });
}
