/**
 * Most algorithms are fixed by how they reduce-scatter. Played backwards, that is an all-gather; following only the
 * root's data, it is a scatter; and the other operations are two of these in a row.
 */
import { splitEvenly, type Range, type Step, type Transfer } from '../schedule';
import { transferOf, type CompleteAlgorithm, type Group } from './algorithm';

/** One member sends some blocks to another. All are indexes into the group. */
export interface Move {
  readonly from: number;
  readonly to: number;
  readonly blocks: readonly number[];
  /** The blocks are finished, so even a reduce-scatter only copies them. */
  readonly isCopy?: boolean;
}

/** May be a generator: one round of a mesh of 1,024 ranks has a million moves. */
export type Round = () => Iterable<Move>;

/** The rounds after which member i of `size` holds the reduction of block i. */
export type Pattern = (size: number) => Round[];

export function fromPattern(
  pattern: Pattern,
  gatherPattern: Pattern = (size) => backwards(pattern(size)),
): CompleteAlgorithm {
  const reducescatter = (group: Group, blocks: readonly Range[]): Step[] =>
    toSteps('reduce-scatter', pattern(blocks.length), group, blocks, true);
  const allgather = (group: Group, blocks: readonly Range[]): Step[] =>
    toSteps('all-gather', gatherPattern(blocks.length), group, blocks, false);
  const scatter = (group: Group, blocks: readonly Range[]): Step[] =>
    toSteps('scatter', followRoot(pattern, group), group, blocks, false);
  const gather = (group: Group, blocks: readonly Range[]): Step[] =>
    toSteps('gather', backwards(followRoot(pattern, group)), group, blocks, false);
  const inTwoPhases =
    (...phases: (typeof scatter)[]) =>
    (group: Group, vector: Range): Step[] =>
      phases.flatMap((phase) => phase(group, splitEvenly(vector, group.ranks.length)));
  return {
    reducescatter,
    allgather,
    scatter,
    gather,
    allreduce: inTwoPhases(reducescatter, allgather),
    broadcast: inTwoPhases(scatter, allgather),
    reduce: inTwoPhases(reducescatter, gather),
  };
}

export function backwards(rounds: readonly Round[]): Round[] {
  return rounds.toReversed().map(
    (round) =>
      function* (): Iterable<Move> {
        for (const { from, to, blocks } of round()) yield { from: to, to: from, blocks };
      },
  );
}

function followRoot(pattern: Pattern, { ranks, root }: Group): Round[] {
  const holders = ranks.map(() => root);
  return pattern(ranks.length).map((round) => {
    const moves: Move[] = [];
    for (const move of round()) {
      const isHeld = (block: number): boolean => holders[block] === move.from;
      if (move.blocks.some(isHeld)) moves.push({ ...move, blocks: move.blocks.filter(isHeld) });
    }
    for (const move of moves) for (const block of move.blocks) holders[block] = move.to;
    return () => moves;
  });
}

function toSteps(
  phase: string,
  rounds: readonly Round[],
  group: Group,
  blocks: readonly Range[],
  reduces: boolean,
): Step[] {
  return rounds.map((round) => ({
    phase,
    transfers: (): Transfer[] => {
      const transfers: Transfer[] = [];
      for (const move of round()) {
        const ranges =
          move.blocks.length === 1 ? [blocks[move.blocks[0]]] : joinAdjacent(move.blocks.map((block) => blocks[block]));
        for (const range of ranges) {
          if (range.countElements > 0)
            transfers.push(transferOf(group, move.from, move.to, range, reduces && !move.isCopy));
        }
      }
      return transfers;
    },
  }));
}

function joinAdjacent(ranges: readonly Range[]): Range[] {
  const joined: Range[] = [];
  for (const range of ranges) {
    const last = joined.at(-1);
    if (last && last.offsetElements + last.countElements === range.offsetElements) {
      joined[joined.length - 1] = {
        offsetElements: last.offsetElements,
        countElements: last.countElements + range.countElements,
      };
    } else joined.push(range);
  }
  return joined;
}
