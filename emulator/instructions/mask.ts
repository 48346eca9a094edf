import { highWord, lowWord, wrapUint64, type Int64 } from '../numbers/int64';

/** Pairs of a start and a length, in rising order unless strides make them otherwise. */
export type Runs = readonly number[];

/** The 128-bit mask register. */
export interface Mask {
  readonly low: Int64;
  readonly high: Int64;
  /** The lanes whose bits are set. */
  readonly runs: Runs;
}

export const MASK_LANES = 128;
export const ALL_ONES = wrapUint64(-1);

const LEADING_MASKS: readonly Mask[] = Array.from({ length: MASK_LANES + 1 }, (_, count) => {
  const bits = (1n << BigInt(count)) - 1n;
  return { low: wrapUint64(bits), high: wrapUint64(bits >> 64n), runs: count === 0 ? [] : [0, count] };
});

export const FULL_MASK = LEADING_MASKS[MASK_LANES];

/** The first `laneCount` lanes; all of them when there are fewer. */
export function leadingMask(laneCount: Int64): Mask {
  return laneCount >= MASK_LANES || laneCount < 0 ? FULL_MASK : LEADING_MASKS[Number(laneCount)];
}

export function bitMask(low: Int64, high: Int64): Mask {
  if (low === ALL_ONES && high === ALL_ONES) return FULL_MASK;
  const words = [lowWord(low), highWord(low), lowWord(high), highWord(high)];
  const runs: number[] = [];
  for (let index = 0; index < words.length; index++) {
    for (let rest = words[index] | 0; rest !== 0;) {
      const first = 31 - Math.clz32(rest & -rest);
      // Adding the lowest set bit carries through its run.
      const carried = (rest + (rest & -rest)) | 0;
      const end = carried === 0 ? 32 : 31 - Math.clz32(carried & -carried);
      if (runs.length > 0 && endOf(runs) === index * 32 + first) runs[runs.length - 1] += end - first;
      else runs.push(index * 32 + first, end - first);
      rest &= carried;
    }
  }
  return { low, high, runs };
}

/** One past the last run. */
export function endOf(runs: Runs): number {
  return runs.length === 0 ? 0 : runs[runs.length - 2] + runs[runs.length - 1];
}

/** The lanes on which a vector instruction works. */
export interface ActiveLanes {
  readonly lanesPerRepeat: number;
  readonly repeatCount: number;
  readonly runs: Runs;
  /** For the last repeat, which a count may leave partial. */
  readonly lastRuns: Runs;
  /** The number of lanes, if they follow each other from lane 0 with no gap. */
  readonly unbrokenCount: number | undefined;
}

export function countedLanes(count: number, lanesPerRepeat: number): ActiveLanes {
  const repeatCount = Math.ceil(count / lanesPerRepeat);
  const lastRuns = [0, count - (repeatCount - 1) * lanesPerRepeat];
  return { lanesPerRepeat, repeatCount, runs: [0, lanesPerRepeat], lastRuns, unbrokenCount: count };
}

export function maskedLanes(mask: Mask, repeatCount: number, lanesPerRepeat: number): ActiveLanes {
  const runs = endOf(mask.runs) > lanesPerRepeat ? clip(mask.runs, lanesPerRepeat) : mask.runs;
  if (runs.length === 0 || repeatCount <= 0) return countedLanes(0, lanesPerRepeat);
  const isUnbroken = runs.length === 2 && runs[0] === 0 && (repeatCount === 1 || runs[1] === lanesPerRepeat);
  const unbrokenCount = isUnbroken ? runs[1] * repeatCount : undefined;
  return { lanesPerRepeat, repeatCount, runs, lastRuns: runs, unbrokenCount };
}

export function runsOfRepeat(lanes: Pick<ActiveLanes, 'repeatCount' | 'runs' | 'lastRuns'>, repeat: number): Runs {
  return repeat === lanes.repeatCount - 1 ? lanes.lastRuns : lanes.runs;
}

function clip(runs: Runs, limit: number): Runs {
  const clipped: number[] = [];
  for (let i = 0; i < runs.length && runs[i] < limit; i += 2) {
    clipped.push(runs[i], Math.min(runs[i + 1], limit - runs[i]));
  }
  return clipped;
}
