import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const deqScaleUnset: KernelRule = {
  id: 'deq-scale-unset',
  severity: 'error',
  documentation: {
    summary: 'An instruction needs the dequantisation scale, which has not been set.',
    explanation:
      '`AddDeqRelu`, and `Cast` from `int32_t` to `half`, multiply by the scale of `SetDeqScale`. Until a core ' +
      'has called that, the scale is arbitrary.',
    faultyExample: 'AddDeqRelu(z, x, y, 512);',
    correctExample: 'SetDeqScale(half(0.1));\nAddDeqRelu(z, x, y, 512);',
    source: 'Ascend C API reference, SetDeqScale',
  },
  check({ api, usesDeqScale }, context) {
    if (!usesDeqScale || context.registers.hasDeqScale !== false || !api.chips.includes(context.chip.architecture))
      return;
    context.report(
      this,
      message`${api.name} multiplies by the dequantisation scale, which has not been set. Call SetDeqScale first.`,
    );
  },
};
