/** One run of the program under the debugger. Going back in time is another run that stops earlier. */
import { COLLECTIVE_BEGAN, COLLECTIVE_ENDED, COLLECTIVE_STEP_ENDED } from '../../../emulator/collectives/events';
import type { StatementInfo } from '../../../emulator/compiler/emit/debug-info';
import type { Finding } from '../../../emulator/finding';
import { OUTPUT_READY, type ReadyOutput } from '../../../emulator/host/direct/tensor-data';
import type { Fiber } from '../../../emulator/machine/fiber';
import type { Machine } from '../../../emulator/machine/machine';
import { type Program, type RunOptions, runProgram, type RunResult } from '../../../emulator/run';
import { DebugProbe, type StackFrame } from '../../../emulator/runtime/debug-probe';
import { BufferTypes } from './buffer-types';
import { CollectiveRecord } from './collective-record';
import { EndOfHistory, type History } from './history';

/** A place where a run can stop. Its `moment` counts such places from the start, the same in every run. */
export type Point = { readonly moment: number; readonly fiber: Fiber } & Happening;

type Happening =
  | { readonly kind: 'statement'; readonly statement: StatementInfo }
  /** `step` steps of the collective are done. */
  | { readonly kind: 'transfer'; readonly collective: CollectiveRecord; readonly step: number }
  | { readonly kind: 'finding'; readonly finding: Finding };

/** Sees every transfer, finding and armed statement. Returns the moment from which it wants all statements too. */
export type Watcher = (point: Point) => number;

export interface Debuggee {
  readonly program: Program;
  readonly options: Omit<RunOptions, 'host'>;
  readonly history: History;
}

/** Few enough that Pause feels immediate, and enough that looking for it costs nothing. */
const STATEMENTS_BETWEEN_LOOKS = 10_000;

export class Execution {
  /** The latest one to begin. */
  collective: CollectiveRecord | undefined;
  /** The results of a launch that has no host program. */
  readonly outputs: ReadyOutput[] = [];
  readonly bufferTypes: BufferTypes;

  constructor(
    readonly debuggee: Debuggee,
    readonly machine: Machine,
    readonly probe: DebugProbe,
    private readonly hostCallCount: () => number,
  ) {
    this.bufferTypes = new BufferTypes(machine);
    machine.events.on(OUTPUT_READY, (output) => this.outputs.push(output));
  }

  get moment(): number {
    return this.probe.executedCount;
  }

  /** Innermost last. */
  framesOf(fiber: Fiber): readonly StackFrame[] {
    return this.probe.framesOf(fiber);
  }

  statementOf(frame: StackFrame): StatementInfo {
    return this.probe.info.statements[frame.statementId];
  }

  watchFrom(moment: number): void {
    const nextEdit = this.debuggee.history.edits.find((edit) => edit.moment > this.moment)?.moment ?? Infinity;
    this.probe.stopAtCount = Math.min(moment, nextEdit, this.moment + STATEMENTS_BETWEEN_LOOKS);
  }

  /** Changes memory now, and at this moment of every later run. */
  edit(address: number, bytes: Uint8Array): void {
    this.debuggee.history.addEdit({ moment: this.moment, address, bytes }, this.hostCallCount());
    this.applyEdits();
  }

  applyEdits(): void {
    for (const { moment, address, bytes } of this.debuggee.history.edits) {
      if (moment !== this.moment) continue;
      this.machine.memory.u8.set(bytes, address);
      this.machine.memory.markWritten(address, bytes.length);
    }
  }
}

export function execute(debuggee: Debuggee, watch: (execution: Execution) => Watcher): RunResult {
  return run(debuggee, true, watch);
}

/**
 * Looks into the past, or a little way ahead, on a second machine, while the first stands still. The run ends when the
 * watcher returns undefined, or when it would have to touch the world.
 */
export function scout(debuggee: Debuggee, watch: (execution: Execution) => (point: Point) => number | undefined): void {
  try {
    run(debuggee, false, (execution) => {
      const watcher = watch(execution);
      return (point) => {
        const next = watcher(point);
        if (next === undefined) throw new EndOfHistory();
        return next;
      };
    });
  } catch (error) {
    if (!(error instanceof EndOfHistory)) throw error;
  }
}

function run(debuggee: Debuggee, mayExtend: boolean, watch: (execution: Execution) => Watcher): RunResult {
  const { program, options, history } = debuggee;
  const probe = new DebugProbe(program.debugInfo);
  const { host, callCount } = history.createHost(mayExtend);
  let announce: ((happening: Happening) => void) | undefined;

  function onStart(machine: Machine): void {
    const execution = new Execution(debuggee, machine, probe, callCount);
    execution.watchFrom(0);
    const watcher = watch(execution);
    const reach = (point: Point): void => {
      execution.applyEdits();
      execution.watchFrom(watcher(point));
    };
    const { statements } = program.debugInfo;
    probe.onStatement = (id) =>
      reach({ moment: probe.executedCount, fiber: machine.fiber, kind: 'statement', statement: statements[id] });
    announce = (happening) => reach({ moment: ++probe.executedCount, fiber: machine.fiber, ...happening });

    const announceStep = (step: number): void => {
      const { collective } = execution;
      if (!collective) return;
      collective.reachedStep = step;
      announce?.({ kind: 'transfer', collective, step });
    };
    machine.events.on(
      COLLECTIVE_BEGAN,
      (began) => (execution.collective = new CollectiveRecord(began, machine.memory)),
    );
    // The last step is announced only once the results are in the caller's buffers.
    machine.events.on(COLLECTIVE_STEP_ENDED, ({ run: { schedule }, stepIndex }) => {
      if (stepIndex + 1 < schedule.steps.length) announceStep(stepIndex + 1);
    });
    machine.events.on(COLLECTIVE_ENDED, ({ schedule }) => announceStep(schedule.steps.length));
    options.onStart?.(machine);
  }

  const onFinding = (finding: Finding): void => announce?.({ kind: 'finding', finding });
  return runProgram(program, { ...options, host, probe, onStart, onFinding });
}
