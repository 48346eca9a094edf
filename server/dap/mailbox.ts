/** How the adapter and its worker talk. The worker never returns to its event loop, so it reads synchronously. */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { DebugProtocol } from '@vscode/debugprotocol';

export interface MailboxEnd {
  readonly port: MessagePort;
  /** One shared counter of the requests posted so far. */
  readonly postedCount: Int32Array;
}

export interface WorkerSetup {
  readonly mailbox: MailboxEnd;
  readonly client: DebugProtocol.InitializeRequestArguments;
  readonly launch: DebugProtocol.Request;
}

export type FromWorker =
  | { readonly kind: 'response'; readonly seq: number; readonly body?: object; readonly error?: string }
  | { readonly kind: 'event'; readonly event: string; readonly body?: object }
  | { readonly kind: 'process'; readonly id: number; readonly isRunning: boolean }
  | { readonly kind: 'output'; readonly category: 'stdout' | 'stderr' | 'console'; readonly text: string };

export function createMailbox(): { mailbox: MailboxEnd; post(request: DebugProtocol.Request): void } {
  const { port1, port2 } = new MessageChannel();
  const postedCount = new Int32Array(new SharedArrayBuffer(4));
  return {
    mailbox: { port: port2, postedCount },
    post(request) {
      port1.postMessage(request);
      Atomics.add(postedCount, 0, 1);
      Atomics.notify(postedCount, 0);
    },
  };
}

export class Mailbox {
  private readonly queue: DebugProtocol.Request[] = [];
  private receivedCount = 0;

  constructor(private readonly end: MailboxEnd) {}

  /** The requests that are waiting, oldest first. Cheap when there are none. */
  peek(): readonly DebugProtocol.Request[] {
    while (this.receivedCount < Atomics.load(this.end.postedCount, 0)) {
      this.queue.push(receiveMessageOnPort(this.end.port)?.message);
      this.receivedCount++;
    }
    return this.queue;
  }

  /** Blocks until there is a request. */
  take(): DebugProtocol.Request {
    while (this.peek().length === 0) Atomics.wait(this.end.postedCount, 0, this.receivedCount);
    return this.queue.splice(0, 1)[0];
  }
}
