/** A collective is a schedule. The same one moves the data, is stepped and drawn by the debugger, and is priced. */

export const OPERATIONS = [
  'allreduce',
  'allgather',
  'reducescatter',
  'broadcast',
  'reduce',
  'scatter',
  'gather',
  'alltoall',
] as const;
export type Operation = (typeof OPERATIONS)[number];

/** `send` and `receive` are the caller's. `work` is the library's own, for results that have no room in those. */
export type BufferName = 'send' | 'receive' | 'work';

export interface Range {
  readonly offsetElements: number;
  readonly countElements: number;
}

export interface Transfer {
  readonly from: number;
  readonly fromBuffer: BufferName;
  readonly fromOffsetElements: number;
  readonly to: number;
  readonly toBuffer: BufferName;
  readonly toOffsetElements: number;
  readonly countElements: number;
  /** Combines with what is there, instead of replacing it. */
  readonly reduces: boolean;
}

/** Transfers that happen at the same time. None of them reads what another writes. */
export interface Step {
  /** For people: `reduce-scatter`, `all-gather across servers`. */
  readonly phase: string;
  /** Built on demand, since a ring of 1,024 ranks has two million in all. */
  transfers(): Transfer[];
}

export interface Schedule {
  readonly operation: Operation | 'sendrecv' | 'barrier';
  readonly algorithm: string;
  readonly rankCount: number;
  /** The buffer that the steps write, and so the one to show. */
  readonly mainBuffer: BufferName;
  /** Copies within a rank, before the first step and after the last. */
  readonly loads: readonly Transfer[];
  readonly steps: readonly Step[];
  readonly stores: readonly Transfer[];
  /** How far the schedule reaches into a buffer; 0 if it does not use it. */
  lengthElements(rank: number, buffer: BufferName): number;
}

/** Splits a range into `count` slices whose lengths differ by one at most. */
export function splitEvenly({ offsetElements, countElements }: Range, count: number): Range[] {
  const shortest = Math.floor(countElements / count);
  const longerCount = countElements % count;
  return Array.from({ length: count }, (_, index) => ({
    offsetElements: offsetElements + index * shortest + Math.min(index, longerCount),
    countElements: shortest + (index < longerCount ? 1 : 0),
  }));
}

/** Lays blocks of the given lengths end to end. */
export function packBlocks(counts: readonly number[]): Range[] {
  let offsetElements = 0;
  return counts.map((countElements) => {
    const block = { offsetElements, countElements };
    offsetElements += countElements;
    return block;
  });
}

/** One past the last element of any block. */
export function extentOf(blocks: readonly Range[]): number {
  return blocks.reduce(
    (end, block) => (block.countElements > 0 ? Math.max(end, block.offsetElements + block.countElements) : end),
    0,
  );
}

export function indexesBelow(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
