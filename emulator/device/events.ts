/** What cores announce. The device keeps no order between pipes itself: the race checker works that out from these. */
import type { Pipe } from '../instructions/hardware';
import type { Instruction, Reservation } from '../instructions/instruction';
import { EventKind, type Channel, type EventStream } from '../machine/events';
import type { Core } from './core';
import type { Grid } from './grid';

/** One raising of a flag, or one round of a barrier. Several cores may send it, and several receive it. */
export class Signal {
  /** For the one observer that follows signals. */
  note: unknown = undefined;
}

export interface InstructionIssued {
  readonly core: Core;
  /** It and its operands may be reused for the next one. */
  readonly instruction: Instruction;
}

export interface SignalPassed {
  readonly core: Core;
  readonly pipe: Pipe | 'ALL';
  readonly signal: Signal;
}

/** Everything issued so far on `from` ends before anything later starts on `to`. A barrier has the two equal. */
export interface PipesOrdered {
  readonly core: Core;
  readonly from: Pipe | 'ALL';
  readonly to: Pipe | 'ALL';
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
export const CORE_FINISHED = new EventKind<Core>();
/** After its rules and before its work. Only `safeBytes` of each operand are real memory. */
export const INSTRUCTION_ISSUED = new EventKind<InstructionIssued>();
export const BUFFER_RESERVED = new EventKind<BufferReserved>();
export const SIGNAL_SENT = new EventKind<SignalPassed>();
export const SIGNAL_RECEIVED = new EventKind<SignalPassed>();
export const PIPES_ORDERED = new EventKind<PipesOrdered>();
export const DATA_CACHE_FLUSHED = new EventKind<DataCacheFlushed>();

export interface CoreChannels {
  readonly issued: Channel<InstructionIssued>;
  readonly sent: Channel<SignalPassed>;
  readonly received: Channel<SignalPassed>;
  readonly ordered: Channel<PipesOrdered>;
}

export function coreChannels(events: EventStream): CoreChannels {
  return {
    issued: events.channel(INSTRUCTION_ISSUED),
    sent: events.channel(SIGNAL_SENT),
    received: events.channel(SIGNAL_RECEIVED),
    ordered: events.channel(PIPES_ORDERED),
  };
}
