/** What Makefiles and shell scripts say, read as text: nothing in them is run. */
import { join, resolve } from 'node:path';
import type { Disk } from './disk';
import { type BuildEntry, type Flags, mergeFlags, readFlags, splitWords } from './flags';
import { glob } from './glob';
import { isUnitPath } from './source-kinds';

export const SCRIPT_NAMES = ['run.sh', 'build.sh'];
export const MAKEFILE_NAMES = ['Makefile', 'makefile', 'GNUmakefile'];

const COMPILER = /(^|[\s/@])(g\+\+|gcc|c\+\+|clang(\+\+)?|bisheng|ccec|mpic(xx|\+\+|c))\s/;
const MAX_LINE_LENGTH = 100_000;

/** Lines with continuations joined, comments dropped, and the script's own variables put in. */
export function readScriptLines(disk: Disk, folder: string, name: string): string[] {
  const text = disk.read(join(folder, name)) ?? '';
  if (text.startsWith('# CMAKE generated file')) return [];
  const isMakefile = MAKEFILE_NAMES.includes(name);
  const variables = new Map([
    ['CXX', 'g++'],
    ['CC', 'gcc'],
    ['CURDIR', folder],
    ['PWD', folder],
  ]);
  const assigned = new Set<string>();
  /** From lines like `target: NAME = value`. A line that uses such a variable stands for one line for each target. */
  const targetValues = new Map<string, string[]>();
  const forEachTarget = (line: string): string[] => {
    const setting = isMakefile ? /^[\w./-]+\s*:\s*(\w+)\s*:?=\s*(.*)$/.exec(line) : null;
    if (setting) targetValues.set(setting[1], [...(targetValues.get(setting[1]) ?? []), setting[2]]);
    const [use, variable] = [...line.matchAll(/\$[({](\w+)[)}]/g)].find(([, each]) => targetValues.has(each)) ?? [];
    return use && variable
      ? (targetValues.get(variable) ?? []).map((value) => line.replaceAll(use, () => value))
      : [line];
  };
  const expand = (line: string): string =>
    line
      .replace(
        /\$\{(\w+):?-([^${}]*)\}/g,
        (_whole, variable: string, fallback: string) => variables.get(variable) ?? fallback,
      )
      .replace(
        /\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g,
        (_whole, a?: string, b?: string, c?: string) => variables.get(a ?? b ?? c ?? '') ?? '',
      )
      .replace(/\$\(wildcard ([^()]*)\)/g, '$1')
      .slice(0, MAX_LINE_LENGTH);
  return text
    .replace(/\\\r?\n/g, ' ')
    .split(/\r?\n/)
    .flatMap((written) => forEachTarget(written.replace(/(^|\s)#.*/, '')))
    .map((written) => {
      const line = expand(written);
      const assignment = /^\s*(?:export\s+)?(\w+)\s*([+:?]?)=\s*(.*)$/.exec(line);
      if (!assignment) return line;
      const [, variable, operator, value] = assignment;
      if (operator === '+') variables.set(variable, `${variables.get(variable) ?? ''} ${value}`);
      // A script's first assignment is the default; later ones usually depend on its options.
      else if (!assigned.has(variable) || (isMakefile && operator !== '?')) {
        const isOwnFolder = /dirname|\bpwd\b|^\$\($/.test(value);
        variables.set(variable, isOwnFolder ? folder : isMakefile ? value : splitWords(value).join(' '));
      }
      assigned.add(variable);
      return line;
    });
}

/** The `-DNAME=value` that the scripts give to cmake. */
export function readCMakeOptions(disk: Disk, folder: string): ReadonlyMap<string, string> {
  const lines = SCRIPT_NAMES.flatMap((name) => readScriptLines(disk, folder, name)).filter((line) =>
    /\bcmake\s/.test(line),
  );
  const { defines } = readFlags(lines.flatMap(splitWords), folder);
  return new Map([...defines].filter(([, value]) => !value.includes('$')));
}

/** From a Makefile, or else from a script that calls a compiler. */
export function findScriptEntry(disk: Disk, folder: string, source: string): BuildEntry | undefined {
  for (const name of [...MAKEFILE_NAMES, ...SCRIPT_NAMES]) {
    const lines = readScriptLines(disk, folder, name);
    const commands = lines.filter((line) => COMPILER.test(line)).map(splitWords);
    const sourcesIn = (words: readonly string[]): string[] =>
      words.filter(isUnitPath).flatMap((word) => glob(disk, resolve(folder, word)));
    const own = commands.filter((words) => sourcesIn(words).includes(source));
    // Pattern rules name no sources, so all that the Makefile mentions share all of its flags.
    const relevant = own.length > 0 || !MAKEFILE_NAMES.includes(name) ? own.slice(0, 1) : lines.map(splitWords);
    const objects = relevant
      .flat()
      .flatMap((word) => (word.endsWith('.o') ? ['cpp', 'cc', 'asc'].map((end) => word.slice(0, -1) + end) : []));
    const sources = sourcesIn([...relevant.flat(), ...objects]);
    if (!sources.includes(source)) continue;
    const flags: Flags = mergeFlags(...relevant.map((words) => readFlags(words, folder)));
    return { origin: join(folder, name), flags, programs: [new Map(sources.map((path) => [path, flags]))] };
  }
  return undefined;
}
