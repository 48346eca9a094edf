import { BLOCK_BYTES } from './hardware';
import { runsOfRepeat, type ActiveLanes, type Runs } from './mask';

/** Exactly the bytes that an instruction touches in one operand, counted from the operand's start. */
export interface Footprint {
  readonly repeatCount: number;
  readonly repeatStrideBytes: number;
  /** Byte ranges within each repeat but the last. */
  readonly runs: Runs;
  readonly lastRuns: Runs;
  /** One past the furthest byte; 0 when it touches none. */
  readonly extentBytes: number;
}

export function contiguousFootprint(lengthBytes: number): Footprint {
  const runs = [0, lengthBytes];
  return { repeatCount: lengthBytes > 0 ? 1 : 0, repeatStrideBytes: 0, runs, lastRuns: runs, extentBytes: lengthBytes };
}

/** `count` bursts, each `strideBytes` from the start of the one before. */
export function burstFootprint(count: number, lengthBytes: number, strideBytes: number): Footprint {
  if (count <= 1 || lengthBytes === 0 || strideBytes === lengthBytes) return contiguousFootprint(count * lengthBytes);
  return repeatedFootprint(count, strideBytes, [0, lengthBytes]);
}

export function repeatedFootprint(
  repeatCount: number,
  repeatStrideBytes: number,
  runs: Runs,
  lastRuns = runs,
): Footprint {
  if (repeatCount <= 0) return contiguousFootprint(0);
  const lastEnd = (repeatCount - 1) * repeatStrideBytes + furthestEnd(lastRuns);
  const earlierEnd = repeatCount > 1 ? (repeatCount - 2) * repeatStrideBytes + furthestEnd(runs) : 0;
  return { repeatCount, repeatStrideBytes, runs, lastRuns, extentBytes: Math.max(lastEnd, earlierEnd) };
}

export function isUnbroken({ repeatCount, lastRuns }: Footprint): boolean {
  return repeatCount === 1 && lastRuns.length === 2 && lastRuns[0] === 0;
}

/** Where the lanes of a vector operand lie. */
export interface LaneLayout {
  readonly elementBits: number;
  readonly blockStrideBlocks: number;
  readonly repeatStrideBytes: number;
}

/** Lane after lane with no gap, through all repeats. */
export function isPacked(layout: LaneLayout, lanes: ActiveLanes): boolean {
  if (layout.blockStrideBlocks !== 1) return false;
  return lanes.repeatCount <= 1 || layout.repeatStrideBytes * 8 === lanes.lanesPerRepeat * layout.elementBits;
}

export function laneFootprint(layout: LaneLayout, lanes: ActiveLanes): Footprint {
  if (lanes.unbrokenCount !== undefined && isPacked(layout, lanes)) {
    return contiguousFootprint(Math.ceil((lanes.unbrokenCount * layout.elementBits) / 8));
  }
  const runs = laneBytes(layout, lanes.runs);
  const lastRuns = lanes.lastRuns === lanes.runs ? runs : laneBytes(layout, lanes.lastRuns);
  return repeatedFootprint(lanes.repeatCount, layout.repeatStrideBytes, runs, lastRuns);
}

/** The bytes that some lanes take up within one repeat. */
export function laneBytes({ elementBits, blockStrideBlocks }: LaneLayout, lanes: Runs): Runs {
  const runs: number[] = [];
  for (let i = 0; i < lanes.length; i += 2) {
    const end = Math.ceil(((lanes[i] + lanes[i + 1]) * elementBits) / 8);
    for (let start = Math.floor((lanes[i] * elementBits) / 8); start < end;) {
      const block = Math.floor(start / BLOCK_BYTES);
      const stop = blockStrideBlocks === 1 ? end : Math.min(end, (block + 1) * BLOCK_BYTES);
      runs.push(start + block * (blockStrideBlocks - 1) * BLOCK_BYTES, stop - start);
      start = stop;
    }
  }
  return runs;
}

export function forEachRange(footprint: Footprint, visit: (offsetBytes: number, lengthBytes: number) => void): void {
  for (let repeat = 0; repeat < footprint.repeatCount; repeat++) {
    const runs = runsOfRepeat(footprint, repeat);
    for (let i = 0; i < runs.length; i += 2) visit(repeat * footprint.repeatStrideBytes + runs[i], runs[i + 1]);
  }
}

/** Stops at the first range that passes. */
export function someRange(footprint: Footprint, test: (offsetBytes: number, lengthBytes: number) => boolean): boolean {
  for (let repeat = 0; repeat < footprint.repeatCount; repeat++) {
    const runs = runsOfRepeat(footprint, repeat);
    for (let i = 0; i < runs.length; i += 2)
      if (test(repeat * footprint.repeatStrideBytes + runs[i], runs[i + 1])) return true;
  }
  return false;
}

function furthestEnd(runs: Runs): number {
  let end = 0;
  for (let i = 0; i < runs.length; i += 2) end = Math.max(end, runs[i] + runs[i + 1]);
  return end;
}
