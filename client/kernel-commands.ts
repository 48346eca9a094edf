/** The commands of a kernel's code lens, and the data for a kernel that has no host program. */
import * as vscode from 'vscode';
import type { InputPlan, KernelTarget } from '../server/lsp/protocol';
import type { LanguageServer } from './language-server';
import { updateSetting } from './settings';

export function registerKernelCommands(context: vscode.ExtensionContext, server: LanguageServer): void {
  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    registerCommand('belay.runKernel', (target: KernelTarget) => start(target, true)),
    registerCommand('belay.debugKernel', (target: KernelTarget) => start(target, false)),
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
