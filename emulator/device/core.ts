import type { CallSite } from '../compiler/model/ir';
import type { ScalarFormat } from '../compiler/model/types';
import type { Finding } from '../finding';
import { GLOBAL_TENSOR, LOCAL_TENSOR, type DecodeContext } from '../instructions/decode/context';
import { capacityBytesOf, POSITIONS, spaceOf, SPACES, type Pipe, type Space } from '../instructions/hardware';
import type { Known, Operand } from '../instructions/instruction';
import { INITIAL_REGISTERS, type Registers } from '../instructions/registers';
import type { Chip } from '../machine/chips';
import { GLOBAL_ACCESS, type GlobalAccess } from '../machine/compiled';
import type { Channel } from '../machine/events';
import type { Fiber } from '../machine/fiber';
import { RunEnded, type FindingDetails, type FindingKind, type Machine } from '../machine/machine';
import { FIRST_ADDRESS, GUARD_BYTES, type Allocation, type Memory, type Unwritten } from '../machine/memory';
import { OverflowMode } from '../machine/overflow-mode';
import { spanOf } from '../machine/sites';
import { message, type Message } from '../message';
import type { Int64 } from '../numbers/int64';
import { argumentTextAt } from '../rules/instruction-rules';
import type { LocalBuffer, PipeState } from './buffers';
import { readElement } from './elements';
import { INSTRUCTION_ISSUED, Signal, type InstructionIssued, type OrderObserver } from './events';
import { Kernels } from './fast/kernels';
import { Flags } from './flags';
import type { Grid } from './grid';
import { RecentCalls } from './recent-calls';
import type { ScalarWindows } from './scalar-windows';

/** `unified` is a core of a chip that does not split them. */
export type CoreKind = 'vector' | 'cube' | 'unified';

/** Buffers that overflow a memory are given room up to this size, so that the run can go on after the finding. */
const MAX_OVERFLOWN_BYTES = 16 << 20;
const WRONG_SIDE: FindingKind = { id: 'type', severity: 'error' };

/** One core during one launch. */
export class Core implements DecodeContext {
  readonly machine: Machine;
  readonly memory: Memory;
  readonly chip: Chip;
  readonly isRunning = true;
  readonly name: string;
  readonly issued: Channel<InstructionIssued>;
  readonly globalAccesses: Channel<GlobalAccess>;
  readonly kernels: Kernels;
  readonly isChecked: boolean;
  readonly scalarWindows: ScalarWindows;
  readonly flags: Flags = new Flags(this);
  readonly recentCalls: RecentCalls = new RecentCalls(this);
  /** By handle. Handle 0 is a tensor that was placed by its address. */
  readonly buffers: (LocalBuffer | undefined)[] = [undefined];
  /** The live TPipes; the last is the current one. */
  readonly pipes: PipeState[] = [];
  registers: Registers = INITIAL_REGISTERS;
  /** Whether half results are clamped. Undefined leaves it to the chip. */
  saturates: boolean | undefined;
  /** It has the cube core of its block multiply for it, and fill L1. */
  isMatmulClient = false;
  fiber: Fiber | undefined;
  orderObserver: OrderObserver | undefined = undefined;
  findingCount = 0;
  /** Unwritten data that GetValue has read. It is reported unless a SetValue comes next and carries it on. */
  taken: { readonly value: Unwritten; report(): void } | undefined = undefined;
  private readonly spaceByPosition: readonly Space[];
  /** In the order of `SPACES`. Each is made on first use. */
  private readonly memories: (Allocation | undefined)[] = SPACES.map(() => undefined);
  private readonly states = new Map<unknown, unknown>();
  private readonly releaseListeners: (() => void)[] = [];
  private latestFinding: Finding | undefined;

  constructor(
    readonly grid: Grid,
    readonly kind: CoreKind,
    readonly blockIndex: number,
    readonly subBlockIndex: number,
    /** What `GetBlockIdx` returns. */
    readonly index: number,
    makeWindows: (core: Core) => ScalarWindows,
  ) {
    const { machine } = grid;
    this.machine = machine;
    this.memory = machine.memory;
    this.chip = machine.chip;
    this.name = `${kind === 'vector' ? 'AIV' : kind === 'cube' ? 'AIC' : 'core'} ${index}`;
    this.issued = machine.events.channel(INSTRUCTION_ISSUED);
    this.globalAccesses = machine.events.channel(GLOBAL_ACCESS);
    this.isChecked = machine.options.checksKernels !== false;
    this.scalarWindows = makeWindows(this);
    this.kernels = machine.state(Kernels);
    this.saturates = machine.state(OverflowMode).saturates;
    this.spaceByPosition = POSITIONS.map((position) => spaceOf(position, machine.chip));
  }

  get site(): CallSite | undefined {
    return this.machine.scheduler.current.site;
  }

  /** This core's one instance of some registers or other state, made on first use. */
  state<State>(key: new (core: Core) => State): State {
    let state = this.states.get(key) as State | undefined;
    if (state === undefined) this.states.set(key, (state = new key(this)));
    return state;
  }

  spaceOfPosition(position: number): Space {
    return this.spaceByPosition[position] ?? 'UB';
  }

  /** Where an on-chip memory starts in the machine's. */
  baseOf(space: Space): number {
    return this.memoryOf(space).address;
  }

  /** The on-chip memory of this core that holds an address. */
  spaceAt(address: number): Space | undefined {
    const allocation = this.memory.find(address);
    return allocation && SPACES[this.memories.indexOf(allocation)];
  }

  memoryOf(space: Space): Allocation {
    const index = space === 'UB' ? 1 : SPACES.indexOf(space);
    return (this.memories[index] ??= this.allocate(capacityBytesOf(space, this.chip)));
  }

  /** For observers, which must not change the machine. */
  existingMemoryOf(space: Space): Allocation | undefined {
    return this.memories[SPACES.indexOf(space)];
  }

  /** Makes an on-chip memory larger than the chip's. */
  makeRoom(space: Space, sizeBytes: number): void {
    const old = this.memoryOf(space);
    if (sizeBytes <= old.sizeBytes || sizeBytes > MAX_OVERFLOWN_BYTES) return;
    const larger = this.allocate(Math.min(2 * sizeBytes, MAX_OVERFLOWN_BYTES));
    this.memory.u8.copyWithin(larger.address, old.address, old.address + old.sizeBytes);
    this.memory.unwritten.copy(larger.address, old.address, old.sizeBytes);
    this.memory.free(old);
    this.memories[SPACES.indexOf(space)] = larger;
  }

  onRelease(listener: () => void): void {
    this.releaseListeners.push(listener);
  }

  endScalarWork(): void {
    const { scalarWindows, taken } = this;
    if (scalarWindows.open.length > 0) scalarWindows.closeAll();
    this.taken = undefined;
    taken?.report();
  }

  release(): void {
    this.recentCalls.forget();
    for (const listener of this.releaseListeners) listener();
    for (const allocation of this.memories) if (allocation) this.memory.free(allocation);
  }

  read(address: Known, format: ScalarFormat): Known<Int64> {
    return address === undefined ? undefined : readElement(this.memory, address, format);
  }

  locate(operand: Operand, tensor: Known, isGlobal: boolean): void {
    if (tensor === undefined) return;
    const { view } = this.memory;
    if (isGlobal) return this.locateGlobal(operand, this.memory.readPointer(tensor + GLOBAL_TENSOR.address));
    const space = this.spaceOfPosition(view.getUint8(tensor + LOCAL_TENSOR.position));
    if (space === 'GM') {
      operand.space = 'none';
      return;
    }
    this.locateLocal(operand, space, view.getInt32(tensor + LOCAL_TENSOR.offset, true));
    operand.endBytes = view.getUint32(tensor + LOCAL_TENSOR.end, true) || operand.endBytes;
    operand.handle = view.getUint32(tensor + LOCAL_TENSOR.handle, true);
    operand.buffer = this.buffers[operand.handle];
  }

  locateLocal(operand: Operand, space: Space, offsetBytes: number): void {
    const { address, sizeBytes } = this.memoryOf(space);
    operand.space = space;
    operand.offsetBytes = offsetBytes;
    operand.endBytes = sizeBytes;
    operand.handle = 0;
    operand.address = address + offsetBytes;
    operand.safeBytes = offsetBytes < 0 ? 0 : sizeBytes - offsetBytes;
  }

  locateGlobal(operand: Operand, address: number): void {
    const allocation = this.memory.find(address);
    operand.space = 'GM';
    if (!allocation) {
      operand.fault = address < FIRST_ADDRESS ? 'null' : 'wild';
      return;
    }
    const { kind, sizeBytes, isFreed } = allocation;
    operand.address = address;
    operand.offsetBytes = address - allocation.address;
    operand.endBytes = sizeBytes;
    operand.safeBytes = sizeBytes + (kind === 'global' ? GUARD_BYTES : 0) - operand.offsetBytes;
    // A kernel's own constant tables are static, and lie in GM on a device.
    operand.fault = kind !== 'global' && kind !== 'static' ? 'host' : isFreed ? 'freed' : undefined;
  }

  argumentText(apiName: string, argumentIndex: number): string | undefined {
    const { sources } = this.machine.options;
    return sources && argumentTextAt(this.site, (span) => sources.textOf(span), apiName, argumentIndex);
  }

  report(kind: FindingKind, text: Message, details: FindingDetails = {}): void {
    const { severity = kind.severity, span = spanOf(this.site), related } = details;
    const named = message`${text} (${this.fiber?.label ?? this.name})`;
    this.latestFinding = { rule: kind.id, severity, message: named, span, related };
    this.findingCount++;
    this.machine.reportFinding(this.latestFinding);
  }

  /** Ends the run on the finding just reported, where a device would hang. */
  stop(): never {
    const finding = this.latestFinding;
    throw finding ? new RunEnded({ kind: 'failed', finding }) : new Error('A core has stopped with no finding.');
  }

  send(pipe: Pipe | 'ALL', signal = new Signal()): Signal {
    this.orderObserver?.send(pipe, signal);
    return signal;
  }

  receive(pipe: Pipe | 'ALL', signal: Signal): void {
    this.orderObserver?.receive(pipe, signal);
  }

  order(from: Pipe | 'ALL', to: Pipe | 'ALL' = from): void {
    this.orderObserver?.orderPipes(from, to);
  }

  private allocate(sizeBytes: number): Allocation {
    return this.memory.allocate(sizeBytes, 'onChip', { device: this.fiber?.device });
  }
}

/** Every native of the device starts here, but for scalar accesses. */
export function coreOf(machine: Machine): Core {
  const core = currentCore(machine);
  core.endScalarWork();
  return core;
}

export function currentCore(machine: Machine): Core {
  return (
    machine.fiber.core ??
    machine.fail(
      WRONG_SIDE,
      message`This call works only in a kernel, but host code makes it. Launch the kernel with <<<...>>>.`,
    )
  );
}
