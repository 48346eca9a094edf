/** Runs as much of a CMake project as tells its targets, sources and flags. It starts no process and writes nothing. */
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { type Disk, isInside } from '../disk';
import { splitWords } from '../flags';
import { holds } from './condition';
import { type Argument, type Command, expandVariables, parseCMake, splitList } from './syntax';
import { type Directory, Targets } from './targets';
import { toCMakePath, VARIABLE_COMMANDS } from './variables';

const MAX_COMMANDS = 50_000;
const MAX_DEPTH = 100;
const MAX_ARGUMENT_LENGTH = 1 << 20;

interface Frame {
  readonly directory: Directory;
  readonly variables: Map<string, string>;
  readonly parent?: Frame;
}

type Exit = 'return' | 'break' | 'continue' | undefined;

/** `focus` is the folder of interest. Other folders are entered only on the way to it, or for a library. */
export function runCMake(disk: Disk, root: string, focus: string, cache: ReadonlyMap<string, string>): Targets {
  const interpreter = new Interpreter(disk, focus);
  const variables = new Map([
    ...cache,
    ['CMAKE_SOURCE_DIR', toCMakePath(root)],
    ['UNIX', '1'],
    ['CMAKE_SYSTEM_NAME', 'Linux'],
  ]);
  const top = interpreter.enterFolder(root, { directory: { folder: root, settings: [] }, variables });
  // A condition that Belay cannot judge may have kept the folder out.
  if (!interpreter.enteredFolders.has(focus)) interpreter.enterFolder(focus, top);
  return interpreter.targets;
}

class Interpreter {
  readonly targets = new Targets();
  readonly enteredFolders = new Set<string>();
  private readonly routines = new Map<string, Command>();
  private commandCount = 0;
  private depth = 0;

  constructor(
    private readonly disk: Disk,
    private readonly focus: string,
  ) {}

  enterFolder(folder: string, parent: Frame): Frame {
    const variables = new Map(parent.variables);
    const frame = { directory: { folder, settings: [...parent.directory.settings] }, variables, parent };
    variables.set('CMAKE_CURRENT_SOURCE_DIR', toCMakePath(folder));
    for (const name of ['CMAKE_BINARY_DIR', 'CMAKE_CURRENT_BINARY_DIR'])
      variables.set(name, `${toCMakePath(folder)}/build`);
    this.enteredFolders.add(folder);
    this.runFile(join(folder, 'CMakeLists.txt'), frame);
    const flags = splitWords(`${variables.get('CMAKE_CXX_FLAGS') ?? ''} ${variables.get('CMAKE_ASC_FLAGS') ?? ''}`);
    this.targets.obey('add_compile_options', flags, frame.directory);
    return frame;
  }

  private runFile(path: string, frame: Frame): void {
    const outerFolder = frame.variables.get('CMAKE_CURRENT_LIST_DIR') ?? '';
    frame.variables.set('CMAKE_CURRENT_LIST_DIR', toCMakePath(dirname(path)));
    this.run(parseCMake(this.disk.read(path) ?? ''), frame);
    frame.variables.set('CMAKE_CURRENT_LIST_DIR', outerFolder);
  }

  private run(commands: readonly Command[], frame: Frame): Exit {
    let exit: Exit = this.depth++ < MAX_DEPTH ? undefined : 'return';
    for (const command of commands) {
      exit ??= this.commandCount++ < MAX_COMMANDS ? this.obey(command, frame) : 'return';
    }
    this.depth--;
    return exit;
  }

  private obey(command: Command, frame: Frame): Exit {
    const { name } = command;
    if (name === 'return' || name === 'break' || name === 'continue') return name;
    if (name === 'if') return this.run(this.chosenBranch(command, frame), frame);
    const list = expand(command, frame).map(({ text }) => text);
    const routine = this.routines.get(name);
    if (routine) return this.call(routine, list, frame);
    if (list.length === 0) return undefined;
    if (name === 'foreach') return this.loop(command, list, frame);
    const { variables, directory } = frame;
    const { folder } = directory;
    if (name === 'function' || name === 'macro') this.routines.set(list[0].toLowerCase(), command);
    else if (name === 'set') assign(list, frame);
    else if (name === 'option') assign([list[0], list.at(2) ?? 'OFF', 'CACHE'], frame);
    else if (name === 'include') this.runFile(resolve(folder, list[0]), frame);
    else if (name === 'add_subdirectory') this.addFolder(resolve(folder, list[0]), frame);
    else if (name === 'project') {
      variables.set('PROJECT_NAME', list[0]);
      for (const prefix of ['PROJECT', list[0]]) variables.set(`${prefix}_SOURCE_DIR`, toCMakePath(folder));
    } else {
      VARIABLE_COMMANDS.get(name)?.(list, { disk: this.disk, folder, variables });
      this.targets.obey(name, list, directory);
    }
    return undefined;
  }

  private addFolder(folder: string, frame: Frame): void {
    if (this.enteredFolders.has(folder)) return;
    const text = (): string => this.disk.read(join(folder, 'CMakeLists.txt')) ?? '';
    const isRelated = isInside(this.focus, folder) || isInside(folder, this.focus);
    if (isRelated || (/_library\s*\(/i.test(text()) && !/add_executable/i.test(text())))
      this.enterFolder(folder, frame);
  }

  private chosenBranch(command: Command, frame: Frame): Command[] {
    const { variables, directory } = frame;
    const test = (name: string, operand: string): boolean => {
      if (name === 'DEFINED') return variables.has(operand);
      if (name === 'TARGET') return this.targets.byName.has(operand);
      if (name === 'COMMAND') return this.routines.has(operand.toLowerCase());
      if (name === 'IS_ABSOLUTE') return isAbsolute(operand);
      const path = resolve(directory.folder, operand);
      return operand !== '' && (this.disk.isFolder(path) || (name === 'EXISTS' && this.disk.isFile(path)));
    };
    let chosen: Command[] | undefined;
    for (const inner of [command, ...command.body]) {
      if (inner !== command && inner.name !== 'elseif' && inner.name !== 'else') chosen?.push(inner);
      else if (chosen) break;
      else if (inner.name === 'else' || holds(expand(inner, frame), { variables, test })) chosen = [];
    }
    return chosen ?? [];
  }

  private loop(command: Command, [name, ...rest]: readonly string[], frame: Frame): Exit {
    for (const item of loopItems(rest, frame)) {
      frame.variables.set(name, item);
      const exit = this.run(command.body, frame);
      if (exit === 'return') return exit;
      if (exit === 'break') break;
    }
    return undefined;
  }

  private call(routine: Command, list: readonly string[], caller: Frame): Exit {
    const isMacro = routine.name === 'macro';
    const frame = isMacro
      ? caller
      : { directory: caller.directory, variables: new Map(caller.variables), parent: caller };
    const parameters = routine.arguments.slice(1);
    for (const [index, { text }] of parameters.entries()) frame.variables.set(text, list.at(index) ?? '');
    for (const [index, value] of list.entries()) frame.variables.set(`ARGV${index}`, value);
    frame.variables.set('ARGC', String(list.length));
    frame.variables.set('ARGV', list.join(';'));
    frame.variables.set('ARGN', list.slice(parameters.length).join(';'));
    const exit = this.run(routine.body, frame);
    return isMacro ? exit : undefined;
  }
}

function expand(command: Command, { variables }: Frame): Argument[] {
  return command.arguments.flatMap(({ text, isQuoted }) => {
    const expanded = expandVariables(text, variables).slice(0, MAX_ARGUMENT_LENGTH);
    return (isQuoted ? [expanded] : splitList(expanded)).map((item) => ({ text: item, isQuoted }));
  });
}

function assign([name, ...values]: readonly string[], frame: Frame): void {
  const cacheIndex = values.indexOf('CACHE');
  if (values.at(-1) === 'PARENT_SCOPE') frame.parent?.variables.set(name, values.slice(0, -1).join(';'));
  else if (cacheIndex < 0) {
    // Such a value came from the environment, which Belay has stood in for.
    if (values.length > 0 || !name.startsWith('SOC_')) frame.variables.set(name, values.join(';'));
  } else if (!frame.variables.has(name) || (values.includes('FORCE') && !name.startsWith('SOC_'))) {
    for (let scope: Frame | undefined = frame; scope; scope = scope.parent) {
      scope.variables.set(name, values.slice(0, cacheIndex).join(';'));
    }
  }
}

function loopItems(list: readonly string[], { variables }: Frame): readonly string[] {
  if (list[0] === 'RANGE') {
    const [first, last, step = 1] = (list.length === 2 ? ['0', list[1]] : list.slice(1)).map(Number);
    const length = Math.min(Math.floor((last - first) / step) + 1, MAX_COMMANDS);
    return Array.from({ length }, (_, index) => String(first + index * step));
  }
  if (list[0] !== 'IN') return list;
  return list[1] === 'LISTS' ? list.slice(2).flatMap((name) => splitList(variables.get(name) ?? '')) : list.slice(2);
}
