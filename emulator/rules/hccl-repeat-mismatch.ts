import type { Rule } from './rule';

export const hcclRepeatMismatch: Rule = {
  id: 'hccl-repeat-mismatch',
  severity: 'error',
  documentation: {
    summary: "A task's Commit and Wait calls do not fit its repeat.",
    explanation:
      'A task of `repeat` rounds needs that many calls of `Commit`, unless it was prepared with `<true>`. With too ' +
      'few, `Finalize` never returns. A `Wait` with no committed round left returns -1 without waiting, so what is ' +
      'read after it is stale. Fewer waits are fine as long as the kernel reads no unfinished round.',
    faultyExample:
      'auto task = hccl.AllReduce(x, y, count, type, op, 3);\n' + 'hccl.Commit(task);\n' + 'hccl.Finalize();',
    correctExample:
      'auto task = hccl.AllReduce(x, y, count, type, op, 3);\n' +
      'for (int i = 0; i < 3; i++) hccl.Commit(task);\n' +
      'hccl.Finalize();',
    source: 'Ascend C API reference, Hccl',
  },
};
