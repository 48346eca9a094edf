/** What a debug build says about the user's code. It is complete before anything runs. */
import type { Callable, Variable } from '../model/program';
import type { Span } from '../source';

export interface DebugInfo {
  /** Indexed by id. Each instantiation of a template has statements of its own. */
  readonly statements: readonly StatementInfo[];
  /** The user's static variables, static locals included. */
  readonly statics: readonly StaticInfo[];
}

export interface StatementInfo {
  readonly id: number;
  /** `loop` is the test or the step of a loop; `exit` is the closing brace, before a function's destructors run. */
  readonly kind: 'statement' | 'loop' | 'exit';
  readonly span: Span;
  readonly function: Callable;
  /** The named parameters and locals in scope, outermost first, so a later one hides an earlier namesake. */
  readonly locals: readonly LocalInfo[];
}

export interface LocalInfo {
  readonly variable: Variable;
  readonly isParameter: boolean;
  /** From the frame's address; for a static local, from the start of the process's statics. */
  readonly offsetBytes: number;
  /** The slot holds the variable's address, as it does for a class passed by value. */
  readonly isIndirect: boolean;
}

export interface StaticInfo {
  readonly variable: Variable;
  /** From the start of the process's statics. */
  readonly offsetBytes: number;
}
