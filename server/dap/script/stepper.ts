import type { CollectiveRun } from '../../../emulator/collectives/events';
import type { Memory } from '../../../emulator/machine/memory';
import { CollectiveRecord } from '../control/collective-record';
import type { Place } from '../view-protocol';

/** One step of one collective, with the call of each participant by world rank. */
export interface TransferStop {
  readonly record: CollectiveRecord;
  readonly places: ReadonlyMap<number, Place>;
  readonly step: number;
  readonly reason: 'step' | 'breakpoint';
}

/** How far Step Back reaches, in collectives. Each keeps a copy of its inputs. */
const MAX_KEPT_COLLECTIVES = 16;

/** Walks through a script's transfers. A record can show any of its steps, so going back needs no replay. */
export class TransferStepper {
  /** Undefined while the script runs. */
  stop: TransferStop | undefined;
  /** Whether the next collective stops, even without a breakpoint. */
  isStepping = false;
  readonly breakpointLines = new Map<string, readonly number[]>();
  private past: TransferStop[] = [];

  constructor(private readonly canonical: (path: string) => string) {}

  /** Sets `stop` if the user is to see this collective. */
  begin(run: CollectiveRun, memory: Memory, places: TransferStop['places']): void {
    if (!this.isStepping && !this.hasBreakpoint(places)) return;
    const record = new CollectiveRecord(run, memory);
    const stepCount = run.schedule.steps.length;
    const steps = Array.from({ length: Math.max(1, stepCount) }, (_, index): TransferStop => ({
      record,
      places,
      step: Math.min(index + 1, stepCount),
      reason: index === 0 && this.hasBreakpoint(places) ? 'breakpoint' : 'step',
    }));
    const kept = [...new Set(this.past.map((stop) => stop.record))].slice(1 - MAX_KEPT_COLLECTIVES);
    this.past = [...this.past.filter((stop) => kept.includes(stop.record)), ...steps];
    this.show(steps[0]);
  }

  /** Goes to the next step that `isWanted` accepts. If none has happened yet, the script runs on. */
  forward(isStepping: boolean, isWanted: (stop: TransferStop) => boolean): void {
    this.isStepping = isStepping;
    this.show(this.past.slice(this.position + 1).find(isWanted));
  }

  backward(isWanted: (stop: TransferStop) => boolean): void {
    this.show(this.past.slice(0, this.position).findLast(isWanted) ?? this.past[0]);
  }

  readonly isAtBreakpoint = ({ step, places }: TransferStop): boolean => step <= 1 && this.hasBreakpoint(places);

  private get position(): number {
    return this.stop ? this.past.indexOf(this.stop) : this.past.length;
  }

  private show(stop: TransferStop | undefined): void {
    this.stop = stop;
    if (stop) stop.record.reachedStep = stop.step;
  }

  private hasBreakpoint(places: TransferStop['places']): boolean {
    return [...places.values()].some(({ path, line }) =>
      this.breakpointLines.get(this.canonical(path))?.includes(line),
    );
  }
}
