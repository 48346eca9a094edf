/** Barriers and flags between cores. */
import type { CallSite } from '../compiler/model/ir';
import { BARE_DECODERS } from '../instructions/decode/bare';
import { GLOBAL_TENSOR } from '../instructions/decode/context';
import { BLOCK_BYTES, pipeOf, type Pipe } from '../instructions/hardware';
import type { Operand } from '../instructions/instruction';
import type { Fiber, Task } from '../machine/fiber';
import type { Machine } from '../machine/machine';
import type { NativeTable } from '../machine/native';
import { relatedAt, spanOf } from '../machine/sites';
import { message, type Message } from '../message';
import { deadlock } from '../rules/deadlock';
import { coreOf, type Core, type CoreKind } from './core';
import { Signal } from './events';
import type { Grid } from './grid';
import { issue } from './issue';

const MAX_PENDING_FLAGS = 15;
/** The modes of `CrossCoreSetFlag`. The third joins a cube core and its vector cores. */
const [ALL_OF_KIND, VECTOR_PAIR] = [0, 1];

interface Round {
  readonly signal: Signal;
  readonly senders: Set<Core>;
  readonly site: CallSite | undefined;
}

/** Gathers the n-th signals of some cores into one. */
class Rendezvous {
  readonly openRounds: Round[] = [];

  /** Returns the round, which is complete once it has `senderCount` senders. */
  arrive(core: Core, pipe: Pipe | 'ALL', senderCount: number): Round {
    let round = this.openRounds.find(({ senders }) => !senders.has(core));
    if (!round) this.openRounds.push((round = { signal: new Signal(), senders: new Set(), site: core.site }));
    core.send(pipe, round.signal);
    if (round.senders.add(core).size === senderCount) this.openRounds.shift();
    return round;
  }
}

/** Mailboxes are found by name, since their owner may not have started yet. */
class Exchange {
  private readonly rendezvous = new Map<string, Rendezvous>();
  private readonly mailboxes = new Map<string, Signal[]>();

  rendezvousAt(name: string): Rendezvous {
    const found = this.rendezvous.get(name) ?? new Rendezvous();
    this.rendezvous.set(name, found);
    return found;
  }

  mailboxAt(name: string): Signal[] {
    const found = this.mailboxes.get(name) ?? [];
    this.mailboxes.set(name, found);
    return found;
  }
}

function coresPerBlock({ shape }: Grid, kind: CoreKind): number {
  return !shape ? 1 : kind === 'cube' ? shape.cubeCount : shape.vectorCount;
}

function syncedCoreCount({ shape, blockCount }: Grid, isVectorOnly: boolean): number {
  return blockCount * (shape ? shape.vectorCount + (isVectorOnly ? 0 : shape.cubeCount) : 1);
}

function liveFibers(cores: readonly Core[]): Fiber[] {
  return cores.flatMap(({ fiber }) => (fiber && !fiber.isFinished ? [fiber] : []));
}

function* syncAll(core: Core, coreCount: number, isVectorOnly: boolean): Task {
  const { grid } = core;
  const round = grid.state(Exchange).rendezvousAt(`all ${isVectorOnly} ${coreCount}`).arrive(core, 'ALL', coreCount);
  const { senders } = round;
  const absent = (): Core[] =>
    grid.cores.filter((other) => !senders.has(other) && !(isVectorOnly && other.kind === 'cube'));
  const explain = (): Message | undefined => {
    const gone = absent().find(({ fiber }) => fiber?.isFinished);
    if (gone) {
      return message`SyncAll waits for ${coreCount} cores, but ${gone.name} has ended without reaching it, so the kernel hangs. Every core must call SyncAll equally often.`;
    }
    if (grid.blockCount <= grid.maxRunningBlocks) return undefined;
    return message`SyncAll waits for all ${grid.blockCount} blocks, but ${core.chip.socVersion} runs only ${grid.maxRunningBlocks} at once, so the kernel hangs. Launch fewer blocks.`;
  };
  if (senders.size < coreCount) {
    yield {
      isOver: () => senders.size >= coreCount,
      describe: () => message`${coreCount - senders.size} more cores to reach SyncAll`,
      blockers: () => liveFibers(absent()),
      diagnose() {
        const text = explain();
        return text && { rule: deadlock.id, severity: 'error', message: text, span: spanOf(round.site) };
      },
    };
  }
  core.receive('ALL', round.signal);
}

/** Belay counts the arrivals itself, so the workspace stays as the kernel left it. */
function checkWorkspaceIsZero(core: Core, workspace: Operand, coreCount: number): void {
  const sizeBytes = Math.min(coreCount * BLOCK_BYTES, (workspace.endBytes ?? 0) - (workspace.offsetBytes ?? 0));
  const { view } = core.memory;
  for (let offset = 0; offset + 4 <= sizeBytes; offset += BLOCK_BYTES) {
    const counter = view.getInt32(workspace.address + offset, true);
    if (counter === 0) continue;
    const text = message`The GM workspace of SyncAll holds ${counter} at byte ${offset}, so cores may hang or pass too early. Fill it with zeros first.`;
    return core.report(deadlock, text, {
      related: relatedAt(core.memory.find(workspace.address)?.site, message`It is made here.`),
    });
  }
}

function* takeSignal(core: Core, name: string, describe: () => Message): Task {
  const mailbox = core.grid.state(Exchange).mailboxAt(name);
  let signal = mailbox.shift();
  for (; !signal; signal = mailbox.shift()) yield { isOver: () => mailbox.length > 0, describe };
  core.receive('S', signal);
}

function setCrossCoreFlag(core: Core, mode: number, pipe: Pipe | 'ALL', id: number): void {
  const { grid, kind, blockIndex } = core;
  const exchange = grid.state(Exchange);
  const blockCount = mode === ALL_OF_KIND ? grid.blockCount : 1;
  const firstBlock = mode === ALL_OF_KIND ? 0 : blockIndex;
  const senderCount = blockCount * coresPerBlock(grid, kind);
  const { senders, signal } = exchange
    .rendezvousAt(`${mode} ${kind} ${firstBlock} ${id}`)
    .arrive(core, pipe, senderCount);
  if (senders.size < senderCount) return;
  const receiverKind = mode === ALL_OF_KIND || mode === VECTOR_PAIR ? kind : kind === 'cube' ? 'vector' : 'cube';
  const perBlock = coresPerBlock(grid, receiverKind);
  for (let index = firstBlock * perBlock; index < (firstBlock + blockCount) * perBlock; index++) {
    if (exchange.mailboxAt(`${receiverKind} ${index} ${id}`).push(signal) !== MAX_PENDING_FLAGS + 1) continue;
    core.report(
      deadlock,
      message`The cross-core flag ${id} can be set more than ${MAX_PENDING_FLAGS} times before it is waited for, which overflows its counter. Let the receiver signal back.`,
    );
  }
}

function mailboxInWorkspace({ memory }: Core, workspace: number, block: number, id: number): string {
  return `${memory.readPointer(workspace + GLOBAL_TENSOR.address)} ${block} ${id}`;
}

export const crossCoreNatives: NativeTable = {
  *__belay_SyncAll(machine: Machine, isVectorOnly: number): Task {
    const core = coreOf(machine);
    issue(core, BARE_DECODERS.__belay_SyncAll());
    if (core.kind === 'cube' && isVectorOnly) return;
    yield* syncAll(core, syncedCoreCount(core.grid, isVectorOnly !== 0), isVectorOnly !== 0);
  },

  *__belay_software_SyncAll(machine: Machine, isVectorOnly: number, gm: number, ub: number, usedCores: number): Task {
    const core = coreOf(machine);
    if (core.kind === 'cube') return;
    const coreCount = usedCores > 0 ? usedCores : syncedCoreCount(core.grid, true);
    const decoded = BARE_DECODERS.__belay_software_SyncAll(core, isVectorOnly, gm, ub, coreCount);
    issue(core, decoded);
    yield* syncAll(core, coreCount, true);
    if (!decoded.operands[0].fault) checkWorkspaceIsZero(core, decoded.operands[0], coreCount);
  },

  __belay_CrossCoreSetFlag(machine: Machine, mode: number, pipe: number, id: number): void {
    const core = coreOf(machine);
    issue(core, BARE_DECODERS.__belay_CrossCoreSetFlag());
    setCrossCoreFlag(core, mode, pipeOf(pipe), id);
  },

  *__belay_CrossCoreWaitFlag(machine: Machine, id: number): Task {
    const core = coreOf(machine);
    issue(core, BARE_DECODERS.__belay_CrossCoreWaitFlag());
    yield* takeSignal(core, `${core.kind} ${core.index} ${id}`, () => message`the cross-core flag ${id}`);
  },

  *__belay_IBSet(machine: Machine, workspace: number, block: number, id: number): Task {
    const core = coreOf(machine);
    const mailbox = core.grid.state(Exchange).mailboxAt(mailboxInWorkspace(core, workspace, block, id));
    const describe = (): Message => message`IBWait to take its earlier IBSet of event ${id}`;
    while (mailbox.length > 0) yield { isOver: () => mailbox.length === 0, describe };
    mailbox.push(core.send('ALL'));
  },

  *__belay_IBWait(machine: Machine, workspace: number, block: number, id: number): Task {
    const core = coreOf(machine);
    const describe = (): Message => message`block ${block} to call IBSet with event ${id}`;
    yield* takeSignal(core, mailboxInWorkspace(core, workspace, block, id), describe);
  },

  __belay_group_arrive(machine: Machine, workspace: number, arriveCount: number, waitCount: number): void {
    const core = coreOf(machine);
    if (core.kind === 'cube') return;
    const exchange = core.grid.state(Exchange);
    const { senders, signal } = exchange.rendezvousAt(`group ${workspace}`).arrive(core, 'MTE3', arriveCount);
    if (senders.size < arriveCount) return;
    for (let index = 0; index < waitCount; index++) exchange.mailboxAt(`group ${workspace} ${index}`).push(signal);
  },

  *__belay_group_wait(machine: Machine, workspace: number, index: number): Task {
    const core = coreOf(machine);
    if (core.kind === 'cube') return;
    yield* takeSignal(
      core,
      `group ${workspace} ${index}`,
      () => message`the other group to arrive at its GroupBarrier`,
    );
  },

  *__belay_WaitPreBlock(machine: Machine): Task {
    const core = coreOf(machine);
    const previous = core.index - 1;
    if (previous < 0 || core.kind === 'cube') return;
    yield* takeSignal(core, `after ${previous}`, () => message`block ${previous} to call NotifyNextBlock`);
  },

  __belay_NotifyNextBlock(machine: Machine): void {
    const core = coreOf(machine);
    if (core.kind !== 'cube') core.grid.state(Exchange).mailboxAt(`after ${core.index}`).push(core.send('ALL'));
  },
};
