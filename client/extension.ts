import type * as vscode from 'vscode';
import { registerChipStatus } from './chip-status';
import { registerExamples } from './examples';
import { registerInactiveCode } from './inactive-code';
import { LanguageServer } from './language-server';

export function activate(context: vscode.ExtensionContext): void {
  const server = new LanguageServer(context);
  context.subscriptions.push(server);
  registerChipStatus(context, server);
  registerInactiveCode(context, server);
  registerExamples(context);
}
