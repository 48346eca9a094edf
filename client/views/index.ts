import * as vscode from 'vscode';
import { openExplorer } from './explorer';
import { Panel } from './panel';
import { SessionWatcher } from './session';

const PAGES = ['tensors', 'ranks', 'memory'];

export function registerViews(context: vscode.ExtensionContext): void {
  const watcher = new SessionWatcher();
  context.subscriptions.push(watcher);

  for (const page of PAGES) {
    const provider: vscode.WebviewViewProvider = {
      resolveWebviewView(view) {
        const panel = new Panel(view.webview, page, context.extensionUri, watcher, () => view.visible);
        view.onDidChangeVisibility(() => panel.refresh());
        view.onDidDispose(() => panel.dispose());
      },
    };
    const options = { webviewOptions: { retainContextWhenHidden: true } };
    context.subscriptions.push(vscode.window.registerWebviewViewProvider(`belay.${page}`, provider, options));
  }

  context.subscriptions.push(
    vscode.commands.registerCommand('belay.exploreCollective', () => openExplorer(context.extensionUri)),
    // The adapter says when a view first has something to show.
    vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (event === 'belay/suggestView' && PAGES.includes(body?.view)) bringForward(session, `belay.${body.view}`);
    }),
    // Once the program has ended, what matters is what it printed.
    vscode.debug.onDidTerminateDebugSession((session) => bringForward(session, 'workbench.panel.repl.view')),
  );
}

/** The keyboard stays with the editor. */
function bringForward(session: vscode.DebugSession, viewId: string): void {
  if (session.type !== 'belay' || !vscode.workspace.getConfiguration('belay').get('debug.openViews', true)) return;
  void vscode.commands.executeCommand(`${viewId}.focus`, { preserveFocus: true });
}
