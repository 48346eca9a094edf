import type { Algorithm } from './algorithm';
import { mesh, pairwise, pairwisePattern, star } from './direct';
import { halvingDoubling, halvingPattern } from './halving-doubling';
import { nb, nbPattern, nhr, nhrPattern } from './nonuniform';
import { ring, ringPattern } from './ring';
import { doubleTree, shiftedDoubleTree, tree } from './tree';
import { hierarchical, pipeline, type AcrossServers, type Servers } from './two-level';

const FLAT = {
  ring,
  mesh,
  'halving-doubling': halvingDoubling,
  nhr,
  nb,
  pairwise,
  star,
  tree,
  'double-tree': doubleTree,
  'double-tree-shift': shiftedDoubleTree,
} satisfies Record<string, Algorithm>;

const ACROSS = {
  ring: { algorithm: ring, pattern: ringPattern },
  'halving-doubling': { algorithm: halvingDoubling, pattern: halvingPattern },
  nhr: { algorithm: nhr, pattern: nhrPattern },
  nb: { algorithm: nb, pattern: nbPattern },
  pairwise: { algorithm: pairwise, pattern: pairwisePattern },
} satisfies Record<string, AcrossServers>;

export type AlgorithmName = keyof typeof FLAT | 'hierarchical' | 'pipeline';
export type AcrossName = keyof typeof ACROSS;

export const ALGORITHM_NAMES = [...Object.keys(FLAT), 'hierarchical', 'pipeline'] as readonly AlgorithmName[];

export function isAlgorithmName(name: string): name is AlgorithmName {
  return ALGORITHM_NAMES.some((known) => known === name);
}

/** Undefined when a two-level algorithm meets servers of unequal size. */
export function findAlgorithm(name: AlgorithmName, servers: Servers, across: AcrossName): Algorithm | undefined {
  if (name !== 'hierarchical' && name !== 'pipeline') return FLAT[name];
  if (servers.some((ranks) => ranks.length !== servers[0].length)) return undefined;
  return name === 'pipeline' ? pipeline(servers) : hierarchical(servers, ACROSS[across]);
}
