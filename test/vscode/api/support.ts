import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import * as vscode from 'vscode';

export function workspaceFolder(): vscode.WorkspaceFolder {
  const folder = vscode.workspace.workspaceFolders?.[0];
  assert.ok(folder);
  return folder;
}

export function workspaceUri(file: string): vscode.Uri {
  return vscode.Uri.joinPath(workspaceFolder().uri, file);
}

export async function open(file: string): Promise<vscode.TextDocument> {
  return (await vscode.window.showTextDocument(workspaceUri(file))).document;
}

export async function create(file: string, text: string): Promise<vscode.TextDocument> {
  await vscode.workspace.fs.writeFile(workspaceUri(file), Buffer.from(text));
  return open(file);
}

export function rangeOf(document: vscode.TextDocument, text: string): vscode.Range {
  const offset = document.getText().indexOf(text);
  assert.ok(offset >= 0, `${document.fileName} has no "${text}"`);
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

export async function replace(document: vscode.TextDocument, text: string, replacement: string): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, text), replacement);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** Belay's errors and warnings. */
export function problems(document: vscode.TextDocument): vscode.Diagnostic[] {
  return vscode.languages
    .getDiagnostics(document.uri)
    .filter(({ source, severity }) => source === 'belay' && severity <= vscode.DiagnosticSeverity.Warning);
}

export function rulesIn(document: vscode.TextDocument): string[] {
  return [...new Set(problems(document).map(({ code }) => String(typeof code === 'object' ? code.value : code)))];
}

/** Results arrive from other processes, so an assertion is tried until it holds. */
export async function eventually<T>(assertion: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}
