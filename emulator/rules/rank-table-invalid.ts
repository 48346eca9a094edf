import type { Rule } from './rule';

export const rankTableInvalid: Rule = {
  id: 'rank-table-invalid',
  severity: 'error',
  documentation: {
    summary: 'A rank table cannot be read, or describes no valid cluster.',
    explanation:
      'A rank table is plain JSON without comments. Its `status` is `completed`, server ids and device addresses ' +
      'are unique, and the rank ids cover 0 to one less than their number, server by server. With several servers, ' +
      'each device needs a `device_ip`.',
    faultyExample: '"device": [{ "device_id": "0", "rank_id": "0" }, { "device_id": "1", "rank_id": "2" }]',
    correctExample: '"device": [{ "device_id": "0", "rank_id": "0" }, { "device_id": "1", "rank_id": "1" }]',
    source: 'HCCL user guide, cluster information configuration',
  },
};
