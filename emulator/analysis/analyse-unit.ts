/** Chooses the entry points of a unit, and shares a budget of steps between them. */
import type { Callable, CheckedUnit } from '../compiler/model/program';
import { type Finding, placeOf, type ReportFinding } from '../finding';
import { type AnalysisContext, analyseEntry } from './entry';
import { RankAnalysis } from './host/rank-analysis';
import { KERNEL_TWINS } from './kernel/kernel-twins';
import { isSameLaunch, type Launch } from './launch';

export interface AnalysisOptions extends Pick<
  AnalysisContext,
  'chip' | 'autoSync' | 'sources' | 'twins' | 'hasNative' | 'observe'
> {
  readonly report: ReportFinding;
}

const KERNEL_STEPS = 1_000_000;
const MAIN_STEPS = 100_000;
const UNCALLED_FUNCTION_STEPS = 50_000;
/** For each of the groups of entry points. */
const GROUP_STEPS = 2_000_000;
const MAX_LAUNCHES = 16;

/** A function that no kernel calls may be meant for another chip. */
const CHIP_RULES = new Set(['api-unsupported', 'dtype-unsupported', 'buffer-overflow']);

export function analyseUnit(unit: CheckedUnit, options: AnalysisOptions): void {
  const ranks = new RankAnalysis();
  const context: AnalysisContext = {
    ...options,
    twins: { ...KERNEL_TWINS, ...ranks.twins, ...options.twins },
    visited: new Set(),
    launches: [],
  };
  const reported = new Set<string>();
  const report = (finding: Finding): void => {
    const place = placeOf(finding);
    if (!reported.has(place)) options.report(finding);
    reported.add(place);
  };
  const analyseAll = (
    entries: readonly { target: Callable; launch?: Launch }[],
    stepsEach: number,
    reportEach: ReportFinding,
  ): void => {
    let stepsLeft = GROUP_STEPS;
    for (const [index, entry] of entries.entries()) {
      const stepLimit = Math.min(stepsEach, stepsLeft / Math.min(entries.length - index, 4));
      if (stepLimit > 0) stepsLeft -= analyseEntry(context, { ...entry, stepLimit, report: reportEach });
    }
  };
  const entriesOf = (targets: readonly Callable[]): { target: Callable }[] => targets.map((target) => ({ target }));

  // What holds for any arguments comes first, so that such a finding does not point at one launch.
  analyseAll(entriesOf(unit.kernels), KERNEL_STEPS, report);
  analyseAll(entriesOf(unit.functions.filter(({ linkName }) => linkName === 'main')), MAIN_STEPS, report);

  // Callers mostly follow their callees, so going backwards leaves the fewest functions to be analysed alone.
  let stepsLeft = GROUP_STEPS / 4;
  const reportUncalled = (finding: Finding): void => {
    if (unit.kernels.length === 0 || !CHIP_RULES.has(finding.rule)) report(finding);
  };
  for (const target of unit.functions.toReversed()) {
    if (context.visited.has(target) || stepsLeft <= 0) continue;
    const reportEach = target.side === 'host' ? report : reportUncalled;
    stepsLeft -= analyseEntry(context, { target, stepLimit: UNCALLED_FUNCTION_STEPS, report: reportEach });
  }

  ranks.compare(context, report);

  const launches: Launch[] = [];
  for (const launch of context.launches) {
    if (launches.length < MAX_LAUNCHES && !launches.some((known) => isSameLaunch(known, launch))) launches.push(launch);
  }
  analyseAll(
    launches.map((launch) => ({ target: launch.target, launch })),
    KERNEL_STEPS,
    report,
  );
}
