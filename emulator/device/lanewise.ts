/** The reference implementation of instructions that compute lane by lane, in doubles. */
import { HALF } from '../instructions/element-types';
import type { Instruction, Operand } from '../instructions/instruction';
import { reportHalfOverflow } from '../rules/half-overflow';
import type { Core } from './core';
import { loadLanes, storeLanes } from './elements';
import { isHalfOverflow, isSaturating, largestOf, saturate } from './overflow';
import { forEachSpan, type SpanVisitor } from './spans';
import { followLanes } from './unwritten';

/** From a lane of each source and of `dst` to the result, before its rounding. Missing operands are arbitrary. */
export type LaneFunction = (first: number, second: number, destination: number, lane: number) => number;

const CHUNK_LANES = 1024;
const [results, firsts, seconds] = Array.from({ length: 3 }, () => new Float64Array(CHUNK_LANES));

/** `operands` are the destination and up to two sources. */
export function computeLanes(
  core: Core,
  instruction: Instruction,
  compute: LaneFunction,
  operands = instruction.operands,
): void {
  followLanes(core, instruction, operands);
  forEachSpan(instruction, operands, referenceVisitor(core, instruction, compute, operands));
}

export function referenceVisitor(
  core: Core,
  instruction: Instruction,
  compute: LaneFunction,
  operands: readonly Operand[],
): SpanVisitor {
  const { memory } = core;
  const { type, access } = operands[0];
  const saturates = isSaturating(core, type);
  const largest = largestOf(type);
  let watchesOverflow = type === HALF;
  return (addresses, count, firstLane) => {
    for (let done = 0; done < count; done += CHUNK_LANES) {
      const length = Math.min(CHUNK_LANES, count - done);
      for (let index = access === 'write' ? 1 : 0; index < operands.length; index++) {
        const laneType = operands[index].type;
        const into = index === 0 ? results : index === 1 ? firsts : seconds;
        loadLanes(memory, laneType, addresses[index] + (done * laneType.bits) / 8, length, into);
      }
      for (let i = 0; i < length; i++) results[i] = compute(firsts[i], seconds[i], results[i], firstLane + done + i);
      for (let i = 0; i < length && watchesOverflow; i++) {
        if (!isHalfOverflow(results[i])) continue;
        reportHalfOverflow(instruction, saturates, core);
        watchesOverflow = false;
      }
      if (saturates) for (let i = 0; i < length; i++) results[i] = saturate(results[i], largest);
      storeLanes(memory, type, addresses[0] + (done * type.bits) / 8, length, results);
    }
  };
}
