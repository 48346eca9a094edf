import { useEffect, useState } from 'preact/hooks';
import type { Command, Requests, SessionState, ToWebview } from '../../messages';

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

const editor = acquireVsCodeApi();
const pending = new Map<number, (response: Extract<ToWebview, { kind: 'response' }>) => void>();
let nextRequestId = 1;
let onState: ((state: SessionState) => void) | undefined;

window.addEventListener('message', ({ data }: MessageEvent<ToWebview>) => {
  if (data.kind === 'state') return onState?.(data.state);
  pending.get(data.id)?.(data);
  pending.delete(data.id);
});

export function request<Name extends Command>(
  command: Name,
  parameters: Requests[Name]['arguments'],
): Promise<Requests[Name]['result']> {
  return new Promise((resolve, reject) => {
    const id = nextRequestId++;
    pending.set(id, ({ result, error }) =>
      error === undefined ? resolve(result as Requests[Name]['result']) : reject(new Error(error)),
    );
    editor.postMessage({ kind: 'request', id, command, arguments: parameters });
  });
}

/** For the root of a page. */
export function useSession(): SessionState {
  const [state, setState] = useState<SessionState>({ phase: 'idle', frameId: 0, revision: 0 });
  useEffect(() => {
    onState = setState;
    editor.postMessage({ kind: 'ready' });
  }, []);
  return state;
}

export interface Answer<Name extends Command> {
  readonly result?: Requests[Name]['result'];
  readonly error?: string;
  /** False while it is the answer to an earlier question. */
  readonly isCurrent?: boolean;
}

/**
 * Asks again whenever the arguments or the revision change. The old answer stays until the new one arrives, so that
 * stepping does not flicker, and only one request is under way at a time, so that scrolling builds up no queue.
 */
export function useAnswer<Name extends Command>(
  command: Name,
  parameters: Requests[Name]['arguments'] | undefined,
  session: SessionState,
): Answer<Name> {
  const [answer, setAnswer] = useState<Answer<Name> & { question?: string; sessionId?: string }>({});
  const [isAsking, setIsAsking] = useState(false);
  const { sessionId } = session;
  const question = JSON.stringify([parameters, session.revision]);
  useEffect(() => {
    if (isAsking || !parameters || session.phase !== 'stopped' || question === answer.question) return;
    setIsAsking(true);
    void request(command, parameters)
      .then(
        (result) => setAnswer({ result, question, sessionId }),
        (error: Error) => setAnswer({ error: error.message, question, sessionId }),
      )
      .finally(() => setIsAsking(false));
  }, [question, isAsking, answer.question, session.phase]);
  return answer.sessionId === sessionId ? { ...answer, isCurrent: question === answer.question } : {};
}
