// What makes two ranks' calls partners. Checking and running share it; a field that is not known agrees with anything.
import type { Finding } from '../finding';
import { message, type Message } from '../message';
import { type Call, isTransfer, WORLD_GROUP, worldPeer } from './calls';

/** A send and a receive between the same two ranks of one group, whatever their tags. */
export function faceEachOther(call: Call, other: Call): boolean {
  return (
    isTransfer(other) &&
    other.operation !== call.operation &&
    agree(call.group, other.group) &&
    agree(worldPeer(call), other.rank) &&
    agree(worldPeer(other), call.rank)
  );
}

export function arePaired(call: Call, other: Call): boolean {
  return faceEachOther(call, other) && agree(call.tag, other.tag);
}

export function carrySameData(call: Call, other: Call): boolean {
  const isUneven = call.operation.startsWith('all_to_all');
  return agree(call.type, other.type) && (isUneven || agree(call.shape?.join(), other.shape?.join()));
}

export function areSameCollective(call: Call, other: Call): boolean {
  return (
    call.operation === other.operation &&
    agree(call.group, other.group) &&
    agree(call.reduction, other.reduction) &&
    agree(call.peer, other.peer) &&
    carrySameData(call, other)
  );
}

/** `nearest` is the peer's call that was most likely meant as the partner. */
export function unpairedFinding(call: Call, nearest: Call | undefined): Finding {
  const partner = call.operation === 'send' ? 'receive' : 'send';
  let text = message`${describeCall(call)}, but rank ${worldPeer(call) ?? '?'} has no ${partner} for it. On hardware this hangs.`;
  if (nearest) {
    text = arePaired(call, nearest)
      ? message`${describeCall(call)}, but ${describeCall(nearest)}. Both must give the same shape and type.`
      : message`${describeCall(call)}, but ${describeCall(nearest)}. A send and its receive must have the same sr_tag.`;
  }
  return withPartner('send-recv-unpaired', text, call, nearest);
}

export function mismatchFinding(call: Call, otherRank: number, other: Call | undefined): Finding {
  const text = other
    ? message`${describeCall(call)}, but ${describeCall(other)}. Every member of a group must make the same call.`
    : message`${describeCall(call)}, but rank ${otherRank} never does. On hardware this hangs.`;
  return withPartner('collective-mismatch', text, call, other);
}

export function describeCall(call: Call): Message {
  const { rank, operation, shape, type, tag, peer, reduction, group } = call;
  const details = [
    shape && `shape [${shape.join(', ')}]`,
    type,
    reduction && `"${reduction}"`,
    tag !== undefined && `sr_tag ${tag}`,
    peer !== undefined && `${PEER_NAMES.get(operation) ?? 'root_rank'} ${peer}`,
    group !== undefined && group !== WORLD_GROUP && `group "${group}"`,
  ];
  return message`rank ${rank} calls ${operation}(${details.filter(Boolean).join(', ')})`;
}

const PEER_NAMES = new Map([
  ['send', 'dest_rank'],
  ['receive', 'src_rank'],
]);

function withPartner(rule: string, text: Message, call: Call, other: Call | undefined): Finding {
  const related = other ? [{ span: other.span, message: describeCall(other) }] : [];
  return { rule, severity: 'error', message: message`No match: ${text}`, span: call.span, related };
}

function agree<Field>(first: Field | undefined, second: Field | undefined): boolean {
  return first === undefined || second === undefined || first === second;
}
