/** Finds `pipe-race` and `core-race` by happens-before, so the order in which Belay happens to run things is no matter. */
import type { Core } from '../device/core';
import {
  CORE_STARTED,
  DATA_CACHE_FLUSHED,
  INSTRUCTION_ISSUED,
  KERNEL_FINISHED,
  type OrderObserver,
  SCALAR_WINDOW_PROPOSED,
  type ScalarWindowProposed,
  type Signal,
} from '../device/events';
import type { Grid } from '../device/grid';
import { BLOCK_BYTES, roundUp, type Pipe } from '../instructions/hardware';
import type { Instruction, Operand } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import { type Range, RangeMap } from '../machine/range-map';
import { type Area, areaOf, type MemoryAccess } from './access';
import { GlobalHistory, PipeHistory } from './histories';
import {
  CUBE,
  joinStamps,
  LOAD,
  PIPE_COUNT,
  PIPE_NAMES,
  pipeIndex,
  PipeOrder,
  SCALAR,
  type Stamp,
  STORE,
  VECTOR,
} from './pipe-order';
import { RaceReporter } from './race-reporter';
import { isInWaitingLoop } from './waiting-loops';

/** Instructions of one pipe that are further apart cannot overlap; the vendor's sanitizer draws the same line. */
const OVERLAPPING_INSTRUCTIONS = 16;
const CACHE_LINE_BYTES = 64;
/** One datablock for each core. */
const MAX_POLLED_BYTES = 64 * BLOCK_BYTES;

export function watchRaces(machine: Machine): void {
  const { events } = machine;
  const reporter = machine.state(RaceReporter);
  const watchOf = (core: Core): CoreWatch => {
    reporter.settle();
    return core.orderObserver as CoreWatch;
  };
  events.on(CORE_STARTED, (core) => (core.orderObserver = core.state(CoreWatch)));
  events.on(INSTRUCTION_ISSUED, ({ core, instruction }) => watchOf(core).issue(instruction));
  events.on(SCALAR_WINDOW_PROPOSED, (proposal) => watchOf(proposal.core).judge(proposal));
  events.on(DATA_CACHE_FLUSHED, ({ core }) => watchOf(core).flushCache());
  events.on(KERNEL_FINISHED, () => reporter.settle());
}

class GridWatch {
  private readonly byAllocation = new Map<number, GlobalHistory>();

  constructor(readonly grid: Grid) {}

  historyOf({ address, offsetBytes = 0 }: Operand): GlobalHistory {
    let history = this.byAllocation.get(address - offsetBytes);
    if (!history) this.byAllocation.set(address - offsetBytes, (history = new GlobalHistory()));
    return history;
  }
}

class CoreWatch implements OrderObserver {
  readonly order: PipeOrder;
  private readonly hasAutoSync: boolean;
  /** For each pipe, whether two of its instructions need no barrier. */
  private readonly runsInOrder: readonly boolean[];
  private readonly shared: GridWatch;
  private readonly reporter: RaceReporter;
  private readonly reads: (PipeHistory | undefined)[] = new Array<undefined>(PIPE_COUNT).fill(undefined);
  private readonly writes: (PipeHistory | undefined)[] = new Array<undefined>(PIPE_COUNT).fill(undefined);
  /** Of each pipe's reads and writes together. */
  private readonly latestEpochs = new Array<number>(PIPE_COUNT).fill(0);
  private readonly issuedCounts = new Array<number>(PIPE_COUNT).fill(0);
  /** Equal scalar accesses share a record, so that their ranges stay joined. */
  private readonly scalarAccesses = new Map<unknown, MemoryAccess>();
  private hasPolledUnseen = false;

  constructor(readonly core: Core) {
    const { machine, grid, chip } = core;
    this.hasAutoSync = machine.options.autoSync ?? true;
    const ordersVectors = this.hasAutoSync || chip.architecture === '310B';
    this.runsInOrder = PIPE_NAMES.map(
      (_, pipe) => pipe === SCALAR || pipe === CUBE || (pipe === VECTOR && ordersVectors),
    );
    this.order = new PipeOrder(this.hasAutoSync);
    this.shared = grid.state(GridWatch);
    this.reporter = machine.state(RaceReporter);
  }

  send(pipe: Pipe | 'ALL', signal: Signal): void {
    this.reporter.settle();
    const stamp = pipe === 'ALL' ? this.order.sendFromAll() : this.order.send(pipeIndex(pipe));
    signal.note = signal.note ? joinStamps(signal.note as Stamp, stamp) : stamp;
  }

  /** When the scalar unit waits, all pipes do. */
  receive(pipe: Pipe | 'ALL', { note }: Signal): void {
    if (note) this.order.receive(pipe === 'ALL' ? SCALAR : pipeIndex(pipe), note as Stamp);
  }

  orderPipes(from: Pipe | 'ALL', to: Pipe | 'ALL'): void {
    this.reporter.settle();
    if (from === to && from !== 'ALL') this.order.order(pipeIndex(from), pipeIndex(from));
    else this.receive(to, this.core.send(from));
  }

  flushCache(): void {
    this.order.receive(SCALAR, this.order.send(SCALAR));
    // Such a loop may read through a raw pointer, which no event shows.
    this.hasPolledUnseen ||= isInWaitingLoop(this.core.grid.launch.kernel.callable, this.core.site);
  }

  issue(instruction: Instruction): void {
    if (this.hasPolledUnseen) this.hearFromAllCores();
    const pipe = pipeIndex(instruction.pipe);
    if (pipe !== SCALAR) this.issuedCounts[pipe]++;
    const { operands } = instruction;
    for (let index = 0; index < operands.length; index++) {
      const operand = operands[index];
      const { footprint, address, offsetBytes = 0, endBytes = 0, fault, buffer } = operand;
      // What another rule has reported would only be reported twice.
      const limitBytes = Math.min(operand.safeBytes, endBytes - offsetBytes);
      if (!footprint?.extentBytes || limitBytes <= 0 || fault || buffer?.state === 'free') continue;
      const area = areaOf(address, footprint, limitBytes);
      if (operand.space !== 'GM') this.touchLocal(instruction, operand, pipe, area);
      else if (operand.access !== 'atomic') this.touchGlobal(instruction, operand, pipe, area);
      else this.touchGlobal(instruction, operand, pipe, this.withoutPadding(instruction, area));
    }
  }

  /** Approves of a window in which no scalar access can clash with what has been issued so far. */
  judge(proposal: ScalarWindowProposed): void {
    const [operand] = proposal.instruction.operands;
    const { address, footprint, space, access } = operand;
    if (!footprint || this.hasPolledUnseen) return;
    const area = areaOf(address, footprint, footprint.extentBytes);
    const clashesIn = (histories: readonly (PipeHistory | undefined)[]): boolean =>
      histories.some((history, other) => this.findLocal(history, other, SCALAR, area));
    const isUnordered = ({ order, pipe, epoch }: MemoryAccess): boolean =>
      !(order === this.order && pipe === SCALAR) && !this.order.follows(SCALAR, order, pipe, epoch);
    const clashes =
      space === 'GM'
        ? this.shared.historyOf(operand).findConflict(area, access === 'write' ? 'write' : 'read', isUnordered)
        : clashesIn(this.writes) || (access !== 'read' && clashesIn(this.reads));
    if (!clashes) proposal.approvalCount++;
    proposal.needsRuns ||= !this.hasAutoSync;
  }

  /** An atomic sum may pad its first and last datablock with zeros, and adding those changes nothing in any order. */
  private withoutPadding({ flow, bursts, operands }: Instruction, area: Area): Area {
    const { memory, registers } = this.core;
    if (registers.atomicOperation !== 'add' || flow !== 'copy' || bursts?.blockCount !== 1) return area;
    const distance = operands[1].address - area.start;
    let { start, end } = area;
    while (end > area.end - BLOCK_BYTES + 1 && end > start + 1 && memory.u8[end - 1 + distance] === 0) end--;
    while (start < area.start + BLOCK_BYTES - 1 && start < end - 1 && memory.u8[start + distance] === 0) start++;
    return { start, end, footprint: undefined };
  }

  private touchLocal(instruction: Instruction, operand: Operand, pipe: number, area: Area): void {
    // `tensor(i)` may read or write. It counts as whichever gives fewer findings.
    const isWrite = operand.access !== 'read' && (operand.access !== 'reference' || this.hasAutoSync);
    const { reads, writes, latestEpochs } = this;
    const knownEpochs = this.order.clocks[pipe];
    for (let other = 0; other < PIPE_COUNT; other++) {
      if (latestEpochs[other] <= knownEpochs[other] || (other === pipe && this.runsInOrder[pipe])) continue;
      const knownEpoch = knownEpochs[other];
      if (!writes[other]?.mayHold(area, knownEpoch) && !(isWrite && reads[other]?.mayHold(area, knownEpoch))) continue;
      const clash =
        this.findLocal(writes[other], other, pipe, area) ??
        (isWrite ? this.findLocal(reads[other], other, pipe, area) : undefined);
      if (clash) this.resolveOnCore(instruction, operand, pipe, area, clash);
    }
    // Auto-sync puts a scalar access before whatever needs it, and that orders nothing else.
    if (pipe === SCALAR && this.hasAutoSync) return;
    const history = ((isWrite ? writes : reads)[pipe] ??= new PipeHistory());
    history.add(area, this.describe(instruction, operand, pipe, area));
    latestEpochs[pipe] = history.latestEpoch;
  }

  private findLocal(
    history: PipeHistory | undefined,
    other: number,
    pipe: number,
    area: Area,
  ): Range<MemoryAccess> | undefined {
    const knownEpoch = this.order.clocks[pipe][other];
    if (!history?.mayHold(area, knownEpoch)) return undefined;
    if (other !== pipe) return history.find(area, (earlier) => earlier.epoch > knownEpoch);
    if (this.runsInOrder[pipe]) return undefined;
    return history.find(area, (earlier) => earlier.epoch > knownEpoch && this.mayOverlap(earlier));
  }

  /** For an access of this core on the pipe that is now issuing. */
  private mayOverlap({ pipe, serial }: MemoryAccess): boolean {
    const distance = this.issuedCounts[pipe] - serial;
    return distance > 0 && distance <= OVERLAPPING_INSTRUCTIONS;
  }

  private touchGlobal(instruction: Instruction, operand: Operand, pipe: number, area: Area): void {
    const history = this.shared.historyOf(operand);
    const access = this.describe(instruction, operand, pipe, area);
    const isScalarWrite = pipe === SCALAR && access.kind === 'write';
    const clashes = history.mayConflict(area, access.kind) && this.checkGlobal(instruction, operand, access, area);
    if (isScalarWrite && !clashes) this.checkCacheLine(history, operand, access, area);
    history.add(area, access);
  }

  /** Returns whether the access clashes with another core's. */
  private checkGlobal(instruction: Instruction, operand: Operand, access: MemoryAccess, area: Area): boolean {
    const history = this.shared.historyOf(operand);
    const { pipe, kind } = access;
    const isUnordered = (earlier: MemoryAccess): boolean =>
      !this.order.follows(pipe, earlier.order, earlier.pipe, earlier.epoch) &&
      (earlier.order === this.order ? earlier.pipe !== pipe || this.mayOverlap(earlier) : !this.isPoll(earlier));
    let clash = history.findConflict(area, kind, isUnordered);
    for (; clash?.value.order === this.order; clash = history.findConflict(area, kind, isUnordered)) {
      this.resolveOnCore(instruction, operand, pipe, area, clash);
    }
    if (clash && this.isPoll(access)) this.hearFromAllCores();
    else if (clash) this.reporter.note(this.core, instruction, operand, access, clash);
    return clash !== undefined;
  }

  private checkCacheLine(history: GlobalHistory, operand: Operand, access: MemoryAccess, area: Area): void {
    const lines = (history.dirtyLines ??= new RangeMap());
    const start = area.start - (area.start % CACHE_LINE_BYTES);
    const end = roundUp(area.end, CACHE_LINE_BYTES);
    const earlier = lines.find(start, end, (other) => other.order !== this.order)?.value;
    if (earlier && !this.order.follows(SCALAR, earlier.order, SCALAR, earlier.epoch)) {
      this.reporter.reportSharedLine(operand, access, { start: area.start, end: area.end, value: earlier });
    }
    lines.set(start, end, access);
  }

  /** Adds the order that auto-sync inserts or that the finding asks for, so that one mistake gives one finding. */
  private resolveOnCore(
    instruction: Instruction,
    operand: Operand,
    pipe: number,
    area: Area,
    clash: Range<MemoryAccess>,
  ): void {
    const other = clash.value.pipe;
    const partner = pipe === SCALAR ? other : other === SCALAR ? pipe : undefined;
    const isInserted = this.hasAutoSync && (partner === VECTOR || partner === LOAD || partner === STORE);
    if (!isInserted) {
      this.reporter.note(this.core, instruction, operand, this.describe(instruction, operand, pipe, area), clash);
    }
    this.order.order(other, pipe);
  }

  private isPoll({ mayPoll, site }: MemoryAccess): boolean {
    return mayPoll && isInWaitingLoop(this.core.grid.launch.kernel.callable, site);
  }

  /** A core that polls may be waiting for anything that has happened so far. */
  private hearFromAllCores(): void {
    this.hasPolledUnseen = false;
    for (const other of this.core.grid.cores) {
      if (other !== this.core) this.order.receive(SCALAR, other.state(CoreWatch).order.sendFromAll());
    }
  }

  private describe({ api, bursts }: Instruction, operand: Operand, pipe: number, area: Area): MemoryAccess {
    const { order, core } = this;
    const { site } = core;
    const { access, argumentIndex, role } = operand;
    const kind = access === 'atomic' ? 'atomic' : access === 'read' || access === 'reference' ? 'read' : 'write';
    const epoch = order.epochs[pipe];
    const known = pipe === SCALAR ? this.scalarAccesses.get(site) : undefined;
    if (known?.epoch === epoch && known.kind === kind) return known;
    const isGlobalRead = kind === 'read' && operand.space === 'GM';
    const described: MemoryAccess = {
      order,
      coreName: core.name,
      pipe,
      epoch,
      serial: this.issuedCounts[pipe],
      kind,
      site,
      apiName: api.name,
      argumentIndex,
      role,
      lastBlockAddress: isGlobalRead && bursts && bursts.form !== 'bytes' ? area.end - BLOCK_BYTES : Infinity,
      mayPoll: isGlobalRead && !operand.type.isFloat && area.end - area.start <= MAX_POLLED_BYTES,
    };
    if (pipe === SCALAR) this.scalarAccesses.set(site, described);
    return described;
  }
}
