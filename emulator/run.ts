/** Builds a program from its sources, and runs it on a fresh machine. */
import { DEPENDS_ON_GAP } from './compiler/check/errors';
import type { DebugInfo } from './compiler/emit/debug-info';
import type { Executable } from './compiler/emit/emit-program';
import type { Callable, CheckedUnit } from './compiler/model/program';
import type { Sources } from './compiler/source';
import { launchKernel } from './device/launch';
import type { CountedFinding, Finding } from './finding';
import { drainStreams, enqueueKernelLaunch } from './host/acl/launch';
import type { Driver } from './host/direct/driver';
import { OperatorLibrary, Operators, type OperatorSource } from './host/operator/library';
import type { Chip } from './machine/chips';
import { argumentsOfRank, setRankVariables } from './host/rank-variables';
import type { Task } from './machine/fiber';
import { FINDING_REPORTED, LIMIT, Machine, NOT_EMULATED, type MachineOptions } from './machine/machine';
import { OutOfMemory } from './machine/memory';
import { message } from './message';
import {
  ModuleBuilder,
  type ModuleNames,
  type BuildContext,
  type ChooseEntry,
  type Module,
  type UnitOptions,
} from './module';
import { NATIVES } from './natives';
import { applyRuleSettings, type RuleSettings } from './rules/settings';
import { DebugProbe } from './runtime/debug-probe';
import { reportUncaught, Thrown } from './runtime/exceptions';
import { exitProcess, ExitRequest } from './runtime/exit';
import { reportEngineError } from './runtime/faults';
import { loadProcess, type LoadedProcess, type LoadOptions } from './runtime/load';
import { ModuleLoader } from './runtime/module-loader';

export type { UnitOptions };

export interface BuildOptions extends BuildContext {
  readonly units: readonly UnitOptions[];
  /** The user's operators, which the program or a `Driver` may call. */
  readonly operators?: readonly OperatorSource[];
  /** Picks the entry point, which is otherwise `main`. A program without units has none. */
  readonly chooseEntry?: ChooseEntry;
  /** Keeps the user's locals in memory, and lets a `DebugProbe` stop at each statement. */
  readonly isDebug?: boolean;
}

export interface Program {
  readonly sources: Sources;
  readonly chip: Chip;
  /** From compiling and linking. When the program can run, `not-emulated` ones wait until it reaches them. */
  readonly findings: readonly CountedFinding[];
  readonly canRun: boolean;
  /** What Belay could not compile. It matters only to a run that gets there. */
  readonly gaps: readonly Finding[];
  /** Empty unless this is a debug build that can run. */
  readonly debugInfo: DebugInfo;
  readonly executable: Executable | undefined;
  readonly main: Module;
  readonly operators: OperatorLibrary;
  /** Empty unless this is a debug build. */
  readonly moduleNames: readonly ModuleNames[];
}

export interface RunOptions extends Omit<MachineOptions, 'sources' | 'chip'> {
  /** What follows the program's name on its command line. */
  readonly args?: readonly string[];
  readonly severities?: RuleSettings;
  /** Runs in place of `main`. */
  readonly driver?: Driver;
  /** For a debug build. Each run needs a new one. */
  readonly probe?: DebugProbe;
  /** Called before anything runs: the place to listen to events. */
  readonly onStart?: (machine: Machine) => void;
  /** Called for each new finding, on the fiber at fault. */
  readonly onFinding?: (finding: Finding) => void;
}

export interface RunResult {
  /** Undefined when a finding ended the run, or kept it from starting. */
  readonly exitCode: number | undefined;
  /** Those of the build, then those of the run. */
  readonly findings: readonly CountedFinding[];
}

const MOST_CAUSES = 3;

export function buildProgram(options: BuildOptions): Program {
  const { chip, units, isDebug = false, chooseEntry = (_kernels, linker) => linker.findFunction('main') } = options;
  const builder = new ModuleBuilder(options, isDebug);
  const main = builder.build(units, units.length > 0 ? chooseEntry : undefined);
  const operators = new OperatorLibrary(options, options.operators ?? [], builder);
  const modules = [main, ...operators.hostModules];
  const findings = modules.flatMap((module) => module.findings);
  const isWrong = findings.some((finding) => isError(finding) && finding.rule !== NOT_EMULATED.id);
  const { sources, gaps, moduleNames } = builder;
  if (!main.executable && !isWrong) findings.push({ ...describeMissingMain(main.units, sources), count: 1 });
  const executable = isWrong ? undefined : main.executable;
  if (executable && isDebug) operators.buildKernelsAhead();
  builder.isDebug = false;
  const debugInfo = { statements: builder.statements, statics: executable?.debugInfo.statics ?? [] };
  return {
    sources,
    chip,
    findings,
    gaps,
    canRun: executable !== undefined,
    debugInfo,
    executable,
    moduleNames,
    main,
    operators,
  };
}

/** Runs to the end, the same way each time for the same host. What a hook throws passes through untouched. */
export function runProgram(program: Program, options: RunOptions): RunResult {
  const { executable, sources, chip } = program;
  if (!executable) return { exitCode: undefined, findings: program.findings };
  const machine = new Machine({ ...options, sources, chip, isDebugged: program.debugInfo.statements.length > 0 });
  try {
    return runOn(machine, program, executable, options);
  } finally {
    options.memoryPool?.giveBack(machine.memory.wasm);
  }
}

function runOn(machine: Machine, program: Program, executable: Executable, options: RunOptions): RunResult {
  const { sources } = program;
  const settle = <Item extends Finding>(found: readonly Item[]): Item[] =>
    applyRuleSettings(found, sources, options.severities).map((finding) => withCauses(finding, program.gaps));
  const announce = (finding: Finding): void => options.onFinding?.(finding);
  machine.events.on(FINDING_REPORTED, ({ finding, isNew }) => isNew && settle([finding]).forEach(announce));
  const { debugInfo } = program;
  const probe = options.probe ?? (debugInfo.statements.length > 0 ? new DebugProbe(debugInfo) : undefined);
  const name = sources.userFiles.at(0)?.path.replace(/\.\w+$/, '') ?? 'program';
  if (options.processCount !== undefined) setRankVariables(machine);
  let exitCode: number | undefined;
  const loadOptions: LoadOptions = {
    natives: NATIVES,
    launchKernel: (_machine, launch) => enqueueKernelLaunch(machine, launch, launchKernel),
    probe,
  };
  machine.state(ModuleLoader).options = loadOptions;
  machine.state(Operators).library = program.operators;
  try {
    for (const process of machine.processes) {
      const loaded = loadProcess(machine, process, executable, loadOptions);
      const commandLine = [name, ...argumentsOfRank(options.args ?? [], process.rank)];
      const site = program.main.entry && { span: program.main.entry.span, arguments: [] };
      machine.scheduler.spawn({ kind: 'thread', name: 'main', process, site }, () =>
        runMain(machine, loaded, commandLine, options.driver),
      );
    }
    options.onStart?.(machine);
    const outcome = machine.run();
    if (outcome.kind !== 'failed') exitCode = outcome.kind === 'exited' ? outcome.exitCode : 0;
  } catch (error) {
    if (error instanceof Thrown) reportUncaught(machine, error);
    else if (error instanceof OutOfMemory) {
      machine.report(LIMIT, message`The program's static variables and stacks do not fit in Belay's 4 GiB.`);
    } else if (!reportEngineError(machine, error)) throw error;
  }
  const findings = settle(machine.findings.all);
  // The finding that ended a run cannot be silenced, or the run would seem to have passed.
  const fatal = exitCode === undefined && !findings.some(isError) ? machine.findings.all.findLast(isError) : undefined;
  if (fatal) announce(fatal);
  return { exitCode, findings: [...program.findings, ...findings, ...(fatal ? [fatal] : [])] };
}

function isError({ severity }: Finding): boolean {
  return severity === 'error';
}

function describeMissingMain(units: readonly CheckedUnit[], sources: Sources): Finding {
  const kernel: Callable | undefined = units.flatMap((unit) => unit.kernels).at(0);
  const start = sources.userFiles.at(0)?.start ?? 0;
  return {
    rule: NOT_EMULATED.id,
    severity: 'error',
    message: kernel
      ? message`There is no 'main'. Add the file that launches '${kernel.name}', or give its data with --input.`
      : message`There is no 'main' to run. Add the file that defines it.`,
    span: kernel?.span ?? { start, end: start },
  };
}

function* runMain(
  machine: Machine,
  loaded: LoadedProcess,
  commandLine: readonly string[],
  driver: Driver | undefined,
): Task {
  const [main] = loaded.functions;
  const environment = [...machine.process.environment].map(([name, text]) => `${name}=${text}`);
  const operands = [
    () => commandLine.length,
    () => storeStrings(machine, commandLine),
    () => storeStrings(machine, environment),
  ];
  yield* machine.state(Operators).start();
  yield* loaded.start();
  const exitCode = Number(
    yield* (
      driver?.(machine, loaded.functions.at(0)) ??
      main.call(operands.slice(0, main.callable.parameterTypes.length).map((make) => make()))
    ),
  );
  if (exitCode === 0) yield* drainStreams(machine);
  yield* exitProcess(machine, new ExitRequest(exitCode, true));
}

/** Returns the address of a null-terminated array of C strings. */
function storeStrings({ memory }: Machine, texts: readonly string[]): number {
  const { address } = memory.allocate((texts.length + 1) * 8, 'static');
  texts.forEach((text, index) => memory.write64(address + index * 8, memory.allocateString(text)));
  return address;
}

/** Code that only depends on a gap is not reported itself, so a run that stops there is shown the first gaps. */
function withCauses<Item extends Finding>(finding: Item, gaps: readonly Finding[]): Item {
  if (finding.message.template !== DEPENDS_ON_GAP.template) return finding;
  return { ...finding, related: gaps.slice(0, MOST_CAUSES).map(({ span, message }) => ({ span, message })) };
}
