import * as vscode from 'vscode';
import { foreignAscKind } from '../common/foreign-asc';

/** Hands a PGP or AsciiDoc file that was opened as Ascend C back to its own language, or to plain text. */
export function registerForeignFiles(context: vscode.ExtensionContext): void {
  // Once for each file, so that the user's own choice of language stands.
  const handedBack = new Set<string>();
  const handBack = async (document: vscode.TextDocument): Promise<void> => {
    const kind = document.languageId === 'ascendc' ? foreignAscKind(document.getText()) : undefined;
    if (!kind || handedBack.has(document.uri.toString())) return;
    handedBack.add(document.uri.toString());
    const isKnown = (await vscode.languages.getLanguages()).includes(kind);
    await vscode.languages.setTextDocumentLanguage(document, isKnown ? kind : 'plaintext');
  };
  context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(handBack));
  for (const document of vscode.workspace.textDocuments) void handBack(document);
}
