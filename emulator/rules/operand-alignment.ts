import { message } from '../message';
import { nameOf, type KernelRule } from './kernel-rule';

export const operandAlignment: KernelRule = {
  id: 'operand-alignment',
  severity: 'error',
  documentation: {
    summary: 'An operand does not start at the alignment that its instruction needs.',
    explanation:
      'Operands in UB and L1 start at a multiple of 32 bytes, those in L0A and L0B at 512, and those in L0C at ' +
      '64. The destinations of reductions need less, and GM needs only the alignment of an element. Hardware ' +
      'raises an exception or computes on wrong data. Round offsets up to a whole datablock.',
    faultyExample: 'Add(z, x[4], y, 64); // float',
    correctExample: 'Add(z, x[8], y, 64);',
    source: 'Ascend C API reference, general constraints on address alignment',
  },
  check(instruction, context) {
    for (const operand of instruction.operands) {
      const { offsetBytes, alignBytes } = operand;
      if (offsetBytes === undefined || offsetBytes % alignBytes === 0 || operand.footprint?.extentBytes === 0) continue;
      const name = nameOf(operand, instruction, context);
      const alignElements = (alignBytes * 8) / operand.type.bits;
      context.report(
        this,
        message`${name} starts ${offsetBytes % alignBytes} bytes past a ${alignBytes}-byte boundary, which ${instruction.api.name} does not allow. Make its offset a multiple of ${alignElements} elements of ${operand.type.name}.`,
      );
      return;
    }
  },
};
