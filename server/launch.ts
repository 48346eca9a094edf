/** From paths and options to a program that is ready to run. `belay run` and the debugger both start here. */
import path from 'node:path';
import { translated } from '../emulator/message';
import { ALGORITHM_NAMES, isAlgorithmName } from '../emulator/collectives/algorithms/catalogue';
import { driveKernel } from '../emulator/host/direct/drive-kernel';
import { driveOperator } from '../emulator/host/direct/drive-operator';
import type { Driver } from '../emulator/host/direct/driver';
import { InputError, type DirectRequest } from '../emulator/host/direct/request';
import { foldName, type OperatorDefinition } from '../emulator/host/operator/definition';
import { CHIPS, findChip, type Chip } from '../emulator/machine/chips';
import { buildProgram, type Program, type RunOptions } from '../emulator/run';
import type { Callable } from '../emulator/compiler/model/program';
import { hasData, readDirectRequest, type DataOptions } from './direct-request';
import { LIBRARY_ROOT } from './library-root';
import { readAutoSync } from './project/auto-sync';
import { findProject } from './project/find-project';
import { readDefine } from './project/flags';
import { ProjectError, type Project, type ProjectOverrides, type TranslationUnit } from './project/project';
import { readSource } from './project/source-text';

const MAX_SHOWN_PROGRAMS = 10;

export interface ProjectRequest extends Pick<ProjectOverrides, 'isDirect' | 'mostVariants'> {
  readonly paths: readonly string[];
  readonly chip?: string;
  /** `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly includePaths?: readonly string[];
  /** The text of files that are open in the editor, by absolute path. */
  readonly openFiles?: ReadonlyMap<string, string>;
}

export interface LaunchRequest
  extends
    ProjectRequest,
    DataOptions,
    Pick<RunOptions, 'args' | 'algorithm' | 'failure' | 'autoSync' | 'overflow' | 'checksKernels'> {
  readonly devices?: number;
  readonly ranks?: number;
  readonly servers?: number;
  readonly isDebug?: boolean;
  /** The caller makes a driver for each run. */
  readonly isDrivenLater?: boolean;
}

export interface Launch {
  readonly project: Project;
  readonly program: Program;
  readonly runOptions: Omit<RunOptions, 'host'>;
}

/** Throws a `ProjectError` for a request that cannot be met. Mistakes in the code are the program's findings. */
export function prepareLaunch(request: LaunchRequest): Launch {
  const { args, algorithm, failure, overflow, checksKernels, devices, ranks, servers, isDebug } = request;
  requireAlgorithm(algorithm);
  const project = openProject({ ...request, isDirect: hasData(request) || request.isDrivenLater });
  if (project.programChoices.length > 0) {
    const shown = project.programChoices.slice(0, MAX_SHOWN_PROGRAMS).map((main) => `\n  ${path.relative('.', main)}`);
    const count = project.programChoices.length;
    throw new ProjectError(
      translated`There are ${count} programs in ${request.paths.join(', ')}. Name one:${shown.join('')}`,
    );
  }
  if (project.programUnits.length + project.programOperators.length === 0) {
    throw new ProjectError(translated`There is nothing to run in ${request.paths.join(', ')}.`);
  }
  const data = asProjectError(() => readDirectRequest(request));
  const program = buildProgram({
    units: project.programUnits.map((unit) => instantiating(unit, data.kernel)),
    operators: project.programOperators,
    chooseEntry: (kernels, linker) =>
      (hasData(request) ? undefined : linker.findFunction('main')) ?? chooseKernel(kernels, data.kernel),
    chip: requireChip(project.programChip),
    readFile: readSource,
    libraryRoot: LIBRARY_ROOT,
    isDebug,
  });
  const driver = request.isDrivenLater ? undefined : asProjectError(() => driverOf(project, program, data));
  const kernelUnits = project.programOperators.flatMap((operator) =>
    [...operator.kernelUnits.values()].map((unit) => ({ path: unit.path, side: 'device' as const })),
  );
  const counts = { deviceCount: devices, processCount: ranks, serverCount: servers };
  return {
    project,
    program,
    runOptions: {
      args,
      algorithm,
      failure,
      autoSync: request.autoSync ?? readAutoSync([...kernelUnits, ...project.programUnits]),
      overflow,
      checksKernels,
      driver,
      severities: project.severities,
      ...counts,
    },
  };
}

/** Undefined for a program that has a `main`, or that cannot run. */
function driverOf(project: Project, { main, canRun }: Program, data: DirectRequest): Driver | undefined {
  if (!canRun) return undefined;
  if (project.programUnits.length === 0) return driveOperator(chooseOperator(project, data.kernel), data);
  return main.entry?.side === 'kernel' ? driveKernel(main.entry, main.linker, data) : undefined;
}

export function chooseOperator({ programOperators }: Project, wanted: string | undefined): OperatorDefinition {
  const definitions = programOperators.flatMap(({ summary }) => summary.definitions);
  if (definitions.length === 0) throw new ProjectError(translated`Belay could not find or run an OpDef in op_host.`);
  return chooseOne(definitions, ({ type }) => type, wanted);
}

function chooseKernel(kernels: readonly Callable[], wanted: string | undefined): Callable | undefined {
  // The instantiation that was asked for is the last.
  const named = kernels.filter(({ name }) => wanted?.startsWith(`${name}<`));
  return (
    named.at(-1) ?? (kernels.length > 0 ? chooseOne(kernels, ({ qualifiedName }) => qualifiedName, wanted) : undefined)
  );
}

function chooseOne<Item>(items: readonly Item[], nameOf: (item: Item) => string, wanted: string | undefined): Item {
  const fitting = items.filter((item) => wanted === undefined || foldName(nameOf(item)) === foldName(wanted));
  if (new Set(fitting.map(nameOf)).size === 1) return fitting[0];
  throw new ProjectError(
    translated`Name one of these with --kernel: ${items.map(nameOf).slice(0, MAX_SHOWN_PROGRAMS).join(', ')}.`,
  );
}

/** For `--kernel 'add<half>'`. */
function instantiating(unit: TranslationUnit, kernel: string | undefined): TranslationUnit {
  if (!kernel?.includes('<')) return unit;
  const name = /^([\w:]+)<[\w:<>, -]*>$/.exec(kernel)?.[1];
  if (name === undefined)
    throw new ProjectError(translated`Cannot read the kernel's name '${kernel}'. Write NAME or NAME<ARGUMENTS>.`);
  return readSource(unit.path)?.includes(name.replace(/.*:/, ''))
    ? { ...unit, epilogue: `static void* __belay_entry = (void*)&${kernel};` }
    : unit;
}

export function asProjectError<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new ProjectError(error.message) : error;
  }
}

export function openProject(request: ProjectRequest): Project {
  const { paths, chip, defines = [], includePaths = [], openFiles, isDirect, mostVariants } = request;
  return findProject(paths, {
    chip: chip ? requireChip(chip).socVersion : undefined,
    defines: new Map(defines.map(parseDefine)),
    includeDirectories: includePaths.map((folder) => path.resolve(folder)),
    openFiles,
    isDirect,
    mostVariants,
  });
}

export function requireChip(name: string): Chip {
  const chip = findChip(name);
  if (chip) return chip;
  throw new ProjectError(
    translated`Unknown chip '${name}'. Belay has ${CHIPS.map(({ socVersion }) => socVersion).join(', ')}.`,
  );
}

export function requireAlgorithm(name = 'auto'): void {
  if (name === 'auto' || isAlgorithmName(name)) return;
  throw new ProjectError(translated`Unknown algorithm '${name}'. Belay has auto, ${ALGORITHM_NAMES.join(', ')}.`);
}

export function parseDefine(text: string): [name: string, replacement: string] {
  const define = readDefine(text);
  if (!define) throw new ProjectError(translated`Cannot define '${text}': write NAME or NAME=VALUE.`);
  return define;
}
