import { message } from '../message';
import { nameOf, relatedTo, type KernelRule } from './kernel-rule';

export const useAfterFree: KernelRule = {
  id: 'use-after-free',
  severity: 'error',
  documentation: {
    summary: 'A tensor is used after FreeTensor.',
    explanation:
      '`FreeTensor` tells the other pipe that the buffer may be filled again, so a later use races with the ' +
      "buffer's next user. Free a tensor after its last use.",
    faultyExample: 'queue.FreeTensor(x);\nMul(y, y, x, 128);',
    correctExample: 'Mul(y, y, x, 128);\nqueue.FreeTensor(x);',
    source: 'Ascend C API reference, FreeTensor',
  },
  check(instruction, context) {
    for (const operand of instruction.operands) {
      if (operand.buffer?.state !== 'free') continue;
      const related = relatedTo(operand.buffer.changedAt, message`It is freed here.`);
      context.report(
        this,
        message`${instruction.api.name} uses ${nameOf(operand, instruction, context)} after FreeTensor. Free it after this call.`,
        { related },
      );
      return;
    }
  },
};
