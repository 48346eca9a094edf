import { isAbsolute, relative, resolve } from 'node:path';
import { RULE_SETTINGS, type RuleSetting, type RuleSettings } from '../../emulator/rules/settings';
import type { ProjectRequest } from '../launch';

export interface Settings {
  readonly overrides: Omit<ProjectRequest, 'paths'>;
  readonly severities: RuleSettings;
  /** Data for kernels that have no host program, by the kernel's name. */
  readonly inputs: ReadonlyMap<string, readonly string[]>;
}

/** Reads the `belay` section, which the user wrote and which may hold anything. Paths are relative to `folder`. */
export function parseSettings(section: unknown, folder: string): Settings {
  const { chip, includePaths, defines, rules, inputs } = fieldsOf(section);
  const severities = new Map<string, RuleSetting>();
  for (const [rule, given] of Object.entries(fieldsOf(rules))) {
    const setting = RULE_SETTINGS.find((known) => known === given);
    if (setting) severities.set(rule, setting);
  }
  const overrides = {
    chip: typeof chip === 'string' ? chip : undefined,
    includePaths: stringsOf(includePaths).map((path) => resolve(folder, path)),
    defines: stringsOf(defines),
  };
  const inputEntries = Object.entries(fieldsOf(inputs)).map(([kernel, list]) => [kernel, stringsOf(list)] as const);
  return { overrides, severities, inputs: new Map(inputEntries) };
}

/** The innermost of the folders that holds the file. */
export function folderAround(path: string, folders: readonly string[]): string | undefined {
  const holds = (folder: string): boolean => {
    const way = relative(folder, path);
    return !way.startsWith('..') && !isAbsolute(way);
  };
  return folders.filter(holds).sort((first, second) => second.length - first.length)[0];
}

export function fieldsOf(value: unknown): Partial<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}

function stringsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}
