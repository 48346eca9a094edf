import type { Rule } from './rule';

export const nullArgument: Rule = {
  id: 'null-argument',
  severity: 'error',
  documentation: {
    summary: 'A pointer or handle that the call needs is null.',
    explanation:
      'Runtime calls take a null stream for the default one, but HCCL calls do not. Every rank of `HcclReduce` ' +
      "needs a receive buffer, although only the root's is written. The call fails.",
    faultyExample: 'HcclAllReduce(send, recv, n, type, op, comm, nullptr);',
    correctExample: 'aclrtCreateStream(&stream);\n' + 'HcclAllReduce(send, recv, n, type, op, comm, stream);',
    source: 'HCCL API reference, HcclAllReduce',
  },
};
