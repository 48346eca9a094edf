import { message } from '../message';
import { EventKind, type Channel, type EventStream } from './events';
import { Fiber, type FiberKind, type FiberOptions, type Task } from './fiber';
import type { Memory } from './memory';
import type { Process } from './process';

export const FIBER_STARTED = new EventKind<Fiber>();
/** The fiber has become `current` and is about to run. */
export const FIBER_RESUMED = new EventKind<Fiber>();
export const FIBER_FINISHED = new EventKind<Fiber>();

const STACK_BYTES: Readonly<Record<FiberKind, number>> = { thread: 8 << 20, stream: 256 << 10, core: 1 << 20 };
/** Giving up a turn takes some time, or a fiber that polls would keep a sleeping one from ever waking. */
const POLL_NANOSECONDS = 1000;

/** Runs each fiber until it blocks, then the next one that is ready, in the order in which they were spawned. */
export class Scheduler {
  /** Outside `run`, this is a stand-in that belongs to the first process. */
  current: Fiber;
  nowNanoseconds = 0;
  private readonly live: Fiber[] = [];
  private readonly tasks = new Map<Fiber, Task<unknown>>();
  private readonly resumed: Channel<Fiber>;
  private nextId = 1;
  private nextIndex = 0;

  constructor(
    private readonly memory: Memory,
    private readonly events: EventStream,
    process: Process,
  ) {
    const stack = memory.allocate(STACK_BYTES.stream, 'stack');
    this.current = new Fiber(0, 'thread', 'loader', process, undefined, stack, undefined, undefined);
    this.resumed = events.channel(FIBER_RESUMED);
  }

  /** Those that have not finished, oldest first. */
  get fibers(): readonly Fiber[] {
    return this.live;
  }

  /** The new fiber first runs when the current one blocks. */
  spawn(options: FiberOptions, body: (fiber: Fiber) => Task<unknown>): Fiber {
    const parent = this.current;
    const { kind, name, process = parent.process, device = parent.device, site = parent.site } = options;
    const stack = this.memory.allocate(STACK_BYTES[kind], 'stack');
    const fiber = new Fiber(this.nextId++, kind, name, process, parent, stack, device, site, options.core);
    this.live.push(fiber);
    this.tasks.set(fiber, deferred(body, fiber));
    this.events.emit(FIBER_STARTED, fiber);
    return fiber;
  }

  /** Drops a fiber without running any more of it, as when its process exits. */
  cancel(fiber: Fiber): void {
    if (fiber.isFinished) return;
    const index = this.live.indexOf(fiber);
    this.live.splice(index, 1);
    if (index < this.nextIndex) this.nextIndex--;
    this.tasks.delete(fiber);
    this.memory.free(fiber.stack);
    fiber.isFinished = true;
    fiber.wait = undefined;
    this.events.emit(FIBER_FINISHED, fiber);
  }

  *join(fibers: readonly Fiber[]): Task {
    for (const fiber of fibers) {
      if (fiber.isFinished) continue;
      yield {
        isOver: () => fiber.isFinished,
        describe: () => message`${fiber.label} to finish`,
        blockers: () => [fiber],
      };
    }
  }

  /** Costs no real time: when nothing else can run, the clock jumps. */
  *sleep(nanoseconds: number): Task {
    const deadlineNanoseconds = this.nowNanoseconds + Math.max(nanoseconds, 0);
    yield { isOver: () => false, describe: () => message`a sleep to end`, deadlineNanoseconds };
  }

  /** Runs until no fiber can. Returns those that are stuck, so none unless there is a deadlock. */
  run(): Fiber[] {
    for (let fiber = this.pickNext(); fiber; fiber = this.pickNext()) {
      this.current = fiber;
      fiber.wait = undefined;
      if (this.resumed.isObserved) this.resumed.emit(fiber);
      const step = this.tasks.get(fiber)?.next();
      if (!step || step.done) this.cancel(fiber);
      else if (step.value) fiber.wait = step.value;
      else this.nowNanoseconds += POLL_NANOSECONDS;
    }
    return this.live.filter((fiber) => !fiber.wait?.isIdle);
  }

  private pickNext(): Fiber | undefined {
    const { live } = this;
    let earliestDeadline = Infinity;
    for (let offset = 0; offset < live.length; offset++) {
      const index = (this.nextIndex + offset) % live.length;
      const { wait } = live[index];
      const deadline = wait?.deadlineNanoseconds ?? Infinity;
      if (!wait || deadline <= this.nowNanoseconds || wait.isOver()) {
        this.nextIndex = index + 1;
        return live[index];
      }
      earliestDeadline = Math.min(earliestDeadline, deadline);
    }
    if (earliestDeadline === Infinity) return undefined;
    this.nowNanoseconds = earliestDeadline;
    return this.pickNext();
  }
}

/** Calls `body` only once its fiber is current, even if it is not itself a generator function. */
function* deferred(body: (fiber: Fiber) => Task<unknown>, fiber: Fiber): Task {
  yield* body(fiber);
}
