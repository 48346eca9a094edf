import { indexesBelow } from '../schedule';
import { modulo, type CompleteAlgorithm } from './algorithm';
import { fromPattern, type Pattern } from './pattern';
import { broadcastDown, reduceUp, type Levels } from './tree';

/** In step k, member r sends block r - k - `lag` to its successor. */
function aroundRing(lag: number): Pattern {
  return (size) => {
    const members = indexesBelow(size);
    return indexesBelow(size - 1).map(
      (step) => () =>
        members.map((from) => ({ from, to: (from + 1) % size, blocks: [modulo(from - step - lag, size)] })),
    );
  };
}

export const ringPattern = aroundRing(1);

function chain(size: number): Levels {
  return indexesBelow(size - 1).map((step) => [{ child: size - 1 - step, parent: size - 2 - step }]);
}

export const ring: CompleteAlgorithm = {
  ...fromPattern(ringPattern, aroundRing(0)),
  broadcast: (group, vector) => broadcastDown(chain(group.ranks.length), group, [vector]),
  reduce: (group, vector) => reduceUp(chain(group.ranks.length), group, [vector]),
};
