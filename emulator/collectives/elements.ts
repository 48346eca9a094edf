import type { ScalarFormat } from '../compiler/model/types';
import { readElement as readScalar } from '../device/elements';
import type { Memory } from '../machine/memory';
import { encodeBfloat16, encodeHalf } from '../numbers/float16';
import { reduceVectors } from './reduce-vectors';

export interface ElementType {
  /** As hccl_test spells it. */
  readonly name: string;
  readonly sizeBytes: number;
  readonly format: Exclude<ScalarFormat, 'pointer'>;
}

export const ELEMENT_TYPES = {
  int8: { name: 'int8', sizeBytes: 1, format: 'i8' },
  int16: { name: 'int16', sizeBytes: 2, format: 'i16' },
  int32: { name: 'int32', sizeBytes: 4, format: 'i32' },
  int64: { name: 'int64', sizeBytes: 8, format: 'i64' },
  uint8: { name: 'uint8', sizeBytes: 1, format: 'u8' },
  uint16: { name: 'uint16', sizeBytes: 2, format: 'u16' },
  uint32: { name: 'uint32', sizeBytes: 4, format: 'u32' },
  uint64: { name: 'uint64', sizeBytes: 8, format: 'u64' },
  fp16: { name: 'fp16', sizeBytes: 2, format: 'f16' },
  bfp16: { name: 'bfp16', sizeBytes: 2, format: 'bf16' },
  fp32: { name: 'fp32', sizeBytes: 4, format: 'f32' },
  fp64: { name: 'fp64', sizeBytes: 8, format: 'f64' },
  bool: { name: 'bool', sizeBytes: 1, format: 'bool' },
} as const satisfies Record<string, ElementType>;

/** HCCL has the first four. The logical ones give 0 or 1. */
export const REDUCTIONS = ['sum', 'prod', 'max', 'min', 'and', 'or', 'xor'] as const;
export type Reduction = (typeof REDUCTIONS)[number];

/** The address need not be aligned. 64-bit integers are bigints. */
export function readElement(memory: Memory, { format }: ElementType, address: number): number | bigint {
  const value = readScalar(memory, address, format);
  if (format === 'bool') return value === 0 ? 0 : 1;
  return format === 'i64' || format === 'u64' ? BigInt(value) : value;
}

/** Converts as C++ does: floats round to nearest, and integers truncate and wrap. */
export function writeElement(
  { view }: Pick<Memory, 'view'>,
  type: ElementType,
  address: number,
  value: number | bigint,
): void {
  switch (type.format) {
    case 'bool':
      return view.setUint8(address, Number(value) === 0 ? 0 : 1);
    case 'i8':
    case 'u8':
      return view.setUint8(address, lowBits(value));
    case 'i16':
    case 'u16':
      return view.setUint16(address, lowBits(value), true);
    case 'i32':
    case 'u32':
      return view.setUint32(address, lowBits(value), true);
    case 'i64':
    case 'u64':
      return view.setBigUint64(address, toBigInt(value), true);
    case 'f16':
      return view.setUint16(address, encodeHalf(Number(value)), true);
    case 'bf16':
      return view.setUint16(address, encodeBfloat16(Number(value)), true);
    case 'f32':
      return view.setFloat32(address, Number(value), true);
    case 'f64':
      return view.setFloat64(address, Number(value), true);
  }
}

export function isFloat(type: ElementType): boolean {
  return type.format.includes('f');
}

export function toBigInt(value: number | bigint): bigint {
  if (typeof value === 'bigint') return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}

/** `target[i] = reduction(target[i], source[i])`, rounded or wrapped to the type. Both are aligned to it. */
export function reduceElements(
  memory: Memory,
  type: ElementType,
  reduction: Reduction,
  target: number,
  source: number,
  count: number,
): void {
  const doneBytes = reduceVectors(memory, type, reduction, target, source, count) * type.sizeBytes;
  for (let offset = doneBytes; offset < count * type.sizeBytes; offset += type.sizeBytes) {
    const [left, right] = [readElement(memory, type, target + offset), readElement(memory, type, source + offset)];
    writeElement(memory, type, target + offset, combine(type, reduction, left, right));
  }
}

export function combine(
  type: ElementType,
  reduction: Reduction,
  left: number | bigint,
  right: number | bigint,
): number | bigint {
  switch (reduction) {
    case 'sum':
      return typeof left === 'bigint' ? left + toBigInt(right) : left + Number(right);
    case 'prod':
      if (typeof left === 'bigint') return left * toBigInt(right);
      return isFloat(type) ? left * Number(right) : Math.imul(left, Number(right));
    case 'max':
      return left > right || Number.isNaN(left) ? left : right;
    case 'min':
      return left < right || Number.isNaN(left) ? left : right;
    case 'and':
      return Number(Boolean(left) && Boolean(right));
    case 'or':
      return Number(Boolean(left) || Boolean(right));
    case 'xor':
      return Number(Boolean(left) !== Boolean(right));
  }
}

function lowBits(value: number | bigint): number {
  return typeof value === 'bigint' ? Number(BigInt.asUintN(32, value)) : value;
}
