import type { Finding } from '../../emulator/finding';
import { runProgram } from '../../emulator/run';
import { prepareLaunch } from '../launch';
import { createNodeHost } from '../node-host';
import { toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, print, showFinding, showNotes } from './output';
import { toReported } from './report';

/** Returns the exit status. */
export function runCommand(paths: readonly string[], args: readonly string[], options: ProgramOptions): number {
  const { project, program, runOptions } = prepareLaunch({ ...toLaunchRequest(paths, options), args });
  if (options.verbose) showNotes(project);
  const onFinding = (finding: Finding): void => showFinding('stderr', options, finding, program.sources);
  program.findings.forEach(onFinding);
  const { exitCode, findings } = runProgram(program, { ...runOptions, host: createNodeHost(), onFinding });
  if (exitCode && options.format === 'text') print('stderr', `The program returned ${exitCode}.\n`);
  return finishReport('stderr', options, {
    findings: findings.map((finding) => toReported(finding, program.sources)),
    programExitCode: exitCode,
  });
}
