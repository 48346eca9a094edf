/** What the checker makes of a translation unit. The emitter, the interpreter and the debugger read nothing else. */
import type { Span } from '../source';
import type { Block, Expr } from './ir';
import type { Type } from './types';

export interface CheckedUnit {
  /** Functions that user code defines outside templates, and explicit instantiations. */
  readonly functions: readonly Callable[];
  /** Variables that user code defines at namespace scope, in order. Others are found through the code that uses them. */
  readonly globals: readonly Variable[];
  /** Instantiations of user templates join this list as their bodies are checked. */
  readonly kernels: readonly Callable[];
}

export interface Callable {
  readonly kind: 'callable';
  readonly name: string;
  /** For people: `KernelAdd<half>::Compute`. */
  readonly qualifiedName: string;
  /**
   * Joins a function without a body to its definition in another unit, or else to a native. It is the bare name for
   * `extern "C"` and `main`. Undefined for static and inline functions and instantiations, which each unit keeps apart.
   */
  readonly linkName: string | undefined;
  /** The name in the definition, or else in the first declaration. */
  readonly span: Span;
  /** As passed: `this` first, as a pointer; last for `...`, a pointer to the extra arguments in 8-byte slots. */
  readonly parameterTypes: readonly Type[];
  /** `void` for constructors. A class is built at an address that the caller gives. */
  readonly returnType: Type;
  /** `kernel` is `__global__`; `device` is any other `__aicore__` function. */
  readonly side: 'host' | 'device' | 'kernel';
  readonly isConstexpr: boolean;
  readonly isInline: boolean;
  /** Attribute names with their integer arguments: `vector`, `cube`, `mix` -> [1, 2]. */
  readonly attributes: ReadonlyMap<string, readonly number[]>;
  /** Checks the body on the first call, which may report findings. Undefined when this unit has none. */
  definition(): Definition | undefined;
}

export interface Definition {
  /** One for each of `parameterTypes`. A class parameter lives in the caller's temporary, and arrives as its address. */
  readonly parameters: readonly Variable[];
  readonly body: Block;
  /** The local that every `return` copies, and that may so be built in the result's place. */
  readonly result?: Variable;
  /** False for Belay's headers and for members that the compiler writes: the debugger never stops in those. */
  readonly isUserCode: boolean;
}

export interface Variable {
  readonly kind: 'variable';
  /** Empty for what the compiler introduces; the debugger hides those. */
  readonly name: string;
  readonly qualifiedName: string;
  /** A reference variable holds a pointer. */
  readonly type: Type;
  readonly span: Span;
  readonly storage: 'local' | 'static' | 'thread';
  readonly alignBytes: number;
  /** Static variables of any unit with one link name are one object, and the first with an initializer defines it. */
  readonly linkName: string | undefined;
  /** Constexpr or const: it keeps the value of its initializer, which may or may not be a constant. */
  readonly isImmutable: boolean;
  /**
   * When a static variable gets its value. `early` needs only constants and addresses, and precedes all `startup`
   * ones; of those, Belay's headers go first. `declaration` is a static local, set when its `declare` first runs.
   */
  readonly initializedAt: 'early' | 'startup' | 'declaration';
  /** A prvalue of `type`. Undefined for parameters, temporaries and `extern` declarations. Static storage starts as zeros. */
  initializer(): Expr | undefined;
  /** Destroys a static variable at exit. */
  finalizer(): Expr | undefined;
}
