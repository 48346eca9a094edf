import * as vscode from 'vscode';
import type { LanguageServer } from './language-server';

/** Dims the branches of `#if` that the chosen chip and macros leave out. */
export function registerInactiveCode(context: vscode.ExtensionContext, server: LanguageServer): void {
  const rangesByUri = new Map<string, vscode.Range[]>();
  const dimmed = vscode.window.createTextEditorDecorationType({ opacity: '0.55' });
  const refresh = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(dimmed, rangesByUri.get(editor.document.uri.toString()) ?? []);
    }
  };
  context.subscriptions.push(
    dimmed,
    server.onDocumentState(({ uri, inactiveRanges }) => {
      const ranges = inactiveRanges.map(
        ({ start, end }) => new vscode.Range(start.line, start.character, end.line, end.character),
      );
      rangesByUri.set(vscode.Uri.parse(uri).toString(), ranges);
      refresh();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => rangesByUri.delete(uri.toString())),
    vscode.window.onDidChangeVisibleTextEditors(refresh),
  );
}
