import { runInThisContext } from 'node:vm';

/**
 * Undefined if the user presses Ctrl+C. A run never returns to the event loop, so no signal handler would be called;
 * V8 can stop a script at any point, though, and the machine then still shows where it was.
 */
export function untilInterrupted<Result>(action: () => Result): Result | undefined {
  const key = Symbol.for('belay.action');
  Object.assign(globalThis, { [key]: action });
  try {
    return runInThisContext("globalThis[Symbol.for('belay.action')]()", { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return undefined;
    throw error;
  }
}
