import type { Rule } from './rule';

export const collectiveMismatch: Rule = {
  id: 'collective-mismatch',
  severity: 'error',
  documentation: {
    summary: 'The ranks of a communicator do not make the same collective calls.',
    explanation:
      'The k-th collective must have the same kind, count, type, reduction and root on every rank, and no rank may ' +
      'skip it. Hardware compares arguments only the first time a kind of call is used; after that a mismatch hangs' +
      ' for half an hour or gives wrong data. Make the call on all ranks, with values that do not depend on the ' +
      'rank.',
    faultyExample: 'if (rank == 0) HcclBroadcast(data, n, HCCL_DATA_TYPE_FP32, 0, comm, stream);',
    correctExample: 'HcclBroadcast(data, n, HCCL_DATA_TYPE_FP32, 0, comm, stream);',
    source: 'HCCL API reference, collective communication operators',
  },
};
