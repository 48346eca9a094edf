/**
 * A stream is a fiber that works through a queue. It runs only once the host blocks, so a result that the host has
 * not waited for really is missing.
 */
import type { CallSite } from '../../compiler/model/ir';
import { EventKind } from '../../machine/events';
import type { Fiber, Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import { message } from '../../message';

/** For each stream, by its index: how many of its pieces of work are known to be over. */
export type Clock = readonly (number | undefined)[];

/** A piece of queued work, or a call that the host carries out itself, placed in the order of all others. */
export interface Action {
  /** For people: `HcclAllReduce`, or a kernel's name. */
  readonly name: string;
  readonly site: CallSite | undefined;
  /** Counts all actions in the order in which the host issued them. */
  readonly issueNumber: number;
  /** Undefined for the host. */
  readonly stream: Stream | undefined;
  /** Its place in the stream, from 1. */
  readonly position: number;
  /** What is certain to be over before it starts. */
  readonly after: Clock;
  /** It waits behind a gate, so nobody can say yet what else will be over before it starts. */
  readonly isGated?: boolean;
}

export interface Work extends Action {
  readonly stream: Stream;
  readonly run: (work: Work) => Task;
  startedNanoseconds?: number;
}

/** What streams have been given since `aclmdlRICaptureBegin`, in place of running it. */
export interface Capture {
  readonly origin: Stream;
  readonly submissions: { readonly site: CallSite | undefined; readonly queue: (stream: Stream) => void }[];
  handle: number;
}

/** Announced on the fiber that queues the work. `stream` is the fiber that will run it. */
export const WORK_QUEUED = new EventKind<{
  readonly stream: Fiber;
  readonly site: CallSite | undefined;
  readonly name: string;
}>();

/** All the streams of a machine, and what the host knows of their progress. Threads share that knowledge. */
export class Streams {
  readonly all: Stream[] = [];
  private hostClock: Clock = [];
  private issueCount = 0;

  constructor(private readonly machine: Machine) {}

  create(device: number, name: string): Stream {
    const stream = new Stream(this.machine, this.all.length, device, name);
    this.all.push(stream);
    return stream;
  }

  hostAction(name: string): Action {
    return {
      name,
      site: this.machine.site,
      issueNumber: ++this.issueCount,
      stream: undefined,
      position: 0,
      after: this.hostClock,
    };
  }

  /** Records that the host has seen this work, and so all before it, come to an end. */
  observe(work: Work | undefined): void {
    if (work) this.hostClock = joinClocks(this.hostClock, clockAfter(work));
  }

  /** Whether all the work queued for a device is done. */
  isSettled(device: number | undefined): boolean {
    return this.all.every((stream) => stream.device !== device || !stream.latest || isDone(stream.latest));
  }

  *waitFor(work: Work | undefined): Task {
    if (work && !isDone(work)) {
      const { fiber } = work.stream;
      yield {
        isOver: () => isDone(work),
        describe: () => message`${fiber.label} to finish ${work.name}`,
        blockers: () => [fiber],
      };
    }
    this.observe(work);
  }
}

export class Stream {
  readonly fiber: Fiber;
  /** The work that it is running. */
  current: Work | undefined;
  latest: Work | undefined;
  latestDone: Work | undefined;
  doneCount = 0;
  /** The `aclError` that the next synchronise returns. */
  pendingError = 0;
  capture: Capture | undefined;
  /** As given when it was made. They change nothing. */
  priority = 0;
  flags = 0;
  private queue: Work[] = [];
  private closedGateCount = 0;
  private isClosed = false;

  constructor(
    private readonly machine: Machine,
    readonly index: number,
    readonly device: number,
    name: string,
  ) {
    this.fiber = machine.scheduler.spawn({ kind: 'stream', name, device }, () => this.serve());
  }

  /** Every call that gives a stream work does so through this, since `queue` may have to wait for a replay. */
  submit(queue: (stream: Stream) => void): void {
    if (this.capture) this.capture.submissions.push({ site: this.machine.site, queue });
    else queue(this);
  }

  /** Queues work that cannot block. */
  perform(name: string, action: (work: Work) => unknown): Work {
    return this.enqueue(name, function* (work): Task {
      action(work);
    });
  }

  /** Queues a wait for a signal from no known work. All that is over when it ends then counts as ordered before. */
  enqueueGate(name: string, wait: () => Task): void {
    const streams = this.machine.state(Streams);
    const open = (): void => void this.closedGateCount--;
    this.closedGateCount++;
    this.enqueue(name, function* (): Task {
      yield* wait();
      open();
      for (const stream of streams.all) streams.observe(stream.latestDone);
    });
  }

  /** `dependency` is work on another stream that `run` waits for. */
  enqueue(name: string, run: Work['run'], dependency?: Work): Work {
    const action = this.machine.state(Streams).hostAction(name);
    const after = [this.latest, dependency].reduce(
      (clock, work) => (work ? joinClocks(clock, clockAfter(work)) : clock),
      action.after,
    );
    const isGated = this.closedGateCount > 0 || (dependency?.isGated === true && !isDone(dependency));
    const work = { ...action, stream: this, position: (this.latest?.position ?? 0) + 1, after, run, isGated };
    this.latest = work;
    this.queue.push(work);
    this.fiber.rank = this.machine.fiber.rank ?? this.fiber.rank;
    this.machine.events.emit(WORK_QUEUED, { stream: this.fiber, site: work.site, name });
    return work;
  }

  /** Its fiber ends once the queue is empty. */
  close(): void {
    this.isClosed = true;
  }

  /** Drops the work that has not started. */
  abandon(): void {
    this.queue = this.queue.map((work) => ({ ...work, run: function* (): Task {} }));
  }

  private *serve(): Task {
    const idle = { isOver: () => this.queue.length > 0 || this.isClosed, describe: () => message`work`, isIdle: true };
    while (this.queue.length > 0 || !this.isClosed) {
      const work = this.queue.shift();
      if (!work) {
        yield idle;
        continue;
      }
      this.current = work;
      this.fiber.site = work.site;
      work.startedNanoseconds = this.machine.scheduler.nowNanoseconds;
      yield* work.run(work);
      this.current = undefined;
      this.latestDone = work;
      this.doneCount++;
    }
  }
}

export function isDone(work: Work): boolean {
  return work.stream.doneCount >= work.position;
}

/** Whether one of the two is certain to be over before the other starts. */
export function areOrdered(first: Action, second: Action): boolean {
  const [earlier, later] = first.issueNumber <= second.issueNumber ? [first, second] : [second, first];
  if (later.stream && (earlier.isGated || later.isGated)) return true;
  return earlier === later || !earlier.stream || (later.after[earlier.stream.index] ?? 0) >= earlier.position;
}

function clockAfter(work: Work): Clock {
  const clock = [...work.after];
  clock[work.stream.index] = work.position;
  return clock;
}

function joinClocks(first: Clock, second: Clock): Clock {
  return Array.from({ length: Math.max(first.length, second.length) }, (_, index) =>
    Math.max(first[index] ?? 0, second[index] ?? 0),
  );
}
