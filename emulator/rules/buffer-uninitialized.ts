import type { CallSite } from '../compiler/model/ir';
import type { QueueCall } from '../instructions/instruction';
import { message } from '../message';
import { nameOf, relatedTo, type KernelContext, type KernelRule } from './kernel-rule';

export const bufferUninitialized: KernelRule = {
  id: 'buffer-uninitialized',
  severity: 'error',
  documentation: {
    summary: 'A queue or tensor is used before it has memory, or two TPipes hand out the same memory.',
    explanation:
      'A `TQue` or `TBuf` has no memory until `InitBuffer`, and a `LocalTensor` none until it is taken from ' +
      'one. Each `TPipe` allocates from address 0, so only one may be in use at a time.',
    faultyExample: 'TQue<TPosition::VECIN, 1> queue;\nauto x = queue.AllocTensor<float>();',
    correctExample:
      'TQue<TPosition::VECIN, 1> queue;\npipe.InitBuffer(queue, 1, 256);\nauto x = queue.AllocTensor<float>();',
    source: 'Ascend C API reference, TPipe, InitBuffer',
  },
  check(instruction, context) {
    for (const operand of instruction.operands) {
      if (operand.space !== 'none' || operand.footprint?.extentBytes === 0) continue;
      context.report(
        this,
        message`${nameOf(operand, instruction, context)} has no memory. Take it from a queue or TBuf for which InitBuffer has been called.`,
      );
      return;
    }
  },
};

export function checkQueueInitialized({ api, isInitialized }: QueueCall, context: KernelContext): void {
  if (isInitialized !== false) return;
  context.report(
    bufferUninitialized,
    message`'${context.argumentText(api, -1) ?? api}' has no buffers. Call InitBuffer for it before ${api}.`,
  );
}

export function reportUninitializedPool(context: KernelContext): void {
  context.report(bufferUninitialized, message`This TBufPool has no memory. Call InitBufPool for it first.`);
}

export function reportSecondPipe(firstCreatedAt: CallSite | undefined, context: KernelContext): void {
  context.report(
    bufferUninitialized,
    message`Another TPipe is alive and has buffers, and both hand out the same memory. Share one TPipe, or call Destroy() on the first.`,
    { related: relatedTo(firstCreatedAt, message`The other TPipe is made here.`) },
  );
}
