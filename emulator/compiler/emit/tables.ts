import type { Finding } from '../../finding';
import type { CallSite, Catchable } from '../model/ir';
import type { Callable } from '../model/program';
import type { Type } from '../model/types';
import type { StatementInfo } from './debug-info';
import type { Linker, Target } from './link';
import { NarrowingFlow } from './narrowing';

/** Function pointers are addresses this far apart, so that the low bits are free, as C++ code may assume. */
export const FUNCTION_STRIDE_BYTES = 4;

export interface ThrowInfo {
  readonly type: Type;
  readonly catchableAs: readonly Catchable[];
}

/** Numbers things as they are first mentioned. */
export class Table<Item> {
  readonly items: Item[] = [];
  private readonly indexes = new Map<Item, number>();

  indexOf(item: Item): number {
    let index = this.indexes.get(item);
    if (index === undefined) this.indexes.set(item, (index = this.items.push(item) - 1));
    return index;
  }
}

/** What generated code refers to by number, and what its functions share while they are emitted. */
export class ProgramTables {
  readonly sites = new Table<CallSite>();
  readonly traps = new Table<Finding>();
  readonly throws = new Table<ThrowInfo>();
  readonly typeNames = new Table<string>();
  readonly missing = new Table<Callable>();
  /** The functions that emitted code names. One that is only ever inlined is not among them. */
  readonly needed = new Table<Target>();
  readonly statements: StatementInfo[] = [];
  readonly strings = new Map<string, { readonly offsetBytes: number; readonly bytes: readonly number[] }>();
  readonly functionsOffsetBytes: number;
  /** Without a handler anywhere, an exception ends the run where it is thrown, and nothing needs unwinding. */
  readonly unwinds: boolean;
  readonly narrowing: NarrowingFlow;

  constructor(
    readonly linker: Linker,
    readonly isDebug: boolean,
  ) {
    this.functionsOffsetBytes = linker.reserve(linker.addressed.size * FUNCTION_STRIDE_BYTES, FUNCTION_STRIDE_BYTES);
    this.narrowing = new NarrowingFlow(linker);
    this.unwinds = linker.routines.some((routine) => routine.survey.catches);
  }

  nameOf(target: Target): string {
    this.needed.indexOf(target);
    return `f${target.id}`;
  }

  stringOffset(bytes: readonly number[]): number {
    const key = bytes.join();
    let entry = this.strings.get(key);
    if (!entry) this.strings.set(key, (entry = { offsetBytes: this.linker.reserve(bytes.length, 4), bytes }));
    return entry.offsetBytes;
  }

  functionOffset(callable: Callable): number {
    const index = this.linker.addressed.get(this.linker.targetOf(callable)) ?? 0;
    return this.functionsOffsetBytes + index * FUNCTION_STRIDE_BYTES;
  }
}
