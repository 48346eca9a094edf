/** A Python script under the debugger. Belay sees only its hccl_ops calls, so it steps by transfer and not by line. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { indexesBelow } from '../../../emulator/collectives/schedule';
import { Sources } from '../../../emulator/compiler/source';
import type { Finding } from '../../../emulator/finding';
import { formatMessage, translated } from '../../../emulator/message';
import { describeCall } from '../../../emulator/python/matching';
import { runScript, type ScriptRun } from '../../python/run-script';
import type { Client } from '../client';
import type { Handlers } from '../context';
import type { Target } from '../launch';
import { Locations } from '../locations';
import type { Mailbox } from '../mailbox';
import { Refusal } from '../refusal';
import { serveNext } from '../serve';
import type { Place, RankValuesQuery, Waiter } from '../view-protocol';
import { describeRanks, valuesOfRange } from '../views/ranks';
import { bufferVariables } from './buffers';
import { TransferStepper, type TransferStop } from './stepper';

const POLL_MILLISECONDS = 50;

interface Fault {
  readonly finding: Finding;
  readonly waits: ScriptRun['waits'];
}

/** Thread and frame ids start at 1. Each rank has one frame, whose id also says which stop it belongs to. */
export class ScriptSession {
  private readonly sources = new Sources();
  private readonly locations: Locations;
  private readonly stepper = new TransferStepper((path) => this.locations.canonical(path));
  private rankCount = 0;
  private chosenRank = 0;
  private stopCount = 0;
  private isConfigured = false;
  private stopsAtErrors = true;
  private fault: Fault | undefined;
  private readonly handlers = this.createHandlers();

  constructor(
    private readonly target: Target,
    private readonly client: Client,
    private readonly mailbox: Mailbox,
    clientFeatures: Dap.InitializeRequestArguments,
  ) {
    this.locations = new Locations(this.sources, clientFeatures);
  }

  /** `onReady` is called once nothing can refuse the launch any more. Returns the exit code. */
  async run(onReady: () => void): Promise<number | undefined> {
    const { client, stepper, sources } = this;
    const { request, cwd, env } = this.target;
    const poller = setInterval(() => this.serveWhile(() => this.mailbox.peek().length > 0), POLL_MILLISECONDS);
    const { exitCode, findings, waits } = await runScript(request, {
      cwd,
      env,
      sources,
      writeOutput: (stream, bytes) => client.writeOutput(stream, bytes),
      onProcess: (id, isRunning) => client.noteProcess(id, isRunning),
      onReady: (rankCount) => {
        this.rankCount = rankCount;
        onReady();
        if (request.isDebug) this.configure();
      },
      onCollective: (run, memory, calls) => {
        stepper.begin(run, memory, new Map(calls.map(({ rank, span }) => [rank, this.locations.placeOf(span.start)])));
        this.holdAtTransfers();
      },
    }).finally(() => clearInterval(poller));

    for (const finding of findings) client.showFinding(finding, sources);
    const finding = findings.find(({ severity }) => severity === 'error');
    if (finding && request.isDebug && this.stopsAtErrors) {
      this.fault = { finding, waits };
      const rank = waits.find(({ call }) => call.span.start === finding.span.start)?.call.rank;
      this.announce(rank ?? this.chosenRank, { reason: 'exception', text: formatMessage(finding.message) });
      this.serveWhile(() => this.fault !== undefined);
    }
    return exitCode;
  }

  private configure(): void {
    this.client.sendEvent('initialized');
    this.serveWhile(() => !this.isConfigured);
    const hasBreakpoints = [...this.stepper.breakpointLines.values()].some((lines) => lines.length > 0);
    this.stepper.isStepping = this.target.stopsOnEntry || !hasBreakpoints;
  }

  private holdAtTransfers(): void {
    const { stepper } = this;
    for (let { stop } = stepper; stop; { stop } = stepper) {
      const [firstRank] = stop.places.keys();
      const rank = stop.places.has(this.chosenRank) ? this.chosenRank : firstRank;
      this.announce(rank, { reason: stop.reason, description: translated`Paused on transfer` });
      const { stopCount } = this;
      this.serveWhile(() => this.stopCount === stopCount);
    }
  }

  private announce(rank: number, body: Partial<Dap.StoppedEvent['body']>): void {
    this.chosenRank = rank;
    this.client.sendEvent('stopped', { ...body, threadId: rank + 1, allThreadsStopped: true });
    if (this.stopCount === 0) this.client.sendEvent('belay/suggestView', { view: 'ranks' });
  }

  private serveWhile(holds: () => boolean): void {
    while (holds()) serveNext(this.mailbox, this.handlers, this.client);
  }

  private currentStop(): TransferStop {
    if (!this.stepper.stop) throw new Refusal(translated`The script has not stopped at a transfer.`);
    return this.stepper.stop;
  }

  private move(action: () => void): (wanted: { threadId: number }) => void {
    return ({ threadId }) => {
      if (this.fault) this.fault = undefined;
      else if (this.currentStop()) action();
      this.chosenRank = threadId - 1;
      this.stopCount++;
    };
  }

  private frameOf(rank: number): { name: string; place: Place } | undefined {
    const { fault, locations } = this;
    if (fault) {
      const call = fault.waits.find((wait) => wait.call.rank === rank)?.call;
      const span = call?.span ?? (rank === this.chosenRank ? fault.finding.span : undefined);
      return span && { name: call?.operation ?? fault.finding.rule, place: locations.placeOf(span.start) };
    }
    const { record, places } = this.currentStop();
    const place = places.get(rank);
    return place && { name: record.title, place };
  }

  private describeWaits({ waits }: Fault): Waiter[] {
    return waits.map(({ call, awaited }) => ({
      name: `rank ${call.rank}`,
      waitsFor: formatMessage(describeCall(call)),
      waitsOn: waits.flatMap((other, index) =>
        other.call !== call && awaited.includes(other.call.rank) ? [index] : [],
      ),
      place: this.locations.placeOf(call.span.start),
    }));
  }

  /** Its rank in the collective's group, where a group has ranks of its own. */
  private participantRank(worldRank: number): number | undefined {
    const { record, places } = this.currentStop();
    return record.run.participants[[...places.keys()].indexOf(worldRank)]?.rank;
  }

  private createHandlers(): Handlers {
    const { stepper } = this;
    const step = this.move(() => stepper.forward(true, () => true));
    const unsupported = ({ breakpoints }: { breakpoints: unknown[] }): object => ({
      breakpoints: breakpoints.map(() => ({
        verified: false,
        message: translated`A Python script stops only at its transfers.`,
      })),
    });
    return {
      configurationDone: () => void (this.isConfigured = true),
      setBreakpoints: ({ source: { path = '' }, breakpoints = [] }: Dap.SetBreakpointsArguments) => {
        const isScript = path.endsWith('.py');
        const lines = breakpoints.map(({ line }) => this.locations.lineFromClient(line));
        if (isScript) stepper.breakpointLines.set(this.locations.canonical(path), lines);
        const message = translated`Stops only if this line makes an hccl_ops call. Conditions are ignored.`;
        return isScript
          ? { breakpoints: breakpoints.map(({ line }) => ({ verified: true, line, message })) }
          : unsupported({ breakpoints });
      },
      setFunctionBreakpoints: unsupported,
      setDataBreakpoints: unsupported,
      setExceptionBreakpoints: ({ filters }: Dap.SetExceptionBreakpointsArguments) =>
        void (this.stopsAtErrors = filters.includes('error')),

      pause: () => void (stepper.isStepping = true),
      continue: this.move(() => stepper.forward(false, stepper.isAtBreakpoint)),
      next: step,
      stepIn: step,
      stepOut: this.move(() => stepper.forward(true, ({ step }) => step <= 1)),
      stepBack: (wanted) => this.currentStop() && this.move(() => stepper.backward(() => true))(wanted),
      reverseContinue: (wanted) =>
        this.currentStop() && this.move(() => stepper.backward(stepper.isAtBreakpoint))(wanted),

      threads: () => ({
        threads: indexesBelow(this.rankCount).map((rank) => ({ id: rank + 1, name: `rank ${rank}` })),
      }),
      stackTrace: ({ threadId, startFrame }: Dap.StackTraceArguments) => {
        const frame = this.frameOf(threadId - 1);
        const id = this.stopCount * this.rankCount + threadId;
        const frames = frame ? [{ id, name: frame.name, ...this.locations.placeToClient(frame.place) }] : [];
        return { stackFrames: frames.slice(startFrame), totalFrames: frames.length };
      },
      scopes: ({ frameId }: Dap.ScopesArguments) => {
        const variablesReference = ((frameId - 1) % this.rankCount) + 1;
        return { scopes: this.fault ? [] : [{ name: translated`Buffers`, variablesReference, expensive: false }] };
      },
      variables: ({ variablesReference }: Dap.VariablesArguments) => ({
        variables: bufferVariables(this.currentStop(), this.participantRank(variablesReference - 1)),
      }),
      evaluate() {
        throw new Refusal(translated`Belay does not evaluate Python. It shows only the script's transfers.`);
      },
      exceptionInfo: () => {
        if (!this.fault) throw new Refusal(translated`The script has not stopped at a finding.`);
        const { rule, message } = this.fault.finding;
        return { exceptionId: rule, description: formatMessage(message), breakMode: 'always' };
      },

      'belay/tensors': () => ({ threadName: '', tensors: [] }),
      'belay/onChipMemory': () => ({ threadName: '', spaces: [] }),
      'belay/ranks': ({ step }: { step?: number }) => {
        if (!this.fault) return describeRanks(this.currentStop().record, step, this.participantRank(this.chosenRank));
        return this.fault.finding.rule === 'deadlock' ? { deadlock: this.describeWaits(this.fault) } : {};
      },
      'belay/rankValues': (query: RankValuesQuery) => ({ values: valuesOfRange(this.currentStop().record, query) }),
    };
  }
}
