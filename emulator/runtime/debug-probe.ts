import type { DebugInfo, LocalInfo } from '../compiler/emit/debug-info';

/** One active call of a user function. Functions of Belay's headers have none. */
export interface StackFrame {
  readonly address: number;
  /** Where the statics of the frame's process start. */
  readonly staticsAddress: number;
  /** The statement that is running, or about to. */
  statementId: number;
  /**
   * Steps go by line, so the parts of a `for` line are one visit, and a loop within one line is a visit each time
   * round. These are the counts at which the present visit and the one before it began, or 0.
   */
  visitStart: number;
  previousVisitStart: number;
}

/**
 * Shared between a debug build and the debugger. Before each user statement, generated code does
 * `if (++executedCount >= stopAtCount || armed[id]) reach(id)`. The count is the same on every replay. To stay
 * interruptible, set `stopAtCount` some way ahead and look for a pause request when it is reached.
 */
export class DebugProbe {
  executedCount = 0;
  stopAtCount = Infinity;
  /** By statement id. */
  readonly armed: Uint8Array;
  /** Runs on the fiber that is about to execute the statement. It may block, or throw to abandon the run. */
  onStatement: (statementId: number) => void = () => undefined;
  private readonly stacks = new WeakMap<object, StackFrame[]>();

  constructor(readonly info: DebugInfo) {
    this.armed = new Uint8Array(info.statements.length);
  }

  /** With a direct call, V8 would optimise the program for this run's hook, and start again for that of a replay. */
  reach(statementId: number): void {
    Reflect.apply(this.onStatement, undefined, [statementId]);
  }

  /** The live call stack of any fiber, outermost first. */
  framesOf(fiber: object): StackFrame[] {
    let frames = this.stacks.get(fiber);
    if (!frames) this.stacks.set(fiber, (frames = []));
    return frames;
  }
}

/** The variable's own storage: for a reference, that of the pointer. */
export function addressOfLocal(frame: StackFrame, local: LocalInfo, readPointer: (address: number) => number): number {
  const slot = (local.variable.storage === 'local' ? frame.address : frame.staticsAddress) + local.offsetBytes;
  return local.isIndirect ? readPointer(slot) : slot;
}
