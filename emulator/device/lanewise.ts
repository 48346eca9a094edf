/** Instructions that compute lane by lane. The reference works in doubles, and does whatever has no SIMD form. */
import { HALF } from '../instructions/element-types';
import type { Instruction, Operand } from '../instructions/instruction';
import { reportHalfOverflow } from '../rules/half-overflow';
import type { Core } from './core';
import { loadLanes, storeLanes } from './elements';
import type { VectorOperation } from './fast/operations';
import { bindKernel, runKernelInSpans, type KernelRun } from './fast/run-kernel';
import { isHalfOverflow, isSaturating, largestOf, saturate } from './overflow';
import { forEachSpan, type SpanVisitor } from './spans';
import { followLanes } from './unwritten';

/** From a lane of each source and of `dst` to the result, before its rounding. Missing operands are arbitrary. */
export type LaneFunction = (first: number, second: number, destination: number, lane: number) => number;

const CHUNK_LANES = 1024;
const [results, firsts, seconds] = Array.from({ length: 3 }, () => new Float64Array(CHUNK_LANES));

/** `operands` are the destination and up to two sources. The work takes the instruction's scalar. */
export function prepareLanes(
  core: Core,
  instruction: Instruction,
  computeWith: (scalar: number) => LaneFunction,
  operation: VectorOperation | undefined,
  operands = instruction.operands,
): (scalar: number) => void {
  const saturates = isSaturating(core, operands[0].type);
  const kernel =
    operation &&
    !widensOverItself(operands) &&
    core.kernels.find({
      operation,
      types: operands.map(({ type }) => type),
      readsDestination: operands[0].access !== 'write',
      mode: instruction.mode ?? 0,
      saturates,
    });
  const runInSpans: KernelRun = (scalar) => {
    const outcome = { hasOverflowed: false };
    const reference = referenceVisitor(core, computeWith(scalar), operands, saturates, outcome);
    if (!kernel) forEachSpan(instruction, operands, reference);
    else if (runKernelInSpans(kernel, instruction, operands, scalar, reference)) return true;
    return outcome.hasOverflowed;
  };
  const run = (kernel && bindKernel(kernel, instruction, operands)) || runInSpans;
  return (scalar) => {
    followLanes(core, instruction, operands);
    if (run(scalar)) reportHalfOverflow(instruction, saturates, core);
  };
}

/** That needs a whole repeat read before any of it is written. */
function widensOverItself(operands: readonly Operand[]): boolean {
  const [{ type, address, footprint }] = operands;
  return operands.some(
    (source) =>
      source.type.bits < type.bits &&
      source.address < address + (footprint?.extentBytes ?? 0) &&
      address < source.address + (source.footprint?.extentBytes ?? 0),
  );
}

function referenceVisitor(
  core: Core,
  compute: LaneFunction,
  operands: readonly Operand[],
  saturates: boolean,
  outcome: { hasOverflowed: boolean },
): SpanVisitor {
  const { memory } = core;
  const { type, access } = operands[0];
  const largest = largestOf(type);
  return (addresses, count, firstLane) => {
    for (let done = 0; done < count; done += CHUNK_LANES) {
      const length = Math.min(CHUNK_LANES, count - done);
      for (let index = access === 'write' ? 1 : 0; index < operands.length; index++) {
        const laneType = operands[index].type;
        const into = index === 0 ? results : index === 1 ? firsts : seconds;
        loadLanes(memory, laneType, addresses[index] + (done * laneType.bits) / 8, length, into);
      }
      for (let i = 0; i < length; i++) results[i] = compute(firsts[i], seconds[i], results[i], firstLane + done + i);
      if (type === HALF) for (let i = 0; i < length; i++) outcome.hasOverflowed ||= isHalfOverflow(results[i]);
      if (saturates) for (let i = 0; i < length; i++) results[i] = saturate(results[i], largest);
      storeLanes(memory, type, addresses[0] + (done * type.bits) / 8, length, results);
    }
  };
}
