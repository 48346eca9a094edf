/** How a process ends: by returning from `main`, or by `exit` on any of its threads. */
import type { Fiber, Task } from '../machine/fiber';
import type { Machine } from '../machine/machine';
import type { NativeTable } from '../machine/native';
import { message } from '../message';
import { abnormalExit } from '../rules/abnormal-exit';
import { PROCESS_EXITING } from './process-events';

/** Unwinds a thread's C++ calls, without their destructors. Throwing keeps the callers of `exit` plain functions. */
export class ExitRequest {
  constructor(
    readonly exitCode: number,
    readonly runsFinalizers: boolean,
  ) {}
}

/** Kept for each process, and for each fiber with thread-local variables. */
export class Finalizers {
  readonly pending: (() => Task<unknown>)[] = [];

  *run(): Task {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) yield* next();
  }
}

class ExitCodes {
  readonly codes: number[] = [];
}

export const exitNatives: NativeTable = {
  exit(_machine: Machine, exitCode: number): never {
    throw new ExitRequest(exitCode, true);
  },
  _exit: exitAtOnce,
  _Exit: exitAtOnce,
  quick_exit: exitAtOnce,
  abort(machine: Machine): never {
    return machine.fail(abnormalExit, message`The program aborts here.`);
  },
  atexit(machine: Machine, handler: number): number {
    machine.process.state(Finalizers).pending.push(() => machine.call(handler, []));
    return 0;
  },
};

function exitAtOnce(_machine: Machine, exitCode: number): never {
  throw new ExitRequest(exitCode, false);
}

/** Never returns. The run ends with the last process, and with the first exit code that is not 0. */
export function* exitProcess(machine: Machine, { exitCode, runsFinalizers }: ExitRequest): Task {
  const { process, fiber, scheduler } = machine;
  if (runsFinalizers) {
    yield* fiber.state(Finalizers).run();
    yield* process.state(Finalizers).run();
    machine.events.emit(PROCESS_EXITING, process);
  }
  const { codes } = machine.state(ExitCodes);
  if (codes.push(exitCode & 0xff) === machine.processes.length) machine.exit(codes.find((code) => code !== 0) ?? 0);
  const isOwn = (other: Fiber): boolean => other.process === process;
  for (const own of scheduler.fibers.filter(isOwn)) scheduler.cancel(own);
  yield;
}
