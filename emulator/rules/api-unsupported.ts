import { message } from '../message';
import { type KernelRule } from './kernel-rule';

export const apiUnsupported: KernelRule = {
  id: 'api-unsupported',
  severity: 'error',
  documentation: {
    summary: 'An API is called on a chip that does not have it.',
    explanation:
      "The vendor's compiler rejects the call, or the call silently does nothing. Choose another chip, or guard " +
      'the call with `#if __CCE_AICORE__`.',
    faultyExample: 'DataCopyPad(zGm, z, params); // on Ascend310P3',
    correctExample: 'DataCopy(zGm, z, 16);',
    source: 'Ascend C API reference, the supported products on each API page',
  },
  check({ api }, context) {
    if (api.chips.includes(context.chip.architecture)) return;
    const families = api.chips.map((name) => (name === 'A2' ? 'A2, A3' : name)).join(', ');
    context.report(
      this,
      message`${api.name} does not exist on ${context.chip.socVersion}, only on ${families}. Choose another chip, or do without it here.`,
    );
  },
};
