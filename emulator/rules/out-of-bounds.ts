import { BLOCK_BYTES, roundUp } from '../instructions/hardware';
import type { Instruction, Operand } from '../instructions/instruction';
import { message, type Message } from '../message';
import { nameOf, relatedTo, type KernelContext, type KernelRule } from './kernel-rule';

const FAULTS: Readonly<Record<NonNullable<Operand['fault']>, Message>> = {
  null: message`is a null pointer or close to one. Look for a missing SetGlobalBuffer or kernel argument`,
  wild: message`points into no allocation. Look at how its offset is computed`,
  freed: message`points into device memory that has been freed. Free it only after the stream is synchronised`,
  host: message`points into host memory. Copy the data to memory from aclrtMalloc`,
};

export const outOfBounds: KernelRule = {
  id: 'out-of-bounds',
  severity: 'error',
  documentation: {
    summary: 'An access falls outside its buffer or allocation.',
    explanation:
      'Each active lane, burst and element must lie within its on-chip buffer, as rounded up to 32 bytes, or ' +
      'within its GM allocation. Hardware silently hits whatever lies next, or raises an exception. A GM read ' +
      'that only rounds up to a datablock draws a hint, and a copy that stays in the padding of `aclrtMalloc` a warning. ' +
      '`InitBuffer` takes bytes, while counts are in elements.',
    faultyExample: 'pipe.InitBuffer(queue, 1, 1024);\nDataCopy(queue.AllocTensor<half>(), xGm, 1024);',
    correctExample: 'pipe.InitBuffer(queue, 1, 1024 * sizeof(half));\nDataCopy(queue.AllocTensor<half>(), xGm, 1024);',
    source: 'Ascend C API reference, InitBuffer, DataCopy',
  },
  check(instruction, context) {
    for (const operand of instruction.operands) {
      // A work buffer that is too small has a rule of its own.
      if (!operand.footprint?.extentBytes || operand.role === 'work') continue;
      if (reportIfOutside(operand, operand.footprint.extentBytes, instruction, context)) return;
    }
  },
};

function reportIfOutside(
  operand: Operand,
  extentBytes: number,
  instruction: Instruction,
  context: KernelContext,
): boolean {
  const { offsetBytes, endBytes, fault, buffer, space, type } = operand;
  if (fault) {
    context.report(outOfBounds, message`${nameOf(operand, instruction, context)} ${FAULTS[fault]}.`);
    return true;
  }
  if (offsetBytes === undefined || endBytes === undefined) return false;
  const startBytes = buffer?.startBytes ?? 0;
  const excessBytes = offsetBytes + extentBytes - endBytes;
  if (excessBytes <= 0 && offsetBytes >= startBytes) return false;

  const name = nameOf(operand, instruction, context);
  const verb = operand.access === 'read' ? message`reads` : message`writes`;
  const holder = space === 'GM' ? message`GM allocation` : message`buffer`;
  const related = relatedTo(buffer?.createdAt, message`The ${holder} is made here.`);
  const first = offsetBytes - startBytes;
  const range = message`${instruction.api.name} ${verb} bytes ${first} to ${first + extentBytes - 1} of the ${holder} of ${name}, which has ${endBytes - startBytes}`;
  if (offsetBytes < startBytes) {
    context.report(outOfBounds, message`${range}. Look for a negative offset.`, { related });
  } else if (space === 'GM' && operand.access === 'read' && instruction.pipe !== 'S' && excessBytes < BLOCK_BYTES) {
    context.report(
      outOfBounds,
      message`${range}. The extra bytes only round the copy up to a datablock, and hold no data.`,
      { related, severity: 'hint' },
    );
  } else if (
    space === 'GM' &&
    instruction.pipe !== 'S' &&
    endBytes + excessBytes <= roundUp(endBytes, BLOCK_BYTES) + BLOCK_BYTES
  ) {
    context.report(
      outOfBounds,
      message`${range}. That is harmless only in memory from aclrtMalloc, which adds a little at the end, and not in part of a larger buffer. Copy the tail with DataCopyPad.`,
      { related, severity: 'warning' },
    );
  } else {
    const fittingCount = Math.max(0, Math.floor(((endBytes - offsetBytes) * 8) / type.bits));
    context.report(
      outOfBounds,
      message`${range}: only ${fittingCount} elements of ${type.name} fit from there. Shorten the access, or make the ${holder} ${excessBytes} bytes larger.`,
      { related },
    );
  }
  return true;
}
