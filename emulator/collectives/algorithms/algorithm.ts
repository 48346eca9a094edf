import type { BufferName, Range, Step, Transfer } from '../schedule';

/** Ranks that each hold a vector in the same buffer. `root` is an index into `ranks`. */
export interface Group {
  readonly ranks: readonly number[];
  readonly buffer: BufferName;
  readonly root: number;
  readonly elementBytes: number;
}

/** An operation on whole vectors. */
type OnVector = (group: Group, vector: Range) => Step[];
/** An operation in which `blocks[i]` belongs to `ranks[i]`. */
type OnBlocks = (group: Group, blocks: readonly Range[]) => Step[];

/** The operations that an algorithm can carry out. */
export interface Algorithm {
  readonly allreduce?: OnVector;
  readonly broadcast?: OnVector;
  readonly reduce?: OnVector;
  readonly reducescatter?: OnBlocks;
  readonly allgather?: OnBlocks;
  readonly scatter?: OnBlocks;
  readonly gather?: OnBlocks;
  /** For each step, the distances from sender to receiver that it serves. */
  readonly alltoall?: (rankCount: number) => number[][];
}

export type CompleteAlgorithm = Required<Omit<Algorithm, 'alltoall'>>;

/** A transfer between two members of a group, given by their indexes, that keeps its place in the vector. */
export function transferOf(group: Group, from: number, to: number, range: Range, reduces: boolean): Transfer {
  return {
    from: group.ranks[from],
    fromBuffer: group.buffer,
    fromOffsetElements: range.offsetElements,
    to: group.ranks[to],
    toBuffer: group.buffer,
    toOffsetElements: range.offsetElements,
    countElements: range.countElements,
    reduces,
  };
}

/** Runs schedules side by side: step k of the result holds step k of each. */
export function inParallel(schedules: readonly (readonly Step[])[]): Step[] {
  const longest = schedules.reduce((best, steps) => (steps.length > best.length ? steps : best), []);
  return longest.map(({ phase }, index) => ({
    phase,
    transfers: () => schedules.flatMap((steps) => steps.at(index)?.transfers() ?? []),
  }));
}

/** The same ranks, turned so that the root comes first. */
export function rootFirst(group: Group): Group {
  const { ranks, root } = group;
  return { ...group, ranks: [...ranks.slice(root), ...ranks.slice(0, root)], root: 0 };
}

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function ceilLog2(value: number): number {
  return 32 - Math.clz32(value - 1);
}
