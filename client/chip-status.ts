import * as vscode from 'vscode';
import type { LanguageServer } from './language-server';
import { updateSetting } from './settings';

/** Shows the chip that the active document was checked for, and lets the user choose another. */
export function registerChipStatus(context: vscode.ExtensionContext, server: LanguageServer): void {
  const chipByUri = new Map<string, string>();
  const item = vscode.window.createStatusBarItem('belay.chip', vscode.StatusBarAlignment.Right, 100);
  item.name = vscode.l10n.t('Belay Chip');
  item.command = 'belay.selectChip';

  const refresh = (): void => {
    const chip = chipByUri.get(vscode.window.activeTextEditor?.document.uri.toString() ?? '');
    if (!chip) return item.hide();
    item.text = `$(chip) ${chip}`;
    item.tooltip = vscode.l10n.t('Belay checks and runs this file for {0}. Click to choose another chip.', chip);
    item.show();
  };

  context.subscriptions.push(
    item,
    server.onDocumentState(({ uri, chip }) => {
      chipByUri.set(vscode.Uri.parse(uri).toString(), chip);
      refresh();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => chipByUri.delete(uri.toString())),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    vscode.commands.registerCommand('belay.selectChip', () => selectChip(server)),
  );
}

async function selectChip(server: LanguageServer): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const settings = vscode.workspace.getConfiguration('belay', uri);
  const current = settings.get('chip', '').toLowerCase();
  const choices = [
    { label: vscode.l10n.t('Automatic'), description: vscode.l10n.t('The chip that the project names'), chip: '' },
    ...(await server.listChips()).map(({ name, description }) => ({ label: name, description, chip: name })),
  ];
  const choice = await vscode.window.showQuickPick(
    choices.map((item) => ({
      ...item,
      iconPath: new vscode.ThemeIcon(item.chip.toLowerCase() === current ? 'check' : 'blank'),
    })),
    { placeHolder: vscode.l10n.t('Select the chip to check and run for'), matchOnDescription: true },
  );
  if (choice) await updateSetting('chip', choice.chip, uri);
}
