import { isPacked } from '../instructions/footprint';
import { BLOCK_BYTES } from '../instructions/hardware';
import type { Instruction, Operand } from '../instructions/instruction';
import { runsOfRepeat } from '../instructions/mask';

/** `addresses` has one for each operand, and is reused. `firstLane` counts through all repeats. */
export type SpanVisitor = (addresses: readonly number[], count: number, firstLane: number) => void;

const BLOCK_BITS = BLOCK_BYTES * 8;

/** Cuts the active lanes into the longest spans that lie side by side in every operand, and visits them in order. */
export function forEachSpan({ walk }: Instruction, operands: readonly Operand[], visit: SpanVisitor): void {
  const lanes = walk?.lanes;
  if (!lanes || lanes.repeatCount === 0) return;
  const addresses = operands.map(({ address }) => address);
  let isUnbroken = lanes.unbrokenCount !== undefined;
  let stepLanes = lanes.lanesPerRepeat;
  for (const { layout } of operands) {
    if (!layout) return;
    isUnbroken &&= isPacked(layout, lanes);
    if (layout.blockStrideBlocks !== 1) stepLanes = Math.min(stepLanes, Math.ceil(BLOCK_BITS / layout.elementBits));
  }
  if (isUnbroken) return visit(addresses, lanes.unbrokenCount ?? 0, 0);

  for (let repeat = 0; repeat < lanes.repeatCount; repeat++) {
    const runs = runsOfRepeat(lanes, repeat);
    for (let run = 0; run < runs.length; run += 2) {
      const end = runs[run] + runs[run + 1];
      for (let lane = runs[run]; lane < end;) {
        const stop = Math.min(end, lane - (lane % stepLanes) + stepLanes);
        for (let index = 0; index < operands.length; index++)
          addresses[index] = laneAddress(operands[index], repeat, lane);
        visit(addresses, stop - lane, repeat * lanes.lanesPerRepeat + lane);
        lane = stop;
      }
    }
  }
}

export function laneAddress({ address, layout }: Operand, repeat: number, lane: number): number {
  if (!layout) return address;
  const bits = lane * layout.elementBits;
  const skippedBytes = Math.floor(bits / BLOCK_BITS) * (layout.blockStrideBlocks - 1) * BLOCK_BYTES;
  return address + repeat * layout.repeatStrideBytes + skippedBytes + bits / 8;
}
