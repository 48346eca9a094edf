/** Algorithms in which every block goes straight to where it is wanted. */
import { indexesBelow } from '../schedule';
import type { Algorithm, CompleteAlgorithm } from './algorithm';
import { fromPattern, type Move, type Pattern } from './pattern';
import { treeAlgorithm } from './tree';

type Distances = (size: number) => number[][];

const allAtOnce: Distances = (size) => (size > 1 ? [indexesBelow(size).slice(1)] : []);
const oneAtATime: Distances = (size) => indexesBelow(size - 1).map((step) => [step + 1]);

function toOwners(distancesByStep: Distances): Pattern {
  return (size) => {
    const ownBlocks = indexesBelow(size).map((member) => [member]);
    return distancesByStep(size).map(
      (distances) =>
        function* (): Iterable<Move> {
          for (let from = 0; from < size; from++) {
            for (const distance of distances) {
              const to = (from + distance) % size;
              yield { from, to, blocks: ownBlocks[to] };
            }
          }
        },
    );
  };
}

export const meshPattern = toOwners(allAtOnce);

export const mesh: CompleteAlgorithm & Algorithm = { ...fromPattern(meshPattern), alltoall: allAtOnce };

export const pairwisePattern = toOwners(oneAtATime);

export const pairwise: CompleteAlgorithm & Algorithm = { ...fromPattern(pairwisePattern), alltoall: oneAtATime };

export const star: Algorithm = {
  ...treeAlgorithm((size) => allAtOnce(size).map((children) => children.map((child) => ({ child, parent: 0 }))), 1),
  scatter: mesh.scatter,
  gather: mesh.gather,
};
