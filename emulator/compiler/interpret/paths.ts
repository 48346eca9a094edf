/** Splitting the current path at an unknown condition, and joining paths again. */
import { type Completion, type Interpreter, PATH_ENDED } from './interpreter';

/** Runs code, and turns a `throw` or an `exit` within it into the completion `ended`. */
export function untilEnded(run: Interpreter, code: () => Completion): Completion {
  const { frame, openBranches, doubtAtSite } = run;
  const siteCount = run.sites.length;
  const cleanupCount = frame.cleanups.length;
  const stackBytes = run.memory.stack.usedBytes;
  try {
    return code();
  } catch (error) {
    if (error !== PATH_ENDED) throw error;
    run.frame = frame;
    run.openBranches = openBranches;
    run.doubtAtSite = doubtAtSite;
    run.sites.length = siteCount;
    frame.cleanups.length = cleanupCount;
    run.memory.release(stackBytes);
    return 'ended';
  }
}

/** Takes both arms. If they end differently, the one that jumped is parked and the other goes on. */
export function fork(run: Interpreter, first: () => Completion, second: () => Completion): Completion {
  run.requireWorld();
  const start = run.save();
  run.openBranches++;
  const firstEnd = untilEnded(run, first);
  const afterFirst = firstEnd === 'ended' ? undefined : run.save();
  run.restore(start);
  const secondEnd = untilEnded(run, second);
  run.openBranches--;
  if (!afterFirst) return secondEnd;
  if (firstEnd === secondEnd) {
    run.merge(afterFirst);
    return firstEnd;
  }
  if (secondEnd === 'normal') {
    run.parked.push({ completion: firstEnd, path: afterFirst });
    return secondEnd;
  }
  park(run, secondEnd);
  run.restore(afterFirst);
  return firstEnd;
}

export function park(run: Interpreter, completion: Completion): void {
  if (completion !== 'ended') run.parked.push({ completion, path: run.save() });
}

/**
 * The target of a `jump` has been reached: the paths parked for it, from index `firstParked` on, join the current one,
 * which ended in `completion`.
 */
export function arrive(run: Interpreter, jump: Completion, firstParked: number, completion: Completion): Completion {
  let result = completion === jump ? 'normal' : completion;
  if (run.parked.length === firstParked) return result;
  for (const parked of run.parked.splice(firstParked)) {
    if (parked.completion !== jump) run.parked.push(parked);
    else if (result === 'normal') run.merge(parked.path);
    else {
      park(run, result);
      run.restore(parked.path);
      result = 'normal';
    }
  }
  return result;
}
