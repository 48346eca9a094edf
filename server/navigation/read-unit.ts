/** Reads a unit for its names alone, and reports nothing. */
import { compileUnit } from '../../emulator/compiler/compile';
import type { PreprocessOptions } from '../../emulator/compiler/preprocess/options';
import { preprocess } from '../../emulator/compiler/preprocess/preprocess';
import { Sources } from '../../emulator/compiler/source';
import { parseUnit } from '../../emulator/compiler/syntax/parse';
import { chipMacros } from '../../emulator/machine/chips';
import { hasNative } from '../../emulator/natives';
import { requireChip } from '../launch';
import { LIBRARY_ROOT } from '../library-root';
import type { TranslationUnit } from '../project/project';
import { UnitIndex } from './unit-index';

export type ReadFile = (path: string) => string | undefined;

export function indexSyntax(unit: TranslationUnit, readFile: ReadFile): UnitIndex {
  const options = optionsOf(unit, readFile);
  const preprocessed = preprocess(options);
  const { declarations } = parseUnit(preprocessed, options.sources, options.report);
  return new UnitIndex({ sources: options.sources, preprocessing: preprocessed.record, declarations });
}

/** Slower, but it also finds the members of types that only an instantiation shows. */
export function indexChecked(unit: TranslationUnit, readFile: ReadFile): UnitIndex {
  const options = optionsOf(unit, readFile);
  try {
    const checked = compileUnit({ ...options, hasNative });
    return new UnitIndex({ ...checked, sources: options.sources, checked });
  } catch {
    // Checking the file itself reports the fault. The syntax still serves.
    return indexSyntax(unit, readFile);
  }
}

function optionsOf(unit: TranslationUnit, readFile: ReadFile): PreprocessOptions {
  const defines = new Map([...chipMacros(requireChip(unit.chip)), ...unit.defines]);
  return { ...unit, defines, sources: new Sources(), readFile, libraryRoot: LIBRARY_ROOT, report: () => undefined };
}
