/** Finds what is wrong with a program without running it. */
import { analyseUnit } from './analysis/analyse-unit';
import type { Observation } from './analysis/entry';
import { KeyedFindings } from './analysis/keyed-findings';
import type { StaticTwins } from './analysis/twin';
import { type CompiledUnit, type CompileOptions, compileUnit } from './compiler/compile';
import { Sources } from './compiler/source';
import { type CountedFinding, FindingList, type ReportFinding } from './finding';
import { type Chip, chipMacros } from './machine/chips';
import { NOT_EMULATED } from './machine/machine';
import { message } from './message';
import { hasNative } from './natives';
import type { Target } from './python/check-call';
import { checkScript } from './python/check-script';
import { parseRankTable } from './collectives/rank-table';
import { rankTableInvalid } from './rules/rank-table-invalid';
import { applyRuleSettings, type RuleSettings } from './rules/settings';
import type { UnitOptions } from './run';

export interface CheckOptions extends Pick<CompileOptions, 'readFile' | 'libraryRoot'> {
  /** Each is checked on its own, with its chip's macros added to its defines. */
  readonly units: readonly (UnitOptions & {
    readonly chip: Chip;
    readonly autoSync?: boolean;
    readonly keyedGroup?: string;
  })[];
  readonly scripts?: readonly { readonly path: string; readonly target: Target }[];
  readonly rankTables?: readonly string[];
  readonly severities?: RuleSettings;
  /** Hears of a fault in Belay itself. The unit gets a `not-emulated` warning, and checking goes on with the next. */
  readonly onInternalError?: (error: unknown) => void;
  /** These two serve the editor, which shows more than findings. */
  readonly onUnit?: (unit: CompiledUnit) => void;
  readonly observe?: (observation: Observation) => void;
}

export interface CheckResult {
  readonly sources: Sources;
  /** In the order of their places. */
  readonly findings: readonly CountedFinding[];
}

const TWINS: StaticTwins = {};

export function checkProgram(options: CheckOptions): CheckResult {
  const { readFile, libraryRoot } = options;
  const sources = new Sources();
  const list = new FindingList();
  const report: ReportFinding = (finding) => void list.add(finding);
  const keyed = new KeyedFindings();
  for (const { chip, autoSync, keyedGroup, ...unitOptions } of options.units) {
    try {
      const defines = new Map([...chipMacros(chip), ...unitOptions.defines]);
      const unit = compileUnit({ ...unitOptions, defines, sources, readFile, libraryRoot, hasNative, report });
      // Bodies are checked on demand, and a mistake counts even in one that nothing calls.
      for (const callable of unit.functions) callable.definition();
      options.onUnit?.(unit);
      const reportRule = keyedGroup === undefined ? report : keyed.addBuild(keyedGroup);
      analyseUnit(unit, {
        chip,
        autoSync,
        sources,
        twins: TWINS,
        hasNative,
        report: reportRule,
        observe: options.observe,
      });
    } catch (error) {
      options.onInternalError?.(error);
      const { start } = sources.addUserFile(unitOptions.path, readFile(unitOptions.path) ?? '');
      const cause = error instanceof Error ? error.message : String(error);
      report({
        rule: NOT_EMULATED.id,
        severity: 'warning',
        message: message`Belay could not finish checking this file, through a fault of its own: ${cause}`,
        span: { start, end: start },
      });
    }
  }
  keyed.all.forEach(report);
  for (const { path, target } of options.scripts ?? []) {
    checkScript(sources.addUserFile(path, readFile(path) ?? ''), target).forEach(report);
  }
  for (const path of options.rankTables ?? []) {
    const text = readFile(path) ?? '';
    const [table, { start }] = [parseRankTable(text), sources.addUserFile(path, text)];
    const { id: rule, severity } = rankTableInvalid;
    if ('problem' in table) report({ rule, severity, message: table.problem, span: { start, end: start } });
  }
  const findings = applyRuleSettings(list.all, sources, options.severities);
  return { sources, findings: findings.sort((first, second) => first.span.start - second.span.start) };
}
