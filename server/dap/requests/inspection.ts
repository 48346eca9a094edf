/** The requests that look at a stopped program, or change its variables. */
import { basename } from 'node:path';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { sizeOf } from '../../../emulator/compiler/model/types';
import { formatMessage, translated } from '../../../emulator/message';
import type { Context, Handlers } from '../context';
import { dataIdOf } from '../control/breakpoints';
import type { ByteRange } from '../control/range-watch';
import { Refusal } from '../refusal';
import { threadsOf } from '../stacks';
import { containerOf } from '../values/containers';
import { registersOf } from '../values/core';
import { compileExpression, splitAssignment } from '../values/expression';
import { formatAddress } from '../values/scalars';
import type { Scope } from '../values/scope';
import { bytesAfterStore, isReadable, isStored, type Value } from '../values/value';
import type { Description } from '../values/variables';
import { buffersOfCollective } from '../views/ranks';

const MAX_READ_BYTES = 16 << 20;

export function inspectionHandlers({ runner, stacks, variables, locations, client }: Context): Handlers {
  const scopeAt = (frameId: number | undefined): Scope => stacks.frameAt(runner.currentStop(), frameId).scope;
  const valueOf = (scope: Scope, text: string): Value => compileExpression(text)(scope);

  function assign(scope: Scope, target: Value, text: string, isHex: boolean | undefined): Description {
    if (!isStored(target)) throw new Refusal(translated`Only a variable, member or element can be given a value.`);
    const { scalar } = scope.compute(valueOf(scope, text));
    scope.execution.edit(target.address, bytesAfterStore(scope.memory, target, scalar));
    return variables.describe(scope, target, undefined, isHex);
  }

  function scopes({ frameId }: Dap.ScopesArguments): Dap.ScopesResponse['body'] {
    const { scope, isCollective } = stacks.frameAt(runner.currentStop(), frameId);
    const group = (
      name: string,
      ...contents: [Parameters<typeof variables.addGroup>[1], ReturnType<typeof registersOf>?]
    ): Dap.Scope => ({
      name,
      variablesReference: variables.addGroup(scope, ...contents),
      expensive: false,
    });
    const [registers, globals] = [registersOf(scope), scope.globals()];
    return {
      scopes: [
        ...(isCollective ? [group(translated`Buffers`, buffersOfCollective(scope), [])] : []),
        { ...group(translated`Locals`, scope.locals()), presentationHint: 'locals' },
        ...(registers.length > 0 ? [{ ...group(translated`Core`, [], registers), presentationHint: 'registers' }] : []),
        ...(globals.length > 0 ? [group(translated`Globals`, globals)] : []),
      ],
    };
  }

  function evaluate({ expression, frameId, context, format }: Dap.EvaluateArguments): Dap.EvaluateResponse['body'] {
    const scope = scopeAt(frameId);
    // A watch or a hover must never change anything.
    const assignment = context === 'repl' ? splitAssignment(expression) : undefined;
    const { value, ...details } = assignment
      ? assign(scope, valueOf(scope, assignment[0]), assignment[1], format?.hex)
      : variables.describe(scope, valueOf(scope, expression), expression.trim(), format?.hex);
    if (assignment) client.sendEvent('invalidated', { areas: ['variables'] });
    return { result: value, ...details };
  }

  function rangeToWatch({
    variablesReference,
    name,
    frameId,
    asAddress,
    bytes,
  }: Dap.DataBreakpointInfoArguments): ByteRange {
    const scope = scopeAt(frameId);
    if (asAddress) return { address: Number(scope.compute(valueOf(scope, name)).scalar), sizeBytes: bytes ?? 1 };
    const value = variablesReference ? variables.find(variablesReference, name).value : valueOf(scope, name);
    const { first, count = 0 } = containerOf(scope, value) ?? {};
    if (first) return { address: first.address, sizeBytes: bytes ?? count * sizeOf(first.type) };
    if (!isStored(value)) throw new Refusal(translated`This value is not in memory.`);
    return { address: value.address, sizeBytes: bytes ?? sizeOf(value.type) };
  }

  function dataBreakpointInfo(wanted: Dap.DataBreakpointInfoArguments): Dap.DataBreakpointInfoResponse['body'] {
    try {
      const range = rangeToWatch(wanted);
      if (!isReadable(scopeAt(undefined).memory, range.address, range.sizeBytes))
        throw new Refusal(translated`There is no such memory.`);
      const { variablesReference, name } = wanted;
      const description = (variablesReference && variables.find(variablesReference, name).path) || name;
      return { dataId: dataIdOf(range), description, accessTypes: ['write'], canPersist: false };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { dataId: null, description: error.message };
    }
  }

  function exceptionInfo(): Dap.ExceptionInfoResponse['body'] {
    const { point } = runner.currentStop();
    if (point.kind !== 'finding') throw new Refusal(translated`The program has not stopped at a finding.`);
    const { rule, message, related = [] } = point.finding;
    const notes = related.map(({ span, message }) => {
      const { path, line } = locations.placeOf(span.start);
      return `${formatMessage(message)} (${basename(path)}:${line})`;
    });
    const details = notes.length > 0 ? { stackTrace: notes.join('\n') } : undefined;
    return { exceptionId: rule, description: formatMessage(message), breakMode: 'always', details };
  }

  function readMemory({ memoryReference, offset = 0, count }: Dap.ReadMemoryArguments): Dap.ReadMemoryResponse['body'] {
    const { memory } = runner.currentStop().execution.machine;
    const address = Number(memoryReference) + offset;
    if (!Number.isSafeInteger(address)) throw new Refusal(translated`'${memoryReference}' is not an address.`);
    const sizeBytes = Math.max(0, Math.min(count, MAX_READ_BYTES));
    const bytes = isReadable(memory, address, 0) ? memory.bytes(address, sizeBytes) : new Uint8Array();
    const data = Buffer.from(bytes).toString('base64');
    return { address: formatAddress(Math.max(0, address)), data, unreadableBytes: sizeBytes - bytes.length };
  }

  return {
    threads: () => ({ threads: threadsOf(runner.fibers, runner.stop) }),
    stackTrace({ threadId, startFrame = 0, levels }: Dap.StackTraceArguments) {
      const trace = stacks.traceOf(runner.currentStop(), runner.fiberOf(threadId));
      return {
        stackFrames: trace.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: trace.length,
      };
    },
    scopes,
    variables: (wanted: Dap.VariablesArguments) => ({ variables: variables.list(wanted) }),
    evaluate,
    setVariable({ variablesReference, name, value, format }: Dap.SetVariableArguments) {
      const { scope, value: target } = variables.find(variablesReference, name);
      return assign(scope, target, value, format?.hex);
    },
    setExpression({ expression, value, frameId, format }: Dap.SetExpressionArguments) {
      const scope = scopeAt(frameId);
      return assign(scope, valueOf(scope, expression), value, format?.hex);
    },
    dataBreakpointInfo,
    exceptionInfo,
    readMemory,
  };
}
