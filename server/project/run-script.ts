/** The steps of a sample's run.sh that make and check its data. The script is only read. */
import { basename, resolve } from 'node:path';
import type { Disk } from './disk';
import { splitWords } from './flags';
import { readScriptLines } from './scripts';

export interface PythonStep {
  readonly cwd: string;
  /** The script first. */
  readonly args: readonly string[];
}

export interface RunScript {
  /** Those that the script makes for the data. */
  readonly folders: readonly string[];
  readonly before: readonly PythonStep[];
  /** Where the program starts, and what it is given. */
  readonly cwd: string;
  readonly args: readonly string[];
  readonly after: readonly PythonStep[];
}

const CHECKING_SCRIPT = /verif|compar|check|precision/i;
const DATA_FOLDER = /^(in|out)put/;
const WRAPPER = /^(timeout|time|msprof|mssanitizer|msdebug|cannsim|taskset|numactl|stdbuf|nohup|exec)$/;

/** Undefined when the folder's run.sh starts no Python script, or there is none. Every branch is followed. */
export function readRunScript(disk: Disk, folder: string): RunScript | undefined {
  const folders = new Set<string>();
  const steps = new Map<string, PythonStep>();
  const outer: string[] = [];
  let [cwd, previous] = [folder, folder];
  let program: Pick<RunScript, 'cwd' | 'args'> | undefined;
  const text = readScriptLines(disk, folder, 'run.sh').join('\n');
  for (const piece of text.replace(/\$\(dirname[^)]*\)/g, JSON.stringify(folder)).split(/([()])|[\n;`|]|&&/)) {
    if (piece === '(') outer.push(cwd);
    else if (piece === ')') cwd = outer.pop() ?? cwd;
    const words = splitWords((piece as string | undefined)?.replace(/\d?>.*/, '') ?? '');
    const [command = '', ...args] = words.slice(
      Math.max(
        0,
        words.findIndex((word) => !/^(if|then|else|do|!|\w+=.*)$/.test(word)),
      ),
    );
    if (command === 'cd' && args.length > 0)
      [cwd, previous] = [args[0] === '-' ? previous : resolve(cwd, args[0]), cwd];
    else if (command === 'mkdir') {
      for (const name of args) if (DATA_FOLDER.test(basename(name))) folders.add(resolve(cwd, name));
    } else if (/^python[\d.]*$/.test(command) && args.length > 0) {
      const base = [cwd, folder].find((at) => disk.isFile(resolve(at, args[0])));
      if (base !== undefined) steps.set(args.join(' '), { cwd: base, args });
    } else {
      const given = argumentsOfProgram(command, args);
      // Of the branches that start it, the plainest is the default.
      if (given && given.length < (program?.args.length ?? Infinity)) program = { cwd, args: given };
    }
  }
  if (steps.size === 0) return undefined;
  const isCheck = ({ args }: PythonStep): boolean => CHECKING_SCRIPT.test(basename(args[0]));
  const all = [...steps.values()];
  const start = program ?? { cwd: folder, args: [] };
  // Repositories do not keep empty folders, and many scripts count on these two.
  const usual = ['input', 'output'].map((name) => resolve(folder, name));
  return {
    folders: [...new Set([...usual, ...folders, start.cwd])],
    before: all.filter((step) => !isCheck(step)),
    ...start,
    after: all.filter(isCheck),
  };
}

/** Undefined unless the command starts the built program, by itself or under a profiler or the like. */
function argumentsOfProgram(command: string, args: readonly string[]): string[] | undefined {
  const words = WRAPPER.test(command)
    ? args.map((word) => word.replace(/^--application=(\.\/)?/, './'))
    : [command, ...args];
  const index = words.findIndex((word) => word.startsWith('./') && !word.endsWith('.sh'));
  if (index < 0 || (index > 0 && !WRAPPER.test(command))) return undefined;
  // Options after --application are the profiler's own.
  return args.some((word) => word.startsWith('--application=')) ? [] : words.slice(index + 1);
}
