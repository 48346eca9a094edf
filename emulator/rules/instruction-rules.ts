/** The rules that read the records of calls, in a run and while checking alike. */
import type { CallSite } from '../compiler/model/ir';
import type { Span } from '../compiler/source';
import type { Instruction, QueueCall } from '../instructions/instruction';
import { apiUnsupported } from './api-unsupported';
import { bufferUninitialized, checkQueueInitialized } from './buffer-uninitialized';
import { copyParamRange } from './copy-param-range';
import { copySizeAlignment } from './copy-size-alignment';
import { countRange } from './count-range';
import { cubeParamRange } from './cube-param-range';
import { deqScaleUnset } from './deq-scale-unset';
import { doubleFree } from './double-free';
import { dtypeUnsupported } from './dtype-unsupported';
import type { KernelContext } from './kernel-rule';
import { maskPlaceholder } from './mask-placeholder';
import { maskRange } from './mask-range';
import { maskStateLeft } from './mask-state-left';
import { operandAlignment } from './operand-alignment';
import { operandOverlap } from './operand-overlap';
import { operandPosition } from './operand-position';
import { outOfBounds } from './out-of-bounds';
import { queueMisuse } from './queue-misuse';
import { repeatRange } from './repeat-range';
import { strideRange } from './stride-range';
import { useAfterFree } from './use-after-free';
import { workBufferSize } from './work-buffer-size';

/** Written out rather than looped over, so that the engine can inline each check. */
export function checkInstruction(instruction: Instruction, context: KernelContext): void {
  apiUnsupported.check(instruction, context);
  dtypeUnsupported.check(instruction, context);
  if (instruction.walk) {
    maskRange.check(instruction, context);
    maskPlaceholder.check(instruction, context);
    maskStateLeft.check(instruction, context);
    repeatRange.check(instruction, context);
    countRange.check(instruction, context);
    deqScaleUnset.check(instruction, context);
    operandOverlap.check(instruction, context);
  }
  if (instruction.bursts) {
    copyParamRange.check(instruction, context);
    copySizeAlignment.check(instruction, context);
  }
  if (instruction.limits) cubeParamRange.check(instruction, context);
  strideRange.check(instruction, context);
  bufferUninitialized.check(instruction, context);
  operandPosition.check(instruction, context);
  operandAlignment.check(instruction, context);
  useAfterFree.check(instruction, context);
  outOfBounds.check(instruction, context);
  workBufferSize.check(instruction, context);
}

export function checkQueueCall(call: QueueCall, context: KernelContext): void {
  checkQueueInitialized(call, context);
  queueMisuse.check(call, context);
  doubleFree.check(call, context);
}

/** Implements `KernelContext.argumentText`. */
export function argumentTextAt(
  site: CallSite | undefined,
  textOf: (span: Span) => string,
  apiName: string,
  argumentIndex: number,
): string | undefined {
  const span = argumentIndex < 0 ? site?.object : site?.arguments.at(argumentIndex);
  // What a macro's body spells has the span of the whole invocation.
  if (!site || !span || (span.start === site.span.start && span.end === site.span.end)) return undefined;
  const callee = textOf({ start: site.span.start, end: site.arguments.at(0)?.start ?? site.span.end });
  const isDirect = callee.split(/\W+/).includes(apiName) || (apiName === 'GetValue' && argumentIndex < 0);
  return isDirect ? textOf(span).replace(/\s+/g, ' ') : undefined;
}
