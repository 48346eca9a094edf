import * as vscode from 'vscode';
import type { Request, SessionState } from './messages';
import type { Backend } from './panel';

const RESUMING_COMMANDS = new Set(['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue']);
const EDITING_COMMANDS = new Set(['setVariable', 'setExpression']);

/** Follows the Belay session and the stack frame that the user is looking at. */
export class SessionWatcher implements Backend, vscode.Disposable {
  state: SessionState = { phase: 'idle', frameId: 0, revision: 0 };
  private session: vscode.DebugSession | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  private readonly subscriptions = [
    this.changed,
    vscode.debug.onDidChangeActiveStackItem((item) => {
      if (item?.session.type !== 'belay' || !(item instanceof vscode.DebugStackFrame)) return;
      if (item.session === this.session && item.frameId === this.state.frameId) return;
      this.session = item.session;
      this.update('stopped', item.frameId);
    }),
    vscode.debug.registerDebugAdapterTrackerFactory('belay', {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
  ];

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  async ask(request: Request): Promise<unknown> {
    if (!this.session) throw new Error('No program is being debugged.');
    return this.session.customRequest(request.command, request.arguments);
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    return {
      onWillStartSession: () => {
        this.session = session;
        this.update('running');
      },
      onDidSendMessage: ({ type, event, command, success }) => {
        if (session !== this.session) return;
        if (event === 'continued' || (type === 'response' && success && RESUMING_COMMANDS.has(command))) {
          this.update('running');
        } else if (event === 'invalidated' || (type === 'response' && success && EDITING_COMMANDS.has(command))) {
          this.update(this.state.phase);
        }
      },
      onWillStopSession: () => {
        if (session !== this.session) return;
        this.session = undefined;
        this.update('idle', 0);
      },
    };
  }

  private update(phase: SessionState['phase'], frameId = this.state.frameId): void {
    this.state = { phase, sessionId: this.session?.id, frameId, revision: this.state.revision + 1 };
    this.changed.fire();
  }
}
