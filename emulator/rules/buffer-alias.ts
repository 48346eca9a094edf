import type { Rule } from './rule';

export const bufferAlias: Rule = {
  id: 'buffer-alias',
  severity: 'error',
  documentation: {
    summary: 'A collective that cannot work in place is given one buffer twice.',
    explanation:
      'The all-to-all calls, `HcclAllGatherV` and `HcclReduceScatterV` need separate buffers. `HcclAllReduce`, ' +
      '`HcclAllGather` and `HcclReduceScatter` may work in place.',
    faultyExample: 'HcclAlltoAll(data, n, type, data, n, type, comm, stream);',
    correctExample: 'HcclAlltoAll(send, n, type, recv, n, type, comm, stream);',
    source: 'HCCL API reference, HcclAlltoAll',
  },
};
