import type { Rule } from './rule';

export const tilingInvalid: Rule = {
  id: 'tiling-invalid',
  severity: 'error',
  documentation: {
    summary: 'A tiling function reports success, but its result cannot launch the kernel.',
    explanation:
      'It must set a block count of at least 1, set a tiling key that the kernel is built for, and give the size of ' +
      'its data. The kernel is built for each key that `TILING_KEY_IS` tests or `ASCENDC_TPL_SEL` lists.',
    faultyExample: 'context->SetBlockDim(totalLength / 2048);  // 0 for a short tensor',
    correctExample: 'context->SetBlockDim((totalLength + 2047) / 2048);',
    source: 'Ascend C operator development guide, tiling on the host',
  },
};
