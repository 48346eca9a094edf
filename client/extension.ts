import type * as vscode from 'vscode';
import { registerChipStatus } from './chip-status';
import { registerDebugging } from './debugging';
import { registerExamples } from './examples';
import { registerForeignFiles } from './foreign-files';
import { registerInactiveCode } from './inactive-code';
import { registerKernelCommands } from './kernel-commands';
import { LanguageServer } from './language-server';
import { registerOtherTools } from './other-tools';
import { RunFindings } from './run-findings';
import { registerSweep } from './sweep';
import { registerViews } from './views';

export function activate(context: vscode.ExtensionContext): void {
  const server = new LanguageServer(context);
  const findings = new RunFindings();
  context.subscriptions.push(server, findings);
  registerChipStatus(context, server);
  registerInactiveCode(context, server);
  registerExamples(context);
  registerForeignFiles(context);
  registerOtherTools(context, server);
  registerDebugging(context);
  registerKernelCommands(context, server);
  registerSweep(context, findings);
  registerViews(context);
}
