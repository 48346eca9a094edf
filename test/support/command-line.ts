import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ReportedFinding } from '../../server/cli/report';

export interface CommandRun {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  /** Errors and warnings, from the JSON report. */
  readonly problems: readonly ReportedFinding[];
}

/** Runs the built `belay` as a user would, in an empty folder. Paths among the arguments must be absolute. */
export async function belay(
  command: 'check' | 'run' | 'sweep',
  args: readonly string[],
  env: object = {},
): Promise<CommandRun> {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'belay-'));
  const report = path.join(folder, 'report.json');
  try {
    const result = await new Promise<Omit<CommandRun, 'problems'>>((resolve) => {
      execFile(
        process.execPath,
        [path.resolve('dist/cli.js'), command, '--report', report, ...args],
        { cwd: folder, env: { ...process.env, ...env } },
        (error, stdout, stderr) => resolve({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
      );
    });
    const findings: ReportedFinding[] = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')).findings : [];
    return { ...result, problems: findings.filter(({ severity }) => severity !== 'hint') };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
