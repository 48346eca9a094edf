/** Builds a program from its sources, and runs it on a fresh machine. */
import { DEPENDS_ON_GAP } from './compiler/check/errors';
import { compileUnit, type CompileOptions } from './compiler/compile';
import type { DebugInfo } from './compiler/emit/debug-info';
import { emitProgram, type Executable } from './compiler/emit/emit-program';
import { Linker } from './compiler/emit/link';
import type { Callable, CheckedUnit } from './compiler/model/program';
import type { MacroDefinition } from './compiler/preprocess/options';
import { Sources } from './compiler/source';
import { launchKernel } from './device/launch';
import { FindingList, type CountedFinding, type Finding, type ReportFinding } from './finding';
import { drainStreams, enqueueKernelLaunch } from './host/acl/launch';
import { chipMacros, type Chip } from './machine/chips';
import type { Task } from './machine/fiber';
import { FINDING_REPORTED, LIMIT, Machine, NOT_EMULATED, type MachineOptions } from './machine/machine';
import { OutOfMemory } from './machine/memory';
import { canBlock } from './machine/native';
import { message } from './message';
import { hasNative, NATIVES } from './natives';
import { applyRuleSettings, type RuleSettings } from './rules/settings';
import { DebugProbe } from './runtime/debug-probe';
import { reportUncaught, Thrown } from './runtime/exceptions';
import { exitProcess, ExitRequest } from './runtime/exit';
import { reportEngineError } from './runtime/faults';
import { loadProcess, type LoadedProcess } from './runtime/load';

export type UnitOptions = Pick<
  CompileOptions,
  'path' | 'includeDirectories' | 'defines' | 'generatedFiles' | 'forcedIncludes'
>;

export interface BuildOptions extends Pick<CompileOptions, 'readFile' | 'libraryRoot'> {
  /** The chip's macros are added to the defines of each. */
  readonly units: readonly UnitOptions[];
  readonly chip: Chip;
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
  /** Those in force at the end of each unit. Empty unless this is a debug build. */
  readonly macros: readonly MacroDefinition[];
}

export interface RunOptions extends Omit<MachineOptions, 'sources' | 'chip'> {
  /** What follows the program's name on its command line. */
  readonly args?: readonly string[];
  readonly severities?: RuleSettings;
  /** For a debug build. Each run needs a new one. */
  readonly probe?: DebugProbe;
  /** Called before anything runs: the place to listen to events. There is one address for each process. */
  readonly onStart?: (machine: Machine, staticsAddresses: readonly number[]) => void;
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
const NO_DEBUG_INFO: DebugInfo = { statements: [], statics: [] };

export function buildProgram(options: BuildOptions): Program {
  const { chip, readFile, libraryRoot } = options;
  const sources = new Sources();
  const list = new FindingList();
  const report: ReportFinding = (finding) => void list.add(finding);
  const units = options.units.map((unit) => {
    const defines = new Map([...chipMacros(chip), ...unit.defines]);
    return compileUnit({ ...unit, defines, sources, readFile, libraryRoot, hasNative, report });
  });
  const linker = linkUnits(units, report);
  const isWrong = list.all.some(({ rule, severity }) => severity === 'error' && rule !== NOT_EMULATED.id);
  const hasMain = linker.findFunction('main') !== undefined;
  if (!hasMain && !isWrong) report(describeMissingMain(units, sources));
  const executable = hasMain && !isWrong ? emitProgram(linker, options.isDebug ?? false) : undefined;
  const findings = executable ? list.all.filter(({ rule }) => rule !== NOT_EMULATED.id) : list.all;
  const debugInfo = executable?.debugInfo ?? NO_DEBUG_INFO;
  const macros = options.isDebug ? units.flatMap(({ preprocessing }) => preprocessing.macros()) : [];
  const gaps = list.all.filter(({ rule }) => rule === NOT_EMULATED.id);
  return { sources, chip, findings, gaps, canRun: executable !== undefined, debugInfo, executable, macros };
}

/** Runs to the end, the same way each time for the same host. What a hook throws passes through untouched. */
export function runProgram(program: Program, options: RunOptions): RunResult {
  const { executable, sources, chip } = program;
  if (!executable) return { exitCode: undefined, findings: program.findings };
  const machine = new Machine({ ...options, sources, chip });
  const settle = <Item extends Finding>(found: readonly Item[]): Item[] =>
    applyRuleSettings(found, sources, options.severities).map((finding) => withCauses(finding, program.gaps));
  const announce = (finding: Finding): void => options.onFinding?.(finding);
  machine.events.on(FINDING_REPORTED, ({ finding, isNew }) => isNew && settle([finding]).forEach(announce));
  const { debugInfo } = executable;
  const probe = options.probe ?? (debugInfo.statements.length > 0 ? new DebugProbe(debugInfo) : undefined);
  const commandLine = [sources.userFiles.at(0)?.path.replace(/\.\w+$/, '') ?? 'program', ...(options.args ?? [])];
  let exitCode: number | undefined;
  try {
    const staticsAddresses = machine.processes.map((process) => {
      const loaded = loadProcess(machine, process, executable, {
        natives: NATIVES,
        launchKernel: (_machine, launch) => enqueueKernelLaunch(machine, launch, launchKernel),
        probe,
      });
      const site = { span: loaded.functions[0].callable.span, arguments: [] };
      machine.scheduler.spawn({ kind: 'thread', name: 'main', process, site }, () =>
        runMain(machine, loaded, commandLine),
      );
      return loaded.staticsAddress;
    });
    options.onStart?.(machine, staticsAddresses);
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

function linkUnits(units: readonly CheckedUnit[], report: ReportFinding): Linker {
  const describeNative = (name: string): { blocks: boolean } | undefined =>
    hasNative(name) ? { blocks: canBlock(NATIVES[name]) } : undefined;
  const linker = new Linker(units, { report, describeNative });
  // A compiler would refuse a mistake even in a function that nothing calls.
  for (const unit of units) for (const callable of unit.functions) callable.definition();
  const main = linker.findFunction('main');
  if (main) linker.link([main]);
  return linker;
}

function describeMissingMain(units: readonly CheckedUnit[], sources: Sources): Finding {
  const kernel: Callable | undefined = units.flatMap((unit) => unit.kernels).at(0);
  const start = sources.userFiles.at(0)?.start ?? 0;
  return {
    rule: NOT_EMULATED.id,
    severity: 'error',
    message: kernel
      ? message`There is no 'main', and Belay cannot launch '${kernel.name}' without one. Add the file that launches it.`
      : message`There is no 'main' to run. Add the file that defines it.`,
    span: kernel?.span ?? { start, end: start },
  };
}

function* runMain(machine: Machine, loaded: LoadedProcess, commandLine: readonly string[]): Task {
  const [main] = loaded.functions;
  const environment = [...machine.process.environment].map(([name, text]) => `${name}=${text}`);
  const operands = [
    () => commandLine.length,
    () => storeStrings(machine, commandLine),
    () => storeStrings(machine, environment),
  ];
  yield* loaded.start();
  const exitCode = Number(
    yield* main.call(operands.slice(0, main.callable.parameterTypes.length).map((make) => make())),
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
