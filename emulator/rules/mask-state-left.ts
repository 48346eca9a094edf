import { message } from '../message';
import { relatedTo, type KernelContext, type KernelRule } from './kernel-rule';

export const maskStateLeft: KernelRule = {
  id: 'mask-state-left',
  severity: 'warning',
  documentation: {
    summary: 'Counter mode is still on where normal masks are expected.',
    explanation:
      'The mask mode is a register that outlasts the call and the kernel. In counter mode a mask is read as the ' +
      'total number of elements, and the number of repeats is ignored. Call `SetMaskNorm()` and `ResetMask()` ' +
      'when the counted work is done.',
    faultyExample:
      'SetMaskCount();\nSetVectorMask<float, MaskMode::COUNTER>(100);\nAdd<float, false>(z, x, y, MASK_PLACEHOLDER, 1, {});',
    correctExample:
      'SetMaskCount();\nSetVectorMask<float, MaskMode::COUNTER>(100);\nAdd<float, false>(z, x, y, MASK_PLACEHOLDER, 1, {});\nSetMaskNorm();',
    source: 'Ascend C API reference, SetMaskCount',
  },
  check({ api, walk }, context) {
    if (!walk?.mask || !walk.isSetMask || !walk.isCounterMode || walk.amount === undefined) return;
    // Newer toolkits take a count here, and a single repeat shows that one is meant.
    context.report(
      this,
      message`${api.name} runs in counter mode, so its mask is read as a count of elements and its ${walk.amount} repeats are ignored. Call SetMaskNorm() first if that is not meant.`,
      {
        severity: walk.amount > 1 ? 'warning' : 'hint',
        related: relatedTo(context.registers.counterModeSite, message`Counter mode is turned on here.`),
      },
    );
  },
};

export function checkMaskStateAtEnd(context: KernelContext): void {
  const { isCounterMode, counterModeSite } = context.registers;
  if (!isCounterMode || !counterModeSite) return;
  context.report(
    maskStateLeft,
    message`Counter mode is still on when the kernel ends. Call SetMaskNorm() after the counted work.`,
    { span: counterModeSite.span },
  );
}
