/**
 * Checked code. Overloads, templates, conversions, references, inheritance and virtual calls are all spelt out, so
 * that what is left is close to C. An expression is one of three things:
 *
 * - a place (`lvalue`, `xvalue`): it yields an address;
 * - a scalar or `void` prvalue: it yields a value, or nothing;
 * - a class or array prvalue: it builds an object at the destination that its parent gives it. When the result is
 *   not wanted, the checker wraps it in a `temporary`.
 *
 * Operands are evaluated from left to right, except that `assign` follows C++17: value, then target.
 */
import type { Finding } from '../../finding';
import type { Span } from '../source';
import type { Callable, Variable } from './program';
import type { BitRange, Type } from './types';

export type Category = 'lvalue' | 'xvalue' | 'prvalue';

export type Expr = { readonly type: Type; readonly category: Category; readonly span: Span } & Operation;

export type Operation = Place | Scalar | Builder | Effect | Call | Compound;

type Place =
  /** The variable's own storage, so a reference variable is read as `deref(load(variable))`. */
  | { readonly kind: 'variable'; readonly variable: Variable }
  /** Static bytes, terminator included. */
  | { readonly kind: 'string'; readonly bytes: readonly number[] }
  /** `isWritten` marks the user's own `*p`, `p[i]` and `p->x`, as opposed to following a reference. */
  | { readonly kind: 'deref'; readonly pointer: Expr; readonly isWritten?: boolean }
  /** A field or base class of the place `base`. */
  | { readonly kind: 'field'; readonly base: Expr; readonly offsetBytes: number; readonly bits?: BitRange }
  /** Initialises a local `variable` of its own; `cleanup` runs at the end of the enclosing `fullExpression`, if this was reached. */
  | { readonly kind: 'temporary'; readonly variable: Variable; readonly value: Expr; readonly cleanup?: Expr }
  /** Stores a scalar, or builds a trivially copied class over the target. Yields the target. */
  | { readonly kind: 'assign'; readonly target: Expr; readonly value: Expr }
  /**
   * `+=`, `++` and the like: stores `value`, in which `current` is the target's old value. The target is evaluated
   * once. Yields the target, or as a prvalue the old value.
   */
  | { readonly kind: 'update'; readonly target: Expr; readonly value: Expr };

export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';

type Scalar =
  /** Of any integer, enum or pointer type, and within its range. */
  | { readonly kind: 'integer'; readonly value: bigint }
  /** Already rounded to its type. */
  | { readonly kind: 'real'; readonly value: number }
  | { readonly kind: 'functionAddress'; readonly target: Callable }
  | { readonly kind: 'addressOf'; readonly place: Expr }
  | { readonly kind: 'load'; readonly place: Expr }
  | { readonly kind: 'current' }
  /** Between any two scalar formats; to `bool` it tests for zero; to `void` it discards a place or a scalar. */
  | { readonly kind: 'convert'; readonly operand: Expr; readonly isExplicit?: boolean }
  | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Expr }
  /** Both operands have the result's type, which is a float or at least `int`; only a shift's count may differ. */
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Expr; readonly right: Expr }
  /** Both operands have one format. */
  | { readonly kind: 'compare'; readonly operator: ComparisonOperator; readonly left: Expr; readonly right: Expr }
  | { readonly kind: 'logical'; readonly operator: '&&' | '||'; readonly left: Expr; readonly right: Expr }
  /** `pointer + index * strideBytes`. The index has any integer type; the stride is negative for a subtraction. */
  | { readonly kind: 'pointerAdd'; readonly pointer: Expr; readonly index: Expr; readonly strideBytes: number }
  | { readonly kind: 'pointerDifference'; readonly left: Expr; readonly right: Expr; readonly strideBytes: number };

type Builder =
  /** Leaves the destination as it is. Of any type, scalars included. */
  | { readonly kind: 'uninitialized' }
  /** Copies `sizeOf(type)` bytes from a place. */
  | { readonly kind: 'copy'; readonly source: Expr }
  /** Calls a constructor with the destination before `arguments`. */
  | {
      readonly kind: 'construct';
      readonly target: Callable;
      readonly arguments: readonly Expr[];
      readonly site: CallSite;
    }
  /** Optionally clears the destination, then initialises its parts in order. The local `self` first gets its address. */
  | { readonly kind: 'aggregate'; readonly clears: boolean; readonly parts: readonly Part[]; readonly self?: Variable }
  /** Initialises `count` elements of `element.type` in a row, evaluating `element` for each. */
  | { readonly kind: 'repeat'; readonly count: Expr; readonly element: Expr };

export interface Part {
  readonly offsetBytes: number;
  readonly bits?: BitRange;
  /** A prvalue. */
  readonly value: Expr;
}

type Effect =
  /** Builds or stores the prvalue `value` at a place. */
  | { readonly kind: 'initialize'; readonly target: Expr; readonly value: Expr }
  /** Calls `destructor` on `count` objects in a row from the pointer `first`, last one first. */
  | {
      readonly kind: 'destroyEach';
      readonly first: Expr;
      readonly count: Expr;
      readonly strideBytes: number;
      readonly destructor: Callable;
    }
  /** Builds `value` in storage of its own and throws it. */
  | {
      readonly kind: 'throw';
      readonly value: Expr;
      readonly catchableAs: readonly Catchable[];
      readonly destructor?: Callable;
    }
  | { readonly kind: 'rethrow' };

/** The thrown type itself comes first, then its bases. */
export interface Catchable {
  readonly typeName: string;
  readonly offsetBytes: number;
}

/**
 * Arguments match `parameterTypes` and are all scalar prvalues: a reference or a class is passed as a pointer. A call
 * is a prvalue; one that returns a reference has a pointer type, under a `deref`.
 */
type Call =
  | { readonly kind: 'call'; readonly target: Callable; readonly arguments: readonly Expr[]; readonly site: CallSite }
  | {
      readonly kind: 'indirectCall';
      readonly pointer: Expr;
      readonly arguments: readonly Expr[];
      readonly site: CallSite;
    }
  /** `kernel<<<blockCount, _, stream>>>(...)`. It yields a `uint32_t` status. Class arguments must be copied at once. */
  | {
      readonly kind: 'launch';
      readonly target: Callable;
      readonly blockCount: Expr;
      readonly stream: Expr;
      readonly arguments: readonly Expr[];
      readonly site: CallSite;
    };

/** A call as it was written, for findings and views to name things by. */
export interface CallSite {
  readonly span: Span;
  /** The object of a member call. */
  readonly object?: Span;
  readonly arguments: readonly Span[];
}

/** These have the category of their last operands, and pass a destination on to them. */
type Compound =
  /** An arm may also be a `throw`. */
  | { readonly kind: 'conditional'; readonly condition: Expr; readonly whenTrue: Expr; readonly whenFalse: Expr }
  | { readonly kind: 'comma'; readonly left: Expr; readonly right: Expr }
  /** Sets a scalar local, then evaluates `body`. */
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Expr; readonly body: Expr }
  /** Present only around temporaries that have a cleanup; those run after `body`, last first. */
  | { readonly kind: 'fullExpression'; readonly body: Expr };

export interface Block {
  readonly kind: 'block';
  readonly span: Span;
  readonly statements: readonly Stmt[];
}

export type Stmt = { readonly span: Span } & (
  | Block
  | { readonly kind: 'evaluate'; readonly expression: Expr }
  /** Gives the variable its `initializer()`. For a static local this happens once, and only if `initializedAt` says so. */
  | { readonly kind: 'declare'; readonly variable: Variable }
  /** Runs `action` when the enclosing block is left in any way, or only by an exception, last deferred first. */
  | { readonly kind: 'defer'; readonly action: Expr; readonly isOnlyOnThrow?: boolean }
  | { readonly kind: 'if'; readonly condition: Expr; readonly then: Block; readonly otherwise?: Block }
  /** `continue` goes to `step`, and then to the test. */
  | {
      readonly kind: 'loop';
      readonly condition?: Expr;
      readonly step?: Expr;
      readonly body: Block;
      readonly testsFirst: boolean;
    }
  /** Sections fall through, and share one scope that has no `defer` of its own. */
  | { readonly kind: 'switch'; readonly value: Expr; readonly sections: readonly SwitchSection[] }
  | { readonly kind: 'break' | 'continue' }
  /** A `goto` names a label of its own block or of an enclosing one. */
  | { readonly kind: 'label' | 'goto'; readonly label: string }
  /** A prvalue of the return type; a pointer when that is a reference. It may be `void`. */
  | { readonly kind: 'return'; readonly value?: Expr }
  | { readonly kind: 'try'; readonly body: Block; readonly handlers: readonly CatchClause[] }
  /** Code that could not be checked. A run that reaches it ends with this finding. */
  | { readonly kind: 'trap'; readonly finding: Finding }
);

export interface SwitchSection {
  readonly values: readonly bigint[];
  readonly isDefault: boolean;
  readonly statements: readonly Stmt[];
}

export interface CatchClause {
  /** Undefined catches everything. */
  readonly typeName?: string;
  /** A local pointer that gets the address of the caught object. */
  readonly caught?: Variable;
  readonly body: Block;
}
