import type { Finding, ReportFinding } from '../finding';
import { foldingAscend950 } from './ascend-950';
import { checkUnit } from './check/check-unit';
import { joinCoreBuilds } from './check/core-builds';
import type { Unit } from './check/unit';
import type { CheckedUnit } from './model/program';
import { preprocessNeeded, type Outline } from './outline/outline';
import { forgetTokens } from './preprocess/file-cursor';
import type { PreprocessOptions, PreprocessRecord } from './preprocess/options';
import { preprocess, type PreprocessedUnit } from './preprocess/preprocess';
import type { Span } from './source';
import type { Declaration } from './syntax/ast';
import { parseUnit } from './syntax/parse';

export interface CompileOptions extends PreprocessOptions {
  readonly hasNative: (name: string) => boolean;
}

export interface CompiledUnit extends CheckedUnit {
  readonly preprocessing: PreprocessRecord;
  /** Those of Belay's headers first, then the user's. */
  readonly declarations: readonly Declaration[];
}

const MOST_SHORTENED_UNITS = 6;
/** One for each unit that may still be compiled with it. */
let outlines: Outline[] = [];

const CORE_MACRO = /^__DAV_(\w+_)?(VEC|CUBE)__$/;
/** What code that is guarded for one kind of core draws in the build for the other. */
const UNDECLARED = /is not declared/;

/**
 * Preprocesses, parses and checks one translation unit. Mistakes in it are reported, never thrown. Like the vendor's
 * compiler, it builds a unit once for each kind of core, but only if the user's code can tell.
 */
export function compileUnit(options: CompileOptions): CompiledUnit {
  const unit = compileShortestWay(options);
  forgetTokens(unit.preprocessing.files[0]);
  return unit;
}

function compileShortestWay(options: CompileOptions): CompiledUnit {
  const outline = outlines.pop();
  if (!outline) return compileWith(preprocess, options);
  const findings: Finding[] = [];
  let report: ReportFinding = (finding) => void findings.push(finding);
  const unit = compileWith((given) => preprocessNeeded(given, outline), {
    ...options,
    report: (finding) => report(finding),
  });
  // What a finding says may depend on declarations that the unit does not mention.
  if (findings.length > 0) return compileWith(preprocess, options);
  report = options.report;
  return unit;
}

/** For a process that compiles a few units and ends. Further units share whole headers, which by then costs less. */
export function shortenHeadersBy(outline: Outline): void {
  outlines = Array<Outline>(MOST_SHORTENED_UNITS).fill(outline);
}

function compileWith(read: typeof preprocess, given: CompileOptions): CompiledUnit {
  const early: Finding[] = [];
  const preprocessed = read({ ...given, report: (finding) => void early.push(finding) });
  const options = { ...given, report: foldingAscend950(preprocessed, given.report) };
  if (!dependsOnCoreKind(preprocessed)) {
    early.forEach(options.report);
    return describe(build(preprocessed, options));
  }
  if (!options.defines.has('__DAV_VEC__')) return describe(buildFor('MIX', read, options));
  const found = { AIV: [] as Finding[], AIC: [] as Finding[] };
  let isJoined = false;
  const [vector, cube] = (['AIV', 'AIC'] as const).map((core) =>
    buildFor(core, read, {
      ...options,
      report: (finding) => (isJoined ? options.report(finding) : void found[core].push(finding)),
    }),
  );
  isJoined = true;
  joinCoreBuilds(vector.unit, cube.unit);
  const isIn = (list: readonly Finding[], { rule, span }: Finding): boolean =>
    list.some((other) => other.rule === rule && other.span.start === span.start);
  const isGuardedOut = (finding: Finding): boolean => UNDECLARED.test(finding.message.template);
  found.AIV.filter((finding) => isIn(found.AIC, finding) || !isGuardedOut(finding)).forEach(options.report);
  found.AIC.filter((finding) => !isIn(found.AIV, finding) && !isGuardedOut(finding)).forEach(options.report);
  const overlaps = (range: Span): Span[] =>
    cube.record.inactiveRanges
      .map(({ start, end }) => ({ start: Math.max(start, range.start), end: Math.min(end, range.end) }))
      .filter(({ start, end }) => start < end);
  return describe({
    ...vector,
    record: { ...vector.record, inactiveRanges: vector.record.inactiveRanges.flatMap(overlaps) },
  });
}

interface Build {
  readonly unit: Unit;
  readonly record: PreprocessRecord;
  readonly declarations: readonly Declaration[];
}

function describe({ unit, record, declarations }: Build): CompiledUnit {
  const { functions, globals, kernels } = unit;
  return { functions, globals, kernels, preprocessing: record, declarations };
}

function dependsOnCoreKind({ stream, record }: PreprocessedUnit): boolean {
  return (
    stream.tokens.some(({ text }) => text === 'g_coreType') ||
    [...record.usedMacroNames].some((name) => CORE_MACRO.test(name))
  );
}

function buildFor(core: 'MIX' | 'AIV' | 'AIC', read: typeof preprocess, options: CompileOptions): Build {
  const isCubeBuild = core === 'AIC';
  const renamed = (name: string): string => (isCubeBuild && CORE_MACRO.test(name) ? name.replace('VEC', 'CUBE') : name);
  const defines = new Map([...options.defines].map(([name, text]) => [renamed(name), text])).set(
    '__BELAY_CORE_TYPE__',
    `::AscendC::${core}`,
  );
  return build(read({ ...options, defines }), options, isCubeBuild);
}

function build(preprocessed: PreprocessedUnit, options: CompileOptions, isCubeBuild = false): Build {
  const { record } = preprocessed;
  const { declarations, isMisshapen } = parseUnit(preprocessed, options.sources, options.report);
  const report: ReportFinding = (finding) => {
    if (!isMisshapen || finding.rule !== 'type') options.report(finding);
  };
  const unit = checkUnit(declarations, {
    report,
    hasNative: options.hasNative,
    isHeaderMissing: record.isHeaderMissing,
    isCubeBuild,
  });
  return { unit, record, declarations };
}
