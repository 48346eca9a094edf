/** The requests that set breakpoints and move the program. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Context, Handlers } from '../context';

export function controlHandlers({ breakpoints, runner }: Context): Handlers {
  function rearmed(placed: Dap.Breakpoint[]): { breakpoints: Dap.Breakpoint[] } {
    runner.rearm();
    return { breakpoints: placed };
  }

  return {
    setBreakpoints: ({ source, breakpoints: wanted = [] }: Dap.SetBreakpointsArguments) =>
      rearmed(breakpoints.setForSource(source.path ?? '', wanted)),
    setFunctionBreakpoints: (wanted: Dap.SetFunctionBreakpointsArguments) =>
      rearmed(breakpoints.setForFunctions(wanted.breakpoints)),
    setDataBreakpoints: (wanted: Dap.SetDataBreakpointsArguments) =>
      rearmed(breakpoints.setForData(wanted.breakpoints)),
    setExceptionBreakpoints({ filters }: Dap.SetExceptionBreakpointsArguments) {
      breakpoints.stopSeverities = filters;
    },

    continue() {
      runner.continue();
      return { allThreadsContinued: true };
    },
    pause: () => runner.pause(),
    next: ({ threadId }: Dap.NextArguments) => runner.step('over', runner.fiberOf(threadId)),
    stepIn: ({ threadId }: Dap.StepInArguments) => runner.step('in', runner.fiberOf(threadId)),
    stepOut: ({ threadId }: Dap.StepOutArguments) => runner.step('out', runner.fiberOf(threadId)),
    stepBack: ({ threadId }: Dap.StepBackArguments) => runner.stepBack(runner.fiberOf(threadId)),
    reverseContinue: () => runner.reverseContinue(),
  };
}
