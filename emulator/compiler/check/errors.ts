/**
 * A mistake is thrown as a `CheckError` and caught at the nearest statement or declaration, which reports it and goes
 * on. Template deduction catches it too, and drops the candidate.
 */
import type { RelatedLocation } from '../../finding';
import { message, type Message } from '../../message';
import type { Span } from '../source';

export type ErrorRule = 'type' | 'not-emulated' | 'limit';

export class CheckError extends Error {
  /** Set once the user has been told, so that what follows from one mistake stays silent. */
  isReported = false;
  /** The user's fault even when it is raised inside one of Belay's headers. */
  isUserFault = false;

  constructor(
    readonly rule: ErrorRule,
    readonly span: Span,
    readonly text: Message,
    readonly related: readonly RelatedLocation[] = [],
  ) {
    // Failed deductions throw all the time, and capturing a stack would dominate their cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(text.template);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function fail(span: Span, text: Message, related?: readonly RelatedLocation[]): never {
  throw new CheckError('type', span, text, related);
}

export function notEmulated(span: Span, what: Message): never {
  throw new CheckError('not-emulated', span, message`Belay does not emulate ${what}.`);
}

export const DEPENDS_ON_GAP = message`This code depends on something that Belay could not compile.`;

/** Gives up on code that depends on an earlier mistake. */
export function failSilently(span: Span): never {
  const error = new CheckError('not-emulated', span, DEPENDS_ON_GAP);
  error.isReported = true;
  throw error;
}

/** Returns undefined where `action` finds the code ill-formed. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof CheckError && error.rule !== 'limit') return undefined;
    throw error;
  }
}

export interface Lazy<Value> {
  (): Value;
  isRunning: boolean;
}

/** Computes a value, or its error, on first use. */
export function lazy<Value>(span: Span, compute: () => Value): Lazy<Value> {
  let outcome: { value: Value } | CheckError | undefined;
  const get = (): Value => {
    if (!outcome) {
      if (get.isRunning) fail(span, message`This declaration depends on itself.`);
      get.isRunning = true;
      try {
        outcome = { value: compute() };
      } catch (error) {
        if (!(error instanceof CheckError)) throw error;
        outcome = error;
      } finally {
        get.isRunning = false;
      }
    }
    if (outcome instanceof CheckError) throw outcome;
    return outcome.value;
  };
  get.isRunning = false as boolean;
  return get;
}
