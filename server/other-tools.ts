/** The flags with which clangd, the C/C++ extension or g++ read Ascend code through Belay's headers. */
import path from 'node:path';
import { type Chip, chipMacros } from '../emulator/machine/chips';
import type { TranslationUnit } from './project/project';

export interface CompilerFlags {
  readonly includeDirectories: readonly string[];
  readonly forcedIncludes: readonly string[];
  /** Each as `NAME=VALUE`. */
  readonly defines: readonly string[];
}

/** `headerRoot` is a copy of Belay's headers. The other tool brings its own standard library. */
export function flagsForOtherTools(headerRoot: string, chip: Chip, unit?: TranslationUnit): CompilerFlags {
  const ours = ['ascendc', 'cann'].map((folder) => path.join(headerRoot, folder));
  return {
    includeDirectories: [...(unit?.includeDirectories ?? []), ...ours],
    forcedIncludes: [path.join(headerRoot, 'prelude.h')],
    defines: [...chipMacros(chip), ...(unit?.defines ?? [])].map(([name, value]) => `${name}=${value}`),
  };
}
