import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { type Backend, Panel } from './panel';

/** Opens the collective explorer, which lives as long as its tab. */
export function openExplorer(extensionUri: vscode.Uri): void {
  const title = vscode.l10n.t('Collective Explorer');
  const tab = vscode.window.createWebviewPanel('belay.explorer', title, vscode.ViewColumn.Active, {
    retainContextWhenHidden: true,
  });
  tab.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
  const worker = new Worker(vscode.Uri.joinPath(extensionUri, 'dist', 'explorer-worker.js').fsPath, {
    workerData: vscode.env.language,
  });
  // The worker answers in order.
  const waiting: ((answer: { result?: unknown; error?: string }) => void)[] = [];
  worker.on('message', (answer) => waiting.shift()?.(answer));
  worker.on('error', (error: Error) => waiting.splice(0).forEach((settle) => settle({ error: error.message })));

  const backend: Backend = {
    state: { phase: 'stopped', frameId: 0, revision: 0 },
    ask: (request) =>
      new Promise((resolve, reject) => {
        waiting.push(({ result, error }) => (error === undefined ? resolve(result) : reject(new Error(error))));
        worker.postMessage(request);
      }),
  };
  const panel = new Panel(tab.webview, 'explorer', extensionUri, backend, () => true);
  tab.onDidDispose(() => {
    panel.dispose();
    void worker.terminate();
  });
}
