/** Where the lanes of each operand lie, from the stride classes of basic/mask.h. */
import type { ScalarFormat } from '../../compiler/model/types';
import { laneFootprint } from '../footprint';
import { BLOCK_BYTES } from '../hardware';
import type { CutField, Known, Operand, Walk } from '../instruction';
import { readField, type DecodeContext } from './context';

/** A member of a parameter class, and where its constructor keeps the argument whole. */
export interface Field {
  readonly name: string;
  readonly offsetBytes: number;
  readonly format: ScalarFormat;
  readonly max: number;
  readonly writtenOffsetBytes: number | undefined;
}

export type StrideFields = readonly [block: Field, repeat: Field];

export function field(name: string, offsetBytes: number, bits: 8 | 16 | 32, writtenOffsetBytes?: number): Field {
  return { name, offsetBytes, format: `u${bits}`, max: 2 ** bits - 1, writtenOffsetBytes };
}

export const BINARY_STRIDES: readonly StrideFields[] = ['dst', 'src0', 'src1'].map((role, index) => [
  field(`${role}BlkStride`, 4 + index, 8, 12 + 4 * index),
  field(`${role}RepStride`, 7 + index, 8, 24 + 4 * index),
]);

export const UNARY_STRIDES: readonly StrideFields[] = ['dst', 'src'].map((role, index) => [
  field(`${role}BlkStride`, 4 + 2 * index, 16, 16 + 4 * index),
  field(`${role}RepStride`, 8 + index, 8, 24 + 4 * index),
]);

export const COPY_STRIDES: readonly StrideFields[] = ['dst', 'src'].map((role, index) => [
  field(`${role}Stride`, 2 * index, 16),
  field(`${role}RepeatSize`, 4 + 2 * index, 16),
]);

/** What the constructor was given, unless the member has been assigned since. */
export function writtenValue(context: DecodeContext, object: Known, member: Field, kept: Known): Known {
  if (kept === undefined || member.writtenOffsetBytes === undefined) return kept;
  const written = readField(context, object, member.writtenOffsetBytes, 'i32');
  // A multiple of the field's range that is later replaced by 0 cannot be told from one that was cut to 0.
  return written !== undefined && (written & member.max) === kept ? written : kept;
}

export function findCut(
  context: DecodeContext,
  object: Known,
  member: Field,
  kept: Known,
  isBetweenRepeats: boolean,
): CutField | undefined {
  const written = writtenValue(context, object, member, kept);
  if (written === undefined || kept === undefined || written === kept) return undefined;
  return { name: member.name, written, kept, max: member.max, isBetweenRepeats };
}

export function layOutPacked(operand: Operand, walk: Walk): Operand {
  return layOut(operand, walk, 1, (walk.lanesPerRepeat * operand.type.bits) / 8);
}

export function layOut(operand: Operand, { lanes }: Walk, blockStrideBlocks: Known, repeatStrideBytes: Known): Operand {
  if (blockStrideBlocks === undefined || repeatStrideBytes === undefined) return operand;
  operand.layout = { elementBits: operand.type.bits, blockStrideBlocks, repeatStrideBytes };
  operand.footprint = lanes && laneFootprint(operand.layout, lanes);
  return operand;
}

/** `strides` is null in the count form. */
export function layOutByFields(
  context: DecodeContext,
  operand: Operand,
  walk: Walk,
  strides: Known,
  fields: StrideFields,
): Operand {
  if (strides === 0) return layOutPacked(operand, walk);
  const block = readField(context, strides, fields[0].offsetBytes, fields[0].format);
  const repeat = readField(context, strides, fields[1].offsetBytes, fields[1].format);
  operand.cutStride =
    findCut(context, strides, fields[0], block, false) ?? findCut(context, strides, fields[1], repeat, true);
  return layOut(operand, walk, block, repeat === undefined ? undefined : repeat * BLOCK_BYTES);
}
