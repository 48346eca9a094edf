import type { CellMark, ElementFormat, TensorRange } from '../../../../server/dap/view-protocol';
import { translated } from '../common/translate';

export const DATABLOCK_BYTES = 32;
export const REPEAT_BYTES = 256;

/** `characters` is the width of a cell that shows most values in full. */
export const FORMATS: Record<ElementFormat, { name: string; sizeBytes: number; characters: number }> = {
  f16: { name: 'half', sizeBytes: 2, characters: 7 },
  bf16: { name: 'bfloat16', sizeBytes: 2, characters: 7 },
  f32: { name: 'float', sizeBytes: 4, characters: 9 },
  f64: { name: 'double', sizeBytes: 8, characters: 12 },
  i8: { name: 'int8', sizeBytes: 1, characters: 4 },
  u8: { name: 'uint8', sizeBytes: 1, characters: 4 },
  i16: { name: 'int16', sizeBytes: 2, characters: 6 },
  u16: { name: 'uint16', sizeBytes: 2, characters: 6 },
  i32: { name: 'int32', sizeBytes: 4, characters: 9 },
  u32: { name: 'uint32', sizeBytes: 4, characters: 9 },
  i64: { name: 'int64', sizeBytes: 8, characters: 12 },
  u64: { name: 'uint64', sizeBytes: 8, characters: 12 },
  bool: { name: 'bool', sizeBytes: 1, characters: 5 },
};

export const MARK_NAMES: Record<CellMark, string> = {
  differs: translated`differ from golden`,
  changed: translated`changed`,
  nonFinite: translated`NaN or Inf`,
  unwritten: translated`unwritten`,
  willWrite: translated`to be written`,
  willRead: translated`to be read`,
  masked: translated`masked off`,
};

export function countOf(tensor: TensorRange): number {
  return Math.floor(tensor.sizeBytes / FORMATS[tensor.format].sizeBytes);
}

/** Where a value lies between the least and the greatest, from 0 to 1. */
export function level(value: number, range: { minimum: number; maximum: number }): number {
  return range.maximum > range.minimum ? (value - range.minimum) / (range.maximum - range.minimum) : 0.5;
}
