/** Drives the built adapter over the protocol. Lines of the test programs are named by `// @marker` comments. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { onTestFinished } from 'vitest';
import type { TensorSummary, ViewCommand, ViewRequests } from '../../server/dap/view-protocol';

const ADAPTER = path.resolve('dist/adapter.js');
const PATIENCE_MILLISECONDS = 100_000;

export type BreakpointAt = Omit<Dap.SourceBreakpoint, 'line'> & { readonly at: string };
export type Move = 'continue' | 'next' | 'stepIn' | 'stepOut' | 'stepBack' | 'reverseContinue' | 'pause';

export function programPath(name: string): string {
  return path.resolve('test/debug/programs', name);
}

export function lineOf(file: string, marker: string): number {
  const index = readFileSync(programPath(file), 'utf8')
    .split('\n')
    .findIndex((line) => line.trimEnd().endsWith(` @${marker}`));
  if (index < 0) throw new Error(`${file} has no marker ${marker}.`);
  return index + 1;
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'belay-debug-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Launches a program, and waits for its first stop. Without breakpoints, that is its entry. */
export async function debug(
  file: string,
  breakpoints: (string | BreakpointAt)[] = [],
  fields: object = {},
): Promise<Session> {
  const session = await Session.open(file);
  await session.launch({ stopOnEntry: breakpoints.length === 0, ...fields });
  await session.setBreakpoints(breakpoints);
  await session.until(() => session.client.configurationDoneRequest());
  return session;
}

export class Session {
  readonly client = new DebugClient(process.execPath, ADAPTER, 'belay');
  readonly output: Record<string, string> = { stdout: '', stderr: '', console: '' };
  capabilities: Dap.Capabilities = {};
  /** Undefined once the program has ended. */
  stop: Dap.StoppedEvent['body'] | undefined;
  exitCode: number | undefined;
  private closed: Promise<void> | undefined;
  private settle = (): void => undefined;

  private constructor(private readonly file: string) {}

  static async open(file: string, client: Partial<Dap.InitializeRequestArguments> = {}): Promise<Session> {
    const session = new Session(file);
    session.client.defaultTimeout = PATIENCE_MILLISECONDS;
    await session.client.start();
    onTestFinished(() => session.close());
    session.client
      .on('output', ({ body }: Dap.OutputEvent) => (session.output[body.category ?? 'console'] += body.output))
      .on('exited', ({ body }: Dap.ExitedEvent) => (session.exitCode = body.exitCode))
      .on('stopped', ({ body }: Dap.StoppedEvent) => session.arrive(body))
      .on('terminated', () => session.arrive(undefined));
    session.capabilities = (await session.client.initializeRequest({ adapterID: 'belay', ...client })).body ?? {};
    return session;
  }

  close(): Promise<void> {
    return (this.closed ??= this.client.stop());
  }

  async launch(fields: object = {}): Promise<void> {
    await this.send('launch', { program: programPath(this.file), ...fields });
  }

  async send<Response extends Dap.Response = Dap.Response>(
    command: string,
    parameters: object = {},
  ): Promise<Response['body']> {
    return (await this.client.send(command, parameters)).body;
  }

  view<Name extends ViewCommand>(
    command: Name,
    parameters: ViewRequests[Name]['arguments'],
  ): Promise<ViewRequests[Name]['result']> {
    return this.send(command, parameters);
  }

  /** Does something, and waits until the program stops or ends. */
  async until(action: () => Promise<unknown>): Promise<void> {
    await Promise.all([new Promise<void>((resolve) => (this.settle = resolve)), action()]);
  }

  /** Returns the marker of the line that it reaches, or `the end`. */
  async move(command: Move, threadId = this.stop?.threadId): Promise<string> {
    await this.until(() => this.send(command, { threadId }));
    return this.stop ? this.where() : 'the end';
  }

  async moves(...commands: Move[]): Promise<string[]> {
    const places: string[] = [];
    for (const command of commands) places.push(await this.move(command));
    return places;
  }

  async setBreakpoints(wanted: (string | BreakpointAt)[], file = this.file): Promise<Dap.Breakpoint[]> {
    const breakpoints = wanted.map((item) => {
      const { at, ...options } = typeof item === 'string' ? { at: item } : item;
      return { line: lineOf(file, at), ...options };
    });
    return (await this.client.setBreakpointsRequest({ source: { path: programPath(file) }, breakpoints })).body
      .breakpoints;
  }

  async frames(threadId = this.stop?.threadId ?? 0): Promise<Dap.StackFrame[]> {
    return (await this.client.stackTraceRequest({ threadId })).body.stackFrames;
  }

  async frameId(): Promise<number> {
    return (await this.frames())[0].id;
  }

  async where(): Promise<string> {
    const [{ source, line }] = await this.frames();
    const text = readFileSync(source?.path ?? '', 'utf8').split('\n')[line - 1];
    return / @(\S+)\s*$/.exec(text)?.[1] ?? text.trim();
  }

  async threads(): Promise<Dap.Thread[]> {
    return (await this.client.threadsRequest()).body.threads;
  }

  async threadName(): Promise<string | undefined> {
    return (await this.threads()).find(({ id }) => id === this.stop?.threadId)?.name;
  }

  async evaluate(expression: string, context = 'watch'): Promise<Dap.EvaluateResponse['body']> {
    return (await this.client.evaluateRequest({ expression, context, frameId: await this.frameId() })).body;
  }

  async value(expression: string): Promise<string> {
    return (await this.evaluate(expression)).result;
  }

  async scopeReference(name: string): Promise<number> {
    const { scopes } = (await this.client.scopesRequest({ frameId: await this.frameId() })).body;
    return scopes.find((scope) => scope.name === name)?.variablesReference ?? 0;
  }

  /** The texts of a value's parts, by name. */
  async parts(variablesReference: number, page: Partial<Dap.VariablesArguments> = {}): Promise<Record<string, string>> {
    const { variables } = (await this.client.variablesRequest({ variablesReference, ...page })).body;
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async scope(name: string): Promise<Record<string, string>> {
    return this.parts(await this.scopeReference(name));
  }

  async tensor(name: string): Promise<TensorSummary> {
    const { tensors } = await this.view('belay/tensors', { frameId: await this.frameId() });
    const tensor = tensors.find((candidate) => candidate.name === name);
    if (!tensor) throw new Error(`No tensor ${name} among ${tensors.map((other) => other.name).join(', ')}.`);
    return tensor;
  }

  private arrive(stop: Session['stop']): void {
    this.stop = stop;
    this.settle();
  }
}
