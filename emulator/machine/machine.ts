import type { CallSite } from '../compiler/model/ir';
import type { Sources, Span } from '../compiler/source';
import { FindingList, type Finding, type RelatedLocation, type Severity } from '../finding';
import { message, type Message } from '../message';
import type { RuleSettings } from '../rules/settings';
import type { LoopThreads } from '../simd/parallel';
import { DEFAULT_CHIP, type Chip } from './chips';
import { describeDeadlock } from './deadlock';
import { EventKind, EventStream } from './events';
import type { Fiber, Task } from './fiber';
import type { HostInterface } from './host-interface';
import { Memory, OutOfMemory } from './memory';
import type { MemoryPool } from './memory-pool';
import { Process } from './process';
import { Scheduler } from './scheduler';
import { spanOf } from './sites';
import type { Value } from './values';

export interface MachineOptions {
  readonly host: HostInterface;
  /** Lets messages quote the user's own names for things. */
  readonly sources?: Sources;
  readonly chip?: Chip;
  readonly deviceCount?: number;
  /** How many times the program is started. */
  readonly processCount?: number;
  readonly serverCount?: number;
  /** The algorithm of the program's collectives. */
  readonly algorithm?: string;
  /** Makes one rank's collective call fail. Calls count from 1. */
  readonly failure?: { readonly rank: number; readonly call: number };
  /** False runs vector instructions by their reference, in TypeScript. */
  readonly usesSimd?: boolean;
  /** Share the work of large matrix products. */
  readonly threads?: LoopThreads;
  /** Shared by runs that follow each other. Each must be done with its machine before the next starts. */
  readonly memoryPool?: MemoryPool;
  /** False skips the checks of kernels, to measure what they cost. */
  readonly checksKernels?: boolean;
  /** A debugger may look at the machine between any two statements. */
  readonly isDebugged?: boolean;
  readonly autoSync?: boolean;
  /** A checker whose rules are off need not run. */
  readonly severities?: RuleSettings;
  readonly overflow?: 'saturate' | 'ieee';
}

/** A rule, or one of the findings that are not rules, such as `LIMIT`. */
export interface FindingKind {
  readonly id: string;
  readonly severity: Severity;
}

export interface FindingDetails {
  readonly severity?: Severity;
  /** The current site unless given. */
  readonly span?: Span;
  readonly related?: readonly RelatedLocation[];
}

export const LIMIT: FindingKind = { id: 'limit', severity: 'error' };
export const NOT_EMULATED: FindingKind = { id: 'not-emulated', severity: 'error' };

export type Outcome =
  /** Every fiber ran to its end. */
  | { readonly kind: 'finished' }
  | { readonly kind: 'exited'; readonly exitCode: number }
  | { readonly kind: 'failed'; readonly finding: Finding };

/** Unwinds to `Machine.run`. Generated code must neither catch it nor run destructors for it. */
export class RunEnded extends Error {
  constructor(readonly outcome: Outcome) {
    super('The run has ended.');
  }
}

/** Announced on the fiber at fault, while its stack is intact. `isNew` is false for a repeat. */
export const FINDING_REPORTED = new EventKind<{ readonly finding: Finding; readonly isNew: boolean }>();

const DEFAULT_DEVICE_COUNT = 8;

export class Machine {
  readonly memory: Memory;
  readonly events = new EventStream();
  readonly findings = new FindingList();
  readonly scheduler: Scheduler;
  readonly processes: readonly Process[];
  readonly host: HostInterface;
  readonly chip: Chip;
  readonly deviceCount: number;
  private readonly states = new Map<unknown, unknown>();

  constructor(readonly options: MachineOptions) {
    const { host, chip = DEFAULT_CHIP, processCount = 1 } = options;
    this.memory = new Memory(options.memoryPool?.take());
    this.memory.unwritten.isOn = options.checksKernels !== false;
    this.host = host;
    this.chip = chip;
    this.deviceCount = options.deviceCount ?? Math.max(DEFAULT_DEVICE_COUNT, processCount);
    const environment = Object.entries(host.environment());
    this.processes = Array.from({ length: processCount }, (_, rank) => new Process(rank, new Map(environment)));
    this.scheduler = new Scheduler(this.memory, this.events, this.processes[0]);
  }

  get fiber(): Fiber {
    return this.scheduler.current;
  }

  get process(): Process {
    return this.scheduler.current.process;
  }

  get site(): CallSite | undefined {
    return this.scheduler.current.site;
  }

  /** This machine's one instance of a subsystem's state, made on first use. Processes and fibers have the same. */
  state<State>(key: new (machine: Machine) => State): State {
    let state = this.states.get(key) as State | undefined;
    if (state === undefined) this.states.set(key, (state = new key(this)));
    return state;
  }

  /** Calls a C++ function pointer on the current fiber. */
  *call(functionAddress: number, values: readonly Value[]): Task<Value | undefined> {
    const target = this.process.functionAt(functionAddress);
    if (target) return yield* target.call(values);
    return this.fail({ id: 'out-of-bounds', severity: 'error' }, message`Calls a pointer that points to no function.`);
  }

  /** Reports a finding and goes on. */
  report(kind: FindingKind, text: Message, details?: FindingDetails): void {
    this.reportFinding(this.createFinding(kind, text, details));
  }

  reportFinding(finding: Finding): void {
    this.events.emit(FINDING_REPORTED, { finding, isNew: this.findings.add(finding) });
  }

  /** Reports a finding and ends the run. */
  fail(kind: FindingKind, text: Message, details?: FindingDetails): never {
    return this.failWith(this.createFinding(kind, text, details));
  }

  failWith(finding: Finding): never {
    this.reportFinding(finding);
    throw new RunEnded({ kind: 'failed', finding });
  }

  /** Ends the run at once, for every process. */
  exit(exitCode: number): never {
    throw new RunEnded({ kind: 'exited', exitCode });
  }

  /** Runs the fibers that have been spawned, until they finish, deadlock, or one of them ends the run. */
  run(): Outcome {
    let finding: Finding;
    try {
      const stuck = this.scheduler.run();
      if (stuck.length === 0) return { kind: 'finished' };
      finding = describeDeadlock(stuck);
    } catch (error) {
      if (error instanceof RunEnded) return error.outcome;
      if (!(error instanceof OutOfMemory)) throw error;
      const text = message`Cannot allocate ${error.sizeBytes} more bytes: the host and all devices share 4 GiB in Belay. Try a smaller size.`;
      finding = this.createFinding(LIMIT, text);
    }
    this.reportFinding(finding);
    return { kind: 'failed', finding };
  }

  private createFinding(kind: FindingKind, text: Message, details: FindingDetails = {}): Finding {
    const { severity = kind.severity, span = spanOf(this.site), related } = details;
    return { rule: kind.id, severity, message: text, span, related };
  }
}
