import { message } from '../message';
import type { Rule } from './rule';

export const groupCallMisuse: Rule = {
  id: 'group-call-misuse',
  severity: 'error',
  documentation: {
    summary: 'HcclGroupStart and HcclGroupEnd are unbalanced, or enclose what they may not.',
    explanation:
      'A group holds one kind of call: making communicators, collectives, or sends and receives. ' +
      '`HcclBatchSendRecv` is already a batch and may not be in one. Sends and receives do not start before ' +
      '`HcclGroupEnd`.',
    faultyExample:
      'HcclGroupStart();\n' +
      'HcclSend(out, n, type, next, comm, stream);\n' +
      'HcclAllReduce(a, a, n, type, op, comm, stream);\n' +
      'HcclGroupEnd();',
    correctExample:
      'HcclGroupStart();\n' +
      'HcclSend(out, n, type, next, comm, stream);\n' +
      'HcclRecv(in, n, type, previous, comm, stream);\n' +
      'HcclGroupEnd();',
    source: 'HCCL API reference, HcclGroupStart',
  },
};

export const UNSTARTED_GROUP = message`HcclGroupEnd has no HcclGroupStart before it on this thread.`;
