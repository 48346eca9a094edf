/** Chooses an algorithm the way HCCL does. */
import type { Chip } from '../machine/chips';
import { ceilLog2 } from './algorithms/algorithm';
import { findAlgorithm, isAlgorithmName, type AcrossName, type AlgorithmName } from './algorithms/catalogue';
import type { Servers } from './algorithms/two-level';
import { buildSchedule } from './build-schedule';
import { vectorElements, type Problem } from './problem';
import { indexesBelow, type Schedule } from './schedule';

export interface Cluster {
  readonly chip: Chip;
  readonly servers: Servers;
  /** What `HCCL_ALGO` asks for between servers. */
  readonly across?: AcrossName | 'pipeline';
}

const CARDS_PER_SERVER = 8;
// HCCL's own planning figures for traffic between servers.
const PLANNED_STEP_MICROSECONDS = 60;
const PLANNED_BYTES_PER_MICROSECOND = (20 * 2 ** 30) / 1e6;
const PIPELINE_ALLREDUCE_BYTES_PER_RANK = 1 << 20;
const PIPELINE_BYTES_PER_RANK = 32 << 10;

/** Fills servers in order: `serverCount` of nearly equal size, or else one for each eight ranks. */
export function spreadOverServers(rankCount: number, serverCount?: number): Servers {
  const servers: number[][] = [];
  for (const rank of indexesBelow(rankCount)) {
    const server = serverCount
      ? Math.floor((rank * Math.min(serverCount, rankCount)) / rankCount)
      : Math.floor(rank / CARDS_PER_SERVER);
    (servers[server] ??= []).push(rank);
  }
  return servers;
}

export function groupByServer(serverOfRank: readonly number[]): Servers {
  const ranks = indexesBelow(serverOfRank.length);
  return [...new Set(serverOfRank)].map((server) => ranks.filter((rank) => serverOfRank[rank] === server));
}

/** Like HCCL, falls back on its own choice when the one asked for does not apply. */
export function scheduleAsAsked(name: string | undefined, problem: Problem, cluster: Cluster): Schedule {
  const asked = name !== undefined && isAlgorithmName(name) ? scheduleWith(name, problem, cluster) : undefined;
  return asked ?? scheduleAutomatically(problem, cluster);
}

/** Undefined when that algorithm does not do the operation, or does not fit the servers. */
export function scheduleWith(name: AlgorithmName, problem: Problem, cluster: Cluster): Schedule | undefined {
  const across = chooseAcross(problem, cluster);
  const algorithm = findAlgorithm(name, cluster.servers, across);
  const hasLevels = name === 'hierarchical' && cluster.servers.length > 1 && problem.operation !== 'alltoall';
  return algorithm && buildSchedule(problem, algorithm, hasLevels ? `hierarchical (${across})` : name);
}

export function scheduleAutomatically(problem: Problem, cluster: Cluster): Schedule {
  const schedule = scheduleWith(chooseAlgorithm(problem, cluster), problem, cluster);
  if (!schedule) throw new Error(`No algorithm was chosen for ${problem.operation}.`);
  return schedule;
}

function chooseAlgorithm(problem: Problem, cluster: Cluster): AlgorithmName {
  const { chip, servers, across } = cluster;
  if (problem.operation === 'alltoall') return servers.length === 1 && chip.hasSplitCores ? 'mesh' : 'pairwise';
  if (servers.length === 1) return chip.family === 'A2' ? 'mesh' : 'ring';
  if (servers[0].length === 1 || servers.some((ranks) => ranks.length !== servers[0].length))
    return chooseAcross(problem, cluster);
  if (!['allreduce', 'reducescatter', 'allgather'].includes(problem.operation)) return 'hierarchical';
  if (across) return across === 'pipeline' ? 'pipeline' : 'hierarchical';
  const bytesPerRank = (vectorElements(problem) * problem.elementBytes) / problem.rankCount;
  const threshold = problem.operation === 'allreduce' ? PIPELINE_ALLREDUCE_BYTES_PER_RANK : PIPELINE_BYTES_PER_RANK;
  return chip.family === 'A2' && bytesPerRank >= threshold ? 'pipeline' : 'hierarchical';
}

function chooseAcross(problem: Problem, { chip, servers, across }: Cluster): AcrossName {
  if (across && across !== 'pipeline') return across;
  const count = servers.length;
  const levels = ceilLog2(count);
  const isPowerOfTwo = count === 2 ** levels;
  if (chip.family === '910') return isPowerOfTwo ? 'halving-doubling' : 'ring';
  // Ring and NHR move the same bytes, and halving-doubling never beats NHR, except in a broadcast of whole vectors.
  const best = count - 1 <= levels ? 'ring' : 'nhr';
  if (problem.operation !== 'broadcast') return best;
  const vectorMicroseconds =
    (problem.countElements * problem.elementBytes) / servers[0].length / PLANNED_BYTES_PER_MICROSECOND;
  const costs: [AcrossName, number][] = [
    ['ring', (count - 1) * (PLANNED_STEP_MICROSECONDS + vectorMicroseconds)],
    ['nhr', 2 * levels * PLANNED_STEP_MICROSECONDS + (2 * vectorMicroseconds * (count - 1)) / count],
    ['halving-doubling', levels * (PLANNED_STEP_MICROSECONDS + vectorMicroseconds)],
  ];
  return costs.reduce((cheapest, other) => (other[1] < cheapest[1] ? other : cheapest))[0];
}
