/** What the extension and its webviews say to each other. */
import type { ExplorerRequests, Place, TensorRange, ViewRequests } from '../../server/dap/view-protocol';

/** Requests that the editor answers itself. All others go on to the debug adapter. */
export interface EditorRequests {
  'editor/reveal': { arguments: Place; result: object };
  'editor/startDebugging': { arguments: object; result: object };
  'editor/restartWith': { arguments: { algorithm: string }; result: object };
  'editor/exportTensor': { arguments: { name: string; tensor: TensorRange }; result: object };
  'editor/pickGoldenFile': { arguments: object; result: { path?: string } };
}

export type Requests = ViewRequests & ExplorerRequests & EditorRequests;
export type Command = keyof Requests;

export type Request = {
  [Name in Command]: { readonly command: Name; readonly arguments: Requests[Name]['arguments'] };
}[Command];

export type ToExtension = { readonly kind: 'ready' } | ({ readonly kind: 'request'; readonly id: number } & Request);

export interface SessionState {
  readonly phase: 'idle' | 'running' | 'stopped';
  readonly sessionId?: string;
  readonly frameId: number;
  /** Grows whenever what the views show may be out of date. */
  readonly revision: number;
}

export type ToWebview =
  | { readonly kind: 'state'; readonly state: SessionState }
  | { readonly kind: 'response'; readonly id: number; readonly result?: unknown; readonly error?: string };
