/**
 * Happens-before as vector clocks. Each pipe counts epochs, and starts a new one whenever it signals. An access is
 * ordered before whatever is issued on a pipe that has heard of the access's epoch.
 */
import type { Pipe } from '../instructions/hardware';

export const PIPE_NAMES: readonly Pipe[] = ['S', 'V', 'MTE2', 'MTE3', 'MTE1', 'M', 'FIX'];
export const PIPE_COUNT = PIPE_NAMES.length;
export const SCALAR = 0;
export const VECTOR = 1;
export const LOAD = 2;
export const STORE = 3;
export const CUBE = 5;

export function pipeIndex(pipe: Pipe): number {
  return pipe === 'V' ? VECTOR : pipe === 'MTE2' ? LOAD : pipe === 'MTE3' ? STORE : PIPE_NAMES.indexOf(pipe);
}

/** For each pipe of one core, the last epoch that is known to be over. */
type Clock = readonly number[];

/** What is known of other cores. Shared and never changed, so that most joins are one comparison. */
type RemoteClocks = ReadonlyMap<PipeOrder, Clock>;

/** What a signal tells its receiver. */
export interface Stamp {
  /** Undefined when several cores have sent it, and `remote` holds everything. */
  readonly sender: PipeOrder | undefined;
  readonly clock: Clock;
  readonly remote: RemoteClocks;
}

const NO_CLOCKS: RemoteClocks = new Map();

/** The order among the pipes of one core. */
export class PipeOrder {
  readonly epochs = PIPE_NAMES.map(() => 1);
  /** By the pipe that knows. */
  readonly clocks = PIPE_NAMES.map(() => PIPE_NAMES.map(() => 0));
  private readonly remotes = PIPE_NAMES.map(() => NO_CLOCKS);

  /** With `scalarLeads`, every signal also stands for the scalar accesses before it. */
  constructor(private readonly scalarLeads: boolean) {}

  /** Whether an epoch of any core's pipe is over before what this core now issues on `pipe`. */
  follows(pipe: number, other: PipeOrder, otherPipe: number, epoch: number): boolean {
    const clock = other === this ? this.clocks[pipe] : this.remotes[pipe].get(other);
    return clock !== undefined && clock[otherPipe] >= epoch;
  }

  send(pipe: number): Stamp {
    const clock = this.clocks[pipe].slice();
    clock[pipe] = this.epochs[pipe]++;
    if (this.scalarLeads && pipe !== SCALAR) clock[SCALAR] = this.epochs[SCALAR]++;
    return { sender: this, clock, remote: this.remotes[pipe] };
  }

  sendFromAll(): Stamp {
    const clock = this.epochs.slice();
    for (let pipe = 0; pipe < PIPE_COUNT; pipe++) this.epochs[pipe]++;
    return { sender: this, clock, remote: this.remotes.reduce(joinRemotes) };
  }

  /** The scalar unit issues everything, so when it waits, all pipes do. */
  receive(pipe: number, stamp: Stamp): void {
    const remote = stamp.sender === this ? stamp.remote : flatten(stamp);
    const heard = stamp.sender === this ? stamp.clock : remote.get(this);
    const last = pipe === SCALAR ? PIPE_COUNT - 1 : pipe;
    for (let receiver = pipe; receiver <= last; receiver++) {
      if (this.remotes[receiver] !== remote) this.remotes[receiver] = joinRemotes(this.remotes[receiver], remote);
      const clock = this.clocks[receiver];
      for (let index = 0; heard && index < PIPE_COUNT; index++)
        if (heard[index] > clock[index]) clock[index] = heard[index];
    }
  }

  /** Everything issued so far on `from` precedes everything later on `to`. */
  order(from: number, to: number): void {
    if (from === to) this.clocks[to][to] = this.epochs[to]++;
    else this.receive(to, this.send(from));
  }
}

export function joinStamps(first: Stamp, second: Stamp): Stamp {
  return { sender: undefined, clock: [], remote: joinRemotes(flatten(first), flatten(second)) };
}

function flatten({ sender, clock, remote }: Stamp): RemoteClocks {
  return sender ? joinRemotes(remote, new Map([[sender, clock]])) : remote;
}

function joinRemotes(first: RemoteClocks, second: RemoteClocks): RemoteClocks {
  if (first === second || covers(second, first)) return second;
  if (covers(first, second)) return first;
  const joined = new Map(first);
  for (const [core, clock] of second) {
    joined.set(core, first.get(core)?.map((epoch, pipe) => Math.max(epoch, clock[pipe])) ?? clock);
  }
  return joined;
}

function covers(larger: RemoteClocks, smaller: RemoteClocks): boolean {
  if (larger.size < smaller.size) return false;
  for (const [core, clock] of smaller) {
    const other = larger.get(core);
    if (other !== clock && !other?.every((epoch, pipe) => epoch >= clock[pipe])) return false;
  }
  return true;
}
