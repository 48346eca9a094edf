/**
 * One tree-walking interpreter serves two ends. With a `World` it analyses code in which any value may be unknown,
 * taking both arms of an unknown branch. Without one it evaluates a constant expression, and gives up at the first
 * thing that it does not know.
 */
import type { CallSite, Expr } from '../model/ir';
import type { Callable, Definition, Variable } from '../model/program';
import type { Value } from './arithmetic';
import { type Cut, Cuts } from './cuts';
import { AbstractMemory, type SavedMemory } from './memory';

/** What lies outside the code that is being analysed. */
export interface World {
  /** Whether the mutable statics of Belay's headers are known to hold their initial values at the start. */
  readonly startsFresh: boolean;
  /** Undefined for a function that is not to be followed. */
  definitionOf(target: Callable): Definition | undefined;
  /** The target is undefined for a call through an unknown pointer. */
  callUnfollowed(target: Callable | undefined, args: readonly Value[]): Value;
  launch(target: Callable, blockCount: Value, args: readonly Value[], site: CallSite): void;
  divideByZero(division: Expr): void;
  /** User code calls a device function of the library while some value is known to have wrapped. */
  passCuts(target: Callable, args: readonly Value[], cuts: readonly (Cut | undefined)[], site: CallSite): void;
}

/** State outside memory that follows the path through the code. The object itself is the key. */
export interface PathVariable<T> {
  /** At the start of a kernel or of `main`. Values are immutable, and compared with `===`. */
  readonly initial: T;
  /** At the start of a function with no known caller, and after code that could not be followed. */
  readonly unknown: T;
  /** Joins the differing values of two paths. Without it they become `unknown`. */
  merge?(first: T, second: T): T;
  /** Whether an iteration of a loop has changed it in a way that later ones cannot keep up. */
  drifts?(before: T, after: T): boolean;
}

interface PathValues {
  readonly changed: ReadonlyMap<PathVariable<unknown>, unknown>;
  readonly others: 'initial' | 'unknown';
}

export interface SavedPath {
  readonly memory: SavedMemory;
  readonly values: PathValues;
}

/** How a statement ends. After `ended`, the current path goes no further, though parked ones may. */
export type Completion = 'normal' | 'break' | 'continue' | 'return' | 'ended';

export interface ParkedPath {
  readonly completion: Completion;
  path: SavedPath;
}

interface Conclusion {
  readonly commit: () => void;
  readonly doubt: number;
}

export class Frame {
  readonly addresses = new Map<Variable, Value>();
  /** Actions that wait for the end of a full expression. */
  readonly cleanups: Expr[] = [];
  result: Value;
  hasResult = false;

  /** `destination` is where a class result is built. */
  constructor(
    readonly target: Callable | undefined,
    readonly destination: Value,
    readonly caller: Frame | undefined,
    readonly depth: number,
  ) {}
}

/** The objects and functions that have been given an address. */
export class StaticAddresses {
  readonly objects = new Map<Variable | readonly number[], Value>();
  readonly functions: Callable[] = [];
}

/** The evaluation took more steps, or nested deeper, than it may. */
export class EvaluationLimitError extends Error {}

/** Thrown in place of new errors, because capturing a stack costs more than most evaluations do. */
export const NOT_CONSTANT = new Error('The expression is not a constant.');
export const PATH_ENDED = new Error('The path does not return.');

const FRESH_VALUES: PathValues = { changed: new Map(), others: 'initial' };
const UNKNOWN_VALUES: PathValues = { changed: new Map(), others: 'unknown' };
const COPIED_BYTES_PER_STEP = 64;

export class Interpreter {
  steps = 0;
  frame = new Frame(undefined, undefined, undefined, 0);
  /** The old value of the target of the innermost `update`. */
  current: Value;
  /** The calls written in user code that are under way, outermost first. */
  readonly sites: CallSite[] = [];
  /** The `doubt` at the innermost of them. */
  doubtAtSite = 0;
  /** Paths that have jumped, and wait for the current one to reach their target. */
  readonly parked: ParkedPath[] = [];
  readonly conclusions: Conclusion[] = [];
  /** The first of `conclusions` that a loop may yet withdraw. */
  firstUnsettled = Infinity;
  /** Unknown conditions of branches and loops that the current path lies within. */
  openBranches = 0;
  /** The loops among them. */
  openLoops = 0;
  /** While a loop is tried for some more iterations than it is known to have. */
  isLookingAhead = false;
  hasLostTrack = false;
  /** The static object that a constant evaluation is building, and so may write to. */
  building: { readonly start: number; readonly end: number } | undefined;
  readonly cuts: Cuts | undefined;
  private values: PathValues;

  constructor(
    readonly stepLimit: number,
    readonly world?: World,
    readonly memory = new AbstractMemory(),
    readonly statics = new StaticAddresses(),
  ) {
    this.values = world?.startsFresh ? FRESH_VALUES : UNKNOWN_VALUES;
    this.cuts = world && new Cuts(this);
  }

  /** The number of unknown conditions that stand between the start and here. */
  get doubt(): number {
    return this.openBranches + this.parked.length;
  }

  checkStepLimit(): void {
    if (this.steps > this.stepLimit) throw new EvaluationLimitError(`More than ${this.stepLimit} steps were needed.`);
  }

  /** Called before anything that a constant expression may not do. */
  requireWorld(): World {
    if (!this.world) throw NOT_CONSTANT;
    return this.world;
  }

  /** Keeps an action, such as reporting a finding, for `commitConclusions`, unless a loop withdraws it first. */
  conclude(commit: () => void): void {
    this.conclusions.push({ commit, doubt: this.doubt });
  }

  commitConclusions(): void {
    for (const { commit } of this.conclusions.slice(0, this.firstUnsettled)) commit();
  }

  get<T>(variable: PathVariable<T>): T {
    return valueIn(this.values, variable);
  }

  set<T>(variable: PathVariable<T>, value: T): void {
    if (this.get(variable) === value) return;
    this.values = { changed: new Map(this.values.changed).set(variable, value), others: this.values.others };
  }

  forgetPathVariables(): void {
    this.values = UNKNOWN_VALUES;
  }

  /** After code that could have done anything. */
  loseTrack(): void {
    this.requireWorld();
    this.hasLostTrack = true;
    this.memory.forgetEverything();
    this.forgetPathVariables();
  }

  save(): SavedPath {
    this.steps += 16 + Math.ceil((this.memory.stack.usedBytes + this.memory.statics.usedBytes) / COPIED_BYTES_PER_STEP);
    return { memory: this.memory.save(), values: this.values };
  }

  restore(path: SavedPath): void {
    this.memory.restore(path.memory);
    this.values = path.values;
  }

  /**
   * Joins a saved path to the current one, and returns whether the result differs from the saved one. `widens` makes
   * differing path variables unknown whatever their own rule is, so that a loop is sure to settle.
   */
  merge(path: SavedPath, widens = false): boolean {
    let differs = this.memory.merge(path.memory);
    if (path.values === this.values) return differs;
    const changed = new Map<PathVariable<unknown>, unknown>();
    for (const variable of new Set([...this.values.changed.keys(), ...path.values.changed.keys()])) {
      const [first, second] = [valueIn(path.values, variable), this.get(variable)];
      let merged = first;
      if (first !== second) merged = variable.merge && !widens ? variable.merge(first, second) : variable.unknown;
      changed.set(variable, merged);
      differs ||= merged !== first;
    }
    this.values = { changed, others: path.values.others === 'initial' ? this.values.others : 'unknown' };
    return differs || this.values.others !== path.values.others;
  }

  hasDriftedSince({ values }: SavedPath): boolean {
    if (values === this.values) return false;
    return [...this.values.changed].some(([variable, after]) => variable.drifts?.(valueIn(values, variable), after));
  }

  /** The value of an expression that has one value on one path and another on a second. */
  mergeValues(first: Value, second: Value): Value {
    if (Object.is(first, second)) return first;
    this.memory.escape(first);
    this.memory.escape(second);
    return undefined;
  }
}

function valueIn<T>(values: PathValues, variable: PathVariable<T>): T {
  return values.changed.has(variable) ? (values.changed.get(variable) as T) : variable[values.others];
}
