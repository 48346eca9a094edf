import type { Rule } from './rule';

export const commConcurrentUse: Rule = {
  id: 'comm-concurrent-use',
  severity: 'error',
  documentation: {
    summary: 'One communicator is used on two streams at once.',
    explanation:
      'The operations of a communicator share its buffers and links, so they must run one after another. Use one ' +
      'stream, order the streams with an event, or give each stream its own communicator.',
    faultyExample:
      'HcclAllReduce(a, a, n, type, op, comm, first);\n' + 'HcclAllReduce(b, b, n, type, op, comm, second);',
    correctExample:
      'HcclAllReduce(a, a, n, type, op, comm, first);\n' + 'HcclAllReduce(b, b, n, type, op, comm, first);',
    source: 'HCCL user guide, constraints on communicators',
  },
};
