import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type Project, ProjectError, type ProjectOverrides, type TranslationUnit } from './project';
import { hasDeviceCode, isUnitPath } from './source-kinds';
import { readSource } from './source-text';

/** Turns files and folders into translation units. Throws a `ProjectError` for a path that cannot be read. */
export function findProject(paths: readonly string[], overrides: ProjectOverrides = {}): Project {
  const chip = overrides.chip ?? 'Ascend910B1';
  const files = paths.flatMap((given) => {
    const path = resolve(given);
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status && !overrides.openFiles?.has(path))
      throw new ProjectError(`Cannot read ${given}: no such file or folder.`);
    return status?.isDirectory()
      ? readdirSync(path)
          .filter(isUnitPath)
          .map((name) => join(path, name))
      : [path];
  });
  const units = files.map((path): TranslationUnit => ({
    path,
    includeDirectories: overrides.includeDirectories ?? [],
    defines: overrides.defines ?? new Map(),
    generatedFiles: new Map(),
    forcedIncludes: [],
    chip,
    side: hasDeviceCode(path, overrides.openFiles?.get(path) ?? readSource(path) ?? '') ? 'device' : 'host',
  }));
  return { root: dirname(files.at(0) ?? resolve('.')), chip, units, programUnits: units, operators: [], notes: [] };
}
