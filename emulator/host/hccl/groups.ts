/** `HcclGroupStart` to `HcclGroupEnd`. */
import type { CallSite } from '../../compiler/model/ir';
import type { PeerCall } from '../../collectives/call';
import type { Machine } from '../../machine/machine';
import { FIBER_FINISHED } from '../../machine/scheduler';
import { relatedAt, spanOf } from '../../machine/sites';
import { message } from '../../message';
import { groupCallMisuse, UNSTARTED_GROUP } from '../../rules/group-call-misuse';
import { refuse } from '../acl/api';
import type { Stream } from '../acl/stream';
import type { Membership } from './membership';
import { HCCL } from './status';

export interface PostedPeerCall {
  readonly membership: Membership;
  readonly stream: Stream;
  readonly call: PeerCall;
  readonly site: CallSite | undefined;
}

export interface Group {
  readonly site: CallSite | undefined;
  depth: number;
  kind?: 'communicator set-up' | 'collectives' | 'sends and receives';
  readonly peerCalls: PostedPeerCall[];
  readonly joins: Membership[];
}

class ThreadGroup {
  open: Group | undefined;
}

class UnendedGroupWatch {
  constructor(machine: Machine) {
    machine.events.on(FIBER_FINISHED, (fiber) => reportUnended(machine, fiber.state(ThreadGroup).open));
  }
}

export function startGroup(machine: Machine): void {
  machine.state(UnendedGroupWatch);
  const thread = machine.fiber.state(ThreadGroup);
  thread.open ??= { site: machine.site, depth: 0, peerCalls: [], joins: [] };
  thread.open.depth++;
}

/** Returns the group when this ends its outermost level. */
export function endGroup(machine: Machine): Group | undefined {
  const thread = machine.fiber.state(ThreadGroup);
  const group = thread.open ?? refuse(machine, HCCL.unsupported, groupCallMisuse, UNSTARTED_GROUP);
  if (--group.depth > 0) return undefined;
  thread.open = undefined;
  return group;
}

/** The open group, if there is one, once it is clear that it may hold a call of this kind. */
export function enterGroup(machine: Machine, name: string, kind: Group['kind']): Group | undefined {
  const group = machine.fiber.state(ThreadGroup).open;
  if (!group) return undefined;
  group.kind ??= kind;
  if (kind && group.kind === kind) return group;
  const text = kind
    ? message`${name} is in a group that already holds ${group.kind ?? ''}. A group may hold only one kind of call.`
    : message`${name} may not be in a group.`;
  return refuse(machine, HCCL.unsupported, groupCallMisuse, text, {
    related: relatedAt(group.site, message`The group starts here.`),
  });
}

/** Calls that are held in a group never start if their communicator goes first. */
export function checkNoCallsHeld(machine: Machine): void {
  const group = machine.fiber.state(ThreadGroup).open;
  if (group?.kind !== 'communicator set-up' && group?.kind !== undefined) reportUnended(machine, group);
}

function reportUnended(machine: Machine, group: Group | undefined): void {
  if (group)
    machine.report(groupCallMisuse, message`This group has no HcclGroupEnd, so its calls never start.`, {
      span: spanOf(group.site),
    });
}
