import { dirname, resolve } from 'node:path';
import { programOfFile, programOfFolder, type ProgramChoice } from './programs';
import { type Project, ProjectError, type ProjectOverrides, type TranslationUnit } from './project';
import { importsHccl, isAscendSource, isHeaderPath, isScriptPath, isUnitPath } from './source-kinds';
import { type Source, Workspace } from './workspace';

interface Named {
  readonly folder: string;
  /** What to check. */
  readonly paths: readonly string[];
  /** What to link when it is one of several paths. */
  readonly units: readonly string[];
  readonly scripts?: readonly string[];
  program(): ProgramChoice;
}

/** Turns files and folders into translation units. Throws a `ProjectError` for a path or belay.json that is no good. */
export function findProject(paths: readonly string[], overrides: ProjectOverrides = {}): Project {
  const workspace = new Workspace(overrides);
  const named = paths.map((given) => {
    const path = resolve(given);
    if (workspace.disk.isFolder(path)) return describeFolder(workspace, path);
    if (workspace.disk.read(path) !== undefined) return describeFile(workspace, path);
    const cause = workspace.disk.isFile(path) ? 'permission denied' : 'no such file or folder';
    throw new ProjectError(`Cannot read ${given}: ${cause}.`);
  });
  const checked = [...new Set(named.flatMap((item) => item.paths))];
  const sources = checked.map((path) => workspace.sourceAt(path));
  const units = sources.map((source) => workspace.unitOf(source, linkedWith(source, named.length > 1 ? checked : [])));
  const site = workspace.buildFiles.siteOf(named.at(0)?.folder ?? resolve('.'));
  // The editor asks for a project at each keystroke, and never for its program.
  let program: { units: TranslationUnit[]; choices: readonly string[] } | undefined;
  const findProgram = (): NonNullable<typeof program> => (program ??= linkProgram(workspace, named));
  return {
    root: site.root,
    chip: (units.find((unit) => unit.side === 'device') ?? units.at(0) ?? site).chip,
    units,
    scripts: [...new Set(named.flatMap((item) => item.scripts ?? []))],
    operators: [...new Set(sources.flatMap((source) => source.site.operator ?? []))],
    severities: site.configuration?.severities ?? new Map(),
    get programUnits() {
      return findProgram().units;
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

function linkProgram(
  workspace: Workspace,
  named: readonly Named[],
): { units: TranslationUnit[]; choices: readonly string[] } {
  const given = [...new Set(named.flatMap((item) => item.units))];
  const { sources, choices } =
    named.length === 1 ? named[0].program() : { sources: given.map((path) => workspace.sourceAt(path)), choices: [] };
  const paths = sources.map(({ path }) => path);
  return { units: sources.map((source) => workspace.unitOf(source, paths)), choices };
}

function describeFile(workspace: Workspace, path: string): Named {
  if (isScriptPath(path)) {
    return {
      folder: dirname(path),
      paths: [],
      units: [],
      scripts: [path],
      program: () => ({ sources: [], choices: [] }),
    };
  }
  const includer = isHeaderPath(path) ? findIncluder(workspace, path) : undefined;
  const unit = includer ?? path;
  return { folder: dirname(path), paths: [unit], units: [unit], program: () => programOfFile(workspace, unit) };
}

function findIncluder(workspace: Workspace, header: string): string | undefined {
  const includers = workspace.unitsNear(header).filter((unit) => workspace.sourceAt(unit).closure.files.has(header));
  return includers.find((unit) => workspace.isAscend(unit)) ?? includers.at(0);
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
