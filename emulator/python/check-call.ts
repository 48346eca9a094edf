// What can be wrong with one call, whatever the other ranks do. Checking and running share it.
import type { RankPlace } from '../collectives/rank-table';
import type { Finding } from '../finding';
import type { Chip } from '../machine/chips';
import { message, type Message } from '../message';
import { checkCallerIsMember, checkGroupDefinition } from '../rules/group-membership';
import { checkPlacement } from '../rules/send-recv-placement';
import { type Call, isTransfer, managesGroup, WORLD_GROUP, worldPeer } from './calls';
import { checkSupport } from './support';

export interface Target {
  readonly chip: Chip;
  /** By world rank, from a rank table. */
  readonly places?: readonly RankPlace[];
}

const MAX_GROUP_NAME_BYTES = 127;

/** The mistakes that depend neither on the caller's rank nor on the size of the world. */
export function checkArguments(call: Call, { chip }: Target): Finding | undefined {
  const { operation, group, shape, rankCount } = call;
  const nameBytes = group === undefined ? undefined : new TextEncoder().encode(group).length;
  if (nameBytes !== undefined && (nameBytes === 0 || nameBytes > MAX_GROUP_NAME_BYTES)) {
    const text = message`The group name has ${nameBytes} bytes, but must have 1 to ${MAX_GROUP_NAME_BYTES}: the limit of 128 counts the terminator.`;
    return errorAt(call, 'group-name-length', text);
  }
  if (managesGroup(call)) return checkGroupDefinition(call);
  if (operation === 'reduce_scatter' && shape && rankCount && (shape.length === 0 || shape[0] % rankCount !== 0)) {
    const text = message`reduce_scatter cuts axis 0 into rank_size = ${rankCount} equal parts, but the shape is [${shape.join(', ')}].`;
    return errorAt(call, 'shape-mismatch', text);
  }
  return checkSupport(call, chip);
}

export function checkRanks(call: Call, worldSize: number, { places }: Target): Finding | undefined {
  const { group = WORLD_GROUP, members, peer, rankCount, rankIds } = call;
  const stranger = rankIds?.find((rank) => rank < 0 || rank >= worldSize);
  if (stranger !== undefined) {
    const text = message`rank_ids names rank ${stranger}, but the world has ranks 0 to ${worldSize - 1}.`;
    return errorAt(call, 'rank-range', text);
  }
  if (managesGroup(call) || !members) return undefined;
  const outsider = checkCallerIsMember(call);
  if (outsider) return outsider;
  if (peer !== undefined && (peer < 0 || peer >= members.length)) {
    const text = message`Rank ${call.rank} names rank ${peer}, but ranks count within group "${group}", from 0 to ${members.length - 1}.`;
    return errorAt(call, 'rank-range', text);
  }
  if (isTransfer(call) && worldPeer(call) === call.rank) {
    return errorAt(call, 'rank-range', message`Rank ${call.rank} names itself as the peer of its ${call.operation}.`);
  }
  if (rankCount !== undefined && rankCount !== members.length) {
    const text = message`rank_size is ${rankCount}, but group "${group}" has ${members.length} ranks.`;
    return errorAt(call, 'shape-mismatch', text);
  }
  return isTransfer(call) && places ? checkPlacement(call, places) : undefined;
}

export function errorAt({ span }: Call, rule: string, text: Message): Finding {
  return { rule, severity: 'error', message: text, span };
}
