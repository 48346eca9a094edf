import { INT4 } from '../instructions/element-types';
import { roundUp } from '../instructions/hardware';
import type { Instruction, Walk } from '../instructions/instruction';
import { message, type Message } from '../message';
import type { KernelContext, KernelRule } from './kernel-rule';

export const countRange: KernelRule = {
  id: 'count-range',
  severity: 'error',
  documentation: {
    summary: 'The element count of a vector instruction is one that it cannot take.',
    explanation:
      'No count may be negative. A reduction takes from 1 element up to all of UB. `Compare` and ' +
      '`CompareScalar` work on whole repeats of 256 bytes and drop the rest. `int4b_t` needs an even count, and ' +
      '`AddDeqRelu` on A2 needs at least one element.',
    faultyExample: 'Compare(bits, x, y, CMPMODE::LT, 100); // float',
    correctExample: 'Compare(bits, x, y, CMPMODE::LT, 128);',
    source: 'Ascend C API reference, ReduceSum, Compare, Cast',
  },
  check(instruction, context) {
    const { walk } = instruction;
    if (walk?.form !== 'count' || !walk.isSetMask || walk.amount === undefined) return;
    const problem = findProblem(instruction, walk, walk.amount, context);
    if (problem) context.report(this, problem);
  },
};

function findProblem(
  { api, flow, type, sourceType }: Instruction,
  { lanesPerRepeat, laneType }: Walk,
  count: number,
  { chip }: KernelContext,
): Message | undefined {
  if (count < 0) return message`The count of ${api.name} is ${count}. Look for a subtraction that went below 0.`;
  const maxCount = (chip.ubBytes * 8) / laneType.bits;
  if (flow === 'reduce' && (count === 0 || count > maxCount)) {
    return message`The count of ${api.name} is ${count}, but must be 1 to ${maxCount}. Skip the call when there is nothing to reduce.`;
  }
  if (count % lanesPerRepeat !== 0 && api.name.startsWith('Compare')) {
    return message`${api.name} works on whole repeats of ${lanesPerRepeat} elements of ${laneType.name}, so the last ${count % lanesPerRepeat} of these ${count} are not compared. Round the count up to ${roundUp(count, lanesPerRepeat)}.`;
  }
  if (count % 2 === 1 && (type === INT4 || sourceType === INT4)) {
    return message`The count of ${api.name} is ${count}, but int4b_t needs an even one.`;
  }
  if (count === 0 && api.name === 'AddDeqRelu' && chip.architecture === 'A2') {
    return message`AddDeqRelu divides by its count on this chip, and the count is 0. Skip the call.`;
  }
  return undefined;
}
