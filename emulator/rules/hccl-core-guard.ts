import { message } from '../message';
import type { Rule } from './rule';

export const hcclCoreGuard: Rule = {
  id: 'hccl-core-guard',
  severity: 'error',
  documentation: {
    summary: 'The Hccl calls run on both kinds of core, or not on the core that posts them.',
    explanation:
      'Block 0 of whichever kind of core makes the calls posts them to the server. In a mixed kernel with no guard ' +
      'there are two such cores, and the server gets each message twice. A guard that leaves out block 0 posts ' +
      'nothing.',
    faultyExample:
      'KERNEL_TASK_TYPE_DEFAULT(KERNEL_TYPE_MIX_AIC_1_2);\n' + 'hccl.AllReduce<true>(x, y, count, type, op);',
    correctExample:
      'KERNEL_TASK_TYPE_DEFAULT(KERNEL_TYPE_MIX_AIC_1_2);\n' +
      'if ASCEND_IS_AIV { return; }\n' +
      'hccl.AllReduce<true>(x, y, count, type, op);',
    source: 'Ascend C API reference, Hccl',
  },
};

export const BOTH_KINDS_POST = message`Both cube and vector cores make this call, so the server gets each message twice. Keep the Hccl calls to one kind, for example with 'if ASCEND_IS_AIV { return; }'.`;
