/** Walking over strided tensors. */
import { DATA_TYPES, type DataType } from '../acl/data-types';
import type { ByteRange } from '../acl/hazards';
import type { Tensor } from './tensors';

/** Operators check their types first, so every tensor that they compute with has one. */
export function typeOf({ typeCode }: { readonly typeCode: number }): DataType {
  const type = DATA_TYPES.get(typeCode);
  if (!type) throw new Error(`The data type ${typeCode} was not checked.`);
  return type;
}

export function firstAddress(tensor: Tensor): number {
  return tensor.address + tensor.offsetElements * typeOf(tensor).sizeBytes;
}

/** From the first element to the end of the last. */
export function spannedBytes(tensor: Tensor): ByteRange {
  const lastIndex = tensor.shape.reduce((sum, length, axis) => sum + (length - 1) * tensor.stridesElements[axis], 0);
  return {
    address: firstAddress(tensor),
    sizeBytes: tensor.shape.includes(0) ? 0 : (lastIndex + 1) * typeOf(tensor).sizeBytes,
  };
}

/** Strides in bytes for reading the tensor as if it had `dimensionCount` axes, repeating those of length 1. */
export function broadcastStrides(tensor: Tensor, dimensionCount = tensor.shape.length): number[] {
  const strides = tensor.shape.map((length, axis) =>
    length === 1 ? 0 : tensor.stridesElements[axis] * typeOf(tensor).sizeBytes,
  );
  return [...new Array<number>(dimensionCount - strides.length).fill(0), ...strides];
}

/** Undefined if the two do not broadcast. */
export function broadcastShapes(first: readonly number[], second: readonly number[]): number[] | undefined {
  const [long, short] = first.length >= second.length ? [first, second] : [second, first];
  const pairs = long.map((length, axis) => [length, short[axis - long.length + short.length] ?? 1]);
  return pairs.every(([a, b]) => a === b || a === 1 || b === 1) ? pairs.map(([a, b]) => (a === 1 ? b : a)) : undefined;
}

export interface Cursor {
  readonly start: number;
  readonly strides: readonly number[];
}

export function cursorOf(tensor: Tensor, dimensionCount?: number): Cursor {
  return { start: firstAddress(tensor), strides: broadcastStrides(tensor, dimensionCount) };
}

/** Calls `visit` for each index of `shape` in row-major order, with the position of each cursor there. */
export function walk(
  shape: readonly number[],
  cursors: readonly Cursor[],
  visit: (positions: readonly number[]) => void,
): void {
  const positions = cursors.map((cursor) => cursor.start);
  const descend = (axis: number): void => {
    if (axis === shape.length) return visit(positions);
    for (let index = 0; index < shape[axis]; index++) {
      descend(axis + 1);
      for (let cursor = 0; cursor < cursors.length; cursor++) positions[cursor] += cursors[cursor].strides[axis];
    }
    for (let cursor = 0; cursor < cursors.length; cursor++)
      positions[cursor] -= shape[axis] * cursors[cursor].strides[axis];
  };
  descend(0);
}
