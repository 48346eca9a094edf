/**
 * A static twin stands in for a native while code is checked rather than run. It sees the same arguments and the same
 * memory layout, except that any scalar may be unknown, so one decoder can serve both. A native without a twin returns
 * an unknown value and forgets what its non-const pointer arguments point to.
 */
import type { PathVariable } from '../compiler/interpret/interpreter';
import type { CallSite } from '../compiler/model/ir';
import type { Callable } from '../compiler/model/program';
import type { ScalarFormat } from '../compiler/model/types';
import type { Span } from '../compiler/source';
import type { ReportFinding } from '../finding';
import type { Instruction, Reservation } from '../instructions/instruction';
import type { Chip } from '../machine/chips';

export type { PathVariable };

/** As natives see it (a 64-bit integer is an `Int64`), or undefined when unknown. */
export type StaticValue = number | bigint | undefined;

export type StaticTwin = (call: StaticCall) => StaticValue;

/** By the native's name. */
export type StaticTwins = Readonly<Partial<Record<string, StaticTwin>>>;

export interface StaticCall {
  readonly arguments: readonly StaticValue[];
  readonly memory: StaticMemory;
  /** The function at which this pass through the code began. */
  readonly entry: Callable;
  /** The innermost call written in the user's code. */
  readonly site: CallSite;
  /** The user's calls that led to `site`, innermost first. */
  readonly callers: readonly CallSite[];
  /** False under a branch or in a loop whose condition is unknown. */
  readonly isCertain: boolean;
  /** How many unknown conditions stand between the entry point and here. */
  readonly doubt: number;
  /** The branches with unknown conditions that the call lies within. Loops and early returns do not count. */
  readonly branchDepth: number;
  readonly chip: Chip;
  readonly hasAutoSync: boolean;
  /** Findings made before a loop's values have settled are dropped, so a twin reports whatever it sees. */
  readonly report: ReportFinding;
  /** Set while a loop is tried for more iterations because a variable `drifts`. Only this can report then. */
  readonly reportAhead: ReportFinding | undefined;
  /** Hands over what the twin decoded, for the editor to show. The record must not change afterwards. */
  observe(record: Instruction | Reservation): void;
  /** The user's functions that are under way, innermost first. */
  activeFunctions(): readonly Callable[];
  /** Forgets what the non-const pointer arguments point to, as happens for a native without a twin. */
  forgetOutputs(): void;
  /** The source text, for a message to name things by. */
  textOf(span: Span): string;
  get<T>(variable: PathVariable<T>): T;
  set<T>(variable: PathVariable<T>, value: T): void;
}

/**
 * C++ objects have numeric addresses from 2^40 up. Everything below is free for twins to hand out, as buffer addresses
 * for instance: pointer arithmetic works there, reads are unknown and writes are ignored.
 */
export interface StaticMemory {
  read(address: StaticValue, format: ScalarFormat): StaticValue;
  write(address: StaticValue, format: ScalarFormat, value: StaticValue): void;
  /** Without a size, forgets up to the end of the object. */
  forget(address: StaticValue, sizeBytes?: number): void;
}

/** The number of blocks that the kernel was launched with, where host code shows it. */
export const LAUNCHED_BLOCK_COUNT: PathVariable<StaticValue> = { initial: undefined, unknown: undefined };

/** Twins under these names run when a kernel's analysis starts and ends, with the kernel's name as their site. */
export const KERNEL_START = '<kernel start>';
export const KERNEL_END = '<kernel end>';
/** Runs in host code, with the arguments of a kernel that it launches. */
export const KERNEL_LAUNCH = '<kernel launch>';
