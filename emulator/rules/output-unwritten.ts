import type { Rule } from './rule';

export const outputUnwritten: Rule = {
  id: 'output-unwritten',
  severity: 'warning',
  documentation: {
    summary: "Part of an operator's output is never written.",
    explanation:
      'Device memory starts with stale data, so those elements of the result are arbitrary. The usual cause is a ' +
      'division in the tiling that drops the remainder. An output that the caller filled beforehand draws no finding.',
    faultyExample: 'tiling.set_lengthPerBlock(totalLength / 8);  // the last totalLength % 8 go to no block',
    correctExample: 'tiling.set_lengthPerBlock((totalLength + 7) / 8);  // the kernel shortens the last block',
    source: 'Ascend C operator development guide, tail blocks and tail cores',
  },
};
