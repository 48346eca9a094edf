/** NHR (nonuniform hierarchical ring) and its mirror image NB (nonuniform Bruck): log steps for any rank count. */
import { indexesBelow } from '../schedule';
import { ceilLog2, modulo } from './algorithm';
import { fromPattern, type Pattern } from './pattern';

/** In step k, with d = ±2^k, member r sends blocks r + d, r + 3d, r + 5d, ... to r + d. */
function doublingDistance(direction: 1 | -1): Pattern {
  return (size) =>
    indexesBelow(ceilLog2(size)).map((step) => () => {
      const distance = 2 ** step;
      const offsets = indexesBelow(Math.floor((size - 1 + distance) / (2 * distance))).map((index) =>
        modulo(direction * (2 * index + 1) * distance, size),
      );
      return indexesBelow(size).map((from) => ({
        from,
        to: (from + offsets[0]) % size,
        blocks: offsets.map((offset) => (from + offset) % size),
      }));
    });
}

export const nhrPattern = doublingDistance(-1);
export const nbPattern = doublingDistance(1);
export const nhr = fromPattern(nhrPattern);
export const nb = fromPattern(nbPattern);
