import type { Rule } from './rule';

export const hcclMissingFinalize: Rule = {
  id: 'hccl-missing-finalize',
  severity: 'error',
  documentation: {
    summary: 'A kernel ends without Finalize.',
    explanation:
      'Only `Finalize` stops the server and clears its counters. Without it the launch hangs, or the next one goes ' +
      'wrong. It is a warning when the kernel has prepared no task.',
    faultyExample: 'hccl.Wait(task);\n' + 'if (tail == 0) return;',
    correctExample: 'hccl.Wait(task);\n' + 'if (tail == 0) {\n' + '    hccl.Finalize();\n' + '    return;\n' + '}',
    source: 'Ascend C API reference, Hccl',
  },
};
