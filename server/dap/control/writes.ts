/** Where an element came from, found by running the program again for each step of the way. */
import type { Position } from '../../../emulator/compiler/source';
import type { Fiber } from '../../../emulator/machine/fiber';
import { FIBER_RESUMED } from '../../../emulator/machine/scheduler';
import { type Debuggee, type Execution, scout } from './execution';
import { type ByteRange, RangeWatch } from './range-watch';

interface Cause {
  readonly moment: number;
  readonly position: Position;
}

export interface Write extends Cause {
  readonly threadName: string;
  readonly address: number;
  /** The address that it copied from. */
  readonly source: number | undefined;
}

/** Enough for host, GM, UB and back again. */
const MAX_WRITES = 6;

/** The last write to the range and, while that was a copy, the last write before it to what it copied. */
export function traceWrites(present: Execution, range: ByteRange, isCancelled: () => boolean): Write[] {
  const writes: Write[] = [];
  let address: number | undefined = range.address;
  let endMoment = present.moment;
  while (address !== undefined && writes.length < MAX_WRITES) {
    const found = lastWrite(present.debuggee, { ...range, address }, endMoment, isCancelled);
    if (!found) break;
    writes.push(found.write);
    address = found.write.source;
    endMoment = found.seenAtMoment;
  }
  return writes;
}

function lastWrite(
  debuggee: Debuggee,
  range: ByteRange,
  endMoment: number,
  isCancelled: () => boolean,
): { write: Write; seenAtMoment: number } | undefined {
  let found: ReturnType<typeof lastWrite>;
  scout(debuggee, (past) => {
    const watch = new RangeWatch(past.machine, range);
    /** The statement under way in each call of each fiber. */
    const callsByFiber = new Map<Fiber, Cause[]>();
    let running = past.machine.fiber;
    let calls: Cause[] = [];

    function blame(seenAtMoment: number): void {
      const written = watch.takeWrite();
      if (!written) return;
      // When a call has just returned, what ran was the rest of the caller's statement.
      const call = calls.at(Math.min(calls.length, past.framesOf(running).length) - 1);
      // A stream works for the call that queued the work. A thread with no call is Belay, making a launch's inputs.
      const site = running.kind === 'thread' ? undefined : running.site;
      const cause = call ?? (site && { moment: past.moment, position: site.span.start });
      if (!cause) return;
      const write = { ...cause, threadName: running.label, address: range.address, source: written.source };
      found = { write, seenAtMoment };
    }
    past.machine.events.on(FIBER_RESUMED, (fiber) => {
      blame(past.moment + 1);
      running = fiber;
      callsByFiber.set(fiber, (calls = callsByFiber.get(fiber) ?? []));
    });
    return (point) => {
      blame(point.moment);
      if (point.moment >= endMoment || isCancelled()) return undefined;
      if (point.kind === 'statement') {
        calls.length = past.framesOf(point.fiber).length - 1;
        calls.push({ moment: point.moment, position: point.statement.span.start });
      }
      return 0;
    };
  });
  return found;
}
