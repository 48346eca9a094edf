/** What cores announce. The device keeps no order between pipes itself: the race checker works that out from these. */
import type { Pipe } from '../instructions/hardware';
import type { Instruction, Reservation } from '../instructions/instruction';
import { EventKind } from '../machine/events';
import type { Core } from './core';
import type { Grid } from './grid';

/** One raising of a flag, or one round of a barrier. Several cores may send it, and several receive it. */
export class Signal {
  /** For the `OrderObserver`s of the cores. */
  note: unknown = undefined;
}

export interface InstructionIssued {
  readonly core: Core;
  /** It and its operands may be reused for the next one. */
  readonly instruction: Instruction;
}

/** Follows the order among one core's pipes. It is called directly, since a queue signals at each step. */
export interface OrderObserver {
  send(pipe: Pipe | 'ALL', signal: Signal): void;
  receive(pipe: Pipe | 'ALL', signal: Signal): void;
  /** Everything issued so far on `from` ends before anything later starts on `to`. A barrier has the two equal. */
  orderPipes(from: Pipe | 'ALL', to: Pipe | 'ALL'): void;
}

export interface DataCacheFlushed {
  readonly core: Core;
  /** Some byte of the line; undefined for the whole cache. */
  readonly address: number | undefined;
}

/**
 * Asks whether scalar accesses anywhere in the instruction's one operand may go unannounced until the core does
 * something else. That needs the approval of every listener to `INSTRUCTION_ISSUED`.
 */
export interface ScalarWindowProposed extends InstructionIssued {
  approvalCount: number;
  /** Set by a listener that wants to hear of them later, neighbours joined. */
  needsRuns: boolean;
}

export const SCALAR_WINDOW_PROPOSED = new EventKind<ScalarWindowProposed>();

export interface BufferReserved {
  readonly core: Core;
  readonly reservation: Reservation;
}

export const KERNEL_STARTED = new EventKind<Grid>();
export const KERNEL_FINISHED = new EventKind<Grid>();
export const CORE_STARTED = new EventKind<Core>();
export const CORE_FINISHED = new EventKind<Core>();
/** After its rules and before its work. Only `safeBytes` of each operand are real memory. */
export const INSTRUCTION_ISSUED = new EventKind<InstructionIssued>();
export const BUFFER_RESERVED = new EventKind<BufferReserved>();
export const DATA_CACHE_FLUSHED = new EventKind<DataCacheFlushed>();
