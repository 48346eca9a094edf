/**
 * The counters of one `Hccl` object on one core, and the rules on the order of its calls. Each function returns the
 * state after the call and never changes the old one, so that checking can keep one for each path.
 */
import type { CallSite } from '../../compiler/model/ir';
import type { RelatedLocation } from '../../finding';
import type { CallContext } from '../../host/acl/api';
import { relatedAt, spanOf } from '../../machine/sites';
import { message, type Message } from '../../message';
import { hcclCallOrder } from '../../rules/hccl-call-order';
import { hcclMissingFinalize } from '../../rules/hccl-missing-finalize';
import { hcclPrepareLimit } from '../../rules/hccl-prepare-limit';
import { hcclRepeatMismatch } from '../../rules/hccl-repeat-mismatch';
import { hcclTileCount } from '../../rules/hccl-tile-count';
import type { TaskRequest } from './task';

export interface ClientContext extends Pick<CallContext, 'report'> {
  readonly site: CallSite | undefined;
  /** Other cores may skip Commit, since they post nothing. */
  readonly isPoster: boolean;
}

export interface PreparedTask extends Omit<TaskRequest, 'callOfRound'> {
  readonly site: CallSite | undefined;
  readonly commitCount: number;
  readonly waitCount: number;
  /** Its own rounds, and those of the tasks that it continues. */
  readonly tileCount: number;
}

export interface Client {
  /** 0 for Init, 1 for Init with a tiling, 2 for InitV2. */
  readonly style: number;
  readonly initSite: CallSite | undefined;
  /** The kinds of collective that have a tiling. */
  readonly opTypes: readonly number[];
  /** By handle. */
  readonly tasks: readonly PreparedTask[];
  /** These count towards the limit of tasks. */
  readonly groupSyncCount: number;
  readonly isFinalized: boolean;
}

const MAX_TASKS = 63;
const MAX_TASKS_OF_OLD_RELEASES = 32;
const MAX_TILES = 16;

export const NOT_INITIALIZED = message`This Hccl object has had no Init. Call Init or InitV2 first.`;

export function createClient(style: number, initSite: CallSite | undefined): Client {
  return { style, initSite, opTypes: [], tasks: [], groupSyncCount: 0, isFinalized: false };
}

export function setTiling(context: ClientContext, client: Client, style: number, opType: number): Client {
  if (style < client.style || style > client.style) {
    const text =
      style === 1
        ? message`SetCcTiling goes with Init(context, initTiling), but this object was set up in another way.`
        : message`SetCcTilingV2 goes with InitV2, but this object was set up in another way.`;
    context.report(hcclCallOrder, text, { related: relatedAt(client.initSite, message`It was set up here.`) });
  }
  return { ...client, opTypes: [...client.opTypes, opType] };
}

/** Returns `client` itself when no task comes of the call. */
export function prepare(context: ClientContext, client: Client, request: TaskRequest, commits: boolean): Client {
  const { opType, name, repeat, send, roundBytes } = request;
  if (client.isFinalized) {
    context.report(hcclCallOrder, message`${name} comes after Finalize, which has stopped the server.`);
    return client;
  }
  // A tiling that names no kind was not made by Mc2CcTilingConfig, and so says nothing.
  if (client.style > 0 && !client.opTypes.some((each) => each === opType || !(each > 0))) {
    context.report(
      hcclCallOrder,
      message`${name} has no tiling. Pass one for this kind of collective to SetCcTiling or SetCcTilingV2 first.`,
    );
  }
  if (!hasRoom(context, client)) return client;
  const previous = client.tasks.at(-1);
  const continues = previous?.name === name && previous.send + previous.repeat * previous.roundBytes === send;
  const tileCount = repeat + (continues ? previous.tileCount : 0);
  if (tileCount > MAX_TILES) {
    context.report(
      hcclTileCount,
      message`This buffer is sent in at least ${tileCount} rounds. More than ${MAX_TILES} are slow and may exhaust the server: use larger tiles.`,
    );
  }
  const task = { opType, name, repeat, send, roundBytes, tileCount, site: context.site };
  return { ...client, tasks: [...client.tasks, { ...task, commitCount: commits ? repeat : 0, waitCount: 0 }] };
}

export function syncGroups(context: ClientContext, client: Client): Client {
  return hasRoom(context, client) ? { ...client, groupSyncCount: client.groupSyncCount + 1 } : client;
}

/** Returns `client` itself when no round is released. */
export function commit(context: ClientContext, client: Client, handle: number): Client {
  const task = findTask(context, client, handle);
  if (!task) return client;
  if (!(task.commitCount >= task.repeat)) return update(client, handle, { commitCount: task.commitCount + 1 });
  const text = message`All ${task.repeat} rounds of this ${task.name} are already committed, so this Commit does nothing.`;
  if (context.isPoster) context.report(hcclRepeatMismatch, text, { related: preparedAt(task) });
  return client;
}

/** Returns `client` itself when the call fails without waiting. */
export function wait(context: ClientContext, client: Client, handle: number): Client {
  const task = findTask(context, client, handle);
  if (!task) return client;
  if (task.waitCount >= task.commitCount) {
    const text = message`This is Wait number ${task.waitCount + 1} of the ${task.name}, which has only ${task.commitCount} committed rounds. It returns -1 without waiting.`;
    if (context.isPoster) context.report(hcclRepeatMismatch, text, { related: preparedAt(task) });
    return client;
  }
  const later = client.tasks.slice(handle + 1).find(({ waitCount }) => waitCount > 0);
  if (later) {
    const text = message`This ${task.name} is waited for after a task that was prepared later. Wait in the order of the Prepare calls.`;
    context.report(hcclCallOrder, text, { related: preparedAt(later) });
  }
  return update(client, handle, { waitCount: task.waitCount + 1 });
}

/** The server works through the tasks in order, so it never gets past one that lacks a Commit. Returns true if so. */
export function reportUncommitted(context: ClientContext, tasks: readonly PreparedTask[]): boolean {
  const task = context.isPoster ? tasks.find(({ commitCount, repeat }) => commitCount < repeat) : undefined;
  if (!task) return false;
  const text = message`An earlier ${task.name} has a repeat of ${task.repeat} but only ${task.commitCount} calls of Commit, so this call never returns. Commit once for each round.`;
  context.report(hcclRepeatMismatch, text, { related: preparedAt(task) });
  return true;
}

export function reportUnfinalized({ report }: Pick<CallContext, 'report'>, { tasks, initSite }: Client): void {
  const text = message`The kernel ends without Finalize for this Hccl object, so the server is never stopped. Call Finalize before each return.`;
  report(hcclMissingFinalize, text, {
    span: spanOf(initSite),
    severity: tasks.length > 0 ? 'error' : 'warning',
    related: tasks.slice(-1).flatMap(preparedAt),
  });
}

export function findTask(context: ClientContext, client: Client, handle: number): PreparedTask | undefined {
  let problem: Message | undefined;
  if (client.isFinalized) problem = message`This call comes after Finalize, which has stopped the server.`;
  else if (handle >= 0 && handle < client.tasks.length) return client.tasks[handle];
  // -1 comes from a Prepare that has already been reported.
  else if (handle !== -1) problem = message`The handle ${handle} did not come from a Prepare call of this object.`;
  if (problem) context.report(hcclCallOrder, problem);
  return undefined;
}

function hasRoom(context: ClientContext, { tasks, groupSyncCount }: Client): boolean {
  const number = tasks.length + groupSyncCount + 1;
  if (number > MAX_TASKS) {
    context.report(
      hcclPrepareLimit,
      message`This is task ${number} of the launch, but a communicator takes only ${MAX_TASKS}. Use repeat, or larger tiles.`,
    );
  } else if (number === MAX_TASKS_OF_OLD_RELEASES + 1) {
    const text = message`This is task ${number} of the launch. Older releases take only ${MAX_TASKS_OF_OLD_RELEASES}, and newer ones ${MAX_TASKS}.`;
    context.report(hcclPrepareLimit, text, { severity: 'warning' });
  }
  return number <= MAX_TASKS;
}

function update(client: Client, handle: number, change: Partial<PreparedTask>): Client {
  return { ...client, tasks: client.tasks.with(handle, { ...client.tasks[handle], ...change }) };
}

function preparedAt({ site }: PreparedTask): RelatedLocation[] {
  return relatedAt(site, message`The task is prepared here.`);
}
