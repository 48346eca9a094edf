import { apiUnsupported } from './api-unsupported';
import { atomicLeftOn } from './atomic-left-on';
import { barrierScalar } from './barrier-scalar';
import { bufferOverflow } from './buffer-overflow';
import { bufferUninitialized } from './buffer-uninitialized';
import { copyParamRange } from './copy-param-range';
import { copySizeAlignment } from './copy-size-alignment';
import { countRange } from './count-range';
import { cubeParamRange } from './cube-param-range';
import { deqScaleUnset } from './deq-scale-unset';
import { doubleFree } from './double-free';
import { dtypeUnsupported } from './dtype-unsupported';
import { eventId } from './event-id';
import { flagUnpaired } from './flag-unpaired';
import { halfOverflow } from './half-overflow';
import { initOrder } from './init-order';
import { maskPlaceholder } from './mask-placeholder';
import { maskRange } from './mask-range';
import { maskStateLeft } from './mask-state-left';
import { matmulMisuse } from './matmul-misuse';
import { operandAlignment } from './operand-alignment';
import { operandOverlap } from './operand-overlap';
import { operandPosition } from './operand-position';
import { outOfBounds } from './out-of-bounds';
import { queueMisuse } from './queue-misuse';
import { repeatRange } from './repeat-range';
import { reservedUb } from './reserved-ub';
import { sizeUnset } from './size-unset';
import { strideRange } from './stride-range';
import { tensorLeak } from './tensor-leak';
import { useAfterFree } from './use-after-free';
import { workBufferSize } from './work-buffer-size';
import type { Rule } from './rule';

export const KERNEL_RULES: readonly Rule[] = [
  apiUnsupported,
  atomicLeftOn,
  barrierScalar,
  bufferOverflow,
  bufferUninitialized,
  copyParamRange,
  copySizeAlignment,
  countRange,
  cubeParamRange,
  deqScaleUnset,
  doubleFree,
  dtypeUnsupported,
  eventId,
  flagUnpaired,
  halfOverflow,
  initOrder,
  maskPlaceholder,
  maskRange,
  maskStateLeft,
  matmulMisuse,
  operandAlignment,
  operandOverlap,
  operandPosition,
  outOfBounds,
  queueMisuse,
  repeatRange,
  reservedUb,
  sizeUnset,
  strideRange,
  tensorLeak,
  useAfterFree,
  workBufferSize,
];
