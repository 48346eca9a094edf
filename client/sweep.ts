/** The Sweep command of an operator's code lens. */
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { Report, ReportedFinding, ReportedPlace } from '../server/cli/report';
import type { KernelTarget } from '../server/lsp/protocol';
import type { RunFindings } from './run-findings';

export function registerSweep(context: vscode.ExtensionContext, findings: RunFindings): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('belay.sweep', (target: KernelTarget) => sweep(target, context, findings)),
  );
}

/** As a task, which shows its progress and can be stopped. No shell sees the path. */
async function sweep(
  { program }: KernelTarget,
  context: vscode.ExtensionContext,
  findings: RunFindings,
): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    return void vscode.window.showErrorMessage(vscode.l10n.t('Trust this workspace to run its code.'));
  }
  await vscode.workspace.saveAll();
  const uri = vscode.Uri.file(program);
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const cwd = folder?.uri.fsPath ?? path.dirname(program);
  const settings = vscode.workspace.getConfiguration('belay', uri);
  const options = [
    ...(settings.get('chip') ? [`--chip=${settings.get('chip')}`] : []),
    ...settings.get<string[]>('defines', []).map((define) => `-D${define}`),
    ...settings.get<string[]>('includePaths', []).map((directory) => `-I${directory}`),
  ];
  const report = path.join(await mkdtemp(path.join(os.tmpdir(), 'belay-')), 'report.json');
  const words = [context.asAbsolutePath('dist/cli.js'), 'sweep', `--report=${report}`, ...options, program];
  const env = { ELECTRON_RUN_AS_NODE: '1', BELAY_LANG: vscode.env.language };
  const execution = new vscode.ProcessExecution(process.execPath, words, { cwd, env });
  const scope = folder ?? vscode.TaskScope.Workspace;
  const name = vscode.l10n.t('Sweep {0}', path.basename(program));
  findings.clear();
  try {
    await runToEnd(new vscode.Task({ type: 'process' }, scope, name, 'Belay', execution, []));
    for (const finding of await readFindings(report, cwd)) findings.add(finding);
  } finally {
    await rm(path.dirname(report), { recursive: true, force: true });
  }
}

async function runToEnd(task: vscode.Task): Promise<void> {
  const started = await vscode.tasks.executeTask(task);
  await new Promise<void>((resolve) => {
    const listener = vscode.tasks.onDidEndTask(({ execution }) => {
      if (execution !== started) return;
      listener.dispose();
      resolve();
    });
  });
}

/** A sweep that was stopped, or could not start, writes no report. */
async function readFindings(report: string, cwd: string): Promise<ReportedFinding[]> {
  const text = await readFile(report, 'utf8').catch(() => undefined);
  const placed = <Place extends ReportedPlace>(place: Place): Place => ({
    ...place,
    file: path.resolve(cwd, place.file),
  });
  const { findings = [] }: Partial<Report> = text ? JSON.parse(text) : {};
  return findings.map((finding) => ({ ...placed(finding), related: finding.related.map(placed) }));
}
