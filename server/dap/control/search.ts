/** Finds the moment to go back to. */
import type { Fiber } from '../../../emulator/machine/fiber';
import type { Breakpoints } from './breakpoints';
import { type Execution, type Point, scout } from './execution';
import { hostThreadOf } from './step';

/** Where a run is to stop, and what to tell the user there. */
export interface Mark {
  readonly moment: number;
  readonly reason: string;
  /** The thread to show, unless it is the one that is running. */
  readonly fiberId?: number;
  readonly hitBreakpointIds?: number[];
  readonly text?: string;
}

/** Step Over in reverse. From the first line of a kernel or thread, it goes to the thread that started it. */
export function previousLine(present: Execution, from: Point, fiber: Fiber): Mark | undefined {
  if (from.kind === 'transfer' && from.step > 1) return { moment: from.moment - 1, reason: 'step', fiberId: fiber.id };
  const host = hostThreadOf(fiber);
  const moment = [...(host ? present.framesOf(host) : []), ...present.framesOf(fiber)]
    .flatMap(({ previousVisitStart, visitStart }) => [previousVisitStart, visitStart])
    .findLast((start) => start > 0 && start < present.moment);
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
