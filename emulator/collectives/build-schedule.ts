import type { Algorithm } from './algorithms/algorithm';
import { vectorElements, type BlockProblem, type ExchangeProblem, type Problem, type VectorProblem } from './problem';
import {
  extentOf,
  indexesBelow,
  packBlocks,
  type BufferName,
  type Range,
  type Schedule,
  type Transfer,
} from './schedule';

type Layout = Pick<Schedule, 'mainBuffer' | 'loads' | 'steps' | 'stores' | 'lengthElements'>;

/** What of the whole vector a rank's buffer holds: all of it, the rank's own block, or all of it on the root alone. */
type Holding = 'all' | 'own' | 'root';

const HOLDINGS: Record<(VectorProblem | BlockProblem)['operation'], { send: Holding; receive: Holding }> = {
  allreduce: { send: 'all', receive: 'all' },
  broadcast: { send: 'root', receive: 'all' },
  reduce: { send: 'all', receive: 'root' },
  allgather: { send: 'own', receive: 'all' },
  reducescatter: { send: 'all', receive: 'own' },
  scatter: { send: 'root', receive: 'own' },
  gather: { send: 'own', receive: 'root' },
};

/** Undefined when the algorithm does not do that operation. */
export function buildSchedule(problem: Problem, algorithm: Algorithm, name: string): Schedule | undefined {
  const layout =
    problem.operation === 'alltoall' ? layOutExchange(problem, algorithm) : layOutVector(problem, algorithm);
  return layout && { ...layout, operation: problem.operation, algorithm: name, rankCount: problem.rankCount };
}

export function sendReceiveSchedule(rankCount: number, from: number, to: number, countElements: number): Schedule {
  const transfer = copy(from, 'send', 0, to, 'receive', { offsetElements: 0, countElements });
  return {
    operation: 'sendrecv',
    algorithm: 'direct',
    rankCount,
    mainBuffer: 'receive',
    loads: [],
    stores: [],
    steps: [{ phase: 'send', transfers: () => [transfer] }],
    lengthElements: (rank, buffer) =>
      (rank === from && buffer === 'send') || (rank === to && buffer === 'receive') ? countElements : 0,
  };
}

/** The part of the whole vector that a rank's own buffer holds. */
export function heldRange(problem: VectorProblem | BlockProblem, rank: number, buffer: 'send' | 'receive'): Range {
  const holding = HOLDINGS[problem.operation][buffer];
  if (holding === 'own' && 'blocks' in problem) return problem.blocks[rank];
  return { offsetElements: 0, countElements: holding === 'all' || rank === problem.root ? vectorElements(problem) : 0 };
}

function layOutVector(given: VectorProblem | BlockProblem, algorithm: Algorithm): Layout | undefined {
  const { rankCount, root, elementBytes } = given;
  const mainBuffer = HOLDINGS[given.operation].receive === 'all' ? 'receive' : 'work';
  // The blocks of a reduce-scatter may overlap in the send buffer, so they are reduced side by side instead.
  const problem =
    given.operation === 'reducescatter'
      ? { ...given, blocks: packBlocks(given.blocks.map((block) => block.countElements)) }
      : given;
  const group = { ranks: indexesBelow(rankCount), buffer: mainBuffer, root, elementBytes } as const;
  const whole = { offsetElements: 0, countElements: vectorElements(problem) };
  const steps =
    'blocks' in problem
      ? algorithm[problem.operation]?.(group, problem.blocks)
      : algorithm[problem.operation]?.(group, whole);
  if (!steps) return undefined;

  const moves =
    'blocks' in given && 'blocks' in problem ? given.blocks.map((block, index) => [block, problem.blocks[index]]) : [];
  const isRepacked = moves.some(([from, to]) => from.offsetElements !== to.offsetElements);
  const loads = group.ranks.flatMap((rank) =>
    isRepacked
      ? moves.map(([from, to]) => copy(rank, 'send', from.offsetElements, rank, mainBuffer, to))
      : [copy(rank, 'send', 0, rank, mainBuffer, heldRange(problem, rank, 'send'))],
  );
  const stores = group.ranks.map((rank) => {
    const { offsetElements, countElements } = heldRange(problem, rank, 'receive');
    return copy(rank, 'work', offsetElements, rank, 'receive', { offsetElements: 0, countElements });
  });
  return {
    mainBuffer,
    steps,
    loads: loads.filter(movesData),
    stores: mainBuffer === 'work' ? stores.filter(movesData) : [],
    lengthElements: (rank, buffer) => {
      if (buffer !== 'work') return heldRange(given, rank, buffer).countElements;
      return mainBuffer === 'work' ? whole.countElements : 0;
    },
  };
}

function layOutExchange(
  { rankCount, sendBlocks, receiveBlocks }: ExchangeProblem,
  algorithm: Algorithm,
): Layout | undefined {
  if (!algorithm.alltoall) return undefined;
  const exchange = (distances: readonly number[]): Transfer[] =>
    indexesBelow(rankCount)
      .flatMap((from) =>
        distances.map((distance) => {
          const to = (from + distance) % rankCount;
          return copy(from, 'send', sendBlocks[from][to].offsetElements, to, 'receive', receiveBlocks[to][from]);
        }),
      )
      .filter(movesData);
  return {
    mainBuffer: 'receive',
    loads: exchange([0]),
    steps: algorithm
      .alltoall(rankCount)
      .map((distances) => ({ phase: 'exchange', transfers: () => exchange(distances) })),
    stores: [],
    lengthElements: (rank, buffer) =>
      buffer === 'work' ? 0 : extentOf((buffer === 'send' ? sendBlocks : receiveBlocks)[rank]),
  };
}

function copy(
  from: number,
  fromBuffer: BufferName,
  fromOffsetElements: number,
  to: number,
  toBuffer: BufferName,
  target: Range,
): Transfer {
  const { offsetElements: toOffsetElements, countElements } = target;
  return { from, fromBuffer, fromOffsetElements, to, toBuffer, toOffsetElements, countElements, reduces: false };
}

function movesData(transfer: Transfer): boolean {
  return transfer.countElements > 0;
}
