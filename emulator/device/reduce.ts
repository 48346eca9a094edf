/** The instructions of basic/reduce.h. Sums add neighbours level by level, and round after every addition. */
import { BARE_DECODERS } from '../instructions/decode/bare';
import { lanesPerGroup, REDUCE_DECODERS, REDUCE_ORDERS, type ReduceGroup } from '../instructions/decode/reduce';
import { HALF, type ElementType } from '../instructions/element-types';
import type { Instruction, Operand } from '../instructions/instruction';
import { runsOfRepeat, type ActiveLanes } from '../instructions/mask';
import type { Machine } from '../machine/machine';
import type { Memory, Unwritten } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import { encodeHalf } from '../numbers/float16';
import { joinWords, type Int64 } from '../numbers/int64';
import { reportHalfOverflow } from '../rules/half-overflow';
import { coreOf, type Core } from './core';
import { loadLanes, roundingOf, storeLanes, type Rounding } from './elements';
import { instruction, issue, type Execute } from './issue';
import { isHalfOverflow, isSaturating, largestOf, saturate } from './overflow';
import { laneAddress } from './spans';
import { deriving, findUnwritten, markOperand, markWritten, mayHoldUnwritten } from './unwritten';

type Reduction = 'sum' | 'max' | 'min';

const MAX_LANES = 256;
const lanesOfRepeat = new Float64Array(MAX_LANES);
const isActive = new Uint8Array(MAX_LANES);
const oneLane = new Float64Array(1);

export class ReductionRegisters {
  accumulator = 0;
  accumulatorType: ElementType = HALF;
  extreme = 0;
  extremeType: ElementType = HALF;
  extremeIndex = 0;
}

class Adder {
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

/** Fills `lanesOfRepeat` and `isActive`. Lanes that are masked off count as 0. */
function loadRepeat(memory: Memory, source: Operand, lanes: ActiveLanes, repeat: number): void {
  const runs = runsOfRepeat(lanes, repeat);
  const stepLanes =
    source.layout?.blockStrideBlocks === 1 ? lanes.lanesPerRepeat : lanesPerGroup('block', lanes.lanesPerRepeat);
  lanesOfRepeat.fill(0, 0, lanes.lanesPerRepeat);
  isActive.fill(0, 0, lanes.lanesPerRepeat);
  for (let run = 0; run < runs.length; run += 2) {
    const end = runs[run] + runs[run + 1];
    isActive.fill(1, runs[run], end);
    for (let lane = runs[run]; lane < end;) {
      const stop = Math.min(end, lane - (lane % stepLanes) + stepLanes);
      const into = lane === 0 ? lanesOfRepeat : lanesOfRepeat.subarray(lane);
      loadLanes(memory, source.type, laneAddress(source, repeat, lane), stop - lane, into);
      lane = stop;
    }
  }
}

/** The first of equal lanes wins, and NaN wins over everything. */
function beats(reduction: Reduction, value: number, best: number): boolean {
  return best === best && (reduction === 'max' ? !(value <= best) : !(value >= best));
}

/** -1 when no lane is active. */
function findExtreme(reduction: Reduction, first: number, count: number): number {
  let best = -1;
  for (let lane = first; lane < first + count; lane++) {
    if (isActive[lane] && (best < 0 || beats(reduction, lanesOfRepeat[lane], lanesOfRepeat[best]))) best = lane;
  }
  return best;
}

function storeValue(memory: Memory, type: ElementType, address: number, value: number): void {
  oneLane[0] = value;
  storeLanes(memory, type, address, 1, oneLane);
}

/** An index is an integer in the bits of an element. */
function storeIndex({ view }: Memory, { bits }: ElementType, address: number, index: number): void {
  if (bits === 16) view.setUint16(address, index, true);
  else if (bits === 32) view.setUint32(address, index, true);
}

function reducedBy({ site }: Core): (origin: Unwritten) => Unwritten {
  return deriving((origin) =>
    origin.reducedAt ? origin : { ...origin, readAt: origin.readAt ?? site, reducedAt: site },
  );
}

function markTotal(core: Core, [destination, source, work]: readonly (Operand | undefined)[]): void {
  const gap = source && findUnwritten(core, source);
  if (work) markWritten(core, work);
  if (destination) markOperand(core, destination, gap && reducedBy(core)(gap));
}

function sumRepeats(memory: Memory, source: Operand, lanes: ActiveLanes, adder: Adder): Float64Array {
  const parts = new Float64Array(lanes.repeatCount);
  for (let repeat = 0; repeat < parts.length; repeat++) {
    loadRepeat(memory, source, lanes, repeat);
    parts[repeat] = adder.tree(lanesOfRepeat, 0, lanes.lanesPerRepeat);
  }
  return parts;
}

function accumulate(core: Core, type: ElementType, parts: Float64Array, adder: Adder): number {
  const registers = core.state(ReductionRegisters);
  registers.accumulatorType = type;
  return (registers.accumulator = parts.reduce((sum, part) => adder.add(sum, part)));
}

function bitsOf(value: number, type: ElementType): number {
  return type === HALF ? encodeHalf(value) : new Uint32Array(Float32Array.of(value).buffer)[0];
}

function sumAll(core: Core, decoded: Instruction): void {
  const { memory } = core;
  const { operands, walk } = decoded;
  const [destination, source] = operands;
  const work = operands.at(2);
  const lanes = walk?.lanes;
  if (!lanes?.repeatCount) return;
  const { type } = source;
  // Its page has ReduceSum clamp halves on every chip.
  const adder = new Adder(type, type === HALF ? core.saturates !== false : isSaturating(core, type));
  const parts = sumRepeats(memory, source, lanes, adder);
  markTotal(core, operands);
  let total: number;
  if (work) {
    const treeCount = ((work.footprint?.extentBytes ?? 0) * 8) / type.bits;
    storeLanes(memory, type, work.address, treeCount, parts);
    total = adder.tree(parts, 0, Math.min(treeCount, lanes.lanesPerRepeat ** 2));
    if (treeCount < parts.length) total = adder.add(total, parts[treeCount]);
  } else {
    total = accumulate(core, type, parts, adder);
    core.order('V', 'S');
  }
  storeValue(memory, type, destination.address, total);
  if (adder.hasOverflowed) reportHalfOverflow(decoded, adder.saturates, core);
}

function extremeOfAll(reduction: Reduction): Execute {
  return (core, { operands, walk, mode: findsIndex }) => {
    const { memory } = core;
    const [destination, source] = operands;
    const lanes = walk?.lanes;
    if (!lanes?.repeatCount) return;
    const registers = core.state(ReductionRegisters);
    for (let repeat = 0; repeat < lanes.repeatCount; repeat++) {
      loadRepeat(memory, source, lanes, repeat);
      noteExtreme(registers, reduction, source.type, lanes, repeat, findExtreme(reduction, 0, lanes.lanesPerRepeat));
    }
    markTotal(core, operands);
    storeValue(memory, source.type, destination.address, registers.extreme);
    if (!findsIndex) return;
    // The library works the index out on the scalar unit.
    storeIndex(memory, source.type, destination.address + source.type.bits / 8, registers.extremeIndex);
    core.order('V', 'S');
  };
}

function noteExtreme(
  registers: ReductionRegisters,
  reduction: Reduction,
  type: ElementType,
  lanes: ActiveLanes,
  repeat: number,
  lane: number,
): void {
  if (repeat > 0 && !beats(reduction, lanesOfRepeat[lane], registers.extreme)) return;
  registers.extreme = lanesOfRepeat[lane];
  registers.extremeType = type;
  registers.extremeIndex = repeat * lanes.lanesPerRepeat + lane;
}

function reduceGroups(reduction: Reduction, group: ReduceGroup): Execute {
  const hasIndex = reduction !== 'sum' && group === 'repeat';
  return (core, decoded) => {
    const { memory } = core;
    const { operands, walk, mode = 0 } = decoded;
    const [destination, source] = operands;
    const lanes = walk?.lanes;
    if (!lanes || !destination.layout) return;
    const { type } = source;
    const elementBytes = type.bits / 8;
    const groupLanes = lanesPerGroup(group, lanes.lanesPerRepeat);
    const parts = hasIndex ? (REDUCE_ORDERS[mode] ?? REDUCE_ORDERS[0]) : REDUCE_ORDERS[2];
    const adder = new Adder(type, isSaturating(core, type));
    const derive = mayHoldUnwritten(core, source) ? reducedBy(core) : undefined;
    if (!derive) markWritten(core, destination);
    for (let repeat = 0; repeat < lanes.repeatCount; repeat++) {
      loadRepeat(memory, source, lanes, repeat);
      for (let first = 0; first < lanes.lanesPerRepeat; first += groupLanes) {
        const active = isActive.indexOf(1, first);
        if (active < 0 || active >= first + groupLanes) continue;
        const address = laneAddress(destination, repeat, first / groupLanes);
        if (derive) {
          const gap = findGapInGroup(memory, source, repeat, first, groupLanes);
          memory.unwritten.set(address, address + parts.length * elementBytes, gap && derive(gap));
        }
        const best = reduction === 'sum' ? first : findExtreme(reduction, first, groupLanes);
        const value = reduction === 'sum' ? adder.tree(lanesOfRepeat, first, groupLanes) : lanesOfRepeat[best];
        for (let part = 0; part < parts.length; part++) {
          if (parts[part] === 'value') storeValue(memory, type, address + part * elementBytes, value);
          else storeIndex(memory, type, address + part * elementBytes, best);
        }
        if (hasIndex) noteExtreme(core.state(ReductionRegisters), reduction, type, lanes, repeat, best);
      }
    }
    if (adder.hasOverflowed) reportHalfOverflow(decoded, adder.saturates, core);
  };
}

function findGapInGroup(
  memory: Memory,
  source: Operand,
  repeat: number,
  first: number,
  count: number,
): Unwritten | undefined {
  for (let lane = first; lane < first + count; lane++) {
    const address = laneAddress(source, repeat, lane);
    const gap = isActive[lane] ? memory.unwritten.find(address, address + source.type.bits / 8) : undefined;
    if (gap) return gap.value;
  }
  return undefined;
}

export const reduceNatives: NativeTable = {
  __belay_ReduceSum: instruction(REDUCE_DECODERS.__belay_ReduceSum, sumAll),
  __belay_ReduceMax: instruction(REDUCE_DECODERS.__belay_ReduceMax, extremeOfAll('max')),
  __belay_ReduceMin: instruction(REDUCE_DECODERS.__belay_ReduceMin, extremeOfAll('min')),
  __belay_WholeReduceSum: instruction(REDUCE_DECODERS.__belay_WholeReduceSum, reduceGroups('sum', 'repeat')),
  __belay_RepeatReduceSum: instruction(REDUCE_DECODERS.__belay_RepeatReduceSum, reduceGroups('sum', 'repeat')),
  __belay_WholeReduceMax: instruction(REDUCE_DECODERS.__belay_WholeReduceMax, reduceGroups('max', 'repeat')),
  __belay_WholeReduceMin: instruction(REDUCE_DECODERS.__belay_WholeReduceMin, reduceGroups('min', 'repeat')),
  __belay_BlockReduceSum: instruction(REDUCE_DECODERS.__belay_BlockReduceSum, reduceGroups('sum', 'block')),
  __belay_BlockReduceMax: instruction(REDUCE_DECODERS.__belay_BlockReduceMax, reduceGroups('max', 'block')),
  __belay_BlockReduceMin: instruction(REDUCE_DECODERS.__belay_BlockReduceMin, reduceGroups('min', 'block')),
  __belay_PairReduceSum: instruction(REDUCE_DECODERS.__belay_PairReduceSum, reduceGroups('sum', 'pair')),

  __belay_accumulate: instruction(REDUCE_DECODERS.__belay_accumulate, (core, { operands: [source], walk }) => {
    if (!walk?.lanes?.repeatCount) return;
    const adder = new Adder(source.type, isSaturating(core, source.type));
    accumulate(core, source.type, sumRepeats(core.memory, source, walk.lanes, adder), adder);
  }),

  __belay_accumulator_bits(machine: Machine): number {
    const { accumulator, accumulatorType } = coreOf(machine).state(ReductionRegisters);
    return bitsOf(accumulator, accumulatorType);
  },

  __belay_GetAccVal(machine: Machine): number {
    const core = coreOf(machine);
    issue(core, BARE_DECODERS.__belay_GetAccVal());
    return core.state(ReductionRegisters).accumulator;
  },

  __belay_GetReduceMaxMinCount(machine: Machine): Int64 {
    const core = coreOf(machine);
    issue(core, BARE_DECODERS.__belay_GetReduceMaxMinCount());
    const { extreme, extremeType, extremeIndex } = core.state(ReductionRegisters);
    return joinWords(bitsOf(extreme, extremeType), extremeIndex);
  },
};
