import type { Rule } from './rule';

export const countUnit: Rule = {
  id: 'count-unit',
  severity: 'warning',
  documentation: {
    summary: 'A count seems to be in the wrong unit.',
    explanation:
      'HCCL counts elements, but `aclrtReduceAsync` counts bytes. Bytes given to HCCL overrun the buffer; elements ' +
      'given to `aclrtReduceAsync` reduce only a part of it.',
    faultyExample: 'HcclAllReduce(send, recv, n * sizeof(float), HCCL_DATA_TYPE_FP32, op, comm, stream);',
    correctExample: 'HcclAllReduce(send, recv, n, HCCL_DATA_TYPE_FP32, op, comm, stream);',
    source: 'HCCL API reference, HcclAllReduce; Runtime API reference, aclrtReduceAsync',
  },
};
