import type { DebugProtocol } from '@vscode/debugprotocol';
import { translated } from '../../emulator/message';

export function capabilities(): DebugProtocol.Capabilities {
  return {
    supportsConfigurationDoneRequest: true,
    supportsTerminateRequest: true,
    supportsStepBack: true,
    supportsConditionalBreakpoints: true,
    supportsHitConditionalBreakpoints: true,
    supportsFunctionBreakpoints: true,
    supportsLogPoints: true,
    supportsDataBreakpoints: true,
    supportsDataBreakpointBytes: true,
    supportsExceptionInfoRequest: true,
    supportsEvaluateForHovers: true,
    supportsSetVariable: true,
    supportsSetExpression: true,
    supportsReadMemoryRequest: true,
    supportsValueFormattingOptions: true,
    exceptionBreakpointFilters: [
      {
        filter: 'error',
        label: translated`Errors`,
        description: translated`Stop where a run-time check finds an error.`,
        default: true,
      },
      {
        filter: 'warning',
        label: translated`Warnings`,
        description: translated`Stop where a run-time check warns.`,
        default: false,
      },
    ],
  };
}
