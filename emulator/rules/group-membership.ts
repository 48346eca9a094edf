import type { Finding } from '../finding';
import { message, type Message } from '../message';
import { type Call, WORLD_GROUP } from '../python/calls';
import type { Rule } from './rule';

export const groupMembership: Rule = {
  id: 'group-membership',
  severity: 'error',
  documentation: {
    summary: 'A Python script uses a group that the calling rank is not in, or manages a group wrongly.',
    explanation:
      'A rank may use a group only after it has created it, and only if it is among the `rank_ids`. `rank_num` must ' +
      'be the length of `rank_ids`, and the world group can be neither created nor destroyed. The call fails.',
    faultyExample:
      'if rank in (2, 3):\n    create_group("pair", 2, [2, 3])\n' +
      'if rank in (1, 2, 3):\n    total = hccl_ops.allreduce(x, "sum", group="pair")',
    correctExample:
      'if rank in (2, 3):\n    create_group("pair", 2, [2, 3])\n    total = hccl_ops.allreduce(x, "sum", group="pair")',
    source: 'HCCL Python API reference, receive and create_group',
  },
};

/** What is wrong with `create_group` or `destroy_group`, on whichever rank. */
export function checkGroupDefinition(call: Call): Finding | undefined {
  const { operation, group, rankCount, rankIds } = call;
  if (group === WORLD_GROUP) {
    return found(call, message`${operation} cannot take "${WORLD_GROUP}": that group always exists.`);
  }
  if (rankIds && rankCount !== undefined && rankCount !== rankIds.length) {
    return found(call, message`rank_num is ${rankCount}, but rank_ids has ${rankIds.length} entries.`);
  }
  const repeated = rankIds?.find((rank, index) => rankIds.indexOf(rank) !== index);
  return repeated === undefined ? undefined : found(call, message`rank_ids names rank ${repeated} twice.`);
}

export function checkCallerIsMember(call: Call): Finding | undefined {
  const { rank, operation, group = '', members } = call;
  if (!members || members.includes(rank)) return undefined;
  return found(
    call,
    message`Rank ${rank} calls ${operation} on group "${group}", whose members are ranks ${members.join(', ')}. Let only those make the call.`,
  );
}

/** `elsewhere` is another rank's creation of that group. */
export function groupNotCreated(call: Call, elsewhere?: Call): Finding {
  const { rank, operation, group = '' } = call;
  const finding =
    checkCallerIsMember({ ...call, members: elsewhere?.rankIds }) ??
    found(call, message`Rank ${rank} calls ${operation} on group "${group}" without having created it.`);
  return { ...finding, related: elsewhere && [{ span: elsewhere.span, message: message`The group is created here.` }] };
}

function found({ span }: Call, text: Message): Finding {
  return { rule: groupMembership.id, severity: groupMembership.severity, message: text, span };
}
