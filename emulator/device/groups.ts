/** The reference reduction of each repeat, datablock or pair. Sums add neighbours level by level, rounding each time. */
import { lanesPerGroup } from '../instructions/decode/reduce';
import { HALF, type ElementType } from '../instructions/element-types';
import type { Operand } from '../instructions/instruction';
import { runsOfRepeat, type ActiveLanes } from '../instructions/mask';
import type { Memory } from '../machine/memory';
import { loadLanes, roundingOf, type Rounding } from './elements';
import { isHalfOverflow, largestOf, saturate } from './overflow';
import { laneAddress } from './spans';

export type Reduction = 'sum' | 'max' | 'min';

export interface GroupRequest {
  readonly source: Operand;
  readonly lanes: ActiveLanes;
  readonly reduction: Reduction;
  readonly groupLanes: number;
  readonly saturates: boolean;
}

/** Groups count through all repeats. One with no active lane has 0 or an infinity, and no lane. */
export interface GroupResults {
  readonly hasOverflowed: boolean;
  readonly values: ArrayLike<number>;
  /** The first lane of its repeat that holds the extreme. NaN is more extreme than any number. */
  laneOf(group: number): number;
}

export class Adder {
  hasOverflowed = false;
  private readonly round: Rounding;
  private readonly largest: number;

  constructor(
    private readonly type: ElementType,
    readonly saturates: boolean,
  ) {
    this.round = roundingOf(type);
    this.largest = largestOf(type);
  }

  add(first: number, second: number): number {
    const sum = first + second;
    if (this.type === HALF && isHalfOverflow(sum)) this.hasOverflowed = true;
    return this.round(this.saturates ? saturate(sum, this.largest) : sum);
  }

  /** Adds each value in turn to the first. */
  chain(values: Float64Array): number {
    let sum = values[0];
    for (let i = 1; i < values.length; i++) sum = this.add(sum, values[i]);
    return sum;
  }

  /** Overwrites the values. */
  tree(values: Float64Array, first: number, count: number): number {
    for (let length = count; length > 1; length = (length + 1) >> 1) {
      for (let i = 0; i < length; i += 2) {
        values[first + (i >> 1)] =
          i + 1 < length ? this.add(values[first + i], values[first + i + 1]) : values[first + i];
      }
    }
    return count > 0 ? values[first] : 0;
  }
}

export function isActiveLane(lanes: ActiveLanes, repeat: number, lane: number, laneCount = 1): boolean {
  const runs = runsOfRepeat(lanes, repeat);
  for (let i = 0; i < runs.length; i += 2) if (runs[i] < lane + laneCount && lane < runs[i] + runs[i + 1]) return true;
  return false;
}

function loadRepeat(memory: Memory, { source, lanes }: GroupRequest, repeat: number, row: Float64Array): void {
  const runs = runsOfRepeat(lanes, repeat);
  const blockLanes = lanesPerGroup('block', lanes.lanesPerRepeat);
  for (let run = 0; run < runs.length; run += 2) {
    const end = runs[run] + runs[run + 1];
    for (let lane = runs[run]; lane < end;) {
      const stop = Math.min(end, lane - (lane % blockLanes) + blockLanes);
      loadLanes(memory, source.type, laneAddress(source, repeat, lane), stop - lane, row.subarray(lane));
      lane = stop;
    }
  }
}

export function reduceGroups(memory: Memory, request: GroupRequest): GroupResults {
  const { source, lanes, reduction, groupLanes, saturates } = request;
  const adder = new Adder(source.type, saturates);
  const row = new Float64Array(lanes.lanesPerRepeat);
  const values: number[] = [];
  const extremeLanes: number[] = [];
  for (let repeat = 0; repeat < lanes.repeatCount; repeat++) {
    row.fill(reduction === 'sum' ? 0 : reduction === 'max' ? -Infinity : Infinity);
    loadRepeat(memory, request, repeat, row);
    for (let first = 0; first < row.length; first += groupLanes) {
      if (reduction === 'sum') {
        values.push(adder.tree(row, first, groupLanes));
        continue;
      }
      const group = row.subarray(first, first + groupLanes);
      const extreme = Math[reduction](...group);
      const isExtreme = (value: number, index: number): boolean =>
        (value === extreme || Number.isNaN(value)) && isActiveLane(lanes, repeat, first + index);
      values.push(extreme);
      extremeLanes.push(first + group.findIndex(isExtreme));
    }
  }
  return {
    hasOverflowed: adder.hasOverflowed,
    values,
    laneOf: (group) => extremeLanes[group],
  };
}
