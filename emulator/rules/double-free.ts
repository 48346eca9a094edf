import type { QueueCall } from '../instructions/instruction';
import { message } from '../message';
import { relatedTo, type KernelRule } from './kernel-rule';

export const doubleFree: KernelRule<QueueCall> = {
  id: 'double-free',
  severity: 'error',
  documentation: {
    summary: 'FreeTensor is called on a buffer that is already free.',
    explanation:
      'The second call sets a flag that nothing waits for and loses an event id, which leads to a later hang or ' +
      'race. Free each tensor once.',
    faultyExample: 'queue.FreeTensor(x);\nqueue.FreeTensor(x);',
    correctExample: 'queue.FreeTensor(x);',
    source: 'Ascend C API reference, FreeTensor',
  },
  check({ api, buffer, isOwnBuffer }, context) {
    if (api !== 'FreeTensor' || buffer?.state !== 'free' || isOwnBuffer === false) return;
    context.report(
      this,
      message`'${context.argumentText(api, 0) ?? api}' is already free. Remove one of the two FreeTensor calls.`,
      { related: relatedTo(buffer.changedAt, message`It is first freed here.`) },
    );
  },
};
