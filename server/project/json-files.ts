/** belay.json, compile_commands.json and CMakePresets.json. */
import { dirname, join, resolve } from 'node:path';
import { RULE_SETTINGS, type RuleSetting, type RuleSettings } from '../../emulator/rules/settings';
import type { Disk } from './disk';
import { type Flags, readDefine, readFlags, splitWords } from './flags';
import { glob } from './glob';
import { ProjectError } from './project';

export interface Configuration {
  readonly path: string;
  readonly chip: string | undefined;
  readonly flags: Flags;
  /** The whole program, when the user lists it. */
  readonly sources: readonly string[] | undefined;
  readonly severities: RuleSettings;
}

export const CONFIGURATION_KEYS = ['$schema', 'chip', 'defines', 'includePaths', 'sources', 'rules'];

/** Undefined when the folder has no belay.json. Throws a `ProjectError` when it is not valid. */
export function readConfiguration(disk: Disk, folder: string): Configuration | undefined {
  const path = join(folder, 'belay.json');
  const text = disk.read(path);
  if (text === undefined) return undefined;
  function fail(cause: string): never {
    throw new ProjectError(`${path}: ${cause}`);
  }
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    fail(error instanceof Error ? error.message : 'this is not JSON.');
  }
  if (!isObject(json)) fail('expected an object.');
  const fields = json;
  const unknownKey = Object.keys(fields).find((key) => !CONFIGURATION_KEYS.includes(key));
  if (unknownKey !== undefined) fail(`"${unknownKey}" is not one of ${CONFIGURATION_KEYS.slice(1).join(', ')}.`);
  const strings = (key: string): string[] => {
    const value = fields[key] ?? [];
    return isStringList(value) ? value : fail(`"${key}" must be a list of strings.`);
  };
  const { chip, rules = {} } = fields;
  if (chip !== undefined && typeof chip !== 'string') fail('"chip" must be a string, such as "Ascend910B1".');
  if (!isObject(rules)) fail('"rules" must be an object.');
  const severities = Object.entries(rules).map(([rule, value]): [string, RuleSetting] => [
    rule,
    RULE_SETTINGS.find((setting) => setting === value) ??
      fail(`rule "${rule}" must be one of ${RULE_SETTINGS.join(', ')}.`),
  ]);
  const defines = strings('defines').map(
    (define) => readDefine(define) ?? fail(`cannot define '${define}': write NAME or NAME=VALUE.`),
  );
  const sources = strings('sources').flatMap((pattern) => {
    const matches = glob(disk, resolve(folder, pattern)).filter((match) => disk.isFile(match));
    return matches.length > 0 ? matches : fail(`no file matches "${pattern}".`);
  });
  const includeDirectories = strings('includePaths').map((included) => resolve(folder, included));
  return {
    path,
    chip,
    flags: { includeDirectories, defines: new Map(defines), forcedIncludes: [] },
    sources: sources.length > 0 ? sources : undefined,
    severities: new Map(severities),
  };
}

export interface CompileCommand {
  readonly words: readonly string[];
  readonly flags: Flags;
}

/** By source. A damaged database counts as empty, since a build may be writing it. */
export function readCompileCommands(disk: Disk, path: string): ReadonlyMap<string, () => CompileCommand> {
  const commands = new Map<string, () => CompileCommand>();
  for (const entry of objectsIn(parseLeniently(disk.read(path)))) {
    const { directory, file, command, arguments: list } = entry;
    if (typeof directory !== 'string' || typeof file !== 'string') continue;
    const folder = resolve(dirname(path), directory);
    commands.set(resolve(folder, file), () => {
      const words = isStringList(list) ? list : splitWords(typeof command === 'string' ? command : '');
      return { words, flags: readFlags(words, folder) };
    });
  }
  return commands;
}

/** The cache variables of the first visible preset and of those that it inherits from. */
export function readPresetVariables(disk: Disk, folder: string): ReadonlyMap<string, string> {
  const json = parseLeniently(disk.read(join(folder, 'CMakePresets.json')));
  const presets = objectsIn(isObject(json) ? json.configurePresets : undefined);
  const variables = new Map<string, string>();
  const chain = new Set(presets.filter(({ hidden }) => hidden !== true).slice(0, 1));
  for (const { inherits, cacheVariables } of chain) {
    for (const parent of presets) if ([inherits].flat().includes(parent.name)) chain.add(parent);
    for (const [name, entry] of Object.entries(isObject(cacheVariables) ? cacheVariables : {})) {
      const value = isObject(entry) ? entry.value : entry;
      if (variables.has(name) || (typeof value !== 'string' && typeof value !== 'boolean')) continue;
      variables.set(
        name,
        String(value).replaceAll('${sourceDir}', () => folder),
      );
    }
  }
  return variables;
}

function parseLeniently(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is Partial<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function objectsIn(value: unknown): Partial<Record<string, unknown>>[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}
