import type { CallSite } from '../compiler/model/ir';
import type { Core } from '../device/core';
import type { Finding } from '../finding';
import type { Message } from '../message';
import type { Allocation } from './memory';
import type { Process } from './process';

/** Work that can block: it yields what it waits for, or `undefined` just to let others have a turn. */
export type Task<Result = void> = Generator<Wait | undefined, Result, void>;

export interface Wait {
  /** Polled often, so it must be cheap and change nothing. */
  isOver(): boolean;
  /** Completes "waits for ...", as in message`rank ${3} to call HcclAllReduce`. */
  describe(): Message;
  /** The wait also ends at this virtual time. */
  readonly deadlineNanoseconds?: number;
  /** The fiber merely has no work, so it is no sign of a deadlock. */
  readonly isIdle?: boolean;
  /** The fibers that could end the wait. */
  blockers?(): readonly Fiber[];
  /** Asked at a deadlock: a finding that names the cause better than `deadlock` would. */
  diagnose?(): Finding | undefined;
}

export type FiberKind = 'thread' | 'stream' | 'core';

export interface FiberOptions {
  readonly kind: FiberKind;
  /** For people: `main`, `stream 1`, `AIV 5`. */
  readonly name: string;
  /** These default to those of the fiber that spawns it. */
  readonly process?: Process;
  readonly device?: number;
  readonly site?: CallSite;
  readonly core?: Core;
}

/** A host thread, a stream or a core. */
export class Fiber {
  /** The C++ stack grows down from the end of `stack`, and must stay above `stackLimit`. */
  stackPointer: number;
  readonly stackLimit: number;
  /** Set while it is blocked. */
  wait: Wait | undefined = undefined;
  isFinished = false;
  /** The rank of the latest communicator that it made or used, for naming it. */
  rank: number | undefined;
  private readonly states = new Map<unknown, unknown>();

  constructor(
    readonly id: number,
    readonly kind: FiberKind,
    public name: string,
    readonly process: Process,
    readonly parent: Fiber | undefined,
    readonly stack: Allocation,
    /** The device that it runs on, or that a thread has selected. */
    public device: number | undefined,
    /** The user's latest call into our headers or a native. */
    public site: CallSite | undefined,
    /** The core that it is, if it is one. */
    readonly core?: Core,
  ) {
    this.stackLimit = stack.address;
    this.stackPointer = stack.address + stack.sizeBytes;
    this.rank = parent?.rank;
  }

  /** For people: `rank 2 · AIV 5`. */
  get label(): string {
    return this.rank === undefined ? this.name : `rank ${this.rank} · ${this.name}`;
  }

  /** This fiber's one instance of a subsystem's state, made on first use. */
  state<State>(key: new (fiber: Fiber) => State): State {
    if (!this.states.has(key)) this.states.set(key, new key(this));
    return this.states.get(key) as State;
  }
}
