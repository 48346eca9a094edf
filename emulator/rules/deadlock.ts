import type { Rule } from './rule';

export const deadlock: Rule = {
  id: 'deadlock',
  severity: 'error',
  documentation: {
    summary: 'No thread, stream or core can go on, because each waits for another.',
    explanation:
      'Usual causes are ranks that all send before they receive, communicators used in opposite orders, one thread ' +
      'that synchronises a rank before it has issued the calls of the others, a flag that is never set, and a ' +
      '`SyncAll` that some core does not reach. Hardware hangs until a timeout. Belay stops at once and lists who ' +
      'waits for whom.',
    faultyExample:
      'HcclSend(out, n, type, peer, comm, stream); // On both ranks.\nHcclRecv(in, n, type, peer, comm, stream);',
    correctExample:
      'if (rank % 2 == 0) HcclSend(out, n, type, peer, comm, stream);\nHcclRecv(in, n, type, peer, comm, stream);\n' +
      'if (rank % 2 == 1) HcclSend(out, n, type, peer, comm, stream);',
    source: 'HCCL API reference, HcclSend; Ascend C API reference, SyncAll',
  },
};
