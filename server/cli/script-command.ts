import { runScript } from '../python/run-script';
import { toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, showFinding } from './output';
import { toReported } from './report';

/** `belay run script.py`. Returns the exit status. */
export async function scriptCommand(
  paths: readonly string[],
  args: readonly string[],
  options: ProgramOptions,
): Promise<number> {
  const { findings, sources, exitCode } = await runScript({ ...toLaunchRequest(paths, options), args });
  for (const finding of findings) showFinding('stderr', options, finding, sources);
  return finishReport('stderr', options, {
    findings: findings.map((finding) => toReported(finding, sources)),
    programExitCode: exitCode,
  });
}
