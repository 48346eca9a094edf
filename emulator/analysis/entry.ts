/** Follows one entry point, and hands the natives that it reaches to their twins. */
import type { Value } from '../compiler/interpret/arithmetic';
import { call } from '../compiler/interpret/calls';
import type { Cut } from '../compiler/interpret/cuts';
import { EvaluationLimitError, Interpreter, PATH_ENDED, type World } from '../compiler/interpret/interpreter';
import type { CallSite, Expr } from '../compiler/model/ir';
import type { Callable, Definition } from '../compiler/model/program';
import { sizeOf } from '../compiler/model/types';
import { isUserCode, type Sources } from '../compiler/source';
import type { Finding, ReportFinding } from '../finding';
import type { Instruction, Reservation } from '../instructions/instruction';
import type { Chip } from '../machine/chips';
import { message } from '../message';
import { divideByZero, DIVIDES_BY_ZERO } from '../rules/divide-by-zero';
import { captureLaunch, type Launch, restoreArguments } from './launch';
import { findNarrowedArgument } from './narrowed-arguments';
import {
  KERNEL_END,
  KERNEL_LAUNCH,
  KERNEL_START,
  LAUNCHED_BLOCK_COUNT,
  type StaticTwin,
  type StaticTwins,
} from './twin';

/** What all entry points of a unit share. */
export interface AnalysisContext {
  readonly chip: Chip;
  readonly autoSync?: boolean;
  readonly sources: Sources;
  readonly twins: StaticTwins;
  readonly hasNative: (name: string) => boolean;
  /** The functions that some entry point has led to. */
  readonly visited: Set<Callable>;
  readonly launches: Launch[];
  readonly observe?: (observation: Observation) => void;
}

/** A call of the kernel API, as one entry point reached it. */
export interface Observation {
  readonly record: Instruction | Reservation;
  readonly site: CallSite;
  /** The same object for all calls of one pass through an entry point. */
  readonly entry: Entry;
}

export interface Entry {
  readonly target: Callable;
  /** Without it, all arguments are unknown. */
  readonly launch?: Launch;
  /** Stands in for a launch where the entry point is no kernel. */
  readonly arguments?: Launch['arguments'];
  readonly stepLimit: number;
  readonly report: ReportFinding;
}

const MAX_DEPTH = 64;
const MAX_RELATED_CALLERS = 3;
/** Without a twin, such a call may have waited for any stream or selected any device. */
const MAY_ORDER_STREAMS = /^acl(rt|mdl)/;
const NEVER_RETURN = new Set(['exit', '_exit', 'abort', '__assert_fail', '__builtin_trap', '__builtin_unreachable']);

/** Returns the number of steps taken. Past the limit it stops quietly, and what it has found until then stands. */
export function analyseEntry(context: AnalysisContext, entry: Entry): number {
  return new EntryWorld(context, entry).analyse();
}

class EntryWorld implements World {
  readonly startsFresh: boolean;
  private readonly run: Interpreter;
  private readonly entrySite: CallSite;

  constructor(
    private readonly context: AnalysisContext,
    private readonly entry: Entry,
  ) {
    this.startsFresh = entry.target.side === 'kernel' || entry.target.linkName === 'main';
    this.run = new Interpreter(entry.stepLimit, this);
    this.entrySite = { span: entry.target.span, arguments: [] };
  }

  analyse(): number {
    const { run } = this;
    const { target, launch } = this.entry;
    const kernelTwins: StaticTwins = target.side === 'kernel' ? this.context.twins : {};
    try {
      run.set(LAUNCHED_BLOCK_COUNT, launch?.blockCount);
      this.callTwin(kernelTwins[KERNEL_START], []);
      call(
        run,
        target,
        restoreArguments(run.memory, launch?.arguments ?? this.entry.arguments ?? []),
        this.entrySite,
        undefined,
      );
      this.callTwin(kernelTwins[KERNEL_END], []);
    } catch (error) {
      if (error !== PATH_ENDED && !(error instanceof EvaluationLimitError)) throw error;
    }
    run.commitConclusions();
    return run.steps;
  }

  definitionOf(target: Callable): Definition | undefined {
    const { frame, doubt } = this.run;
    if (frame.depth >= MAX_DEPTH || isCostlyLibraryCode(target)) return undefined;
    if (isUserCode(target.span)) {
      this.context.visited.add(target);
      // Recursion under an unknown condition would never bottom out.
      for (let active = doubt > 0 ? frame : undefined; active; active = active.caller) {
        if (active.target === target) return undefined;
      }
    }
    return target.definition();
  }

  callUnfollowed(target: Callable | undefined, args: readonly Value[]): Value {
    const { run, context } = this;
    if (!target) {
      for (const argument of args) run.memory.escape(argument);
      run.memory.forgetEscaped();
      run.forgetPathVariables();
      return undefined;
    }
    const nativeName = target.linkName === target.name ? target.name : undefined;
    const twin = nativeName !== undefined && Object.hasOwn(context.twins, nativeName) && context.twins[nativeName];
    const result = twin ? this.callTwin(twin, args, target) : undefined;
    if (NEVER_RETURN.has(target.name) || target.attributes.has('noreturn')) throw PATH_ENDED;
    if (twin) return result;
    this.forgetArguments(target, args);
    const isNative = nativeName !== undefined && context.hasNative(nativeName) && !MAY_ORDER_STREAMS.test(nativeName);
    if (!isNative && !isCostlyLibraryCode(target)) run.forgetPathVariables();
    return undefined;
  }

  launch(target: Callable, blockCount: Value, args: readonly Value[], site: CallSite): void {
    const launch = captureLaunch(this.run.memory, target, blockCount, args, site);
    if (launch) this.run.conclude(() => this.context.launches.push(launch));
    if (!isUserCode(site.span)) return;
    this.run.sites.push(site);
    this.callTwin(this.context.twins[KERNEL_LAUNCH], args);
    this.run.sites.pop();
  }

  divideByZero(division: Expr): void {
    // Under an unknown condition, a constant divisor of zero usually marks code that this instantiation never runs.
    if (!isUserCode(division.span) || !this.isCertain) return;
    const finding = { rule: divideByZero.id, severity: divideByZero.severity, message: DIVIDES_BY_ZERO };
    this.report({ ...finding, span: division.span }, this.run.sites.slice(1).reverse());
  }

  passCuts(target: Callable, args: readonly Value[], cuts: readonly (Cut | undefined)[], site: CallSite): void {
    const finding = findNarrowedArgument(this.run, target, args, cuts, site);
    if (finding) this.report(finding, this.run.sites.slice(1).reverse());
  }

  private get isCertain(): boolean {
    return this.run.doubt === 0 && !this.run.hasLostTrack;
  }

  private callTwin(twin: StaticTwin | undefined, args: readonly Value[], native?: Callable): Value {
    const { run } = this;
    // The first site is the entry point itself.
    const [site = this.entrySite, ...callers] = run.sites.slice(1).reverse();
    return twin?.({
      arguments: args,
      memory: run.memory,
      entry: this.entry.target,
      site,
      callers,
      isCertain: this.isCertain,
      doubt: run.doubt,
      chip: this.context.chip,
      report: (finding) => {
        // Belay's own headers test what they are given, and the user's code may never fail the test.
        if (!native || run.doubt <= run.doubtAtSite) this.report(finding, callers);
      },
      activeFunctions: () => this.activeFunctions(),
      branchDepth: run.openBranches - run.openLoops,
      reportAhead: run.isLookingAhead ? this.entry.report : undefined,
      hasAutoSync: this.context.autoSync ?? true,
      forgetOutputs: () => native && this.forgetArguments(native, args),
      observe: (record) => {
        const { observe } = this.context;
        if (observe) run.conclude(() => observe({ record, site, entry: this.entry }));
      },
      textOf: (span) => this.context.sources.textOf(span),
      get: (variable) => run.get(variable),
      set: (variable, value) => run.set(variable, value),
    });
  }

  private activeFunctions(): Callable[] {
    const targets: Callable[] = [];
    for (let frame = this.run.frame; frame.caller; frame = frame.caller) {
      if (frame.target && isUserCode(frame.target.span)) targets.push(frame.target);
    }
    return targets;
  }

  private report(finding: Finding, callers: readonly CallSite[]): void {
    const { launch, report } = this.entry;
    this.run.conclude(() => {
      const related = [...(finding.related ?? [])];
      for (const { span } of callers.slice(0, MAX_RELATED_CALLERS)) {
        if (!related.some((known) => known.span.start === span.start)) {
          related.push({ span, message: message`Called from here.` });
        }
      }
      if (launch) related.push({ span: launch.site.span, message: message`The kernel gets its arguments here.` });
      report({ ...finding, related });
    });
  }

  private forgetArguments(target: Callable, args: readonly Value[]): void {
    const { memory } = this.run;
    let mayWrite = false;
    for (const [index, type] of target.parameterTypes.entries()) {
      if (type.kind !== 'pointer' && type.kind !== 'reference' && type.kind !== 'class') continue;
      const pointee = type.kind === 'class' ? type : type.target;
      // A reference or `this` stands for one object; another pointer may be the start of an array.
      const sizeBytes = type.kind !== 'pointer' || (index === 0 && pointee.kind === 'class') ? sizeOf(pointee) : 0;
      if (!pointee.isConst) memory.escape(args[index], sizeBytes || undefined);
      else if (pointee.kind === 'class') memory.escapeContents(args[index], sizeOf(pointee));
      mayWrite ||= !pointee.isConst || pointee.kind === 'class';
    }
    if (mayWrite) memory.forgetEscaped();
  }
}

/** Containers and streams take long to follow, and no rule learns anything from their insides. */
function isCostlyLibraryCode(target: Callable): boolean {
  return !target.isConstexpr && !isUserCode(target.span) && target.qualifiedName.startsWith('std::');
}
