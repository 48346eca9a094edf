import { runScript } from '../python/run-script';
import { tuneEngineForRunning } from './engine';
import { toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, showFinding } from './output';
import { EXIT_INTERRUPTED, toReported } from './report';

/** `belay run script.py`. Returns the exit status. */
export async function scriptCommand(
  paths: readonly string[],
  args: readonly string[],
  options: ProgramOptions,
): Promise<number> {
  tuneEngineForRunning();
  const running = new Set<number>();
  // A terminal signals the ranks too, but a task runner signals only Belay.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      for (const id of running) process.kill(id);
      process.exit(EXIT_INTERRUPTED);
    });
  }
  const { findings, sources, exitCode } = await runScript(
    { ...toLaunchRequest(paths, options), args },
    { onProcess: (id, isRunning) => (isRunning ? running.add(id) : running.delete(id)) },
  );
  for (const finding of findings) showFinding('stderr', options, finding, sources);
  return finishReport('stderr', options, {
    findings: findings.map((finding) => toReported(finding, sources)),
    programExitCode: exitCode,
  });
}
