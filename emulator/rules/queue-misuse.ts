import type { Span } from '../compiler/source';
import type { Finding } from '../finding';
import type { QueueCall } from '../instructions/instruction';
import { message, type Message } from '../message';
import { relatedTo, type KernelContext, type KernelRule } from './kernel-rule';

export const queueMisuse: KernelRule<QueueCall> = {
  id: 'queue-misuse',
  severity: 'error',
  documentation: {
    summary: 'A queue is used out of order.',
    explanation:
      'A buffer goes through `AllocTensor`, `EnQue`, `DeQue` and `FreeTensor` of one queue. `AllocTensor` with ' +
      'no free buffer hangs for ever. `DeQue` of an empty queue, and `EnQue` beyond the depth, give the wrong ' +
      'buffer.',
    faultyExample: 'auto x = queue.AllocTensor<float>();\nx = queue.DeQue<float>();',
    correctExample: 'auto x = queue.AllocTensor<float>();\nqueue.EnQue(x);\nx = queue.DeQue<float>();',
    source: 'Ascend C API reference, TQue',
  },
  check(call, context) {
    if (call.isInitialized === false) return;
    const problem = findProblem(call, context);
    if (problem)
      context.report(this, problem, {
        related: relatedTo(call.buffer?.changedAt, message`The buffer was last passed on here.`),
      });
  },
};

function findProblem(call: QueueCall, context: KernelContext): Message | undefined {
  const { api, bufferCount, heldCount, enqueuedCount, depth, buffer } = call;
  const queue = (): string => context.argumentText(api, -1) ?? api;
  const tensor = (): string => context.argumentText(api, 0) ?? api;
  if (api === 'AllocTensor') {
    if (heldCount === undefined || bufferCount === undefined || heldCount < bufferCount) return undefined;
    return message`'${queue()}' has no free buffer: it has ${bufferCount}, all in use, so AllocTensor hangs. Call FreeTensor first, or give InitBuffer more buffers.`;
  }
  if (api === 'DeQue')
    return enqueuedCount === 0 ? message`'${queue()}' is empty. Call EnQue before this DeQue.` : undefined;
  if (call.isOwnBuffer === false)
    return message`'${tensor()}' did not come from '${queue()}'. Call ${api} on the queue that allocated it.`;
  if (api !== 'EnQue') return undefined;
  if (buffer?.state === 'free')
    return message`'${tensor()}' has been freed. Take a tensor with AllocTensor before EnQue.`;
  if (buffer?.state === 'enqueued')
    return message`'${tensor()}' is already in '${queue()}'. Call DeQue before enqueuing it again.`;
  if (!depth || enqueuedCount === undefined || enqueuedCount < depth) return undefined;
  return message`'${queue()}' has depth ${depth} and is full, so EnQue overwrites an entry. Call DeQue first, or raise the depth.`;
}

/** For a loop whose number of iterations is unknown. */
export function describeDrainedQueue(queue: string, bufferCount: number, span: Span): Finding {
  const text = message`Each iteration takes a buffer from '${queue}' and never frees it. The queue has ${bufferCount}, so AllocTensor hangs once they are used up. Call FreeTensor in the loop.`;
  return { rule: queueMisuse.id, severity: 'warning', message: text, span };
}
