import type { CallSite } from '../compiler/model/ir';
import { isUnbroken, type Footprint } from '../instructions/footprint';
import { runsOfRepeat } from '../instructions/mask';
import type { Range, RangeMap } from '../machine/range-map';
import type { PipeOrder } from './pipe-order';

/** One operand of one instruction, as the race checker remembers it. */
export interface MemoryAccess {
  readonly order: PipeOrder;
  readonly coreName: string;
  readonly pipe: number;
  readonly epoch: number;
  /** Counts the instructions of its pipe. */
  readonly serial: number;
  readonly kind: 'read' | 'write' | 'atomic';
  readonly site: CallSite | undefined;
  readonly apiName: string;
  readonly argumentIndex: number;
  readonly role: string;
  /** For a read that may have been rounded up to a datablock, where that block starts. Otherwise infinite. */
  readonly lastBlockAddress: number;
  /** A short read of integers from GM. */
  readonly mayPoll: boolean;
}

/** The bytes of a footprint, placed in memory and cut off at `end`. */
export interface Area {
  readonly start: number;
  readonly end: number;
  /** Undefined when there is no gap. */
  readonly footprint: Footprint | undefined;
}

export function areaOf(address: number, footprint: Footprint, limitBytes: number): Area {
  return {
    start: address,
    end: address + Math.min(footprint.extentBytes, limitBytes),
    footprint: isUnbroken(footprint) ? undefined : footprint,
  };
}

/** False only if they share no byte. Tiles of one matrix lie side by side in each row, so their hulls do not tell. */
export function mayMeet(first: Area, second: Area): boolean {
  if (first.start >= second.end || second.start >= first.end) return false;
  const strideBytes = first.footprint?.repeatStrideBytes;
  if (!strideBytes || strideBytes !== second.footprint?.repeatStrideBytes) return true;
  const column = (((second.start - first.start) % strideBytes) + strideBytes) % strideBytes;
  return column < rowBytesOf(first) || column + rowBytesOf(second) > strideBytes;
}

function rowBytesOf({ footprint }: Area): number {
  return footprint?.runs.length === 2 && footprint.runs === footprint.lastRuns && footprint.runs[0] === 0
    ? footprint.runs[1]
    : Infinity;
}

/** Visits the ranges in the order of their lanes, neighbours joined, until the visitor returns something. */
export function visitArea<Result>(
  { start, end, footprint }: Area,
  visit: (start: number, end: number) => Result | undefined,
): Result | undefined {
  if (!footprint) return visit(start, end);
  let from = start;
  let to = start;
  for (let repeat = 0; repeat < footprint.repeatCount; repeat++) {
    const runs = runsOfRepeat(footprint, repeat);
    const base = start + repeat * footprint.repeatStrideBytes;
    for (let index = 0; index < runs.length; index += 2) {
      const runStart = base + runs[index];
      if (runStart !== to) {
        const result = from < to ? visit(from, to) : undefined;
        if (result !== undefined) return result;
        from = runStart;
      }
      to = Math.min(runStart + runs[index + 1], end);
    }
  }
  return from < to ? visit(from, to) : undefined;
}

export function setArea<Value>(map: RangeMap<Value>, area: Area, value: Value | undefined): void {
  if (area.footprint) visitArea(area, (start, end) => void map.set(start, end, value));
  else map.set(area.start, area.end, value);
}

export function findInArea<Value>(
  map: RangeMap<Value>,
  area: Area,
  test?: (value: Value) => boolean,
): Range<Value> | undefined {
  const inHull = map.find(area.start, area.end, test);
  return inHull && area.footprint ? visitArea(area, (start, end) => map.find(start, end, test)) : inHull;
}
