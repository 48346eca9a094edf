import type { Expr } from '../model/ir';
import type { Variable } from '../model/program';
import { alignOf, scalarFormat, sizeOf, type BitRange, type Type } from '../model/types';
import type { Span } from '../source';
import { isRepeatable, type Code } from './code';
import type { Routine } from './link';
import type { ProgramTables } from './tables';

export interface Address {
  readonly base: Code;
  readonly offsetBytes: number;
}

export interface MemoryLocation extends Address {
  readonly kind: 'memory';
  readonly bits?: BitRange;
  /** The user's dereference that led here, when the address has yet to be checked. */
  readonly unchecked?: Extract<Expr, { kind: 'deref' }>;
}

export type Location = MemoryLocation | { readonly kind: 'register'; readonly name: Code };

/** Something to run when a scope or a full expression ends. Its flag is set while it is due. */
export interface Cleanup {
  readonly flag: Code;
  readonly code: Code;
}

/** The locals of the function being emitted, or of one that is being inlined into it. */
export interface Activation {
  readonly routine: Routine;
  readonly locations: Map<Variable, Location>;
  readonly caller: Activation | undefined;
}

/** The state of one JavaScript function while it is emitted. `sp` is its caller's frame and `fp` its own. */
export class Frame {
  activation: Activation;
  sizeBytes = 0;
  alignBytes = 16;
  loopDepth = 0;
  /** These count what has been emitted, so that comparing them tells whether an operand has such effects. */
  callCount = 0;
  storeCount = 0;
  /** What `current` stands for, in the innermost `update`. */
  currentValue: Code = '';
  /** Operands that have been evaluated ahead of their place. */
  readonly precomputed = new Map<Expr, Code>();
  /** Those of the innermost full expression. */
  temporaries: Cleanup[] = [];
  /** Those that an exception must run before it leaves the innermost `try` block, or else the function. */
  unwinding: Cleanup[] = [];
  private readonly variables: Code[] = [];
  private scratch = { prefix: 't', usedCount: 0, peakCount: 0 };

  constructor(
    readonly tables: ProgramTables,
    readonly routine: Routine,
  ) {
    this.activation = { routine, locations: new Map(), caller: undefined };
  }

  get isUserCode(): boolean {
    return this.activation.routine.definition.isUserCode;
  }

  get effectCount(): number {
    return this.callCount + this.storeCount;
  }

  declarations(): Code {
    const names = [...this.variables.map((name) => `${name}=0`), ...this.scratchNames()];
    return names.length > 0 ? `var ${names.join(',')};\n` : '';
  }

  newVariable(): Code {
    const name = `v${this.variables.length}`;
    this.variables.push(name);
    return name;
  }

  /** A variable that lasts until the next statement. */
  newScratch(): Code {
    const { scratch } = this;
    scratch.peakCount = Math.max(scratch.peakCount, scratch.usedCount + 1);
    return `${scratch.prefix}${scratch.usedCount++}`;
  }

  releaseScratch(): void {
    this.scratch.usedCount = 0;
  }

  /** Emits the body of a nested function, with scratch variables of its own so that it captures none. */
  nested(emit: () => Code): Code {
    const outer = this.scratch;
    this.scratch = { prefix: `${outer.prefix}t`, usedCount: 0, peakCount: 0 };
    const body = emit();
    const names = this.scratchNames();
    this.scratch = outer;
    return names.length > 0 ? `var ${names.join(',')};${body}` : body;
  }

  /** Makes a value usable more than once, adding its evaluation to `setup` unless it is trivial. */
  hold(code: Code, setup: Code[]): Code {
    return isRepeatable(code) ? code : this.snapshot(code, setup);
  }

  /** Like `hold`, for a value that must not change if a variable does. */
  snapshot(code: Code, setup: Code[]): Code {
    const name = this.newScratch();
    setup.push(`(${name}=${code})`);
    return name;
  }

  allocate(type: Type, alignBytes = alignOf(type)): MemoryLocation {
    return this.allocateBytes(sizeOf(type), alignBytes);
  }

  allocateBytes(sizeBytes: number, alignBytes: number): MemoryLocation {
    const offsetBytes = Math.ceil(this.sizeBytes / alignBytes) * alignBytes;
    this.sizeBytes = offsetBytes + sizeBytes;
    this.alignBytes = Math.max(this.alignBytes, alignBytes);
    return { kind: 'memory', base: 'fp', offsetBytes };
  }

  needsMemory(variable: Variable, { routine } = this.activation): boolean {
    const isWatched = this.tables.isDebug && routine.definition.isUserCode && variable.name !== '';
    return isWatched || scalarFormat(variable.type) === undefined || routine.survey.escaping.has(variable);
  }

  locationOfLocal(variable: Variable): Location {
    const { locations, caller } = this.activation;
    if (variable === this.routine.definition.result) return { kind: 'memory', base: 'result', offsetBytes: 0 };
    let location = locations.get(variable);
    if (!location) {
      location = this.needsMemory(variable)
        ? this.allocate(variable.type, variable.alignBytes)
        : { kind: 'register', name: caller ? this.newScratch() : this.newVariable() };
      locations.set(variable, location);
    }
    return location;
  }

  addCleanup(code: Code): Cleanup {
    const cleanup = { flag: this.newVariable(), code };
    this.unwinding.push(cleanup);
    return cleanup;
  }

  /** The number by which a fault at `span` is located, or -1 for the user's latest call into Belay's headers. */
  faultSite(span: Span): number {
    return this.isUserCode ? this.tables.sites.indexOf({ span, arguments: [] }) : -1;
  }

  private scratchNames(): Code[] {
    return Array.from({ length: this.scratch.peakCount }, (_, index) => `${this.scratch.prefix}${index}`);
  }
}

/** Runs those cleanups that are due, last first. */
export function runDueCleanups(cleanups: readonly Cleanup[]): Code[] {
  return cleanups.toReversed().map(({ flag, code }) => `(${flag}&&(${flag}=0,${code}))`);
}
