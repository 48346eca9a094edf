import type { ReportFinding } from '../finding';
import { checkUnit } from './check/check-unit';
import type { CheckedUnit } from './model/program';
import type { PreprocessOptions, PreprocessRecord } from './preprocess/options';
import { preprocess } from './preprocess/preprocess';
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

/** Preprocesses, parses and checks one translation unit. Mistakes in it are reported, never thrown. */
export function compileUnit(options: CompileOptions): CompiledUnit {
  const preprocessed = preprocess(options);
  const { record } = preprocessed;
  const { declarations, isMisshapen } = parseUnit(preprocessed, options.sources, options.report);
  const report: ReportFinding = (finding) => {
    if (!isMisshapen || finding.rule !== 'type') options.report(finding);
  };
  const { hasNative } = options;
  const checked = checkUnit(declarations, { report, hasNative, isHeaderMissing: record.isHeaderMissing });
  return { ...checked, preprocessing: record, declarations };
}
