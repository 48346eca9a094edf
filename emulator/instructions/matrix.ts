/** Where the elements of the cube's operands lie. It follows `Matrix` in the header cube/matrix.h. */
import { contiguousFootprint, repeatedFootprint, type Footprint } from './footprint';

/** Index i lies at `floor(i / blockLength) * blockStride + (i % blockLength) * stride` elements. */
export interface Axis {
  readonly stride: number;
  /** Infinity when there is only one block. */
  readonly blockLength: number;
  readonly blockStride: number;
}

export interface MatrixShape {
  readonly rows: number;
  readonly columns: number;
  readonly row: Axis;
  readonly column: Axis;
}

export interface Matrices extends MatrixShape {
  readonly count: number;
  readonly matrixStride: number;
}

export function plainAxis(stride: number): Axis {
  return { stride, blockLength: Infinity, blockStride: 0 };
}

export function offsetOn({ stride, blockLength, blockStride }: Axis, index: number): number {
  if (index < blockLength) return index * stride;
  return Math.floor(index / blockLength) * blockStride + (index % blockLength) * stride;
}

/** One past the last index of the block that holds `index`. */
export function blockEnd({ blockLength }: Axis, index: number): number {
  return index < blockLength ? blockLength : index - (index % blockLength) + blockLength;
}

export function transposed<Shape extends MatrixShape>(shape: Shape): Shape {
  return { ...shape, rows: shape.columns, columns: shape.rows, row: shape.column, column: shape.row };
}

/** Its neighbours in memory are in one column, not in one row. */
export function isColumnMajor({ row, column }: MatrixShape): boolean {
  return column.stride !== 1 && row.stride === 1;
}

export function matrixFootprint(matrices: Matrices, elementBits: number): Footprint {
  const { count, matrixStride, rows, columns, row, column } = isColumnMajor(matrices) ? transposed(matrices) : matrices;
  if (count <= 0 || rows <= 0 || columns <= 0) return contiguousFootprint(0);
  const elementBytes = elementBits / 8;
  if (count === 1 && rows <= row.blockLength && columns <= column.blockLength && row.stride > columns) {
    const strideBytes = row.stride * elementBytes;
    if (Number.isInteger(strideBytes))
      return repeatedFootprint(rows, strideBytes, [0, Math.ceil(columns * elementBytes)]);
  }
  const runs: number[] = [];
  const add = (offset: number, length: number): void => {
    const start = Math.floor(offset * elementBytes);
    const sizeBytes = Math.ceil((offset + length) * elementBytes) - start;
    const last = runs.length - 2;
    if (last >= 0 && runs[last] + runs[last + 1] === start) runs[last + 1] += sizeBytes;
    else runs.push(start, sizeBytes);
  };
  for (let top = 0; top < rows; top += row.blockLength) {
    const height = row.stride === 0 ? 1 : Math.min(row.blockLength, rows - top);
    for (let left = 0; left < columns; left += column.blockLength) {
      const width = Math.min(column.blockLength, columns - left);
      const corner = offsetOn(row, top) + offsetOn(column, left);
      if (row.stride === width) add(corner, height * width);
      else for (let line = 0; line < height; line++) add(corner + line * row.stride, width);
    }
  }
  const strideBytes = Math.floor(matrixStride * elementBytes);
  if (runs.length === 2 && runs[0] === 0 && runs[1] === strideBytes) return contiguousFootprint(count * strideBytes);
  return repeatedFootprint(strideBytes === 0 ? 1 : count, strideBytes, runs);
}
