import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Place, TensorRange } from '../../server/dap/view-protocol';
import type { Request, SessionState, ToExtension, ToWebview } from './messages';

/** Where a page gets its data. */
export interface Backend {
  readonly state: SessionState;
  readonly onDidChange?: vscode.Event<void>;
  ask(request: Request): Promise<unknown>;
}

/** Fills one webview with a page, tells it of each stop, and answers its requests. */
export class Panel implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly webview: vscode.Webview,
    page: string,
    extensionUri: vscode.Uri,
    private readonly backend: Backend,
    private readonly isVisible: () => boolean,
  ) {
    const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
    webview.options = { enableScripts: true, localResourceRoots: [folder] };
    webview.html = pageHtml(webview, webview.asWebviewUri(vscode.Uri.joinPath(folder, page)).toString());
    this.subscriptions = [
      ...(backend.onDidChange ? [backend.onDidChange(() => this.refresh())] : []),
      webview.onDidReceiveMessage((message: ToExtension) => this.receive(message)),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** A hidden page is not told of stops, so that it costs the debugger nothing. */
  refresh(): void {
    if (this.isVisible()) this.post({ kind: 'state', state: this.backend.state });
  }

  private async receive(message: ToExtension): Promise<void> {
    if (message.kind === 'ready') return this.refresh();
    try {
      this.post({ kind: 'response', id: message.id, result: (await this.answer(message)) ?? {} });
    } catch (error) {
      this.post({ kind: 'response', id: message.id, error: reasonOf(error) });
    }
  }

  private async answer(request: Request): Promise<unknown> {
    switch (request.command) {
      case 'editor/reveal':
        return reveal(request.arguments);
      case 'editor/startDebugging':
        return void vscode.commands.executeCommand('belay.debugFile');
      case 'editor/restartWith':
        return restartWith(request.arguments.algorithm);
      case 'editor/pickGoldenFile': {
        const picked = await vscode.window.showOpenDialog({
          title: vscode.l10n.t('Golden file (.bin or .npy)'),
          openLabel: vscode.l10n.t('Compare'),
        });
        return { path: picked?.at(0)?.fsPath };
      }
      case 'editor/exportTensor':
        return this.exportTensor(request.arguments.name, request.arguments.tensor);
      default:
        return this.backend.ask(request);
    }
  }

  private async exportTensor(name: string, tensor: TensorRange): Promise<void> {
    const folder = vscode.debug.activeDebugSession?.workspaceFolder?.uri;
    const target = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, `${name.replace(/\W+/g, '_')}.npy`),
      filters: { 'NumPy array': ['npy'] },
    });
    if (!target) return;
    await this.backend
      .ask({ command: 'belay/exportTensor', arguments: { tensor, path: target.fsPath } })
      .catch((error) => vscode.window.showErrorMessage(reasonOf(error)));
  }

  private post(message: ToWebview): void {
    void this.webview.postMessage(message);
  }
}

function pageHtml(webview: vscode.Webview, baseUri: string): string {
  const nonce = randomUUID();
  const translations = JSON.stringify(vscode.l10n.bundle ?? {}).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="${vscode.l10n.bundle ? vscode.env.language : 'en'}">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${baseUri}.css">
  </head>
  <body>
    <div id="root"></div>
    <script type="application/json" id="translations">${translations}</script>
    <script nonce="${nonce}" src="${baseUri}.js"></script>
  </body>
</html>`;
}

async function restartWith(algorithm: string): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== 'belay') return;
  await vscode.debug.stopDebugging(session);
  await vscode.debug.startDebugging(session.workspaceFolder, { ...session.configuration, algorithm });
}

async function reveal({ path, line }: Place): Promise<void> {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(vscode.Uri.file(path), { selection, viewColumn: vscode.ViewColumn.One });
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
