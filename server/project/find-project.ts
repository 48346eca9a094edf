import { translated } from '../../emulator/message';
import { dirname, resolve } from 'node:path';
import { writeRegistrations } from './launch-headers';
import { BY_NAME, programOfFile, programOfFolder, type ProgramChoice } from './programs';
import {
  type OperatorFolder,
  type Project,
  ProjectError,
  type ProjectOverrides,
  type TranslationUnit,
} from './project';
import { importsHccl, isAscendSource, isHeaderPath, isScriptPath, isUnitPath } from './source-kinds';
import { hasMain, includesOf } from './source-outline';
import { type Source, Workspace } from './workspace';

interface Named {
  readonly folder: string;
  /** What to check. */
  readonly paths: readonly string[];
  /** What to link when it is one of several paths. */
  readonly units: readonly string[];
  readonly scripts?: readonly string[];
  readonly rankTable?: string;
  program(): ProgramChoice;
}

interface LinkedProgram {
  readonly units: readonly TranslationUnit[];
  readonly choices: readonly string[];
  readonly operators: readonly OperatorFolder[];
}

/** Turns files and folders into translation units. Throws a `ProjectError` for a path or belay.json that is no good. */
export function findProject(paths: readonly string[], overrides: ProjectOverrides = {}): Project {
  const workspace = new Workspace(overrides);
  const named = paths.map((given) => {
    const path = resolve(given);
    if (workspace.disk.isFolder(path)) return describeFolder(workspace, path);
    if (workspace.disk.read(path) !== undefined) return describeFile(workspace, path);
    const cause = workspace.disk.isFile(path) ? translated`permission denied` : translated`no such file or folder`;
    throw new ProjectError(translated`Cannot read ${given}: ${cause}.`);
  });
  const checked = [...new Set(named.flatMap((item) => item.paths))];
  const sources = checked.map((path) => workspace.sourceAt(path));
  const operators = [...new Set(sources.flatMap((source) => source.site.operator ?? []))];
  if (named.length > 1) workspace.operators.named.push(...operators);
  // A run never asks for these, and the editor never for the program.
  let units: TranslationUnit[] | undefined;
  const findUnits = (): TranslationUnit[] =>
    (units ??= sources.flatMap((source) => {
      const unit = workspace.unitOf(source, linkedWith(source, named.length > 1 ? checked : []));
      return workspace.operators.variantsOf(unit, source, overrides.mostVariants);
    }));
  const site = workspace.buildFiles.siteOf(named.at(0)?.folder ?? resolve('.'));
  let program: LinkedProgram | undefined;
  const findProgram = (): LinkedProgram =>
    (program ??= linkProgram(workspace, named, operators, overrides.isDirect ?? false));
  return {
    root: site.root,
    get chip() {
      return chipOf(findUnits()) ?? site.chip;
    },
    get units() {
      return findUnits();
    },
    scripts: [...new Set(named.flatMap((item) => item.scripts ?? []))],
    rankTables: named.flatMap((item) => item.rankTable ?? []),
    operators,
    severities: site.configuration?.severities ?? new Map(),
    get programUnits() {
      return findProgram().units;
    },
    get programOperators() {
      return findProgram().operators.map((folder) => workspace.operators.sourceOf(folder));
    },
    get programChip() {
      const { operators: used, units: linked } = findProgram();
      return used.length > 0 ? workspace.buildFiles.siteOf(used[0].root).chip : (chipOf(linked) ?? site.chip);
    },
    get programChoices() {
      return findProgram().choices;
    },
    get notes() {
      findProgram();
      return [...workspace.notes];
    },
  };
}

/** Whether Belay has anything to say about a file, judged by its text and by the user's headers that it includes. */
export function isAscendFile(path: string, openFiles?: ReadonlyMap<string, string>): boolean {
  try {
    if (isScriptPath(path)) return importsHccl(new Workspace({ openFiles }).textOf(path));
    return (isUnitPath(path) || isHeaderPath(path)) && new Workspace({ openFiles }).isAscend(path);
  } catch (error) {
    if (error instanceof ProjectError) return true;
    throw error;
  }
}

/** The units of the project around a file that spell `word`, themselves or in the user's headers. */
export function findUnitsMentioning(word: string, near: string, openFiles?: ReadonlyMap<string, string>): string[] {
  const workspace = new Workspace({ openFiles });
  const mentions = (file: string): boolean => workspace.textOf(file).includes(word);
  return workspace.unitsNear(near).filter((unit) => [...workspace.sourceAt(unit).closure.files].some(mentions));
}

function linkedWith({ entry }: Source, others: readonly string[]): string[] {
  return [...others, ...(entry?.programs.at(0)?.keys() ?? [])];
}

function chipOf(units: readonly TranslationUnit[]): string | undefined {
  return (units.find((unit) => unit.side === 'device') ?? units.at(0))?.chip;
}

/** An operator's own files are never linked into the program that calls it. */
function linkProgram(
  workspace: Workspace,
  named: readonly Named[],
  operators: readonly OperatorFolder[],
  isDirect: boolean,
): LinkedProgram {
  if (isDirect && operators.length > 0) return { units: [], choices: [], operators };
  const isOperator = (item: Named): boolean => workspace.buildFiles.siteOf(item.folder).operator !== undefined;
  const others = named.filter((item) => !isOperator(item));
  const callers = others.length > 0 ? others : named;
  const given = [...new Set(callers.flatMap((item) => item.units))];
  const { sources: all, choices } =
    callers.length === 1
      ? callers[0].program()
      : { sources: given.map((path) => workspace.sourceAt(path)), choices: [] };
  const linked = all.filter(({ path, site }) => !site.operator || hasMain(workspace.textOf(path)));
  const sources = isDirect
    ? given.map((path) => workspace.sourceAt(path)).filter(({ path }) => workspace.hasDeviceCode(path))
    : linked;
  const paths = sources.map(({ path }) => path);
  const callsByType = paths.some((path) => /\baclop\w*Execute/.test(workspace.textOf(path)));
  const findsByName = paths.some((path) => workspace.textOf(path).includes(BY_NAME));
  if (operators.length > 0 && !paths.some((path) => hasMain(workspace.textOf(path))))
    return { units: [], choices, operators };
  return {
    units: sources.map((source) => {
      const unit = workspace.operators.withoutOperator(workspace.unitOf(source, paths), source);
      return findsByName ? { ...unit, epilogue: writeRegistrations(workspace.textOf(source.path)) } : unit;
    }),
    choices: isDirect ? [] : choices,
    operators: [...new Set(sources.flatMap((source) => workspace.operators.calledBy(source, callsByType)))],
  };
}

function describeFile(workspace: Workspace, path: string): Named {
  const withoutCode: Named = {
    folder: dirname(path),
    paths: [],
    units: [],
    program: () => ({ sources: [], choices: [] }),
  };
  if (isScriptPath(path)) return { ...withoutCode, scripts: [path] };
  if (/\.json$/i.test(path) && /"(server_list|rank_id)"/.test(workspace.textOf(path)))
    return { ...withoutCode, rankTable: path };
  const includer = isHeaderPath(path) ? findIncluder(workspace, path) : findIncluderOfPart(workspace, path);
  const unit = includer ?? path;
  return { folder: dirname(path), paths: [unit], units: [unit], program: () => programOfFile(workspace, unit) };
}

function findIncluder(workspace: Workspace, header: string): string | undefined {
  const includers = workspace.unitsNear(header).filter((unit) => workspace.sourceAt(unit).closure.files.has(header));
  return includers.find((unit) => workspace.isAscend(unit)) ?? includers.at(0);
}

/** Some projects split one unit into several files that all end in .cpp. */
function findIncluderOfPart({ disk }: Workspace, part: string): string | undefined {
  if (/__global__|\bmain\b/.test(disk.read(part) ?? '')) return undefined;
  const includes = (path: string): boolean =>
    includesOf(disk.read(path) ?? '').some(({ name }) => resolve(dirname(path), name) === part);
  return disk.list(dirname(part)).files.filter(isUnitPath).find(includes);
}

function describeFolder(workspace: Workspace, folder: string): Named {
  const files = workspace.disk.walk(folder);
  const candidates = files.filter(isUnitPath);
  const included = new Set(candidates.flatMap((path) => [...workspace.sourceAt(path).closure.files].slice(1)));
  const units = candidates.filter((path) => !included.has(path) || workspace.sourceAt(path).entry?.programs.length);
  const orphans = files.filter(
    (path) => isHeaderPath(path) && !included.has(path) && isAscendSource(path, workspace.textOf(path)),
  );
  const includedByOrphans = new Set(orphans.flatMap((path) => [...workspace.sourceAt(path).closure.files].slice(1)));
  return {
    folder,
    paths: [
      ...units.filter((path) => workspace.isAscend(path)),
      ...orphans.filter((path) => !includedByOrphans.has(path)),
    ],
    units,
    scripts: files.filter((path) => isScriptPath(path) && importsHccl(workspace.textOf(path))),
    program: () => programOfFolder(workspace, folder, units),
  };
}
