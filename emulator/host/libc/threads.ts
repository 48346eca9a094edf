/** What `<thread>`, `<mutex>`, `<atomic>` and `<pthread.h>` are built on. A thread is known by its fiber's id. */
import type { Fiber, Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { message } from '../../message';
import { readName } from './access';

/** A thread that keeps polling naps now and then, so that the clock reaches a sleeping thread's deadline soon. */
const POLLS_BETWEEN_NAPS = 256;
const NAP_NANOSECONDS = 1_000_000;

class Threads {
  startedCount = 0;
  pollCount = 0;
}

function fibersWithId(machine: Machine, id: Int64): Fiber[] {
  return machine.scheduler.fibers.filter((fiber) => fiber.id === id);
}

function deadlineAfter(machine: Machine, timeoutNanoseconds: Int64): number | undefined {
  return timeoutNanoseconds < 0 ? undefined : machine.scheduler.nowNanoseconds + Number(timeoutNanoseconds);
}

export const threadNatives: NativeTable = {
  __belay_thread_start(machine, entry: number, argument: number) {
    const name = `thread ${++machine.process.state(Threads).startedCount}`;
    const fiber = machine.scheduler.spawn({ kind: 'thread', name }, () => machine.call(entry, [argument]));
    // A new thread has selected no device yet.
    fiber.device = undefined;
    return fiber.id;
  },
  *__belay_thread_join(machine, id: Int64): Task {
    yield* machine.scheduler.join(fibersWithId(machine, id));
  },
  __belay_thread_id: (machine) => machine.fiber.id,
  *__belay_yield(machine): Task {
    if (++machine.process.state(Threads).pollCount % POLLS_BETWEEN_NAPS === 0) {
      yield* machine.scheduler.sleep(NAP_NANOSECONDS);
    } else {
      yield;
    }
  },
  /** Waits for a mutex, whose first word is its owner's id or 0. A negative timeout means none. */
  *__belay_wait_unlocked(machine, mutex: number, timeoutNanoseconds: Int64): Task {
    const owner = (): number => machine.memory.readInt32(mutex);
    const blockers = (): Fiber[] => fibersWithId(machine, owner());
    yield {
      isOver: () => owner() === 0,
      describe: () => message`a mutex that ${blockers().at(0)?.label ?? message`a finished thread`} holds`,
      deadlineNanoseconds: deadlineAfter(machine, timeoutNanoseconds),
      blockers,
    };
  },
  /** Waits until a word no longer holds `value`. `what` completes "waits for ...". */
  *__belay_wait_changed(machine, word: number, value: number, timeoutNanoseconds: Int64, what: number): Task {
    yield {
      isOver: () => machine.memory.readInt32(word) !== value,
      describe: () => message`${readName(machine, what)}`,
      deadlineNanoseconds: deadlineAfter(machine, timeoutNanoseconds),
    };
  },
};
