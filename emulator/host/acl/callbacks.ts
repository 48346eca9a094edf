/** Host functions that run when a stream reaches them. */
import type { Fiber, Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { Refusal, requirePointers, returningStatus } from './api';
import { findStream, streamForWork } from './devices';
import { ACL } from './status';
import { Streams, type Stream, type Work } from './stream';

interface Report {
  readonly threadId: number;
  readonly callback: number;
  readonly argument: number;
  readonly work: Work;
  isDone: boolean;
}

/** Callbacks that run on a thread of the program's own, which must call aclrtProcessReport. */
class Reports {
  readonly threadIds = new Map<Stream, number>();
  readonly pending: Report[] = [];
}

export const callbackNatives: NativeTable = returningStatus({
  aclrtLaunchHostFunc(machine, handle, callback, argument): void {
    requirePointers(machine, ACL.invalidParameter, { fn: callback });
    const threadId = machine.state(Reports).threadIds.get(findStream(machine, handle));
    streamForWork(machine, handle).submit((stream) => {
      stream.enqueue('aclrtLaunchHostFunc', function* (work): Task {
        if (threadId !== undefined)
          return yield* hand(machine, { threadId, callback, argument, work, isDone: false }, true);
        machine.state(Streams).observe(work);
        yield* machine.call(callback, [argument]);
      });
    });
  },
  aclrtLaunchCallback(machine, callback, argument, blocks, handle): void {
    requirePointers(machine, ACL.invalidParameter, { fn: callback });
    const threadId = machine.state(Reports).threadIds.get(findStream(machine, handle));
    if (threadId === undefined) {
      throw new Refusal(ACL.noSubscriber, message`No thread has subscribed to the stream with aclrtSubscribeReport.`);
    }
    streamForWork(machine, handle).submit((stream) => {
      stream.enqueue('aclrtLaunchCallback', (work) =>
        hand(machine, { threadId, callback, argument, work, isDone: false }, blocks !== 0),
      );
    });
  },
  aclrtSubscribeReport: subscribe,
  aclrtSubscribeHostFunc: subscribe,
  aclrtUnSubscribeReport: unsubscribe,
  aclrtUnSubscribeHostFunc: unsubscribe,
  aclrtProcessReport: processReport,
  aclrtProcessHostFunc: processReport,
});

function subscribe(machine: Machine, threadId: number, handle: number): void {
  machine.state(Reports).threadIds.set(findStream(machine, handle), threadId);
}

function unsubscribe(machine: Machine, _threadId: number, handle: number): void {
  machine.state(Reports).threadIds.delete(findStream(machine, handle));
}

function* hand(machine: Machine, report: Report, blocks: boolean): Task {
  machine.state(Reports).pending.push(report);
  if (!blocks) return;
  yield {
    isOver: () => report.isDone,
    describe: () => message`its subscribed thread to call aclrtProcessReport`,
    blockers: (): Fiber[] => machine.scheduler.fibers.filter(({ id }) => id === report.threadId),
  };
}

function* processReport(machine: Machine, timeoutMilliseconds: number): Task {
  const { pending } = machine.state(Reports);
  const { fiber, scheduler } = machine;
  const findOwn = (): number => pending.findIndex(({ threadId }) => threadId === fiber.id);
  yield {
    isOver: () => findOwn() >= 0,
    describe: () => message`a callback`,
    deadlineNanoseconds: timeoutMilliseconds < 0 ? undefined : scheduler.nowNanoseconds + timeoutMilliseconds * 1e6,
  };
  if (findOwn() < 0) throw new Refusal(ACL.reportTimeout, message`No callback came in time.`);
  const [report] = pending.splice(findOwn(), 1);
  machine.state(Streams).observe(report.work);
  yield* machine.call(report.callback, [report.argument]);
  report.isDone = true;
}
