import { EventKind } from '../machine/events';
import type { Process } from '../machine/process';

export interface PointerAccess {
  readonly address: number;
  readonly sizeBytes: number;
  readonly isWrite: boolean;
}

/** User code on a core is about to go through a raw pointer, outside its own stack. The current site is the access. */
export const POINTER_ACCESS = new EventKind<PointerAccess>();

/** A process has run its destructors and `atexit` functions, and is about to end. */
export const PROCESS_EXITING = new EventKind<Process>();
