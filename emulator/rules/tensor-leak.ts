import type { BufferInfo } from '../instructions/instruction';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const tensorLeak: KernelRule<BufferInfo> = {
  id: 'tensor-leak',
  severity: 'warning',
  documentation: {
    summary: 'A tensor of a queue is still enqueued or allocated when the kernel ends.',
    explanation:
      'A tensor left in a queue was never consumed, and its flag stays raised. One that is only never freed ' +
      'does no harm once, and draws a hint; in a loop, `AllocTensor` would hang.',
    faultyExample: 'queue.EnQue(x);',
    correctExample: 'queue.EnQue(x);\nx = queue.DeQue<float>();\nqueue.FreeTensor(x);',
    source: 'Ascend C API reference, TQue',
  },
  check({ state, changedAt }, context) {
    if (state === 'enqueued') {
      context.report(
        this,
        message`This tensor is still in its queue when the kernel ends. Call DeQue and FreeTensor for it.`,
        { span: changedAt?.span },
      );
    } else if (state === 'held') {
      context.report(this, message`This tensor is never freed. Call FreeTensor after its last use.`, {
        span: changedAt?.span,
        severity: 'hint',
      });
    }
  },
};
