/** Projects written to a temporary folder, and checked or run in this process. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { runProgram } from '../../emulator/run';
import { checkProject } from '../../server/check-project';
import { toReported, type ReportedFinding } from '../../server/cli/report';
import { openProject, prepareLaunch, type LaunchRequest } from '../../server/launch';
import { createNodeHost } from '../../server/node-host';

export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface FolderRun {
  readonly stdout: string;
  /** Errors and warnings. */
  readonly findings: readonly ReportedFinding[];
}

/** The folder goes when the test ends. It counts as a repository, so that nothing around it is looked at. */
export function writeFolder(files: Files): string {
  const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'belay-project-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, text] of Object.entries({ '.git': '', ...files })) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text);
  }
  return root;
}

/** The request's paths are relative to the folder. */
export function runFolder(root: string, request: Partial<LaunchRequest> = {}): FolderRun {
  const paths = (request.paths ?? ['.']).map((name) => path.join(root, name));
  const { program, runOptions } = prepareLaunch({ ...request, paths, cwd: root });
  let stdout = '';
  const host = createNodeHost({
    cwd: root,
    writeOutput: (_stream, bytes) => (stdout += Buffer.from(bytes).toString()),
  });
  const findings = runProgram(program, { ...runOptions, host }).findings.map((finding) =>
    toReported(finding, program.sources),
  );
  host.dispose();
  return { stdout, findings: findings.filter(({ severity }) => severity !== 'hint') };
}

export function checkFolder(root: string, name = '.'): ReportedFinding[] {
  return checkFolderWithHints(root, name).filter(({ severity }) => severity !== 'hint');
}

export function checkFolderWithHints(root: string, name = '.'): ReportedFinding[] {
  const { findings, sources } = checkProject(openProject({ paths: [path.join(root, name)] }), {
    onInternalError(error) {
      throw error;
    },
  });
  return findings.map((finding) => toReported(finding, sources));
}

export function rulesOf(findings: readonly ReportedFinding[]): string[] {
  return findings.map(({ rule }) => rule);
}
