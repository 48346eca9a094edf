import type { DebugProtocol } from '@vscode/debugprotocol';
import { MemoryPool } from '../../emulator/machine/memory-pool';
import { formatMessage, translated } from '../../emulator/message';
import type { RunResult } from '../../emulator/run';
import type { Client } from './client';
import type { Context, Handlers } from './context';
import { Breakpoints } from './control/breakpoints';
import { History } from './control/history';
import { Runner, type Stop } from './control/runner';
import type { Prepared } from './launch';
import { Locations } from './locations';
import type { Mailbox } from './mailbox';
import { controlHandlers } from './requests/control';
import { inspectionHandlers } from './requests/inspection';
import { viewHandlers } from './requests/views';
import { serveNext } from './serve';
import { Stacks } from './stacks';
import { Scope } from './values/scope';
import { Variables } from './values/variables';
import { Baseline } from './views/baseline';
import { tensorsInScope } from './views/tensor-list';

/** Serves the client from its first breakpoint request to the end of the program. */
export function debugProgram(
  { program, runOptions, host, stopsOnEntry }: Prepared,
  client: Client,
  mailbox: Mailbox,
  clientFeatures: DebugProtocol.InitializeRequestArguments,
): RunResult {
  const locations = new Locations(program.sources, clientFeatures);
  const breakpoints = new Breakpoints(program.debugInfo, locations);
  const [stacks, variables, baseline] = [new Stacks(locations), new Variables(), new Baseline()];
  const suggestedViews = new Set<string>();
  let isConfigured = false;

  const serveOne = (): void => serveNext(mailbox, handlers, client);

  function onStopped(stop: Stop): void {
    const { reason, hitBreakpointIds, text } = stop.mark;
    if (text) client.print(`${text}\n`);
    client.sendEvent('stopped', {
      reason,
      hitBreakpointIds,
      ...describeStop(stop),
      threadId: stop.fiber.id,
      allThreadsStopped: true,
    });
    const view = suggestedViews.size < 2 ? viewFor(stop) : undefined;
    if (view && !suggestedViews.has(view)) client.sendEvent('belay/suggestView', { view });
    if (view) suggestedViews.add(view);
  }

  const runner: Runner = new Runner(
    { program, options: { ...runOptions, memoryPool: new MemoryPool() }, history: new History(host) },
    breakpoints,
    {
      serveNext: serveOne,
      serveWaiting() {
        while (mailbox.peek().length > 0) serveOne();
      },
      onStopped,
      onResumed(stop) {
        baseline.capture(stop);
        stacks.reset();
        variables.reset();
      },
      onNews: (point) => point.kind === 'finding' && client.showFinding(point.finding, program.sources),
      print: (text) => client.print(text),
    },
    stopsOnEntry,
  );
  const context: Context = { client, mailbox, locations, breakpoints, runner, stacks, variables, baseline };
  const handlers: Handlers = {
    configurationDone: () => void (isConfigured = true),
    ...controlHandlers(context),
    ...inspectionHandlers(context),
    ...viewHandlers(context),
  };

  client.sendEvent('initialized');
  while (!isConfigured) serveOne();
  return runner.run();
}

function describeStop({ point, mark }: Stop): { description?: string; text?: string } {
  if (point.kind === 'transfer') return { description: translated`Paused on transfer` };
  if (point.kind !== 'finding' || mark.reason !== 'exception') return {};
  return { description: translated`Paused on ${point.finding.rule}`, text: formatMessage(point.finding.message) };
}

function viewFor({ execution, point, fiber }: Stop): 'tensors' | 'ranks' | undefined {
  if (point.kind === 'transfer' || (point.kind === 'finding' && point.finding.rule === 'deadlock')) return 'ranks';
  const scope = new Scope(execution, fiber, execution.framesOf(fiber).at(-1));
  return (fiber.kind === 'core' || execution.outputs.length > 0) && tensorsInScope(scope).length > 0
    ? 'tensors'
    : undefined;
}
