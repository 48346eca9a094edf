import type { RankPlace } from '../collectives/rank-table';
import type { Finding } from '../finding';
import { message } from '../message';
import { type Call, worldPeer } from '../python/calls';
import type { Rule } from './rule';

export const sendRecvPlacement: Rule = {
  id: 'send-recv-placement',
  severity: 'warning',
  documentation: {
    summary: 'A Python send or receive joins two ranks that the manual does not allow.',
    explanation:
      'The two ranks must be on different servers and have the same physical device id. Belay checks this when ' +
      '`RANK_TABLE_FILE` names a rank table. Newer editions of the manual drop the condition, and what hardware does ' +
      'is not documented.',
    faultyExample: '# Two servers of eight devices, on rank 0.\nsent = hccl_ops.send(x, 0, dest_rank=1)',
    correctExample: '# Two servers of eight devices, on rank 0.\nsent = hccl_ops.send(x, 0, dest_rank=8)',
    source: 'HCCL Python API reference, receive',
  },
};

/** `places` is by world rank. */
export function checkPlacement(call: Call, places: readonly RankPlace[]): Finding | undefined {
  const peer = worldPeer(call) ?? places.length;
  const [own, other] = [places.at(call.rank), places.at(peer)];
  if (!own || !other || (own.server !== other.server && own.deviceId === other.deviceId)) return undefined;
  return {
    rule: sendRecvPlacement.id,
    severity: sendRecvPlacement.severity,
    message: message`Rank ${call.rank} is device ${own.deviceId} of server ${own.server}, and rank ${peer} is device ${other.deviceId} of server ${other.server}. The manual allows ${call.operation} only between the same device id on different servers.`,
    span: call.span,
  };
}
