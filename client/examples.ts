import { existsSync } from 'node:fs';
import * as vscode from 'vscode';

/** Opens a copy of the examples, so that editing them leaves the installed extension as it is. */
export function registerExamples(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('belay.openExamples', async () => {
      const copy = vscode.Uri.file(vscode.Uri.joinPath(context.globalStorageUri, 'examples').fsPath);
      if (!existsSync(copy.fsPath)) {
        await vscode.workspace.fs.copy(vscode.Uri.joinPath(context.extensionUri, 'examples'), copy);
      }
      await vscode.commands.executeCommand('vscode.openFolder', copy, { forceNewWindow: true });
    }),
  );
}
