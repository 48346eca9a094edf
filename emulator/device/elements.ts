/** Elements of any type, to and from doubles. Elements under a byte have fractional addresses. */
import type { ScalarFormat } from '../compiler/model/types';
import { BIT, type ElementType } from '../instructions/element-types';
import type { Memory } from '../machine/memory';
import {
  decodeBfloat16,
  encodeBfloat16,
  encodeHalf,
  HALF_VALUES,
  roundToBfloat16,
  roundToHalf,
} from '../numbers/float16';
import { joinWords, type Int64 } from '../numbers/int64';

export function readElement(memory: Memory, address: number, format: ScalarFormat): Int64 {
  const { view } = memory;
  switch (format) {
    case 'u8':
    case 'bool':
      return view.getUint8(address);
    case 'i32':
      return view.getInt32(address, true);
    case 'u16':
      return view.getUint16(address, true);
    case 'u32':
      return view.getUint32(address, true);
    case 'u64':
    case 'pointer':
      return joinWords(view.getUint32(address, true), view.getUint32(address + 4, true));
    case 'i64':
      return joinWords(view.getUint32(address, true), view.getInt32(address + 4, true));
    case 'i8':
      return view.getInt8(address);
    case 'i16':
      return view.getInt16(address, true);
    case 'f16':
      return HALF_VALUES[view.getUint16(address, true)];
    case 'bf16':
      return decodeBfloat16(view.getUint16(address, true));
    case 'f32':
      return view.getFloat32(address, true);
    case 'f64':
      return view.getFloat64(address, true);
  }
}

/** One element, as a double. */
export function readNumber(memory: Memory, address: number, type: ElementType): number {
  return type.format ? Number(readElement(memory, address, type.format)) : 0;
}

export type Rounding = (value: number) => number;

const keep: Rounding = (value) => value;

/** Rounds to the nearest value of a float type. Integers are left alone. */
export function roundingOf({ format }: ElementType): Rounding {
  return format === 'f16' ? roundToHalf : format === 'f32' ? Math.fround : format === 'bf16' ? roundToBfloat16 : keep;
}

export function loadLanes(
  memory: Memory,
  type: ElementType,
  address: number,
  count: number,
  lanes: Float64Array,
): void {
  if (type.format === 'f16') {
    const { u16 } = memory;
    for (let i = 0, at = address >>> 1; i < count; i++) lanes[i] = HALF_VALUES[u16[at + i]];
  } else if (type.format === 'f32') {
    const { f32 } = memory;
    for (let i = 0, at = address >>> 2; i < count; i++) lanes[i] = f32[at + i];
  } else if (type.format === 'i32') {
    const { i32 } = memory;
    for (let i = 0, at = address >>> 2; i < count; i++) lanes[i] = i32[at + i];
  } else if (type.bits < 8) {
    for (let i = 0; i < count; i++) lanes[i] = readSmall(memory, type, address + (i * type.bits) / 8);
  } else if (type.format === 'i64') {
    for (let i = 0; i < count; i++) lanes[i] = readWide(memory, address + 8 * i);
  } else for (let i = 0; i < count; i++) lanes[i] = readNumber(memory, address + (i * type.bits) / 8, type);
}

/** Floats are rounded to nearest, and integers wrap. */
export function storeLanes(
  memory: Memory,
  type: ElementType,
  address: number,
  count: number,
  lanes: Float64Array,
): void {
  const { u8, u16, i32, f32, view } = memory;
  if (type.format === 'f16') for (let i = 0, at = address >>> 1; i < count; i++) u16[at + i] = encodeHalf(lanes[i]);
  else if (type.format === 'f32') for (let i = 0, at = address >>> 2; i < count; i++) f32[at + i] = lanes[i];
  else if (type.format === 'bf16')
    for (let i = 0, at = address >>> 1; i < count; i++) u16[at + i] = encodeBfloat16(lanes[i]);
  else if (type.format === 'f64') for (let i = 0; i < count; i++) view.setFloat64(address + 8 * i, lanes[i], true);
  else if (type.bits === 32) for (let i = 0, at = address >>> 2; i < count; i++) i32[at + i] = lanes[i];
  else if (type.bits === 16) for (let i = 0, at = address >>> 1; i < count; i++) u16[at + i] = lanes[i];
  else if (type.bits === 8) for (let i = 0; i < count; i++) u8[address + i] = lanes[i];
  else if (type.bits === 64) for (let i = 0; i < count; i++) writeWide(memory, address + 8 * i, lanes[i]);
  else if (type.bits < 8)
    for (let i = 0; i < count; i++) writeSmall(memory, type, address + (i * type.bits) / 8, lanes[i]);
}

/** Sets `sizeBytes` from `address` on to copies of the `elementBytes` at `element`. */
export function fillElements(
  memory: Memory,
  address: number,
  sizeBytes: number,
  element: number,
  elementBytes: number,
): void {
  const { u8, view } = memory;
  if (elementBytes === 2 && address % 2 === 0) {
    memory.u16.fill(view.getUint16(element, true), address / 2, (address + sizeBytes) / 2);
  } else if (elementBytes === 4 && address % 4 === 0) {
    memory.i32.fill(view.getInt32(element, true), address / 4, (address + sizeBytes) / 4);
  } else for (let i = 0; i < sizeBytes; i++) u8[address + i] = u8[element + (i % elementBytes)];
}

function readSmall({ u8 }: Memory, type: ElementType, address: number): number {
  const bits = u8[Math.floor(address)] >> ((address % 1) * 8);
  return type === BIT ? bits & 1 : (bits << 28) >> 28;
}

function writeSmall({ u8 }: Memory, type: ElementType, address: number, value: number): void {
  const shift = (address % 1) * 8;
  const mask = ((1 << type.bits) - 1) << shift;
  const at = Math.floor(address);
  u8[at] = (u8[at] & ~mask) | ((value << shift) & mask);
}

/** Beyond 2^53 one sticky bit stands for the low ones, so that rounding to a float later is still exact. */
function readWide({ view }: Memory, address: number): number {
  const high = view.getInt32(address + 4, true);
  const low = view.getUint32(address, true);
  const isExact = Math.abs(high) < 2 ** 21 || (low & 0x7ff) === 0;
  return high * 2 ** 32 + (isExact ? low : ((low & ~0x7ff) | 0x800) >>> 0);
}

function writeWide({ view }: Memory, address: number, value: number): void {
  // The largest int64_t is no double.
  const isLargest = value >= 2 ** 63;
  view.setInt32(address, isLargest ? -1 : value, true);
  view.setInt32(address + 4, isLargest ? 0x7fffffff : Math.floor(value / 2 ** 32), true);
}
