/** From paths and options to a program that is ready to run. `belay run` and the debugger both start here. */
import path from 'node:path';
import { ALGORITHM_NAMES, isAlgorithmName } from '../emulator/collectives/algorithms/catalogue';
import { CHIPS, findChip, type Chip } from '../emulator/machine/chips';
import { buildProgram, type Program, type RunOptions } from '../emulator/run';
import { LIBRARY_ROOT } from './library-root';
import { findProject } from './project/find-project';
import { readDefine } from './project/flags';
import { ProjectError, type Project } from './project/project';
import { readSource } from './project/source-text';

const MAX_SHOWN_PROGRAMS = 10;

export interface ProjectRequest {
  readonly paths: readonly string[];
  readonly chip?: string;
  /** `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly includePaths?: readonly string[];
  /** The text of files that are open in the editor, by absolute path. */
  readonly openFiles?: ReadonlyMap<string, string>;
}

export interface LaunchRequest
  extends ProjectRequest, Pick<RunOptions, 'args' | 'algorithm' | 'failure' | 'autoSync' | 'overflow'> {
  readonly devices?: number;
  readonly ranks?: number;
  readonly servers?: number;
  readonly isDebug?: boolean;
}

export interface Launch {
  readonly project: Project;
  readonly program: Program;
  readonly runOptions: Omit<RunOptions, 'host'>;
}

/** Throws a `ProjectError` for a request that cannot be met. Mistakes in the code are the program's findings. */
export function prepareLaunch(request: LaunchRequest): Launch {
  const { args, algorithm, failure, autoSync, overflow, devices, ranks, servers, isDebug } = request;
  requireAlgorithm(algorithm);
  const project = openProject(request);
  if (project.programChoices.length > 0) {
    const shown = project.programChoices.slice(0, MAX_SHOWN_PROGRAMS).map((main) => `\n  ${path.relative('.', main)}`);
    const count = project.programChoices.length;
    throw new ProjectError(`There are ${count} programs in ${request.paths.join(', ')}. Name one:${shown.join('')}`);
  }
  if (project.programUnits.length === 0) throw new ProjectError(`No source file in ${request.paths.join(', ')}.`);
  const program = buildProgram({
    units: project.programUnits,
    chip: requireChip(project.chip),
    readFile: readSource,
    libraryRoot: LIBRARY_ROOT,
    isDebug,
  });
  const counts = { deviceCount: devices, processCount: ranks, serverCount: servers };
  return {
    project,
    program,
    runOptions: { args, algorithm, failure, autoSync, overflow, severities: project.severities, ...counts },
  };
}

export function openProject({ paths, chip, defines = [], includePaths = [], openFiles }: ProjectRequest): Project {
  return findProject(paths, {
    chip: chip ? requireChip(chip).socVersion : undefined,
    defines: new Map(defines.map(parseDefine)),
    includeDirectories: includePaths.map((folder) => path.resolve(folder)),
    openFiles,
  });
}

export function requireChip(name: string): Chip {
  const chip = findChip(name);
  if (chip) return chip;
  throw new ProjectError(`Unknown chip '${name}'. Belay has ${CHIPS.map(({ socVersion }) => socVersion).join(', ')}.`);
}

export function requireAlgorithm(name = 'auto'): void {
  if (name === 'auto' || isAlgorithmName(name)) return;
  throw new ProjectError(`Unknown algorithm '${name}'. Belay has auto, ${ALGORITHM_NAMES.join(', ')}.`);
}

export function parseDefine(text: string): [name: string, replacement: string] {
  const define = readDefine(text);
  if (!define) throw new ProjectError(`Cannot define '${text}': write NAME or NAME=VALUE.`);
  return define;
}
