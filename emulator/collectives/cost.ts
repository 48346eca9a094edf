/** Estimates times. A step lasts as long as its busiest link or rank, and the steps add up. */
import type { Schedule, Transfer } from './schedule';
import type { Topology } from './topology';

export const COST_MODEL_NAMES = ['hockney', 'postal', 'logp', 'loggp'] as const;

/** NCCL's protocols, with NCCL's figures. */
export const PROTOCOLS = {
  ll: { latencyMicroseconds: 1, efficiency: 0.5 },
  ll128: { latencyMicroseconds: 2, efficiency: 0.95 },
  simple: { latencyMicroseconds: 6, efficiency: 1 },
} as const;

export interface CostOptions {
  readonly model?: (typeof COST_MODEL_NAMES)[number];
  readonly protocol?: keyof typeof PROTOCOLS;
  /** Hockney's α, the postal λ, and LogP's L. */
  readonly latencyMicroseconds?: number;
  /** LogP's o and g. */
  readonly overheadMicroseconds?: number;
  readonly gapMicroseconds?: number;
  /** 1/γ. By default reducing is free, as it overlaps with the transfer. */
  readonly reduceGigabytesPerSecond?: number;
}

export interface Estimate {
  readonly timeMicroseconds: number;
  readonly maxBytesSentPerRank: number;
}

/** The vendor's fit to A2 profiles implies 7 to 31 µs. */
const DEFAULT_LATENCY_MICROSECONDS = 15;
const DEFAULT_OVERHEAD_MICROSECONDS = 1;
const DEFAULT_GAP_MICROSECONDS = 2;

export function estimateSchedule(
  schedule: Schedule,
  elementBytes: number,
  topology: Topology,
  options: CostOptions = {},
): Estimate {
  const bytesSent = new Float64Array(schedule.rankCount);
  const priceStep = createStepPricer(schedule.rankCount, elementBytes, topology, options);
  let timeMicroseconds = 0;
  for (const step of schedule.steps) {
    const transfers = step.transfers();
    for (const transfer of transfers) bytesSent[transfer.from] += transfer.countElements * elementBytes;
    timeMicroseconds += priceStep(transfers);
  }
  return { timeMicroseconds, maxBytesSentPerRank: largest(bytesSent) };
}

/** Returns a function from the transfers of a step to its time in microseconds. */
export function createStepPricer(
  rankCount: number,
  elementBytes: number,
  topology: Topology,
  options: CostOptions = {},
): (transfers: readonly Transfer[]) => number {
  const protocol = options.protocol && PROTOCOLS[options.protocol];
  const {
    model = 'hockney',
    latencyMicroseconds = protocol?.latencyMicroseconds ?? DEFAULT_LATENCY_MICROSECONDS,
    overheadMicroseconds = DEFAULT_OVERHEAD_MICROSECONDS,
    gapMicroseconds = DEFAULT_GAP_MICROSECONDS,
    reduceGigabytesPerSecond = Infinity,
  } = options;
  const linkMicroseconds = new Float64Array(topology.linkCount);
  const [sentCounts, receivedCounts, reducedBytes] = [0, 1, 2].map(() => new Float64Array(rankCount));
  let messageBytes = 0;
  const loadLink = (link: number, gigabytesPerSecond: number): void => {
    linkMicroseconds[link] += messageBytes / (gigabytesPerSecond * 1000);
  };

  return (transfers) => {
    if (transfers.length === 0) return 0;
    for (const totals of [linkMicroseconds, sentCounts, receivedCounts, reducedBytes]) totals.fill(0);
    messageBytes = 0;
    for (let index = 0; index < transfers.length; index++) {
      const { from, to, countElements, reduces } = transfers[index];
      messageBytes += countElements * elementBytes;
      if (reduces) reducedBytes[to] += countElements * elementBytes;
      // Neighbouring transfers between the same two ranks travel as one message.
      if (index + 1 < transfers.length && transfers[index + 1].from === from && transfers[index + 1].to === to)
        continue;
      sentCounts[from]++;
      receivedCounts[to]++;
      if (from !== to) topology.route(from, to, loadLink);
      messageBytes = 0;
    }
    const messageCount = Math.max(largest(sentCounts), largest(receivedCounts));
    const dataMicroseconds =
      largest(linkMicroseconds) / (protocol?.efficiency ?? 1) +
      largest(reducedBytes) / (reduceGigabytesPerSecond * 1000);
    const logpMicroseconds =
      2 * overheadMicroseconds +
      latencyMicroseconds +
      (messageCount - 1) * Math.max(gapMicroseconds, overheadMicroseconds);
    switch (model) {
      case 'hockney':
        return latencyMicroseconds + dataMicroseconds;
      case 'postal':
        return latencyMicroseconds * messageCount;
      case 'logp':
        return logpMicroseconds;
      case 'loggp':
        return logpMicroseconds + dataMicroseconds;
    }
  };
}

function largest(values: Float64Array): number {
  let result = 0;
  for (let index = 0; index < values.length; index++) if (values[index] > result) result = values[index];
  return result;
}
