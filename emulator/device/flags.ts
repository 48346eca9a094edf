/** Flags and barriers between the pipes of one core. */
import type { CallSite } from '../compiler/model/ir';
import { HARD_EVENTS, hardEvent, pipeOf, type HardEvent } from '../instructions/hardware';
import { message } from '../message';
import { deadlock } from '../rules/deadlock';
import { checkEventId, reportEventIdsExhausted } from '../rules/event-id';
import { reportFlagLeftSet, reportFlagSetTwice } from '../rules/flag-unpaired';
import type { Core } from './core';
import type { Signal } from './events';

interface RaisedFlag {
  readonly signal: Signal;
  readonly site: CallSite | undefined;
}

class EventState {
  /** One bit for each id that is reserved. */
  takenIds = 0;
  /** By id, oldest first. More than one is a mistake, which has been reported. */
  readonly raised = new Map<number, RaisedFlag[]>();
}

export class Flags {
  private readonly events = new Map<HardEvent, EventState>();

  constructor(private readonly core: Core) {}

  /** The lowest id that is not reserved. Undefined, after a finding, when there is none. */
  findId(event: HardEvent): number | undefined {
    const free = ~this.stateOf(event).takenIds;
    const id = 31 - Math.clz32(free & -free);
    if (id < this.core.chip.eventIdCount) return id;
    reportEventIdsExhausted(event, this.core);
    return undefined;
  }

  takeId(event: HardEvent): number | undefined {
    const id = this.findId(event);
    if (id !== undefined) this.stateOf(event).takenIds |= 1 << id;
    return id;
  }

  releaseId(event: HardEvent, id: number | undefined): void {
    if (id !== undefined) this.stateOf(event).takenIds &= ~(1 << id);
  }

  releaseAllIds(): void {
    for (const state of this.events.values()) state.takenIds = 0;
  }

  set(event: HardEvent, id: number): void {
    const { core } = this;
    if (!this.hasPipesOf(event)) return;
    checkEventId(id, core);
    const { raised } = this.stateOf(event);
    let flags = raised.get(id);
    if (!flags) raised.set(id, (flags = []));
    if (flags.length > 0) reportFlagSetTwice(event, id, flags[0].site, core);
    flags.push({ signal: core.send(event.from), site: core.site });
  }

  wait(event: HardEvent, id: number): void {
    const { core } = this;
    if (!this.hasPipesOf(event)) return;
    const flag = this.stateOf(event).raised.get(id)?.shift();
    if (flag) return core.receive(event.to, flag.signal);
    core.report(
      deadlock,
      message`Waits for the ${event.name} flag ${id}, which is not set, so the kernel hangs. Call SetFlag with the same event and id first.`,
    );
    core.stop();
  }

  checkAllLowered(): void {
    for (const [event, { raised }] of this.events) {
      for (const [id, flags] of raised) if (flags.length === 1) reportFlagLeftSet(event, id, flags[0].site, this.core);
    }
  }

  /** A split core skips the flags of pipes that only the other kind has. */
  private hasPipesOf({ from, to }: HardEvent): boolean {
    const { kind } = this.core;
    if (kind === 'unified') return true;
    return kind === 'cube' ? from !== 'V' && to !== 'V' : !CUBE_PIPES.has(from) && !CUBE_PIPES.has(to);
  }

  private stateOf(event: HardEvent): EventState {
    let state = this.events.get(event);
    if (!state) this.events.set(event, (state = new EventState()));
    return state;
  }
}

const CUBE_PIPES: ReadonlySet<string> = new Set(['M', 'MTE1', 'FIX']);

/** Decodes a `HardEvent`. */
export function eventOf(code: number): HardEvent {
  return HARD_EVENTS[code] ?? hardEvent('S', 'S');
}

/** Decodes the two `pipe_t` of a raw flag. */
export function eventOfPipes(from: number, to: number): HardEvent {
  const [first, second] = [pipeOf(from), pipeOf(to)];
  return hardEvent(first === 'ALL' ? 'S' : first, second === 'ALL' ? 'S' : second);
}
