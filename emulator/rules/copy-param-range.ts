import { BLOCK_BYTES } from '../instructions/hardware';
import type { Instruction } from '../instructions/instruction';
import { message, type Message } from '../message';
import type { KernelRule } from './kernel-rule';

const MAX_BLOCK_COUNT = 4095;

export const copyParamRange: KernelRule = {
  id: 'copy-param-range',
  severity: 'error',
  documentation: {
    summary: 'A parameter of DataCopy or DataCopyPad is out of its range.',
    explanation:
      '`blockCount` is 1 to 4095. `blockLen` is 1 to 65535 datablocks for `DataCopy`, and up to 2097151 bytes ' +
      'for `DataCopyPad`, which also takes 0 for both. Each padding is at most 32 bytes, and a copy into UB ' +
      'moves whole elements. Split a larger copy into several.',
    faultyExample: 'DataCopy(x, xGm, DataCopyParams(4096, 1, 0, 0));',
    correctExample: 'DataCopy(x, xGm, DataCopyParams(1, 4096, 0, 0));',
    source: 'Ascend C API reference, DataCopy, DataCopyPad',
  },
  check(instruction, context) {
    const problem = findProblem(instruction);
    if (problem) context.report(this, problem);
  },
};

function findProblem({ api, bursts, type }: Instruction): Message | undefined {
  if (!bursts || bursts.form === 'count' || !type) return undefined;
  const { blockCount, blockLength, maxBlockLength, padding } = bursts;
  const min = bursts.form === 'bytes' ? 0 : 1;
  if (blockCount !== undefined && (blockCount < min || blockCount > MAX_BLOCK_COUNT)) {
    return message`The blockCount of ${api.name} is ${blockCount}, but must be ${min} to ${MAX_BLOCK_COUNT}. Split the copy, or skip an empty one.`;
  }
  if (blockLength !== undefined && (blockLength < min || blockLength > maxBlockLength)) {
    return message`The blockLen of ${api.name} is ${blockLength}, but must be ${min} to ${maxBlockLength}. Split the copy, or skip an empty one.`;
  }
  if (!padding) return undefined;
  const elementBytes = type.bits / 8;
  const paddingElements = Math.max(padding.leftElements ?? 0, padding.rightElements ?? 0);
  if (paddingElements * elementBytes > BLOCK_BYTES) {
    return message`A padding of ${paddingElements} elements of ${type.name} is ${paddingElements * elementBytes} bytes, but at most 32 are allowed. Paddings count elements, not bytes.`;
  }
  if (elementBytes === 8 && padding.usesValue && padding.value) {
    return message`DataCopyPad can pad ${type.name} only with 0. Set paddingValue to 0.`;
  }
  if (blockLength !== undefined && blockLength % elementBytes !== 0) {
    return message`The blockLen of DataCopyPad is ${blockLength} bytes, which is no whole number of ${type.name}. Multiply the element count by ${elementBytes}.`;
  }
  return undefined;
}
