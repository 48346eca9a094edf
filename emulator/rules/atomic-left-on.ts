import type { Registers } from '../instructions/registers';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const atomicLeftOn: KernelRule<Registers> = {
  id: 'atomic-left-on',
  severity: 'warning',
  documentation: {
    summary: 'Atomic mode is still on when the kernel ends.',
    explanation:
      'The mode is a register that outlasts the kernel, so copies to GM by a later kernel with no TPipe would ' +
      'accumulate too. Call `SetAtomicNone()` after the last atomic copy.',
    faultyExample: 'SetAtomicAdd<float>();\nDataCopy(zGm, z, 64);',
    correctExample: 'SetAtomicAdd<float>();\nDataCopy(zGm, z, 64);\nSetAtomicNone();',
    source: 'Ascend C API reference, SetAtomicAdd',
  },
  check({ atomicOperation, atomicSite }, context) {
    if (!atomicOperation || atomicOperation === 'none' || !atomicSite) return;
    context.report(
      this,
      message`Atomic ${atomicOperation} is still on when the kernel ends. Call SetAtomicNone() after the last atomic copy.`,
      { span: atomicSite.span },
    );
  },
};
