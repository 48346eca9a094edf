/** One matrix in the machine's memory, and copies between two of any layouts and types. */
import { INT32, type ElementType } from '../../instructions/element-types';
import { roundUp } from '../../instructions/hardware';
import type { Operand } from '../../instructions/instruction';
import { blockEnd, isColumnMajor, offsetOn, plainAxis, transposed, type MatrixShape } from '../../instructions/matrix';
import type { Allocation, Memory } from '../../machine/memory';
import { hasVectorForm, STEP_LANES } from '../../simd/lanes';
import type { Core } from '../core';
import { loadLanes, storeLanes } from '../elements';
import { blockConverter } from './kernels';

export interface View extends MatrixShape {
  /** Fractional where an element of 4 bits starts within a byte. */
  readonly address: number;
  readonly type: ElementType;
}

/** Dense matrices are padded to this in both directions, so that the SIMD loops need no tails. */
export const DENSE_UNIT = 8;
const UNIT_AXIS = plainAxis(1);
const CHUNK_LANES = 1024;
const lanes = new Float64Array(CHUNK_LANES);

/** Matrix number `index` of an operand in a run. */
export function viewOf({ address, type, matrices }: Operand, index = 0): View {
  if (!matrices) throw new Error('An operand of the cube has no shape.');
  const { rows, columns, row, column, matrixStride } = matrices;
  return { address: address + (index * matrixStride * type.bits) / 8, type, rows, columns, row, column };
}

export function addressIn({ address, type, row, column }: View, top: number, left: number): number {
  return address + ((offsetOn(row, top) + offsetOn(column, left)) * type.bits) / 8;
}

/** Memory for one dense matrix at a time, which is kept for the next. */
export class Scratch {
  private allocation: Allocation | undefined;

  constructor(private readonly memory: Memory) {}

  reserve(sizeBytes: number): number {
    if (!this.allocation || this.allocation.sizeBytes < sizeBytes) {
      this.release();
      this.allocation = this.memory.allocate(sizeBytes, 'static');
    }
    return this.allocation.address;
  }

  /** Row after row of a 32-bit type. */
  dense(type: ElementType, rows: number, columns: number): View {
    const width = roundUp(columns, DENSE_UNIT);
    const address = this.reserve(Math.max(1, roundUp(rows, DENSE_UNIT) * width * 4));
    return { address, type, rows, columns, row: plainAxis(width), column: UNIT_AXIS };
  }

  release(): void {
    if (this.allocation) this.memory.free(this.allocation);
    this.allocation = undefined;
  }
}

type BlockVisitor = (top: number, left: number, height: number, width: number) => void;

/** Cuts `first` into the largest rectangles within which both views have fixed strides. */
export function forEachBlock(first: View, second: View, visit: BlockVisitor): void {
  const { rows, columns } = first;
  for (let top = 0; top < rows;) {
    const bottom = Math.min(rows, blockEnd(first.row, top), blockEnd(second.row, top));
    for (let left = 0; left < columns;) {
      const right = Math.min(columns, blockEnd(first.column, left), blockEnd(second.column, left));
      visit(top, left, bottom - top, right - left);
      left = right;
    }
    top = bottom;
  }
}

/** Copies all of `source` into the corner of `target`. Floats are rounded to nearest, and integers wrap. */
export function transfer(core: Core, target: View, source: View): void {
  if (isColumnMajor(source) && isColumnMajor(target)) return transfer(core, transposed(target), transposed(source));
  const copyBlock = source.column.stride === 1 && target.column.stride === 1 ? copyRows : copyElements;
  forEachBlock(source, target, (top, left, height, width) =>
    copyBlock(core, target, addressIn(target, top, left), source, addressIn(source, top, left), height, width),
  );
}

function copyRows(
  core: Core,
  target: View,
  to: number,
  source: View,
  from: number,
  height: number,
  width: number,
): void {
  const [toBytes, fromBytes] = [target.type.bits / 8, source.type.bits / 8];
  const [toStride, fromStride] = [target.row.stride * toBytes, source.row.stride * fromBytes];
  let done = 0;
  if (target.type === source.type && [to, from, toStride, fromStride].every(Number.isInteger)) {
    const rowBytes = Math.floor(width * toBytes);
    const convert = rowBytes % (4 * STEP_LANES) === 0 && height > 1 ? blockConverter(core, INT32, INT32) : undefined;
    if (convert) convert(to, toStride, from, fromStride, height, rowBytes / 4);
    else
      for (let row = 0; row < height; row++) core.memory.copy(to + row * toStride, from + row * fromStride, rowBytes);
    done = rowBytes / toBytes;
  } else if (hasVectorForm(target.type) && hasVectorForm(source.type) && target.type.isFloat === source.type.isFloat) {
    const convert = blockConverter(core, target.type, source.type);
    done = convert ? width - (width % STEP_LANES) : 0;
    convert?.(to, toStride, from, fromStride, height, done);
  }
  for (; done < width; done += CHUNK_LANES) {
    const count = Math.min(CHUNK_LANES, width - done);
    for (let row = 0; row < height; row++) {
      loadLanes(core.memory, source.type, from + row * fromStride + done * fromBytes, count, lanes);
      storeLanes(core.memory, target.type, to + row * toStride + done * toBytes, count, lanes);
    }
  }
}

function copyElements(
  { memory }: Core,
  target: View,
  to: number,
  source: View,
  from: number,
  height: number,
  width: number,
): void {
  const [toBytes, fromBytes] = [target.type.bits / 8, source.type.bits / 8];
  const raw = target.type === source.type ? rawArrayOf(memory, target.type) : undefined;
  const [toStep, fromStep] = [target.column.stride, source.column.stride];
  for (let row = 0; row < height; row++) {
    let toIndex = to / toBytes + row * target.row.stride;
    let fromIndex = from / fromBytes + row * source.row.stride;
    for (let column = 0; column < width; column++, toIndex += toStep, fromIndex += fromStep) {
      if (raw) raw[toIndex >>> 0] = raw[fromIndex >>> 0];
      else copyElement(memory, target.type, toIndex * toBytes, source.type, fromIndex * fromBytes);
    }
  }
}

export function copyElement(
  memory: Memory,
  toType: ElementType,
  to: number,
  fromType: ElementType,
  from: number,
): void {
  loadLanes(memory, fromType, from, 1, lanes);
  storeLanes(memory, toType, to, 1, lanes);
}

export function rawArrayOf(memory: Memory, { bits }: ElementType): Uint8Array | Uint16Array | Int32Array | undefined {
  return bits === 16 ? memory.u16 : bits === 32 ? memory.i32 : bits === 8 ? memory.u8 : undefined;
}

/** The elements of a dense matrix, padding included. */
export function valuesOf({ f32, i32 }: Memory, { address, type, rows, row }: View): Float32Array | Int32Array {
  return (type.isFloat ? f32 : i32).subarray(address / 4, address / 4 + rows * row.stride);
}
