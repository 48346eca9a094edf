import type { CheckedUnit } from './model/program';
import type { PreprocessOptions, PreprocessRecord } from './preprocess/options';
import type { Declaration } from './syntax/ast';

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
  throw new Error(`Cannot compile ${options.path} yet.`);
}
