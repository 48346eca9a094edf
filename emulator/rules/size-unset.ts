import type { Known } from '../instructions/instruction';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const sizeUnset: KernelRule<Known<boolean>> = {
  id: 'size-unset',
  severity: 'warning',
  documentation: {
    summary: 'GetSize is called on a GlobalTensor that was given no length.',
    explanation: 'The length in `SetGlobalBuffer` is optional, and without it `GetSize()` returns an arbitrary value.',
    faultyExample: 'xGm.SetGlobalBuffer((__gm__ float*)x);\nauto count = xGm.GetSize();',
    correctExample: 'xGm.SetGlobalBuffer((__gm__ float*)x, 256);\nauto count = xGm.GetSize();',
    source: 'Ascend C API reference, GlobalTensor',
  },
  check(hasSize, context) {
    if (hasSize !== false) return;
    context.report(
      this,
      message`'${context.argumentText('GetSize', -1) ?? 'GlobalTensor'}' was given no length, so its size is arbitrary. Pass the length to SetGlobalBuffer.`,
    );
  },
};
