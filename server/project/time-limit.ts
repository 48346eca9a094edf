import { runInNewContext } from 'node:vm';

const MAX_RUN_MILLISECONDS = 2000;

/** Undefined if the user's code loops for ever, throws, or overflows its stack. */
export function withTimeLimit<Result>(action: () => Result): Result | undefined {
  try {
    return runInNewContext('action()', { action }, { timeout: MAX_RUN_MILLISECONDS }) as Result;
  } catch {
    return undefined;
  }
}
