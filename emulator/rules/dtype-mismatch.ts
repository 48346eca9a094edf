import type { Rule } from './rule';

export const dtypeMismatch: Rule = {
  id: 'dtype-mismatch',
  severity: 'error',
  documentation: {
    summary: 'Two types that must be equal differ, or a constant comes from the wrong enum.',
    explanation:
      'The `dtype` of an aclnn operator must be the type of its output, and an all-to-all must send and receive one' +
      ' type. `aclDataType` and `HcclDataType` number the types differently, so a cast between them names another ' +
      'type.',
    faultyExample: 'HcclAllReduce(send, recv, n, (HcclDataType)ACL_FLOAT, op, comm, stream);',
    correctExample: 'HcclAllReduce(send, recv, n, HCCL_DATA_TYPE_FP32, op, comm, stream);',
    source: 'Operator API reference, aclnnReduceSum; HCCL API reference, HcclAlltoAll',
  },
};
