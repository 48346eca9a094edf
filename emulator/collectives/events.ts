import type { CallSite } from '../compiler/model/ir';
import { EventKind } from '../machine/events';
import type { Fiber } from '../machine/fiber';
import type { ElementType, Reduction } from './elements';
import type { BufferName, Schedule, Transfer } from './schedule';

/** One collective, or one matched send and receive, as it executes. */
export interface CollectiveRun {
  /** As called: `HcclAllReduce`. */
  readonly name: string;
  readonly communicatorName: string;
  readonly schedule: Schedule;
  readonly type: ElementType;
  readonly reduction: Reduction | undefined;
  /** Every rank in order, except that a send and receive has only its two. */
  readonly participants: readonly Participant[];
  /** An estimate from the cost model. */
  stepMicroseconds(stepIndex: number): number;
}

export interface Participant {
  readonly rank: number;
  readonly device: number;
  /** The call, and the thread or core that made it. */
  readonly site: CallSite | undefined;
  readonly caller: Fiber;
  /** Addresses. `schedule.lengthElements` gives the lengths. */
  readonly buffers: Readonly<Record<BufferName, number>>;
}

export interface CollectiveStep {
  readonly run: CollectiveRun;
  readonly stepIndex: number;
  readonly transfers: readonly Transfer[];
}

// All four are announced on the fiber of the rank that arrived last, and nothing else runs from the first to the last.

/** Every rank has arrived and the schedule's loads are done. */
export const COLLECTIVE_BEGAN = new EventKind<CollectiveRun>();
export const COLLECTIVE_STEP_BEGAN = new EventKind<CollectiveStep>();
export const COLLECTIVE_STEP_ENDED = new EventKind<CollectiveStep>();
/** The stores are done. The `work` buffers are freed after this. */
export const COLLECTIVE_ENDED = new EventKind<CollectiveRun>();
