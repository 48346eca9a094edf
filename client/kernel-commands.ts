/** The commands of a kernel's code lens, and the data for a kernel that has no host program. */
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { InputPlan, KernelTarget } from '../server/lsp/protocol';
import type { LanguageServer } from './language-server';
import { updateSetting } from './settings';

export function registerKernelCommands(context: vscode.ExtensionContext, server: LanguageServer): void {
  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    registerCommand('belay.runKernel', (target: KernelTarget) => start(target, true)),
    registerCommand('belay.debugKernel', (target: KernelTarget) => start(target, false)),
    registerCommand('belay.sweep', (target: KernelTarget) => sweep(target, context)),
    registerCommand('belay.editInputs', async (target: KernelTarget) => {
      const plan = await server.inputPlan({ ...target, isDirect: true });
      if (plan) await askForInputs(plan, vscode.Uri.file(target.program));
    }),
    vscode.debug.registerDebugConfigurationProvider('belay', {
      resolveDebugConfigurationWithSubstitutedVariables: (_folder, configuration) => addInputs(configuration, server),
    }),
  );
}

async function start({ program, kernel }: KernelTarget, noDebug: boolean): Promise<void> {
  const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(program));
  const configuration = { type: 'belay', request: 'launch', name: `Belay: ${kernel}`, program, lensKernel: kernel };
  await vscode.debug.startDebugging(folder, configuration, { noDebug });
}

/** Undefined, which cancels the launch, when the user gives no data. */
async function addInputs(
  { lensKernel, ...configuration }: vscode.DebugConfiguration,
  server: LanguageServer,
): Promise<vscode.DebugConfiguration | undefined> {
  const { program, inputs, kernel = lensKernel } = configuration;
  const plan = typeof program === 'string' && !inputs?.length ? await server.inputPlan({ program, kernel }) : null;
  if (!plan) return configuration;
  const uri = vscode.Uri.file(program);
  const chosen = savedInputs(uri)[plan.kernel] ?? (await askForInputs(plan, uri));
  return chosen && { ...configuration, inputs: chosen, kernel: plan.isOperator ? configuration.kernel : plan.kernel };
}

async function askForInputs({ kernel, suggestions }: InputPlan, uri: vscode.Uri): Promise<string[] | undefined> {
  const saved = savedInputs(uri);
  const answer = await vscode.window.showInputBox({
    title: vscode.l10n.t('Inputs of {0}', kernel),
    prompt: vscode.l10n.t('Write NAME=half[8,2048], NAME=FILE.npy or NAME=VALUE. They are saved in belay.inputs.'),
    value: (saved[kernel] ?? suggestions).join(' '),
    ignoreFocusOut: true,
  });
  // A value may hold spaces, so only the next name ends it.
  const inputs = answer?.trim().split(/\s+(?=[\w.]+=)/);
  if (inputs) await updateSetting('inputs', { ...saved, [kernel]: inputs }, uri);
  return inputs;
}

function savedInputs(uri: vscode.Uri): Partial<Record<string, string[]>> {
  return { ...vscode.workspace.getConfiguration('belay', uri).get('inputs') };
}

/** As a task, so that its findings reach the list of problems. No shell sees the path. */
async function sweep({ program }: KernelTarget, context: vscode.ExtensionContext): Promise<void> {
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
  const words = [context.asAbsolutePath('dist/cli.js'), 'sweep', ...options, program];
  const env = { ELECTRON_RUN_AS_NODE: '1', BELAY_LANG: vscode.env.language };
  const execution = new vscode.ProcessExecution(process.execPath, words, { cwd, env });
  const scope = folder ?? vscode.TaskScope.Workspace;
  const name = vscode.l10n.t('Sweep {0}', path.basename(program));
  await vscode.tasks.executeTask(new vscode.Task({ type: 'process' }, scope, name, 'Belay', execution, '$belay'));
}
