import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { DebugSession, Event, OutputEvent, Response, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { useLanguage } from '../language';
import { capabilities } from './capabilities';
import { createMailbox, type FromWorker, type WorkerSetup } from './mailbox';

/** The checker and the user's own recursion both run on the worker's stack. */
const WORKER_STACK_MEGABYTES = 256;
const OUTPUT_DELAY_MILLISECONDS = 20;

/** Speaks the Debug Adapter Protocol on standard input and output. */
export function startDebugAdapter(): void {
  const adapter = new Adapter();
  process.on('SIGTERM', () => adapter.shutdown());
  adapter.start(process.stdin, process.stdout);
}

/** The program and all that knows about it live in a worker. This side stays free, so Stop always works. */
class Adapter extends DebugSession {
  private client: DebugProtocol.InitializeRequestArguments = { adapterID: 'belay' };
  private worker: Worker | undefined;
  private forward: ((request: DebugProtocol.Request) => void) | undefined;
  private readonly unanswered = new Map<number, DebugProtocol.Request>();
  private readonly childIds = new Set<number>();
  private heldOutput: { category: string; text: string } | undefined;

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    switch (request.command) {
      case 'initialize':
        this.client = request.arguments ?? this.client;
        useLanguage(this.client.locale);
        return this.answer(request, capabilities());
      case 'launch':
        return this.launch(request);
      case 'terminate':
        this.answer(request);
        return void this.worker?.terminate();
      case 'disconnect':
        this.worker?.removeAllListeners('exit');
        void this.worker?.terminate();
        this.answer(request);
        return this.shutdown();
      default:
        if (!this.forward) return this.answerWithoutProgram(request);
        this.unanswered.set(request.seq, request);
        this.forward(request);
    }
  }

  override shutdown(): void {
    this.endChildren();
    super.shutdown();
  }

  private endChildren(): void {
    for (const id of this.childIds) {
      try {
        process.kill(id);
      } catch {
        // It has just ended by itself.
      }
    }
    this.childIds.clear();
  }

  private launch(request: DebugProtocol.Request): void {
    if (this.worker) return this.refuse(request, 'This session has already launched a program.');
    const { mailbox, post } = createMailbox();
    const setup: WorkerSetup = { mailbox, client: this.client, launch: request };
    this.unanswered.set(request.seq, request);
    // Without debugging, the program never looks at its mailbox.
    if (!request.arguments?.noDebug) this.forward = post;
    this.worker = new Worker(join(__dirname, 'debug-worker.js'), {
      workerData: setup,
      transferList: [mailbox.port],
      resourceLimits: { stackSizeMb: WORKER_STACK_MEGABYTES },
    })
      .on('message', (message: FromWorker) => this.relay(message))
      .on('error', (error: Error) => this.holdOutput('stderr', `Belay failed: ${error.message}\n`))
      .on('exit', () => {
        this.endChildren();
        this.flushOutput();
        this.forward = undefined;
        for (const waiting of this.unanswered.values()) this.answerWithoutProgram(waiting);
        this.sendEvent(new TerminatedEvent());
      });
  }

  private relay(message: FromWorker): void {
    if (message.kind === 'process') return void this.childIds[message.isRunning ? 'add' : 'delete'](message.id);
    if (message.kind === 'output') return this.holdOutput(message.category, message.text);
    this.flushOutput();
    if (message.kind === 'event') return this.sendEvent(new Event(message.event, message.body));
    const request = this.unanswered.get(message.seq);
    if (!request) return;
    if (message.error === undefined) this.answer(request, message.body);
    else this.refuse(request, message.error);
  }

  /** Joins a burst of small writes into one event, so that a chatty loop does not swamp the editor. */
  private holdOutput(category: string, text: string): void {
    if (this.heldOutput?.category === category) {
      this.heldOutput.text += text;
      return;
    }
    this.flushOutput();
    this.heldOutput = { category, text };
    setTimeout(() => this.flushOutput(), OUTPUT_DELAY_MILLISECONDS);
  }

  private flushOutput(): void {
    if (this.heldOutput) this.sendEvent(new OutputEvent(this.heldOutput.text, this.heldOutput.category));
    this.heldOutput = undefined;
  }

  private answerWithoutProgram(request: DebugProtocol.Request): void {
    if (request.command === 'threads') this.answer(request, { threads: [] });
    else this.refuse(request, 'No program is being debugged.');
  }

  private answer(request: DebugProtocol.Request, body?: object): void {
    this.unanswered.delete(request.seq);
    this.sendResponse(Object.assign(new Response(request), { body }));
  }

  private refuse(request: DebugProtocol.Request, reason: string): void {
    this.unanswered.delete(request.seq);
    // The reason travels as a variable, so that braces in the user's text are not taken for placeholders.
    const error = {
      id: 1,
      format: '{_reason}',
      variables: { _reason: reason },
      showUser: request.command === 'launch',
    };
    this.sendResponse(Object.assign(new Response(request, reason), { body: { error } }));
  }
}
