import { extentOf, indexesBelow, splitEvenly, type Operation, type Range } from './schedule';

/** What a collective is to achieve, whatever the algorithm. */
export type Problem = VectorProblem | BlockProblem | ExchangeProblem;

interface Common {
  readonly rankCount: number;
  readonly elementBytes: number;
  /** 0 for operations that have none. */
  readonly root: number;
}

export interface VectorProblem extends Common {
  readonly operation: 'allreduce' | 'broadcast' | 'reduce';
  readonly countElements: number;
}

export interface BlockProblem extends Common {
  readonly operation: 'allgather' | 'reducescatter' | 'scatter' | 'gather';
  /** Where each rank's block lies in the whole vector. */
  readonly blocks: readonly Range[];
}

export interface ExchangeProblem extends Common {
  readonly operation: 'alltoall';
  /** `[rank][peer]`: the block that `rank` sends to, or receives from, `peer`. */
  readonly sendBlocks: readonly (readonly Range[])[];
  readonly receiveBlocks: readonly (readonly Range[])[];
}

/** Shares a whole vector of `countElements` among the ranks as evenly as it can. */
export function evenProblem(operation: Operation, countElements: number, common: Common): Problem {
  if (operation === 'allreduce' || operation === 'broadcast' || operation === 'reduce')
    return { ...common, operation, countElements };
  const blocks = splitEvenly({ offsetElements: 0, countElements }, common.rankCount);
  if (operation !== 'alltoall') return { ...common, operation, blocks };
  const layouts = new Map<number, Range[]>();
  const receiveBlocks = blocks.map(({ countElements: each }) => {
    const layout =
      layouts.get(each) ?? splitEvenly({ offsetElements: 0, countElements: each * common.rankCount }, common.rankCount);
    layouts.set(each, layout);
    return layout;
  });
  return { ...common, operation, sendBlocks: indexesBelow(common.rankCount).map(() => blocks), receiveBlocks };
}

/** The length of the whole vector; for all-to-all, of the longest that a rank sends. */
export function vectorElements(problem: Problem): number {
  if ('countElements' in problem) return problem.countElements;
  return 'blocks' in problem ? extentOf(problem.blocks) : Math.max(...problem.sendBlocks.map(extentOf));
}
