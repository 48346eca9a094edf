import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ALGORITHM_NAMES, type AlgorithmName } from '../../emulator/collectives/algorithms/catalogue';
import { ELEMENT_TYPES, REDUCTIONS } from '../../emulator/collectives/elements';
import { evenProblem, type Problem } from '../../emulator/collectives/problem';
import { provenanceAfter } from '../../emulator/collectives/provenance';
import {
  indexesBelow,
  OPERATIONS,
  packBlocks,
  type Operation,
  type Range,
  type Schedule,
} from '../../emulator/collectives/schedule';
import {
  scheduleAutomatically,
  scheduleWith,
  spreadOverServers,
  type Cluster,
} from '../../emulator/collectives/select';
import { Verifier } from '../../emulator/collectives/verify';
import { DEFAULT_CHIP, findChip } from '../../emulator/machine/chips';

const { int32 } = ELEMENT_TYPES;
const RANK_COUNTS = indexesBelow(33).map((index) => index + 1);
const verifier = new Verifier();

const ROOTED: readonly Operation[] = ['broadcast', 'reduce'];
const OF_TREES: readonly Operation[] = ['allreduce', ...ROOTED];
const NOT_EXCHANGES = OPERATIONS.filter((operation) => operation !== 'alltoall');
const OFFERED: Record<AlgorithmName, readonly Operation[]> = {
  ring: NOT_EXCHANGES,
  mesh: OPERATIONS,
  'halving-doubling': NOT_EXCHANGES,
  nhr: NOT_EXCHANGES,
  nb: NOT_EXCHANGES,
  pairwise: OPERATIONS,
  star: [...OF_TREES, 'scatter', 'gather'],
  tree: OF_TREES,
  'double-tree': OF_TREES,
  'double-tree-shift': OF_TREES,
  hierarchical: OPERATIONS,
  pipeline: NOT_EXCHANGES,
};

function clusterOf(rankCount: number, serverCount?: number, across?: Cluster['across']): Cluster {
  return { chip: DEFAULT_CHIP, servers: spreadOverServers(rankCount, serverCount), across };
}

function even(operation: Operation, rankCount: number, countElements: number): Problem {
  return evenProblem(operation, countElements, { rankCount, elementBytes: 4, root: 0 });
}

/** Returns a function that gives seeded whole numbers below its argument. */
function seededNumbers(seed: number): (limit: number) => number {
  const pool = fc.sample(fc.noBias(fc.nat(1 << 20)), { seed, numRuns: 1009 });
  let index = 0;
  return (limit) => pool[index++ % pool.length] % limit;
}

/** Blocks of any length, empty ones too, with gaps and out of rank order. */
function unevenProblem(operation: Operation, rankCount: number, below: (limit: number) => number): Problem {
  const common = { rankCount, elementBytes: 4, root: below(rankCount) };
  const ranks = indexesBelow(rankCount);
  const scatter = (counts: number[]): Range[] => {
    const turn = below(rankCount);
    const slots = packBlocks(ranks.map((slot) => counts[(slot + turn) % rankCount] + below(2)));
    return ranks.map((rank) => ({ ...slots[(rank - turn + rankCount) % rankCount], countElements: counts[rank] }));
  };
  if (operation === 'allreduce' || operation === 'broadcast' || operation === 'reduce')
    return { ...common, operation, countElements: 1 + below(3 * rankCount) };
  if (operation !== 'alltoall') return { ...common, operation, blocks: scatter(ranks.map(() => below(4))) };
  const matrix = ranks.map(() => ranks.map(() => below(3)));
  const receiveBlocks = ranks.map((to) => scatter(matrix.map((row) => row[to])));
  return { ...common, operation, sendBlocks: matrix.map(scatter), receiveBlocks };
}

function sentElements(schedule: Schedule): number[] {
  const sent = indexesBelow(schedule.rankCount).map(() => 0);
  for (const step of schedule.steps)
    for (const { from, countElements } of step.transfers()) sent[from] += countElements;
  return sent;
}

/** The transfers of a step happen at once, so none may read what another writes. */
function hasConflict(schedule: Schedule): boolean {
  return schedule.steps.some((step) => {
    const transfers = step.transfers();
    const arriving = indexesBelow(schedule.rankCount).map((rank) => transfers.filter(({ to }) => to === rank));
    return transfers.some((read) =>
      arriving[read.from].some(
        (write) =>
          write.toBuffer === read.fromBuffer &&
          write.toOffsetElements < read.fromOffsetElements + read.countElements &&
          read.fromOffsetElements < write.toOffsetElements + write.countElements,
      ),
    );
  });
}

describe('every algorithm gives the direct result', () => {
  it.each(ALGORITHM_NAMES)('%s, on 1 to 33 ranks with uneven counts', (name) => {
    const below = seededNumbers(name.length);
    for (const rankCount of RANK_COUNTS) {
      const serverCounts = RANK_COUNTS.filter((count) => rankCount % count === 0);
      for (const operation of OPERATIONS) {
        const across = (['ring', 'halving-doubling', 'nhr', 'nb', 'pairwise'] as const)[below(5)];
        const cluster = clusterOf(rankCount, serverCounts[below(serverCounts.length)], across);
        const problem = unevenProblem(operation, rankCount, below);
        const schedule = scheduleWith(name, problem, cluster);
        const label = `${operation} on ${rankCount} ranks in ${cluster.servers.length} servers`;
        expect(schedule !== undefined, label).toBe(OFFERED[name].includes(operation));
        if (!schedule) continue;
        expect(verifier.verify(problem, schedule, int32, 'sum'), label).toBe(true);
        expect(hasConflict(schedule), label).toBe(false);
      }
    }
  });

  it('auto, on servers of any size, for each type and reduction', () => {
    const settings = fc.record({
      rankCount: fc.integer({ min: 1, max: 33 }),
      serverCount: fc.integer({ min: 1, max: 6 }),
      operation: fc.constantFrom(...OPERATIONS),
      type: fc.constantFrom(...Object.values(ELEMENT_TYPES)),
      reduction: fc.constantFrom(...REDUCTIONS),
    });
    const below = seededNumbers(1);
    fc.assert(
      fc.property(settings, ({ rankCount, serverCount, operation, type, reduction }) => {
        const problem = unevenProblem(operation, rankCount, below);
        return verifier.verify(
          problem,
          scheduleAutomatically(problem, clusterOf(rankCount, serverCount)),
          type,
          reduction,
        );
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it.each(['tree', 'double-tree'] as const)('%s, with a vector that goes in chunks', (name) => {
    // Chunks are cut by bytes, so huge elements make a short vector enough.
    const problem = { ...even('allreduce', 11, 57), elementBytes: 1 << 20 };
    const schedule = scheduleWith(name, problem, clusterOf(11))!;
    expect(schedule.steps.length).toBeGreaterThan(8);
    expect([verifier.verify(problem, schedule, int32, 'sum'), hasConflict(schedule)]).toEqual([true, false]);
  });

  it.each(REDUCTIONS)('and a schedule that drops a step does not, for %s', (reduction) => {
    const problem = even('allreduce', 5, 3000);
    const schedule = scheduleWith('ring', problem, clusterOf(5))!;
    const broken = { ...schedule, steps: schedule.steps.slice(1) };
    for (const type of [int32, ELEMENT_TYPES.bfp16])
      expect(verifier.verify(problem, broken, type, reduction)).toBe(false);
  });
});

describe('steps and elements sent follow the formulas', () => {
  const log = (p: number): number => Math.ceil(Math.log2(p));
  const isPowerOfTwo = (p: number): boolean => 2 ** log(p) === p;
  const share = (p: number, n: number): number => ((p - 1) * n) / p;
  const floorPower = (p: number): number => 2 ** Math.floor(Math.log2(p));
  type Formula = (p: number, n: number) => [steps: number, mostSent: number] | false;

  it.each<[AlgorithmName, Operation, Formula]>([
    ['ring', 'allreduce', (p, n) => [2 * (p - 1), 2 * share(p, n)]],
    ['ring', 'reducescatter', (p, n) => [p - 1, share(p, n)]],
    ['ring', 'allgather', (p, n) => [p - 1, share(p, n)]],
    ['ring', 'scatter', (p, n) => [p - 1, share(p, n)]],
    ['ring', 'broadcast', (p, n) => [p - 1, n]],
    ['ring', 'reduce', (p, n) => [p - 1, n]],
    ['mesh', 'allreduce', (p, n) => [2, 2 * share(p, n)]],
    ['mesh', 'alltoall', (p, n) => [1, share(p, n)]],
    ['halving-doubling', 'allreduce', (p, n) => isPowerOfTwo(p) && [2 * log(p), 2 * share(p, n)]],
    ['halving-doubling', 'allreduce', (p, n) => !isPowerOfTwo(p) && [2 * log(p), 2 * share(floorPower(p), n) + n]],
    ['halving-doubling', 'reducescatter', (p, n) => isPowerOfTwo(p) && [log(p), share(p, n)]],
    ['halving-doubling', 'broadcast', (p, n) => [log(p), log(p) * n]],
    ['nhr', 'allreduce', (p, n) => [2 * log(p), 2 * share(p, n)]],
    ['nhr', 'allgather', (p, n) => [log(p), share(p, n)]],
    ['nb', 'allreduce', (p, n) => [2 * log(p), 2 * share(p, n)]],
    ['nb', 'reducescatter', (p, n) => [log(p), share(p, n)]],
    ['pairwise', 'alltoall', (p, n) => [p - 1, share(p, n)]],
    ['star', 'broadcast', (p, n) => [1, (p - 1) * n]],
    ['star', 'scatter', (p, n) => [1, share(p, n)]],
    ['tree', 'allreduce', (p, n) => p >= 4 && [2 * log(p), 3 * n]],
    ['double-tree', 'allreduce', (p, n) => p >= 4 && p % 2 === 0 && [2 * log(p), 2 * n]],
    ['pipeline', 'allreduce', (p, n) => p % 8 === 0 && [2 * (p / 8), 2 * share(p, n)]],
    ['hierarchical', 'allreduce', (p, n) => p % 8 === 0 && [2 + 2 * log(p / 8), 2 * share(p, n)]],
  ])('%s %s (%#)', (name, operation, formula) => {
    for (const rankCount of RANK_COUNTS.slice(1)) {
      const expected = formula(rankCount, 32 * rankCount);
      if (!expected) continue;
      const schedule = scheduleWith(name, even(operation, rankCount, 32 * rankCount), clusterOf(rankCount))!;
      expect([schedule.steps.length, Math.max(...sentElements(schedule))], `${rankCount} ranks`).toEqual(expected);
    }
  });
});

describe('auto', () => {
  it.each([
    ['Ascend910B1', 1, 1 << 20, 'mesh'],
    ['Ascend910B1', 2, 1024, 'hierarchical (ring)'],
    ['Ascend910B1', 3, 1024, 'hierarchical (ring)'],
    ['Ascend910B1', 4, 1024, 'hierarchical (nhr)'],
    ['Ascend910B1', 2, (1 << 18) - 1, 'hierarchical (ring)'],
    ['Ascend910B1', 2, 1 << 18, 'pipeline'],
    ['Ascend910A', 4, 1 << 18, 'hierarchical (halving-doubling)'],
    ['Ascend910A', 3, 1 << 18, 'hierarchical (ring)'],
  ])('on %s with %i servers and %i floats a rank takes %s', (chip, serverCount, elementsPerRank, expected) => {
    const rankCount = 8 * serverCount;
    const cluster = { ...clusterOf(rankCount), chip: findChip(chip)! };
    expect(scheduleAutomatically(even('allreduce', rankCount, rankCount * elementsPerRank), cluster).algorithm).toBe(
      expected,
    );
  });
});

it("provenance says whose data is in each of a ring's slices", () => {
  const schedule = scheduleWith('ring', even('allreduce', 4, 4), clusterOf(4))!;
  const onRank1 = (stepCount: number): string[] =>
    provenanceAfter(schedule, stepCount)[1].receive.map(({ sources }) => sources.join(''));
  expect([onRank1(0), onRank1(3), onRank1(6)]).toEqual([['1'], ['1', '0123', '013', '01'], ['0123']]);
});
