import { type CheckOptions, checkProgram, type CheckResult } from '../emulator/check';
import { requireChip } from './launch';
import { LIBRARY_ROOT } from './library-root';
import { readAutoSync } from './project/auto-sync';
import type { Project } from './project/project';
import { readSource } from './project/source-text';
import { findTarget } from './python/target';

export type ProjectCheckOptions = Partial<
  Pick<CheckOptions, 'readFile' | 'severities' | 'onInternalError' | 'onUnit' | 'observe'> & {
    readonly autoSync: boolean;
  }
>;

export type CheckedParts = Pick<Project, 'chip' | 'units' | 'scripts' | 'rankTables' | 'severities'>;

/** Checks the units of a project. Throws a `ProjectError` when one of them names a chip that Belay lacks. */
export function checkProject(project: CheckedParts, options: ProjectCheckOptions = {}): CheckResult {
  const units = project.units.map((unit) => ({
    ...unit,
    chip: requireChip(unit.chip),
    autoSync: options.autoSync ?? readAutoSync([unit]),
  }));
  const scripts = project.scripts.map((path) => ({ path, target: findTarget(requireChip(project.chip)) }));
  const severities = new Map([...project.severities, ...(options.severities ?? [])]);
  return checkProgram({
    readFile: readSource,
    ...options,
    severities,
    units,
    scripts,
    rankTables: project.rankTables,
    libraryRoot: LIBRARY_ROOT,
  });
}
