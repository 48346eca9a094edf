import { isPacked, laneBytes, type LaneLayout } from '../instructions/footprint';
import { BLOCK_BYTES } from '../instructions/hardware';
import type { Operand } from '../instructions/instruction';
import { runsOfRepeat, type ActiveLanes } from '../instructions/mask';
import { message } from '../message';
import { nameOf, type KernelContext, type KernelRule } from './kernel-rule';

interface Placed {
  readonly offsetBytes: number;
  readonly layout: LaneLayout;
}

export const operandOverlap: KernelRule = {
  id: 'operand-overlap',
  severity: 'error',
  documentation: {
    summary: 'A destination partly overlaps a source.',
    explanation:
      'Within a repeat, the destination and a source must be the same bytes or lie apart, and no repeat may ' +
      'read what an earlier one wrote. `Add`, `Sub`, `Mul`, `Max`, `Min`, `AddRelu` and `SubRelu` may ' +
      'accumulate into `src1` with a repeat stride of 0. `AddDeqRelu` allows no overlap. Otherwise the result ' +
      'depends on timing, so write to a separate buffer.',
    faultyExample: 'Mul(x[8], x, y, 64);',
    correctExample: 'Mul(x, x, y, 64);',
    source: 'Ascend C API reference, general constraints on address overlap',
  },
  check(instruction, context) {
    const { api, operands, walk, flow } = instruction;
    const [destination] = operands;
    if (flow !== 'lanewise' || !walk?.lanes || destination.access === 'read') return;
    for (let index = 1; index < operands.length; index++) {
      const source = operands[index];
      if (!intersect(destination, source, context) || !isPlaced(destination) || !isPlaced(source)) continue;
      const accumulates =
        api.accumulates &&
        source.role === 'src1' &&
        (source.layout.repeatStrideBytes === 0 || destination.layout.repeatStrideBytes === 0);
      const conflict = api.name === 'AddDeqRelu' ? 'within' : findConflict(destination, source, walk.lanes);
      if (!conflict || (conflict === 'across' && accumulates)) continue;
      const [written, read] = [destination, source].map((operand) => nameOf(operand, instruction, context));
      const distanceBytes = Math.abs(destination.offsetBytes - source.offsetBytes);
      const text =
        conflict === 'within'
          ? message`${written} overlaps ${read}, starting ${distanceBytes} bytes from it, which ${api.name} does not allow. Write to a separate buffer.`
          : message`A later repeat of ${api.name} reads from ${read} what an earlier one wrote to ${written}. Write to a separate buffer, or accumulate through src1 with a repeat stride of 0.`;
      context.report(this, text);
      return;
    }
  },
};

function isPlaced(operand: Operand): operand is Operand & Placed {
  // The bits of comparisons are not lanes of a datablock.
  return operand.offsetBytes !== undefined && operand.layout !== undefined && operand.layout.elementBits > 1;
}

function intersect(first: Operand, second: Operand, context: KernelContext): boolean {
  if (!context.isRunning && (first.handle === undefined || first.handle !== second.handle)) return false;
  if (first.offsetBytes === undefined || second.offsetBytes === undefined || first.space !== 'UB') return false;
  if (leavesBuffer(first) || leavesBuffer(second)) return false;
  const distanceBytes = second.offsetBytes - first.offsetBytes;
  return distanceBytes < (first.footprint?.extentBytes ?? 0) && -distanceBytes < (second.footprint?.extentBytes ?? 0);
}

/** That has a rule of its own. */
function leavesBuffer({ offsetBytes = 0, footprint, endBytes = Infinity }: Operand): boolean {
  return offsetBytes + (footprint?.extentBytes ?? 0) > endBytes;
}

/** A conversion reads a whole repeat before it writes, so only writes that overtake unread data count against it. */
function findConflict(destination: Placed, source: Placed, lanes: ActiveLanes): 'within' | 'across' | undefined {
  const isSameWidth = destination.layout.elementBits === source.layout.elementBits;
  const isInPlace =
    destination.offsetBytes === source.offsetBytes && destination.layout.elementBits <= source.layout.elementBits;
  if (isInPlace && isPacked(destination.layout, lanes) && isPacked(source.layout, lanes)) return undefined;
  const writtenBlocks = new Set<number>();
  let conflict: 'across' | undefined;
  for (let repeat = 0; repeat < lanes.repeatCount; repeat++) {
    const [written, read] = [blocksOf(destination, lanes, repeat), blocksOf(source, lanes, repeat)];
    if (isSameWidth && read.some((block, index) => block !== written[index] && written.includes(block)))
      return 'within';
    if (read.some((block) => writtenBlocks.has(block))) conflict = 'across';
    for (const block of written) writtenBlocks.add(block);
  }
  return conflict;
}

/** The datablocks that hold the active lanes of one repeat, in the order of the lanes. */
function blocksOf({ offsetBytes, layout }: Placed, lanes: ActiveLanes, repeat: number): number[] {
  const runs = laneBytes(layout, runsOfRepeat(lanes, repeat));
  const blocks: number[] = [];
  for (let i = 0; i < runs.length; i += 2) {
    const start = offsetBytes + repeat * layout.repeatStrideBytes + runs[i];
    for (let block = Math.floor(start / BLOCK_BYTES); block * BLOCK_BYTES < start + runs[i + 1]; block++)
      blocks.push(block);
  }
  return blocks;
}
