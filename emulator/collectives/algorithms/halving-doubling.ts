/**
 * Recursive halving and doubling runs on a power of two of members. With e members too many, the first 2e fold in
 * pairs before it starts, and unfold after it ends.
 */
import { indexesBelow, type Range, type Step } from '../schedule';
import { ceilLog2, rootFirst, transferOf, type CompleteAlgorithm, type Group } from './algorithm';
import { fromPattern, type Pattern, type Round } from './pattern';
import { broadcastDown, type Levels } from './tree';

interface Folding {
  readonly bitCount: number;
  /** The odd member of each pair. */
  readonly folded: readonly number[];
  /** The members that stay, and after them `size`. Each looks after the blocks up to the next. */
  readonly survivors: readonly number[];
}

export const halvingPattern: Pattern = (size) => {
  const { bitCount, folded, survivors } = fold(size);
  const members = indexesBelow(size);
  const halvings = indexesBelow(bitCount).map((step): Round => () => {
    const distance = 2 ** (bitCount - 1 - step);
    return survivors.slice(0, -1).map((from, index) => {
      const partner = index ^ distance;
      const first = partner & -distance;
      return { from, to: survivors[partner], blocks: members.slice(survivors[first], survivors[first + distance]) };
    });
  });
  if (folded.length === 0) return halvings;
  return [
    () => folded.map((member) => ({ from: member, to: member - 1, blocks: members })),
    ...halvings,
    () => folded.map((member) => ({ from: member - 1, to: member, blocks: [member], isCopy: true })),
  ];
};

const byBlocks = fromPattern(halvingPattern);

export const halvingDoubling: CompleteAlgorithm = {
  ...byBlocks,
  allreduce: (group, vector) => [
    ...foldingSteps('fold', group, vector),
    ...byBlocks.allreduce(survivorsOf(group), vector),
    ...foldingSteps('unfold', group, vector),
  ],
  reduce: (group, vector) => [
    ...foldingSteps('fold', rootFirst(group), vector),
    ...byBlocks.reduce(survivorsOf(rootFirst(group)), vector),
  ],
  broadcast: (group, vector) => broadcastDown(binomialTree(group.ranks.length), group, [vector]),
};

function fold(size: number): Folding {
  const bitCount = 31 - Math.clz32(size);
  const extraCount = size - 2 ** bitCount;
  return {
    bitCount,
    folded: indexesBelow(extraCount).map((pair) => 2 * pair + 1),
    survivors: indexesBelow(2 ** bitCount + 1).map((index) => index + Math.min(index, extraCount)),
  };
}

/** Where the order of the blocks does not matter, nearest partners go first: that is the bit-reversed order. */
function survivorsOf(group: Group): Group {
  const { bitCount, survivors } = fold(group.ranks.length);
  const reverse = (index: number): number =>
    indexesBelow(bitCount).reduce((bits, bit) => (bits << 1) | ((index >> bit) & 1), 0);
  return { ...group, ranks: indexesBelow(2 ** bitCount).map((index) => group.ranks[survivors[reverse(index)]]) };
}

function foldingSteps(phase: 'fold' | 'unfold', group: Group, vector: Range): Step[] {
  const transfers = fold(group.ranks.length).folded.map((odd) =>
    phase === 'fold' ? transferOf(group, odd, odd - 1, vector, true) : transferOf(group, odd - 1, odd, vector, false),
  );
  return transfers.length > 0 ? [{ phase, transfers: () => transfers }] : [];
}

function binomialTree(size: number): Levels {
  return indexesBelow(ceilLog2(size)).map((bit) =>
    indexesBelow(size)
      .filter((child) => (child & -child) === 1 << bit)
      .map((child) => ({ child, parent: child - (1 << bit) })),
  );
}
