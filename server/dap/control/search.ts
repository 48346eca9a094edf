/** Questions about the past, each answered by running the program again. */
import type { Fiber } from '../../../emulator/machine/fiber';
import { FIBER_RESUMED } from '../../../emulator/machine/scheduler';
import type { Breakpoints } from './breakpoints';
import { type Execution, type Point, scout } from './execution';
import { hostThreadOf, LineVisits } from './step';

/** Where a run is to stop, and what to tell the user there. */
export interface Mark {
  readonly moment: number;
  readonly reason: string;
  /** The thread to show, unless it is the one that is running. */
  readonly fiberId?: number;
  readonly hitBreakpointIds?: number[];
  readonly text?: string;
}

const NEAR_MOMENTS = 20_000;

/** Step Over in reverse. From the first line of a kernel or thread, it goes to the thread that started it. */
export function previousLine(present: Execution, from: Point, fiber: Fiber): Mark | undefined {
  if (from.kind === 'transfer' && from.step > 1) return { moment: from.moment - 1, reason: 'step', fiberId: fiber.id };
  // Watching every statement is slow, and the line before is nearly always recent.
  const recent =
    present.moment > NEAR_MOMENTS ? previousLineOn(present, fiber, present.moment - NEAR_MOMENTS) : undefined;
  return recent ?? previousLineOn(present, fiber, 0) ?? previousLineOn(present, hostThreadOf(fiber), 0);
}

function previousLineOn(present: Execution, fiber: Fiber | undefined, fromMoment: number): Mark | undefined {
  if (!fiber) return undefined;
  const maxDepth = present.framesOf(fiber).length;
  const visits = new LineVisits(present.debuggee.program.sources);
  const visitMoments: number[] = [];
  scout(present.debuggee, (past) => {
    past.machine.events.on(FIBER_RESUMED, ({ id }) => id === fiber.id && past.watchFrom(fromMoment));
    return (point) => {
      if (point.moment >= present.moment) return undefined;
      if (point.moment < fromMoment) return fromMoment;
      if (point.fiber.id !== fiber.id) return present.moment;
      const frames = past.framesOf(point.fiber);
      if (point.kind !== 'statement' || frames.length > maxDepth) return 0;
      // Dropping the deeper entries passes over the calls that have returned.
      visitMoments.length = frames.length;
      if (visits.startsVisit(frames[frames.length - 1], point.statement))
        visitMoments[frames.length - 1] = point.moment;
      return 0;
    };
  });
  const moment = visitMoments.at(-1);
  return moment === undefined ? undefined : { moment, reason: 'step' };
}

/** Continue in reverse: the latest breakpoint or finding that would have stopped the run, or else its start. */
export function previousHit(present: Execution, breakpoints: Breakpoints): Mark {
  let mark: Mark = { moment: 1, reason: 'entry' };
  scout(present.debuggee, (past) => {
    breakpoints.arm(past);
    return (point) => {
      const { moment } = point;
      if (moment >= present.moment) return undefined;
      const hit = breakpoints.hitAt(past, point);
      if (hit) mark = { moment, ...hit };
      if (point.kind === 'finding' && breakpoints.stopSeverities.includes(point.finding.severity)) {
        mark = { moment, reason: 'exception' };
      }
      return breakpoints.watchesData ? 0 : present.moment;
    };
  });
  return mark;
}
