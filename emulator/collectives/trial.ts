/** One collective outside any program: planned, priced and, if wanted, carried out. */
import type { AlgorithmName } from './algorithms/catalogue';
import { estimateSchedule, type CostOptions } from './cost';
import type { ElementType, Reduction } from './elements';
import { evenProblem } from './problem';
import type { Operation, Schedule } from './schedule';
import { scheduleAutomatically, scheduleWith, type Cluster } from './select';
import { createTopology, type TopologyOptions } from './topology';
import type { Verifier } from './verify';

export interface Trial {
  readonly operation: Operation;
  readonly algorithm: AlgorithmName | 'auto';
  /** Of the whole vector. In an all-to-all, each rank sends one. */
  readonly countElements: number;
  readonly type: ElementType;
  readonly reduction: Reduction;
  readonly root: number;
  readonly cluster: Cluster;
  readonly topology?: TopologyOptions;
  readonly cost?: CostOptions;
  /** Without one, no data is moved. */
  readonly verifier?: Verifier;
}

export interface TrialResult {
  readonly schedule: Schedule;
  readonly sizeBytes: number;
  readonly maxBytesSentPerRank: number;
  readonly timeMicroseconds: number;
  /** Both are 0 when nothing is sent. */
  readonly algorithmBandwidthGBps: number;
  readonly busBandwidthGBps: number;
  /** Data was moved, and equals the direct result. */
  readonly verified: boolean;
}

/** Undefined when the algorithm does not do the operation, or does not fit the servers. */
export function runTrial(trial: Trial): TrialResult | undefined {
  const { operation, algorithm, type, cluster, root } = trial;
  const rankCount = cluster.servers.flat().length;
  const problem = evenProblem(operation, trial.countElements, { rankCount, root, elementBytes: type.sizeBytes });
  const schedule =
    algorithm === 'auto' ? scheduleAutomatically(problem, cluster) : scheduleWith(algorithm, problem, cluster);
  if (!schedule) return undefined;
  const topology = createTopology(cluster.chip, cluster.servers, trial.topology);
  const estimate = estimateSchedule(schedule, type.sizeBytes, topology, trial.cost);
  const sizeBytes = trial.countElements * type.sizeBytes;
  const algorithmBandwidthGBps = estimate.timeMicroseconds > 0 ? sizeBytes / estimate.timeMicroseconds / 1000 : 0;
  return {
    ...estimate,
    schedule,
    sizeBytes,
    algorithmBandwidthGBps,
    busBandwidthGBps: algorithmBandwidthGBps * busFactor(operation, rankCount),
    verified: trial.verifier?.verify(problem, schedule, type, trial.reduction) ?? false,
  };
}

/** By the convention of nccl-tests. */
function busFactor(operation: Operation, rankCount: number): number {
  if (operation === 'broadcast' || operation === 'reduce') return 1;
  return ((operation === 'allreduce' ? 2 : 1) * (rankCount - 1)) / rankCount;
}
