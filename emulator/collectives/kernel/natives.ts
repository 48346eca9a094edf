/** `AscendC::Hccl` as cores run it. Every core keeps its own counters, and one of them posts the tasks. */
import { coreOf, type Core } from '../../device/core';
import { KERNEL_FINISHED } from '../../device/events';
import type { Grid } from '../../device/grid';
import { Refusal } from '../../host/acl/api';
import { requireDeviceBuffer, runtimeContext } from '../../host/acl/buffers';
import { operandsOf, toByteRanges } from '../../host/hccl/operands';
import type { Task, Wait } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { relatedAt, spanOf } from '../../machine/sites';
import type { Value } from '../../machine/values';
import { message, type Message } from '../../message';
import { hcclCallOrder } from '../../rules/hccl-call-order';
import { BOTH_KINDS_POST, hcclCoreGuard } from '../../rules/hccl-core-guard';
import { hcclCoreRace } from '../../rules/hccl-core-race';
import type { CollectiveCall } from '../call';
import { indexesBelow } from '../schedule';
import * as protocol from './client';
import { findContext, KernelContexts, type KernelContext } from './contexts';
import { Server, type Round } from './server';
import { decodeTask } from './task';

const FAILED = -1;
/** By the value of `CoreType`. */
const POSTER_KINDS = [undefined, 'vector', 'cube'] as const;
const INIT_V2 = 2;

/** One `Hccl` object on one core. */
class Seat implements protocol.ClientContext {
  client: protocol.Client;
  /** Whether it has called anything but Init and the queries. */
  isActive = false;
  readonly isPoster: boolean;
  readonly report: Core['report'];

  constructor(
    readonly core: Core,
    readonly address: number,
    readonly session: Session,
    style: number,
    readonly posterKind: Core['kind'] | undefined,
    readonly posterIndex: number,
  ) {
    this.client = protocol.createClient(style, core.site);
    this.isPoster = core.index === posterIndex && (posterKind ?? core.kind) === core.kind;
    this.report = core.report.bind(core);
  }

  get site(): Core['site'] {
    return this.core.site;
  }
}

/** All cores' objects for one context, from Init to Finalize. */
class Session {
  readonly seats: Seat[] = [];
  finalizer: Seat | undefined;

  constructor(readonly server: Server) {}
}

class Sessions {
  readonly all: Session[] = [];

  constructor(private readonly grid: Grid) {
    const stopListening = grid.machine.events.on(KERNEL_FINISHED, (finished) => {
      if (finished !== grid) return;
      stopListening();
      for (const session of this.all) checkEnd(session);
    });
  }

  /** A core that comes back to a context after Finalize starts on the next session. */
  join(core: Core, context: KernelContext): Session {
    const isOpen = ({ server, seats }: Session): boolean =>
      server.context === context && !seats.some((seat) => seat.core === core && seat.client.isFinalized);
    const session = this.all.find(isOpen) ?? new Session(new Server(this.grid, context));
    if (!this.all.includes(session)) this.all.push(session);
    return session;
  }
}

class CoreSeats {
  readonly byAddress = new Map<number, Seat>();
}

export const kernelHcclNatives: NativeTable = {
  __belay_hccl_context: (machine, index: number) => findContext(coreOf(machine), index).address,

  __belay_hccl_init(machine, address: number, contextAddress: number, style: number, kind: number, index: Value): void {
    const core = coreOf(machine);
    const context =
      machine.state(KernelContexts).at(contextAddress) ??
      machine.fail(
        hcclCallOrder,
        message`The context of Init must come from GetHcclContext, or be a copy of what that points to.`,
      );
    const session = core.grid.state(Sessions).join(core, context);
    const rival = session.seats.find((seat) => seat.core === core);
    if (rival?.isActive) {
      machine.fail(
        hcclCallOrder,
        message`This context already serves an Hccl object that has had no Finalize. Share that object.`,
        {
          related: relatedAt(rival.client.initSite, message`It was set up here.`),
        },
      );
    }
    const seat = new Seat(core, address, session, style, POSTER_KINDS.at(kind), Number(index));
    session.seats.push(seat);
    core.state(CoreSeats).byAddress.set(address, seat);
  },

  __belay_hccl_set_tiling(machine, address: number, style: number, opType: number): number {
    const seat = seatAt(machine, address);
    seat.client = protocol.setTiling(seat, seat.client, style, opType);
    return style === seat.client.style ? 0 : FAILED;
  },

  __belay_hccl_prepare: prepare,
  __belay_hccl_prepare_uneven: prepare,

  __belay_hccl_commit(machine, address: number, handle: number): void {
    const seat = activeSeatAt(machine, address);
    const before = seat.client;
    seat.client = protocol.commit(seat, before, handle);
    if (!seat.isPoster || seat.client === before) return;
    const { server } = seat.session;
    server.release(seat.core, server.tasks[handle][before.tasks[handle].commitCount]);
  },

  *__belay_hccl_wait(machine, address: number, handle: number): Task<number> {
    const seat = activeSeatAt(machine, address);
    const before = seat.client;
    seat.client = protocol.wait(seat, before, handle);
    if (seat.client === before) return FAILED;
    if (protocol.reportUncommitted(seat, before.tasks.slice(0, handle))) seat.core.stop();
    yield* waitForRound(seat, handle, before.tasks[handle].waitCount);
    const { finalizer } = seat.session;
    // The 8.1 client clears the counters in Finalize. The vendor's InitV2 samples have no barrier there.
    if (finalizer && seat.client.style !== INIT_V2) {
      const text = message`${finalizer.core.name} may call Finalize before this Wait returns, which then hangs. Put a barrier between all cores before Finalize.`;
      seat.report(hcclCoreRace, text);
    }
    return 0;
  },

  *__belay_hccl_query(machine, address: number, handle: number): Task<number> {
    const seat = seatAt(machine, address);
    if (!protocol.findTask(seat, seat.client, handle)) return FAILED;
    yield;
    const { server } = seat.session;
    const done = server.tasks.at(handle)?.filter(({ isDone }) => isDone) ?? [];
    for (const round of done.slice(-1)) server.observe(seat.core, round);
    return done.length;
  },

  __belay_hccl_follow(machine, address: number, group: number, handle: number): void {
    const seat = activeSeatAt(machine, address);
    seat.client = protocol.syncGroups(seat, seat.client);
    if (!seat.isPoster) return;
    const context = findContext(seat.core, group);
    const other = seat.core.grid.state(Sessions).all.findLast(({ server }) => server.context === context);
    const rounds = handle >= 0 ? other?.server.tasks.at(handle) : undefined;
    if (!rounds) seat.report(hcclCallOrder, message`Communicator ${group} has no task with the handle ${handle}.`);
    seat.session.server.dependencies = [...seat.session.server.dependencies, ...(rounds ?? [])];
  },

  *__belay_hccl_finalize(machine, address: number): Task {
    const seat = seatAt(machine, address);
    const { tasks, isFinalized } = seat.client;
    if (isFinalized) return;
    if (protocol.reportUncommitted(seat, tasks)) seat.core.stop();
    seat.client = { ...seat.client, isFinalized: true };
    if (!seat.isPoster) return;
    activeSeatAt(machine, address);
    for (const { repeat } of tasks.slice(-1)) yield* waitForRound(seat, tasks.length - 1, repeat - 1);
    seat.session.finalizer = seat;
    seat.session.server.stop();
  },
};

function seatAt(machine: Machine, address: number): Seat {
  return (
    coreOf(machine).state(CoreSeats).byAddress.get(address) ?? machine.fail(hcclCallOrder, protocol.NOT_INITIALIZED)
  );
}

function activeSeatAt(machine: Machine, address: number): Seat {
  const seat = seatAt(machine, address);
  const { core, session, posterKind } = seat;
  if (!seat.isActive && !posterKind && session.seats.some((other) => other.isActive && other.core.kind !== core.kind)) {
    machine.fail(hcclCoreGuard, BOTH_KINDS_POST);
  }
  seat.isActive = true;
  return seat;
}

function prepare(machine: Machine, address: number, _coreType: number, ...rest: Value[]): number {
  const seat = activeSeatAt(machine, address);
  const { core, report, client } = seat;
  const { server } = seat.session;
  const values = rest.map(Number);
  const { rankCount } = server.context.communicator;
  try {
    const request = decodeTask({ ...runtimeContext(machine, FAILED), report, rankCount }, values);
    if (!request?.callOfRound) return FAILED;
    const calls = indexesBelow(request.repeat).map(request.callOfRound);
    if (seat.isPoster) checkBuffers(seat, calls);
    seat.client = protocol.prepare(seat, client, request, values[1] !== 0);
    if (seat.client === client) return FAILED;
    if (seat.isPoster) server.post(calls, core.site);
  } catch (error) {
    // The server would fault on such a buffer.
    if (error instanceof Refusal) machine.exit(1);
    throw error;
  }
  const handle = client.tasks.length;
  if (seat.isPoster && values[1]) for (const round of server.tasks[handle]) server.release(core, round);
  return handle;
}

/** The last round reaches furthest. */
function checkBuffers({ core, session }: Seat, calls: readonly CollectiveCall[]): void {
  const { machine } = core;
  const [first, last] = [calls[0], calls[calls.length - 1]].map((call) =>
    operandsOf(call, session.server.context.rank),
  );
  for (const [index, { name, address }] of first.entries()) {
    const end = Math.max(address, ...toByteRanges(last[index]).map((range) => range.address + range.sizeBytes));
    const buffer = { name, address, sizeBytes: end - address };
    const isWindow = machine.memory.find(address)?.kind === 'static';
    if (!isWindow) requireDeviceBuffer(machine, FAILED, buffer, { device: machine.fiber.device ?? 0 });
  }
}

function* waitForRound(seat: Seat, handle: number, index: number): Task {
  const { server, seats } = seat.session;
  const find = (): Round | undefined => server.tasks.at(handle)?.at(index);
  const { name } = seat.client.tasks[handle];
  const { site } = seat;
  const wait: Wait = {
    isOver: () => find()?.isDone === true,
    describe: () => message`round ${index + 1} of ${name}`,
    blockers: () =>
      find()?.commit ? server.fibers : seats.flatMap(({ isPoster, core }) => (isPoster && core.fiber) || []),
    diagnose: () =>
      seats.some(({ isPoster, isActive }) => isPoster && isActive)
        ? undefined
        : { rule: hcclCoreGuard.id, severity: 'error', message: posterIsLeftOut(seat), span: spanOf(site) },
  };
  if (!wait.isOver()) yield wait;
  const round = find();
  if (round) server.observe(seat.core, round);
}

function posterIsLeftOut({ core, posterIndex }: Seat): Message {
  return message`${core.name} makes Hccl calls, but only block ${posterIndex} posts them, and that makes none. Let it make the same calls.`;
}

function checkEnd({ seats, server, finalizer }: Session): void {
  server.stop();
  if (finalizer) return;
  const poster = seats.find(({ isPoster, isActive }) => isPoster && isActive);
  const other = seats.find(({ client }) => client.tasks.length > 0);
  const { core, client } = poster ?? other ?? seats[0];
  if (other && !poster) core.report(hcclCoreGuard, posterIsLeftOut(other), { span: spanOf(client.tasks[0].site) });
  else protocol.reportUnfinalized({ report: core.report.bind(core) }, client);
  if (other) core.stop();
}
