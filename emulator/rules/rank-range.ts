import type { Rule } from './rule';

export const rankRange: Rule = {
  id: 'rank-range',
  severity: 'error',
  documentation: {
    summary: 'A root, peer or own rank is not in the communicator.',
    explanation:
      'Ranks run from 0 to one less than the size of the communicator that is passed, and `HcclSend` and `HcclRecv`' +
      ' cannot name the caller. An unsigned `rank - 1` wraps round on rank 0. The call fails, and the other ranks ' +
      'hang.',
    faultyExample: 'HcclRecv(data, n, type, rank - 1, comm, stream);',
    correctExample: 'HcclRecv(data, n, type, (rank + size - 1) % size, comm, stream);',
    source: 'HCCL API reference, HcclRecv',
  },
};
