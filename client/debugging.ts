import * as path from 'node:path';
import * as vscode from 'vscode';
import { registerValuesInEditor } from './debug-values';

export function registerDebugging(context: vscode.ExtensionContext): void {
  const offerCurrentFile = { provideDebugConfigurations: () => [configurationFor('${file}')] };
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider('belay', {
      resolveDebugConfiguration: (_folder, configuration) => completeEmptyConfiguration(configuration),
      resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) =>
        askForRanks(applySettings(folder, configuration), context.workspaceState),
    }),
    vscode.debug.registerDebugConfigurationProvider(
      'belay',
      offerCurrentFile,
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
    vscode.commands.registerCommand('belay.debugFile', (uri?: vscode.Uri) => start(uri, false)),
    vscode.commands.registerCommand('belay.runFile', (uri?: vscode.Uri) => start(uri, true)),
  );
  registerValuesInEditor(context);
}

function configurationFor(program: string): vscode.DebugConfiguration {
  return { type: 'belay', request: 'launch', name: vscode.l10n.t('Belay: current file'), program };
}

/** F5 with no launch.json gives a configuration with nothing in it. */
function completeEmptyConfiguration(configuration: vscode.DebugConfiguration): vscode.DebugConfiguration | undefined {
  if (configuration.request) return configuration;
  const uri = currentFile();
  return uri && { ...configuration, ...configurationFor(uri.fsPath) };
}

async function start(chosen: vscode.Uri | undefined, noDebug: boolean): Promise<void> {
  const uri = chosen ?? currentFile();
  if (!uri) return;
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), configurationFor(uri.fsPath), {
    noDebug,
  });
}

function currentFile(): vscode.Uri | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const uri = editors.find((editor) => editor?.document.uri.scheme === 'file')?.document.uri;
  if (!uri) void vscode.window.showErrorMessage(vscode.l10n.t('Open a saved Ascend C or HCCL source file to run it.'));
  return uri;
}

/** A run sees the code as the checks in the editor do. What the configuration says wins. */
function applySettings(
  folder: vscode.WorkspaceFolder | undefined,
  configuration: vscode.DebugConfiguration,
): vscode.DebugConfiguration {
  const { program, cwd, chip, defines = [], includePaths = [] } = configuration;
  // The adapter explains what is wrong with such a configuration.
  if (typeof program !== 'string' || !Array.isArray(defines) || !Array.isArray(includePaths)) return configuration;
  const resolve = (value: unknown): unknown =>
    typeof value === 'string' && value ? path.resolve(folder?.uri.fsPath ?? '', value) : value;
  const settings = vscode.workspace.getConfiguration('belay', folder?.uri);
  return {
    ...configuration,
    program: resolve(program),
    cwd: resolve(cwd),
    chip: chip ?? settings.get('chip'),
    defines: [...settings.get<string[]>('defines', []), ...defines],
    includePaths: [...includePaths, ...settings.get<string[]>('includePaths', [])].map(resolve),
  };
}

/** A script learns its number of ranks from outside, and no guess would suit every script. */
async function askForRanks(
  configuration: vscode.DebugConfiguration,
  memory: vscode.Memento,
): Promise<vscode.DebugConfiguration | undefined> {
  const { program, ranks, env } = configuration;
  const hasRankTable = Boolean(env?.RANK_TABLE_FILE ?? process.env.RANK_TABLE_FILE);
  if (!String(program).endsWith('.py') || ranks !== undefined || hasRankTable) return configuration;
  const answer = await vscode.window.showInputBox({
    prompt: vscode.l10n.t('How many ranks run this script?'),
    value: memory.get('scriptRanks', '8'),
    validateInput: (text) => (/^[1-9]\d*$/.test(text) ? undefined : vscode.l10n.t('Enter a whole number above 0.')),
  });
  if (answer === undefined) return undefined;
  await memory.update('scriptRanks', answer);
  return { ...configuration, ranks: Number(answer) };
}
