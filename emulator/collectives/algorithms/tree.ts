/** Reduces up a tree and broadcasts down it. Long vectors go in chunks, each one level behind the last. */
import { indexesBelow, splitEvenly, type Range, type Step } from '../schedule';
import { ceilLog2, inParallel, rootFirst, transferOf, type Algorithm, type Group } from './algorithm';

interface Edge {
  readonly child: number;
  readonly parent: number;
  /** The child already has the parent's data in its sum. */
  readonly isHandover?: boolean;
}

/** Edges from the leaves up. Members are counted from the group's root. */
export type Levels = readonly (readonly Edge[])[];

type TreeAlgorithm = Required<Pick<Algorithm, 'allreduce' | 'broadcast' | 'reduce'>>;

const CHUNK_BYTES = 4 << 20;
const MAX_CHUNK_COUNT = 32;

export function reduceUp(levels: Levels, group: Group, chunks: readonly Range[]): Step[] {
  return pipelineChunks('reduce', levels, rootFirst(group), chunks);
}

export function broadcastDown(levels: Levels, group: Group, chunks: readonly Range[]): Step[] {
  return pipelineChunks('broadcast', levels.toReversed(), rootFirst(group), chunks);
}

export function treeAlgorithm(levelsOf: (size: number) => Levels, maxChunkCount = MAX_CHUNK_COUNT): TreeAlgorithm {
  const chunked =
    (traverse: typeof reduceUp) =>
    (group: Group, vector: Range): Step[] => {
      const chunkCount = Math.ceil((vector.countElements * group.elementBytes) / CHUNK_BYTES);
      return traverse(
        levelsOf(group.ranks.length),
        group,
        splitEvenly(vector, Math.max(1, Math.min(chunkCount, maxChunkCount))),
      );
    };
  const reduce = chunked(reduceUp);
  const broadcast = chunked(broadcastDown);
  return { reduce, broadcast, allreduce: (group, vector) => [...reduce(group, vector), ...broadcast(group, vector)] };
}

export const tree = treeAlgorithm(binaryTree);

/** The second tree is the mirror image of the first. That needs an even count; otherwise it is shifted by one. */
export const doubleTree = doubleTreeAlgorithm((member, size) =>
  size % 2 === 0 ? size - 1 - member : (member + 1) % size,
);
export const shiftedDoubleTree = doubleTreeAlgorithm((member, size) => (member + 1) % size);

/** Half of the vector goes through each of two trees, whose inner nodes are each other's leaves. */
function doubleTreeAlgorithm(relabel: (member: number, size: number) => number): TreeAlgorithm {
  const secondTree = (size: number): Levels =>
    binaryTree(size).map((edges) =>
      edges.map(({ child, parent }) => ({ child: relabel(child, size), parent: relabel(parent, size) })),
    );
  // A rooted operation needs one more edge, from the second tree's own root to the group's.
  const rootedSecondTree = (size: number): Levels => {
    const top = relabel(0, size);
    return top === 0 ? secondTree(size) : [...secondTree(size), [{ child: top, parent: 0, isHandover: true }]];
  };
  const halves =
    (operation: keyof TreeAlgorithm, levelsOf: (size: number) => Levels) =>
    (group: Group, vector: Range): Step[] => {
      const [first, second] = splitEvenly(vector, 2);
      return inParallel([tree[operation](group, first), treeAlgorithm(levelsOf)[operation](group, second)]);
    };
  return {
    allreduce: halves('allreduce', secondTree),
    reduce: halves('reduce', rootedSecondTree),
    broadcast: halves('broadcast', rootedSecondTree),
  };
}

/** Numbered in order, so that odd members are the leaves and a member's lowest set bit is its height. */
function binaryTree(size: number): Levels {
  return indexesBelow(ceilLog2(size)).map((height) => {
    const bit = 1 << height;
    return indexesBelow(size)
      .filter((child) => (child & -child) === bit)
      .map((child) => {
        const parent = (child ^ bit) | (bit << 1);
        return { child, parent: parent < size ? parent : child ^ bit };
      });
  });
}

function pipelineChunks(phase: 'reduce' | 'broadcast', levels: Levels, group: Group, chunks: readonly Range[]): Step[] {
  if (levels.length === 0) return [];
  return indexesBelow(levels.length + chunks.length - 1).map((step) => ({
    phase,
    transfers: () =>
      chunks.flatMap((chunk, index) => {
        const edges = step < index || chunk.countElements === 0 ? [] : (levels.at(step - index) ?? []);
        return edges.map(({ child, parent, isHandover }) =>
          phase === 'reduce'
            ? transferOf(group, child, parent, chunk, !isHandover)
            : transferOf(group, parent, child, chunk, false),
        );
      }),
  }));
}
