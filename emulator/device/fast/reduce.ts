/** Reductions in SIMD: the lanes are spread out as floats, and then halved level by level. */
import { FLOAT, HALF, type ElementType } from '../../instructions/element-types';
import { isPacked } from '../../instructions/footprint';
import { BLOCK_BYTES } from '../../instructions/hardware';
import type { Operand } from '../../instructions/instruction';
import type { ActiveLanes } from '../../instructions/mask';
import type { Machine } from '../../machine/machine';
import { halfOverflows } from '../../simd/halves';
import { roundVector, saturateVector, STEP_LANES, VECTOR_LANES } from '../../simd/lanes';
import { f32x4, FunctionBuilder, i32, v128, type Exported } from '../../simd/wasm';
import { readNumber } from '../elements';
import type { GroupRequest, GroupResults, Reduction } from '../groups';
import { largestOf } from '../overflow';
import { laneAddress } from '../spans';
import { Kernels } from './kernels';
import { keepVector } from './operations';

const MAX_LANES = 1 << 17;
const FLOAT_BYTES = 4;
const IDENTITIES: Readonly<Record<Reduction, number>> = { sum: 0, max: -Infinity, min: Infinity };

/** Takes a target, a source and the number of results. Returns 1 if a half overflowed. */
function assembleHalving(reduction: Reduction, type: ElementType, saturates: boolean): WebAssembly.Module {
  const f = new FunctionBuilder();
  const [target, source, count] = [f.parameter('i32'), f.parameter('i32'), f.parameter('i32')];
  const overflows = f.variable('v128');
  f.count(count, VECTOR_LANES, (index) => {
    const address = f.keep(i32.add(source, i32.mul(index, i32.const(2 * FLOAT_BYTES))), 'i32');
    const [low, high] = [f.keep(v128.load(address)), f.keep(v128.load(i32.add(address, i32.const(16))))];
    const [evens, odds] = [0, 4].map((first) =>
      v128.shuffle(
        low,
        high,
        Array.from({ length: 16 }, (_, byte) => first + 2 * byte - (byte % 4)),
      ),
    );
    let value = f.keep((reduction === 'sum' ? f32x4.add : f32x4[reduction])(evens, odds));
    if (reduction === 'sum') {
      if (type === HALF) f.set(overflows, v128.or(overflows, halfOverflows(f, value)));
      value = roundVector(f, type, saturates ? saturateVector(f, value, largestOf(type)) : value);
    }
    f.run(v128.store(i32.add(target, i32.mul(index, i32.const(FLOAT_BYTES))), value));
  });
  return f.finish(v128.anyTrue(overflows));
}

class Workbench {
  /** All lanes, and then the levels. */
  readonly lanes: number;
  readonly levels: number;
  private readonly halvings = new Map<number, Exported | undefined>();

  constructor(private readonly machine: Machine) {
    this.lanes = machine.memory.allocate(2 * MAX_LANES * FLOAT_BYTES, 'static').address;
    this.levels = this.lanes + MAX_LANES * FLOAT_BYTES;
  }

  halving(reduction: Reduction, type: ElementType, saturates: boolean): Exported | undefined {
    const key = (reduction === 'sum' ? 0 : reduction === 'max' ? 128 : 256) + type.bits + Number(saturates);
    if (!this.halvings.has(key)) {
      this.halvings.set(
        key,
        this.machine
          .state(Kernels)
          .load(assembleHalving, String(key), () => assembleHalving(reduction, type, saturates)),
      );
    }
    return this.halvings.get(key);
  }
}

/** Returns false for a mask with holes. */
function spreadLanes(machine: Machine, source: Operand, lanes: ActiveLanes, target: number, identity: number): boolean {
  const { memory } = machine;
  const { layout, type } = source;
  const { runs, lastRuns, repeatCount, lanesPerRepeat } = lanes;
  const spread = machine
    .state(Kernels)
    .find({ operation: keepVector, types: [FLOAT, type], readsDestination: false, mode: 0, saturates: false });
  if (!spread || !layout || runs.length !== 2 || runs[0] !== 0) return false;
  const spreadRepeats = (first: number, count: number, laneCount: number): void => {
    const whole = laneCount - (laneCount % STEP_LANES);
    const rowBytes = lanesPerRepeat * FLOAT_BYTES;
    const from = laneAddress(source, first, 0);
    spread(
      whole,
      count,
      0,
      0,
      target + first * rowBytes,
      BLOCK_BYTES,
      rowBytes,
      from,
      layout.blockStrideBlocks * BLOCK_BYTES,
      layout.repeatStrideBytes,
    );
    for (let repeat = first; repeat < first + count && whole < lanesPerRepeat; repeat++) {
      const row = target / FLOAT_BYTES + repeat * lanesPerRepeat;
      for (let lane = whole; lane < laneCount; lane++)
        memory.f32[row + lane] = readNumber(memory, laneAddress(source, repeat, lane), type);
      for (let lane = laneCount; lane < lanesPerRepeat; lane++) memory.f32[row + lane] = identity;
    }
  };
  spreadRepeats(0, repeatCount - 1, runs[1]);
  spreadRepeats(repeatCount - 1, 1, lastRuns[1]);
  return true;
}

/** Undefined when the work is left to the reference. The results last until the next call. */
export function reduceGroupsFast(machine: Machine, request: GroupRequest): GroupResults | undefined {
  const { source, lanes, reduction, groupLanes, saturates } = request;
  const laneCount = lanes.repeatCount * lanes.lanesPerRepeat;
  if ((source.type !== HALF && source.type !== FLOAT) || laneCount > MAX_LANES) return undefined;
  const bench = machine.state(Workbench);
  const halve = bench.halving(reduction, source.type, saturates);
  const isSpread =
    source.type === FLOAT && lanes.unbrokenCount === laneCount && !!source.layout && isPacked(source.layout, lanes);
  // The lane of an extreme is looked for later, when the source may have been overwritten.
  const spread = isSpread && reduction === 'sum' ? source.address : bench.lanes;
  if (!halve || (spread === bench.lanes && !spreadLanes(machine, source, lanes, spread, IDENTITIES[reduction])))
    return undefined;
  const { f32 } = machine.memory;
  const firstLevel = bench.levels / FLOAT_BYTES;
  const groupCount = laneCount / groupLanes;
  let hasOverflowed = false;
  for (let count = laneCount / 2, from = spread; count >= groupCount; count /= 2, from = bench.levels) {
    // What lies beyond the level in the last vector must not overflow.
    if (from === bench.levels) for (let i = 2 * count; i % (2 * VECTOR_LANES) !== 0; i++) f32[firstLevel + i] = 0;
    if (halve(bench.levels, from, count) !== 0) hasOverflowed = true;
  }
  return {
    hasOverflowed,
    values: f32.subarray(firstLevel, firstLevel + groupCount),
    laneOf(group) {
      const value = f32[firstLevel + group];
      const first = bench.lanes / FLOAT_BYTES + group * groupLanes;
      let at = first;
      if (value === value) while (f32[at] !== value) at++;
      else while (f32[at] === f32[at]) at++;
      return ((group * groupLanes) % lanes.lanesPerRepeat) + at - first;
    },
  };
}
