/** What Fixpipe does to sums on their way out: scaling, ReLU, saturation and atomic updates. */
import { sumTypeOf, type Conversion } from '../../instructions/decode/cube';
import { HALF, type ElementType } from '../../instructions/element-types';
import type { Instruction, Operand } from '../../instructions/instruction';
import { decodeHalf, HALF_MAX } from '../../numbers/float16';
import { highWord, lowWord, type Int64 } from '../../numbers/int64';
import { forgiveRawStores } from '../copy';
import type { Core } from '../core';
import { readElement, roundingOf } from '../elements';
import { isSaturating, largestOf, saturate } from '../overflow';
import { markWritten } from '../unwritten';
import { CubeScratch, unpack } from './multiply';
import { addressIn, transfer, valuesOf, viewOf, type View } from './view';

type Stage = (value: number) => number;

/** A scale keeps 10 of a float's 23 fraction bits. */
const SCALE_MASK = 0xffffe000;
const floatBits = new DataView(new ArrayBuffer(4));
const ATOMIC_UPDATES = { add: (old: number, value: number): number => old + value, max: Math.max, min: Math.min };

function clamp(value: number, least: number, most: number): number {
  return value > most ? most : value < least ? least : value || 0;
}

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** Bits 0-31 of a packed factor are the scale, 32-35 a shift that bit 36 turns on, and 37-45 a signed offset. */
function scalerOf({ scaling, isRelu }: Conversion, factor: Int64, type: ElementType): Stage {
  const floor = isRelu ? 0 : -Infinity;
  const [low, high] = [lowWord(factor), highWord(factor)];
  const shift: Stage = (value) => clamp(Math.floor(value / 2 ** ((high & 15) + 1)), -32768, 32767);
  if (scaling === 'shift') return (value) => Math.max(shift(value), floor);
  floatBits.setUint32(0, low & SCALE_MASK);
  const scale = scaling === 'half' ? decodeHalf(low & 0xffff) : floatBits.getFloat32(0);
  const isShifted = scaling === 'packed' && (high & 16) !== 0;
  const scaled: Stage = (value) => Math.max(Math.fround(Math.fround(isShifted ? shift(value) : value) * scale), floor);
  if (type.isFloat) return (value) => saturate(scaled(value), type === HALF ? HALF_MAX : largestOf(type));
  const offset = (high << 18) >> 23;
  const least = type.format === 'u8' ? 0 : -(2 ** (type.bits - 1));
  const reach = 2 ** type.bits;
  return (value) => clamp(clamp(roundToEven(scaled(value)), -reach, reach - 1) + offset, least, least + reach - 1);
}

/** One for each column. Undefined when the sums are only rounded. */
function stagesOf(
  core: Core,
  conversion: Conversion,
  { type, columns }: View,
  factors: View | undefined,
): Stage[] | undefined {
  const { scaling, factor, isRelu } = conversion;
  if (factors) {
    const format = factors.type.format ?? 'u64';
    return Array.from({ length: columns }, (_, column) =>
      scalerOf(conversion, readElement(core.memory, addressIn(factors, 0, column), format), type),
    );
  }
  const largest = type.bits === 16 && isSaturating(core, type) ? largestOf(type) : undefined;
  if (scaling === 'none' && !isRelu && !largest) return undefined;
  const floor = isRelu ? 0 : -Infinity;
  const plain: Stage = (value) => Math.max(largest ? saturate(value, largest) : value, floor);
  return new Array<Stage>(columns).fill(scaling === 'none' ? plain : scalerOf(conversion, factor, type));
}

/** An atomic update keeps what the destination held, so bytes with no data stay so. */
export function markDestination(core: Core, { operands: [destination] }: Instruction): void {
  if (destination.access !== 'atomic') markWritten(core, destination);
  else forgiveRawStores(core, destination.address, destination.footprint?.extentBytes ?? 0);
}

/** Writes `source` to matrix number `index` of `destination`. */
export function convertInto(
  core: Core,
  destination: Operand,
  index: number,
  source: View,
  conversion: Conversion,
  factors: Operand | undefined,
): void {
  const target = viewOf(destination, index);
  const stages = stagesOf(core, conversion, target, factors && viewOf(factors, index));
  const update =
    destination.access === 'atomic' && conversion.atomic !== 'none' ? ATOMIC_UPDATES[conversion.atomic] : undefined;
  if (!stages && !update) return transfer(core, target, source);

  const scratch = core.machine.state(CubeScratch);
  const sums = unpack(core, scratch.left, source);
  const results = scratch.right.dense(sumTypeOf(target.type), source.rows, source.columns);
  if (update) transfer(core, results, target);
  const [from, to] = [valuesOf(core.memory, sums), valuesOf(core.memory, results)];
  const round = roundingOf(target.type);
  for (let row = 0; row < source.rows; row++) {
    for (let column = 0, at = row * sums.row.stride; column < source.columns; column++, at++) {
      const value = stages ? stages[column](from[at]) : from[at];
      to[at] = update ? update(to[at], round(value)) : value;
    }
  }
  transfer(core, target, results);
}
