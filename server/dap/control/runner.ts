import { typeName } from '../../../emulator/compiler/model/type-names';
import type { Fiber } from '../../../emulator/machine/fiber';
import { translated } from '../../../emulator/message';
import type { RunResult } from '../../../emulator/run';
import { Refusal } from '../refusal';
import type { Breakpoints } from './breakpoints';
import { type Debuggee, execute, type Execution, type Point } from './execution';
import { type Mark, previousHit, previousLine } from './search';
import { hostThreadOf, Step, type StepKind } from './step';

export interface Stop {
  readonly execution: Execution;
  readonly point: Point;
  /** The thread to show. A transfer or a deadlock is announced on another. */
  readonly fiber: Fiber;
  readonly mark: Mark;
}

export interface RunnerClient {
  /** Answers the requests that are waiting, without blocking. */
  serveWaiting(): void;
  /** Blocks until one request has been answered. */
  serveNext(): void;
  onStopped(stop: Stop): void;
  onResumed(stop: Stop): void;
  /** Each point is news only once, however often the run is repeated. */
  onNews(point: Point): void;
  print(text: string): void;
}

type Goal =
  | { readonly kind: 'continue' | 'pause' | 'entry' }
  | { readonly kind: 'step'; readonly step: Step }
  | { readonly kind: 'replay'; readonly mark: Mark };

/** Abandons a run, so that the next one can stop earlier. */
class Rewind extends Error {}

/** Runs the program, and decides where it stops. A stop is a hook that does not return until the user goes on. */
export class Runner {
  stop: Stop | undefined;
  /** How long the program has run since its start, and so about what a replay costs. */
  runMilliseconds = 0;
  private resumedAtMilliseconds = 0;
  private execution: Execution | undefined;
  private goal: Goal;
  /** The stops from which the latest steps began, so that Step Back undoes a step exactly. */
  private trail: Mark[] = [];

  constructor(
    private readonly debuggee: Debuggee,
    private readonly breakpoints: Breakpoints,
    private readonly client: RunnerClient,
    stopsOnEntry: boolean,
  ) {
    this.goal = { kind: stopsOnEntry ? 'entry' : 'continue' };
  }

  get fibers(): readonly Fiber[] {
    return this.execution?.machine.scheduler.fibers ?? [];
  }

  run(): RunResult {
    for (;;) {
      try {
        this.runMilliseconds = 0;
        this.resumedAtMilliseconds = performance.now();
        return execute(this.debuggee, (execution) => {
          this.execution = execution;
          if (this.goal.kind !== 'replay') this.breakpoints.arm(execution);
          return (point) => this.reach(execution, point);
        });
      } catch (error) {
        if (!(error instanceof Rewind)) throw error;
      }
    }
  }

  currentStop(): Stop {
    if (!this.stop) throw new Refusal(translated`The program is running.`);
    return this.stop;
  }

  fiberOf(threadId: number): Fiber {
    const fiber = [this.currentStop().fiber, ...this.fibers].find(({ id }) => id === threadId);
    if (!fiber) throw new Refusal(translated`There is no thread ${threadId}.`);
    return fiber;
  }

  rearm(): void {
    if (this.execution) this.breakpoints.arm(this.execution);
  }

  pause(): void {
    if (!this.stop) this.setGoal({ kind: 'pause' });
  }

  continue(): void {
    this.resume({ kind: 'continue' }, []);
  }

  step(kind: StepKind, fiber: Fiber): void {
    const { execution, point, mark } = this.currentStop();
    this.resume({ kind: 'step', step: new Step(execution, kind, fiber, point) }, [...this.trail, mark]);
  }

  stepBack(fiber: Fiber): void {
    const stop = this.currentStop();
    const undone = fiber === stop.fiber ? this.trail.at(-1) : undefined;
    if (undone) this.resume({ kind: 'replay', mark: undone }, this.trail.slice(0, -1));
    else this.goTo(previousLine(stop.execution, stop.point, fiber) ?? { ...stop.mark, reason: 'entry' });
  }

  reverseContinue(): void {
    this.goTo(previousHit(this.currentStop().execution, this.breakpoints));
  }

  goTo(mark: Mark): void {
    this.resume({ kind: 'replay', mark }, []);
  }

  private resume(goal: Goal, trail: Mark[]): void {
    this.client.onResumed(this.currentStop());
    this.stop = undefined;
    this.trail = trail;
    this.setGoal(goal);
  }

  private setGoal(goal: Goal): void {
    if (this.goal.kind === 'step') this.goal.step.dispose();
    this.goal = goal;
  }

  private reach(execution: Execution, point: Point): number {
    if (this.goal.kind === 'replay') {
      const { mark } = this.goal;
      if (point.moment < mark.moment) return mark.moment;
      this.breakpoints.forgetHitsAfter(point.moment);
      this.breakpoints.arm(execution);
      this.hold(execution, point, mark);
    } else {
      this.client.serveWaiting();
      const mark = this.decide(execution, point);
      if (mark) this.hold(execution, point, mark);
    }
    return this.goal.kind === 'continue' && !this.breakpoints.watchesData ? Infinity : 0;
  }

  private decide(execution: Execution, point: Point): Mark | undefined {
    const { history } = this.debuggee;
    const { goal } = this;
    const { moment } = point;
    const isNews = moment > history.frontier;
    if (isNews) {
      history.frontier = moment;
      this.client.onNews(point);
    }
    const hit = this.breakpoints.hitAt(execution, point, isNews ? this.client.print : undefined);
    if (point.kind === 'finding') {
      return this.breakpoints.stopSeverities.includes(point.finding.severity)
        ? { moment, reason: 'exception' }
        : undefined;
    }
    if (hit && (goal.kind !== 'step' || goal.step.allowsBreakpointOn(point.fiber))) return { moment, ...hit };
    if (goal.kind === 'step') {
      const fiber = goal.step.endsAt(point);
      return fiber && { moment, reason: 'step', fiberId: fiber.id };
    }
    if (goal.kind === 'entry') return isInMain(execution, point) ? { moment, reason: 'entry' } : undefined;
    return goal.kind === 'pause' ? { moment, reason: 'pause' } : undefined;
  }

  private hold(execution: Execution, point: Point, mark: Mark): void {
    this.runMilliseconds += performance.now() - this.resumedAtMilliseconds;
    const fiber = this.fibers.find(({ id }) => id === mark.fiberId) ?? fiberToShow(point, this.fibers);
    this.stop = { execution, point, fiber, mark };
    this.client.onStopped(this.stop);
    while (this.stop) this.client.serveNext();
    if (this.goal.kind === 'replay') throw new Rewind();
    this.resumedAtMilliseconds = performance.now();
  }
}

/** Initialisers of globals run first, but the entry that people mean is the function that the machine calls. */
function isInMain(execution: Execution, { fiber }: Point): boolean {
  const outermost = execution.framesOf(fiber).at(0);
  if (!outermost) return false;
  const { name, parameterTypes } = execution.statementOf(outermost).function;
  const isTiling = parameterTypes.some((type) => typeName(type).startsWith('gert::TilingContext'));
  return fiber.kind === 'core' || name === 'main' || isTiling;
}

function fiberToShow(point: Point, fibers: readonly Fiber[]): Fiber {
  const { fiber } = point;
  if (point.kind === 'transfer') {
    const callers = point.collective.run.participants.map(({ caller }) => caller);
    return callers.find(({ isFinished }) => !isFinished) ?? hostThreadOf(fiber) ?? fiber;
  }
  // After a deadlock no fiber is running, so the one that ran last is not to blame.
  if (point.kind === 'finding' && (fiber.wait || fiber.isFinished)) {
    const stuck = fibers.filter(({ wait }) => !wait?.isIdle);
    return stuck.find(({ site }) => site?.span.start === point.finding.span.start) ?? stuck.at(0) ?? fiber;
  }
  return fiber;
}
