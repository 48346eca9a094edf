import type { Task } from '../machine/fiber';
import { NOT_EMULATED, type Machine } from '../machine/machine';
import type { Value } from '../machine/values';
import { message } from '../message';

type Result = Value | undefined;

/** It returns a generator if it can block. No C++ value is an object, so the result tells which kind it is. */
export type GeneratedFunction = (stackPointer: number, ...values: Value[]) => Result | Task<Result>;

/** Calls a function of either kind below what the current fiber has on its stack. */
export function* callOnFiber(machine: Machine, code: GeneratedFunction, values: readonly Value[] = []): Task<Result> {
  const { fiber } = machine;
  const { stackPointer } = fiber;
  const started = code(stackPointer - (stackPointer % 16), ...values);
  const result = typeof started === 'object' ? yield* started : started;
  fiber.stackPointer = stackPointer;
  return result;
}

/** Finishes a call from a place that cannot block. */
export function finishAtOnce(machine: Machine, started: Result | Task<Result>): Result {
  if (typeof started !== 'object') return started;
  for (;;) {
    const step = started.next();
    if (step.done) return step.value;
    if (step.value && !step.value.isOver()) {
      machine.fail(
        NOT_EMULATED,
        message`Belay cannot wait for ${step.value.describe()} in an exception's destructor, or in a function called through a pointer of another type.`,
      );
    }
  }
}
