/** Decides which sources are linked into the program to run. */
import { basename, dirname } from 'node:path';
import { isInside } from './disk';
import { isUnitPath } from './source-kinds';
import { definedFunctions, hasMain, withoutComments } from './source-outline';
import type { Source, Workspace } from './workspace';

/** A program that calls this finds its kernels by their names. */
export const BY_NAME = 'aclrtBinaryGetFunction';

export interface ProgramChoice {
  readonly sources: readonly Source[];
  /** The source with each `main`, when there is no telling which is meant. */
  readonly choices: readonly string[];
}

/** One file stands for the program that it is part of. */
export function programOfFile(workspace: Workspace, path: string): ProgramChoice {
  const own = (sources: readonly Source[]): ProgramChoice => ({ sources, choices: [] });
  const listed = workspace.sourceAt(path).site.configuration?.sources;
  if (listed?.includes(path)) return own(listed.map((source) => workspace.sourceAt(source)));
  const built = builtProgram(workspace, path);
  if (built) return own(built);
  if (workspace.sourceAt(path).site.operator) return own([workspace.sourceAt(path)]);
  if (hasMain(workspace.textOf(path))) return own(linkByName(workspace, path, siblingsOf(workspace, path)));
  const siblings = siblingsOf(workspace, path);
  const mains = siblings.filter((sibling) => hasMain(workspace.textOf(sibling)));
  const users = mains
    .map((main) => linkByName(workspace, main, [path, ...siblings]))
    .filter((sources) => sources.some(({ closure }) => closure.files.has(path)));
  return own(users.length === 1 ? users[0] : [workspace.sourceAt(path)]);
}

/** `units` are all those under the folder. Its own `main` wins over any in the folders inside it. */
export function programOfFolder(workspace: Workspace, folder: string, units: readonly string[]): ProgramChoice {
  const listed = workspace.buildFiles.siteOf(folder).configuration?.sources?.find((path) => units.includes(path));
  if (listed) return programOfFile(workspace, listed);
  const all = units.filter((path) => hasMain(workspace.textOf(path)));
  const built = narrow(all, (path) => (workspace.sourceAt(path).entry?.programs.length ?? 0) > 0);
  const mains = narrow(built, (path) => dirname(path) === folder);
  if (mains.length > 1) return { sources: [], choices: mains };
  const sources = mains.length === 1 ? builtProgram(workspace, mains[0]) : undefined;
  // Plug-ins for graph frameworks lie beside an operator's code, and are no part of any program.
  const isLinked = (path: string): boolean =>
    mains.includes(path) || (!all.includes(path) && !workspace.textOf(path).includes('REGISTER_CUSTOM_OP'));
  return { sources: sources ?? units.filter(isLinked).map((path) => workspace.sourceAt(path)), choices: [] };
}

function narrow(paths: readonly string[], isPreferred: (path: string) => boolean): readonly string[] {
  const preferred = paths.filter(isPreferred);
  return preferred.length > 0 ? preferred : paths;
}

function builtProgram(workspace: Workspace, path: string): Source[] | undefined {
  for (const program of workspace.sourceAt(path).entry?.programs ?? []) {
    const present = [...program].filter(([source]) => workspace.disk.isFile(source));
    const mains = present.map(([source]) => source).filter((source) => hasMain(workspace.textOf(source)));
    if (mains.length > 1) continue;
    const sources = present.map(([source, flags]) => workspace.describe(source, flags));
    // A library that a command unknown to Belay builds is still found by the names that it defines.
    const extra = mains.flatMap((main) => linkByName(workspace, main, siblingsOf(workspace, main), sources));
    return mains.length === 1 ? extra : sources;
  }
  return undefined;
}

function siblingsOf(workspace: Workspace, path: string): string[] {
  const isBuilt = workspace.sourceAt(path).entry !== undefined;
  const own = workspace.unitsNear(path).filter((unit) => isBuilt || dirname(unit) === dirname(path));
  // A header that was found outside the project has its sources near it.
  const { closure, site } = workspace.sourceAt(path);
  const borrowed = [...closure.guesses.values()].filter((header) => !isInside(header, site.root));
  const others = borrowed.flatMap((header) =>
    workspace.disk.walk(/^inc(lude)?$/.test(basename(dirname(header))) ? dirname(dirname(header)) : dirname(header), 1),
  );
  return [...new Set([...own, ...others.filter(isUnitPath)])].filter((unit) => unit !== path);
}

/** Adds each candidate that defines a function that the program mentions and does not define. */
function linkByName(
  workspace: Workspace,
  main: string,
  candidates: readonly string[],
  known: readonly Source[] = [workspace.sourceAt(main)],
): Source[] {
  const sources = [...known];
  const unlinked = new Set(candidates.filter((path) => !sources.some(({ closure }) => closure.files.has(path))));
  for (const path of unlinked) if (hasMain(workspace.textOf(path))) unlinked.delete(path);
  while (unlinked.size > 0) {
    const text = sources.flatMap(({ closure }) => [...closure.files].map((file) => workspace.textOf(file))).join('\n');
    const mentioned = new Set(withoutComments(text).replaceAll('aclrtlaunch_', '').match(/\w+/g));
    const defined = definedFunctions(text);
    const needed = [...unlinked].find((path) => {
      const names = [...definedFunctions(workspace.textOf(path))];
      return names.some((name) => mentioned.has(name) && !defined.has(name) && isDeclared(name, text));
    });
    if (!needed) break;
    unlinked.delete(needed);
    sources.push(workspace.sourceAt(needed));
    workspace.notes.add(`Guessed that ${basename(needed)} is linked with ${basename(main)}.`);
  }
  return sources;
}

function isDeclared(name: string, text: string): boolean {
  return (
    text.includes(`aclrtlaunch_${name}`) ||
    (text.includes(BY_NAME) && text.includes(`"${name}"`)) ||
    new RegExp(`(?<!return)(?<=[\\w*&>])[ *&]+${name}\\s*\\([^;{}]*;`).test(text)
  );
}
