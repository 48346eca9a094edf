import type { Rule } from './rule';

export const misalignedAddress: Rule = {
  id: 'misaligned-address',
  severity: 'error',
  documentation: {
    summary: "A reduction's buffer is not aligned to its element size.",
    explanation:
      '`aclrtReduceAsync` returns 107008. HCCL documents the same requirement, but not what happens otherwise.',
    faultyExample: 'aclrtReduceAsync((char*)dst + 2, src, bytes, kind, ACL_FLOAT, stream, nullptr);',
    correctExample: 'aclrtReduceAsync((float*)dst + 2, src, bytes, kind, ACL_FLOAT, stream, nullptr);',
    source: 'HCCL API reference, HcclAllReduce',
  },
};
