import type { Task } from './fiber';
import type { Machine } from './machine';
import type { Value } from './values';

/**
 * The body of an `extern "C"` function that our headers declare. It takes the machine and then the C arguments; a
 * class passed by value arrives as its address. One that can block must be a generator function.
 */
export type Native = (machine: Machine, ...values: never[]) => Value | void | Task<Value | void>;

/** Natives by their C names. */
export type NativeTable = Readonly<Record<string, Native>>;

/** Spreading hundreds of names into one literal takes V8 milliseconds, at every start. */
export function joinNatives(...tables: NativeTable[]): NativeTable {
  return Object.assign(Object.create(null), ...tables) as NativeTable;
}

export function canBlock(native: Native): boolean {
  return Object.prototype.toString.call(native) === '[object GeneratorFunction]';
}
