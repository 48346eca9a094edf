import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const strideRange: KernelRule = {
  id: 'stride-range',
  severity: 'error',
  documentation: {
    summary: 'A stride or gap does not fit its field.',
    explanation:
      'Repeat strides hold 0 to 255, as do the block strides of `BinaryRepeatParams`. The gaps of ' +
      '`DataCopyParams` hold 0 to 65535. A larger value is cut, so the instruction uses wrong addresses. Loop ' +
      'over the rows, or use `DataCopyPad` with `DataCopyExtParams`, whose gaps have 32 bits.',
    faultyExample: 'Add(z, x, y, 64, 2, BinaryRepeatParams(1, 1, 1, 8, 256, 8));',
    correctExample: 'Add(z, x, y, 64);\nAdd(z[64], x[2048], y[64], 64);',
    source: 'Ascend C API reference, BinaryRepeatParams, DataCopy',
  },
  check({ operands, walk, bursts }, context) {
    const repeatCount = walk?.lanes?.repeatCount ?? bursts?.blockCount;
    for (const { cutStride } of operands) {
      if (!cutStride || (cutStride.isBetweenRepeats && (repeatCount ?? 0) <= 1)) continue;
      const { name, written, kept, max } = cutStride;
      context.report(
        this,
        message`${name} is given ${written}, but holds 0 to ${max}, so it becomes ${kept}. Make one call for each row instead.`,
      );
      return;
    }
  },
};
