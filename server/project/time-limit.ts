import { runInNewContext } from 'node:vm';

const MAX_RUN_MILLISECONDS = 2000;

/** Ends even a loop that never yields. Undefined when the time runs out. */
export function runFor<Result>(milliseconds: number, action: () => Result): Result | undefined {
  try {
    return runInNewContext('action()', { action }, { timeout: milliseconds }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}

/** Undefined if the user's code loops for ever, throws, or overflows its stack. */
export function withTimeLimit<Result>(action: () => Result): Result | undefined {
  try {
    return runFor(MAX_RUN_MILLISECONDS, action);
  } catch {
    return undefined;
  }
}
