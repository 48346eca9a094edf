/** Carries what host code knows about a kernel's arguments over to the analysis of that kernel. */
import type { Value } from '../compiler/interpret/arithmetic';
import type { AbstractMemory } from '../compiler/interpret/memory';
import type { CallSite } from '../compiler/model/ir';
import type { Callable } from '../compiler/model/program';
import { scalarFormat, sizeOf } from '../compiler/model/types';

export interface Launch {
  readonly target: Callable;
  readonly blockCount: Value;
  /** A scalar, or the bytes of a class that is passed by value. */
  readonly arguments: readonly (Value | readonly Value[])[];
  readonly site: CallSite;
}

const MAX_ARGUMENT_BYTES = 4096;

/** Undefined when the launch tells nothing about its kernel. */
export function captureLaunch(
  memory: AbstractMemory,
  target: Callable,
  blockCount: Value,
  args: readonly Value[],
  site: CallSite,
): Launch | undefined {
  const captured = target.definition()?.parameters.map(({ type }, index) => {
    const value = args[index];
    const format = scalarFormat(type);
    if (format) return format === 'pointer' ? undefined : value;
    const sizeBytes = sizeOf(type);
    // The host's addresses mean nothing in the kernel's memory.
    if (typeof value !== 'number' || sizeBytes > MAX_ARGUMENT_BYTES) return undefined;
    if (memory.pointersIn(value, sizeBytes).length > 0) return undefined;
    return Array.from({ length: sizeBytes }, (_, offset) => memory.read(value + offset, 'u8'));
  });
  if (!captured || [blockCount, ...captured.flat()].every((value) => value === undefined)) return undefined;
  return { target, blockCount, arguments: captured, site };
}

export function restoreArguments(memory: AbstractMemory, args: Launch['arguments']): Value[] {
  return args.map((argument) => {
    if (typeof argument !== 'object') return argument;
    const address = memory.stack.allocate(argument.length);
    for (const [offset, byte] of argument.entries()) memory.write(address + offset, 'u8', byte);
    return address;
  });
}

export function isSameLaunch(first: Launch, second: Launch): boolean {
  return (
    first.target === second.target &&
    [first.blockCount, first.arguments].join() === [second.blockCount, second.arguments].join()
  );
}
