/** The instructions of basic/reduce.h. */
import { BARE_DECODERS } from '../instructions/decode/bare';
import {
  fillsEmptyGroups,
  lanesPerGroup,
  REDUCE_DECODERS,
  REDUCE_ORDERS,
  type ReduceGroup,
} from '../instructions/decode/reduce';
import { HALF, type ElementType } from '../instructions/element-types';
import { laneBytes } from '../instructions/footprint';
import type { Instruction, Operand } from '../instructions/instruction';
import { runsOfRepeat, type ActiveLanes } from '../instructions/mask';
import type { Machine } from '../machine/machine';
import type { Memory, Unwritten } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import { encodeHalf, HALF_MAX } from '../numbers/float16';
import { joinWords, type Int64 } from '../numbers/int64';
import { reportHalfOverflow } from '../rules/half-overflow';
import { coreOf, type Core } from './core';
import { storeLanes } from './elements';
import { reduceGroupsFast } from './fast/reduce';
import { Adder, isActiveLane, reduceGroups, type GroupRequest, type GroupResults, type Reduction } from './groups';
import { instruction, issue, type Execute } from './issue';
import { isSaturating, saturate } from './overflow';
import { laneAddress } from './spans';
import { deriving, findUnwritten, markOperand, markWritten, mayHoldUnwritten } from './unwritten';

const oneLane = new Float64Array(1);
let sums = new Float64Array(0);

export class ReductionRegisters {
  accumulator = 0;
  accumulatorType: ElementType = HALF;
  extreme = 0;
  extremeType: ElementType = HALF;
  extremeIndex = 0;
}

/** The first of equal values wins, and NaN wins over everything. */
function beats(reduction: Reduction, value: number, best: number): boolean {
  return best === best && (reduction === 'max' ? !(value <= best) : !(value >= best));
}

function reduce({ machine, memory }: Core, request: GroupRequest): GroupResults {
  return reduceGroupsFast(machine, request) ?? reduceGroups(memory, request);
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

function sumRepeats(core: Core, source: Operand, lanes: ActiveLanes, adder: Adder): Float64Array {
  const { repeatCount, lanesPerRepeat } = lanes;
  const results = reduce(core, {
    source,
    lanes,
    reduction: 'sum',
    groupLanes: lanesPerRepeat,
    saturates: adder.saturates,
  });
  adder.hasOverflowed = results.hasOverflowed;
  if (sums.length < repeatCount) sums = new Float64Array(repeatCount);
  sums.set(results.values);
  return sums.subarray(0, repeatCount);
}

function accumulate(core: Core, type: ElementType, parts: Float64Array, adder: Adder): number {
  const registers = core.state(ReductionRegisters);
  registers.accumulatorType = type;
  return (registers.accumulator = adder.chain(parts));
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
  const parts = sumRepeats(core, source, lanes, adder);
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
    const results = reduce(core, { source, lanes, reduction, groupLanes: lanes.lanesPerRepeat, saturates: false });
    const registers = noteExtreme(core, reduction, source.type, lanes, results);
    markTotal(core, operands);
    storeValue(memory, source.type, destination.address, registers.extreme);
    if (!findsIndex) return;
    // The library works the index out on the scalar unit.
    storeIndex(memory, source.type, destination.address + source.type.bits / 8, registers.extremeIndex);
    core.order('V', 'S');
  };
}

/** `results` has one group for each repeat. */
function noteExtreme(
  core: Core,
  reduction: Reduction,
  type: ElementType,
  lanes: ActiveLanes,
  results: GroupResults,
): ReductionRegisters {
  let best = 0;
  for (let repeat = 1; repeat < lanes.repeatCount; repeat++) {
    if (beats(reduction, results.values[repeat], results.values[best])) best = repeat;
  }
  const registers = core.state(ReductionRegisters);
  registers.extreme = results.values[best];
  registers.extremeType = type;
  registers.extremeIndex = best * lanes.lanesPerRepeat + results.laneOf(best);
  return registers;
}

function reduceEach(reduction: Reduction, group: ReduceGroup): Execute {
  const hasIndex = reduction !== 'sum' && group === 'repeat';
  return (core, decoded) => {
    const { memory } = core;
    const { operands, walk, mode = 0 } = decoded;
    const [destination, source] = operands;
    const lanes = walk?.lanes;
    if (!lanes?.repeatCount) return;
    const { type } = source;
    const elementBytes = type.bits / 8;
    const groupLanes = lanesPerGroup(group, lanes.lanesPerRepeat);
    const parts = hasIndex ? (REDUCE_ORDERS[mode] ?? REDUCE_ORDERS[0]) : REDUCE_ORDERS[2];
    const saturates = isSaturating(core, type);
    const results = reduce(core, { source, lanes, reduction, groupLanes, saturates });
    const derive = mayHoldUnwritten(core, source) ? reducedBy(core) : undefined;
    if (!derive) markWritten(core, destination);
    for (let repeat = 0, index = 0; repeat < lanes.repeatCount; repeat++) {
      for (let first = 0; first < lanes.lanesPerRepeat; first += groupLanes, index++) {
        const isEmpty = !isActiveLane(lanes, repeat, first, groupLanes);
        if (isEmpty && !fillsEmptyGroups(core.chip)) continue;
        const value = isEmpty && type === HALF ? saturate(results.values[index], HALF_MAX) : results.values[index];
        const address = laneAddress(destination, repeat, first / groupLanes);
        if (derive) {
          const gap = findGapInGroup(memory, source, lanes, repeat, first, groupLanes);
          memory.unwritten.set(address, address + parts.length * elementBytes, gap && derive(gap));
        }
        for (let part = 0; part < parts.length; part++) {
          if (parts[part] === 'value') storeValue(memory, type, address + part * elementBytes, value);
          else storeIndex(memory, type, address + part * elementBytes, results.laneOf(index));
        }
      }
    }
    if (hasIndex) noteExtreme(core, reduction, type, lanes, results);
    if (results.hasOverflowed) reportHalfOverflow(decoded, saturates, core);
  };
}

function findGapInGroup(
  memory: Memory,
  source: Operand,
  lanes: ActiveLanes,
  repeat: number,
  first: number,
  count: number,
): Unwritten | undefined {
  const runs = runsOfRepeat(lanes, repeat);
  for (let i = 0; i < runs.length && source.layout; i += 2) {
    const start = Math.max(first, runs[i]);
    const length = Math.min(first + count, runs[i] + runs[i + 1]) - start;
    const bytes = length > 0 ? laneBytes(source.layout, [start, length]) : [];
    for (let j = 0; j < bytes.length; j += 2) {
      const address = laneAddress(source, repeat, 0) + bytes[j];
      const gap = memory.unwritten.find(address, address + bytes[j + 1]);
      if (gap) return gap.value;
    }
  }
  return undefined;
}

export const reduceNatives: NativeTable = {
  __belay_ReduceSum: instruction(REDUCE_DECODERS.__belay_ReduceSum, sumAll),
  __belay_ReduceMax: instruction(REDUCE_DECODERS.__belay_ReduceMax, extremeOfAll('max')),
  __belay_ReduceMin: instruction(REDUCE_DECODERS.__belay_ReduceMin, extremeOfAll('min')),
  __belay_WholeReduceSum: instruction(REDUCE_DECODERS.__belay_WholeReduceSum, reduceEach('sum', 'repeat')),
  __belay_RepeatReduceSum: instruction(REDUCE_DECODERS.__belay_RepeatReduceSum, reduceEach('sum', 'repeat')),
  __belay_WholeReduceMax: instruction(REDUCE_DECODERS.__belay_WholeReduceMax, reduceEach('max', 'repeat')),
  __belay_WholeReduceMin: instruction(REDUCE_DECODERS.__belay_WholeReduceMin, reduceEach('min', 'repeat')),
  __belay_BlockReduceSum: instruction(REDUCE_DECODERS.__belay_BlockReduceSum, reduceEach('sum', 'block')),
  __belay_BlockReduceMax: instruction(REDUCE_DECODERS.__belay_BlockReduceMax, reduceEach('max', 'block')),
  __belay_BlockReduceMin: instruction(REDUCE_DECODERS.__belay_BlockReduceMin, reduceEach('min', 'block')),
  __belay_PairReduceSum: instruction(REDUCE_DECODERS.__belay_PairReduceSum, reduceEach('sum', 'pair')),

  __belay_accumulate: instruction(REDUCE_DECODERS.__belay_accumulate, (core, { operands: [source], walk }) => {
    if (!walk?.lanes?.repeatCount) return;
    const adder = new Adder(source.type, isSaturating(core, source.type));
    accumulate(core, source.type, sumRepeats(core, source, walk.lanes, adder), adder);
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
