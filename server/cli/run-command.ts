import { translated } from '../../emulator/message';
import { CORE_FINISHED, KERNEL_STARTED } from '../../emulator/device/events';
import type { Finding } from '../../emulator/finding';
import type { Machine } from '../../emulator/machine/machine';
import { runProgram } from '../../emulator/run';
import { checkData, findRunScript, lacksData, makeData } from '../data-scripts';
import { prepareLaunch } from '../launch';
import { createNodeHost } from '../node-host';
import { ProjectError, type Project } from '../project/project';
import type { RunScript } from '../project/run-script';
import { SimdThreads } from '../threads/simd-threads';
import { tuneEngineForRunning } from './engine';
import { untilInterrupted } from './interrupt';
import { threadCountOf, toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, showFinding, showNotes } from './output';
import { EXIT_FAULTY, EXIT_INTERRUPTED, toReported } from './report';
import { formatInterruption } from './text-format';
import { print, showProgress, writeOutput } from './terminal';

/** Returns the exit status. */
export function runCommand(paths: readonly string[], args: readonly string[], options: ProgramOptions): number {
  const { project, program, runOptions } = prepareLaunch({ ...toLaunchRequest(paths, options), args });
  if (options.verbose) showNotes(project);
  const onFinding = (finding: Finding): void => showFinding('stderr', options, finding, program.sources);
  program.findings.forEach(onFinding);
  const script = options.scripts && program.canRun ? requireRunScript(project) : undefined;
  if (script) makeData(script);
  const host = createNodeHost({ cwd: script?.cwd, writeOutput });
  const helperCount = threadCountOf(options) - 1;
  const threads = helperCount > 0 ? new SimdThreads(helperCount) : undefined;
  if (program.executable?.nativeNames.includes('__belay_cube_multiply')) threads?.start();
  tuneEngineForRunning();
  let machine: Machine | undefined;
  const result = untilInterrupted(() =>
    runProgram(program, {
      ...runOptions,
      args: args.length > 0 ? args : script?.args,
      host,
      onFinding,
      threads,
      onStart: (started) => followProgress((machine = started)),
    }),
  );
  host.dispose();
  threads?.close();
  if (!result) {
    if (machine) print('stderr', formatInterruption(machine, program.sources));
    return EXIT_INTERRUPTED;
  }
  const { exitCode, findings } = result;
  const isVerified = !script || exitCode !== 0 || checkData(script);
  if (!script && exitCode !== undefined && options.format === 'text' && host.hasMissedFile() && lacksData(project)) {
    print(
      'stderr',
      "belay: The project's input files have not been made. Add --scripts to run the Python scripts of its run.sh.\n",
    );
  }
  if (exitCode && options.format === 'text') print('stderr', `The program returned ${exitCode}.\n`);
  const status = finishReport('stderr', options, {
    findings: findings.map((finding) => toReported(finding, program.sources)),
    programExitCode: exitCode,
  });
  return isVerified ? status : Math.max(status, EXIT_FAULTY);
}

function followProgress({ events }: Machine): void {
  let [launchCount, coreCount] = [0, 0];
  events.on(KERNEL_STARTED, () => launchCount++);
  events.on(CORE_FINISHED, () => {
    coreCount++;
    showProgress(() => translated`launches: ${launchCount}, cores finished: ${coreCount}`);
  });
}

function requireRunScript(project: Project): RunScript {
  const script = findRunScript(project);
  if (script) return script;
  throw new ProjectError(
    translated`--scripts needs a run.sh that starts Python scripts, beside the program or one folder up.`,
  );
}
