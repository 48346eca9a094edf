/** The product behind Mmad and Matmul. Each sum is taken along K in order, and rounded to 32 bits at every step. */
import { sumTypeOf } from '../../instructions/decode/cube';
import type { Operand } from '../../instructions/instruction';
import { isColumnMajor, transposed } from '../../instructions/matrix';
import type { Machine } from '../../machine/machine';
import type { Memory } from '../../machine/memory';
import { hasVectorForm } from '../../simd/lanes';
import type { Core } from '../core';
import { findUnwritten } from '../unwritten';
import { findGaps, gapsOfProduct, type Factor, type Gaps } from './gaps';
import { multiplier } from './kernels';
import { addressIn, DENSE_UNIT, Scratch, transfer, valuesOf, viewOf, type View } from './view';

/** A strip takes about 0.2 ms, which repays handing it to another thread. */
const STRIP_MULTIPLY_ADDS = 1 << 21;
const MOST_STRIPS = 64;

/** Holds nothing from one instruction to the next, so all cores share it. */
export class CubeScratch {
  readonly left: Scratch;
  readonly right: Scratch;
  readonly panels: Scratch;
  readonly sums: Scratch;

  constructor({ memory }: Machine) {
    [this.left, this.right, this.panels, this.sums] = [0, 1, 2, 3].map(() => new Scratch(memory));
  }
}

/** A dense matrix of results. */
export interface Sums {
  readonly view: View;
  gaps: Gaps | undefined;
}

/** Widens a matrix to 32 bits. It stays row-major or column-major, as it is. */
export function unpack(core: Core, scratch: Scratch, view: View): View {
  if (isColumnMajor(view)) return transposed(unpack(core, scratch, transposed(view)));
  const dense = scratch.dense(sumTypeOf(view.type), view.rows, view.columns);
  transfer(core, dense, view);
  return dense;
}

/** Sums for the product of `a` and `b` that hold `start`, or else 0. */
export function startSums(core: Core, scratch: Scratch, a: Operand, b: Operand, start: Operand | undefined): Sums {
  const view = scratch.dense(sumTypeOf(a.type), Math.max(0, viewOf(a).rows), Math.max(0, viewOf(b).columns));
  if (start) transfer(core, view, viewOf(start));
  else core.memory.fill(view.address, 0, valuesOf(core.memory, view).byteLength);
  return { view, gaps: start && findGaps(core, start, viewOf(start)) };
}

export function addProduct(core: Core, sums: Sums, a: Operand, b: Operand): void {
  const scratch = core.machine.state(CubeScratch);
  const c = sums.view;
  const left = unpack(core, scratch.left, viewOf(a));
  const stored = viewOf(b);
  const isReadInPlace = isPlainRows(stored) && core.machine.options.usesSimd !== false && !findUnwritten(core, a);
  const right = isReadInPlace ? stored : unpack(core, scratch.right, stored);
  const kernel = multiplier(core, [a.type, b.type], { type: right.type, isTransposed: isColumnMajor(right) });
  if (kernel) core.kernels.runAll(kernel, stripsOf(c, left, right, scratch.panels));
  else addProductPlainly(core.memory, c, left, right);
  sums.gaps = gapsOfProduct(factorOf(core, a, left, true), factorOf(core, b, right, false), left.columns, sums.gaps);
}

/** The multiplier can widen such a B itself, on every thread. Gaps in A need a dense one, to look for its zeros. */
function isPlainRows(view: View): boolean {
  const { rows, columns, row, column, type } = view;
  const isOneBlock = rows <= row.blockLength && columns <= column.blockLength;
  return isOneBlock && column.stride === 1 && !isColumnMajor(view) && columns % DENSE_UNIT === 0 && hasVectorForm(type);
}

/** The arguments of the multiplier for each strip of C's columns. A sum lies in one strip, so no result depends on them. */
function stripsOf(c: View, a: View, b: View, panels: Scratch): number[][] {
  const depth = a.columns;
  const wanted = Math.min(MOST_STRIPS, Math.ceil((c.rows * c.columns * depth) / STRIP_MULTIPLY_ADDS));
  const width = DENSE_UNIT * Math.ceil(c.columns / DENSE_UNIT / wanted);
  const firstPanel = panels.reserve(Math.max(1, c.row.stride * depth * 4));
  const bBytes = b.type.bits / 8;
  const strips: number[][] = [];
  for (let left = 0; wanted > 0 && left < c.columns; left += width) {
    // prettier-ignore
    strips.push([
      addressIn(c, 0, left), 4 * c.row.stride,
      a.address, 4 * a.row.stride, 4 * a.column.stride,
      addressIn(b, 0, left), bBytes * b.row.stride, bBytes * b.column.stride,
      c.rows, Math.min(width, c.columns - left), depth,
      firstPanel + left * depth * 4,
    ]);
  }
  return strips;
}

function addProductPlainly({ f32, i32 }: Memory, c: View, a: View, b: View): void {
  const step = b.column.stride;
  for (let row = 0; row < c.rows; row++) {
    const to = addressIn(c, row, 0) / 4;
    for (let k = 0; k < a.columns; k++) {
      const [left, from] = [addressIn(a, row, k) / 4, addressIn(b, k, 0) / 4];
      if (c.type.isFloat)
        for (let j = 0; j < c.columns; j++) f32[to + j] += Math.fround(f32[left] * f32[from + j * step]);
      else for (let j = 0; j < c.columns; j++) i32[to + j] += Math.imul(i32[left], i32[from + j * step]);
    }
  }
}

function factorOf(core: Core, operand: Operand, dense: View, isLeft: boolean): Factor {
  const gaps = findGaps(core, operand, viewOf(operand));
  const byDepth = isLeft ? transposed(dense) : dense;
  const [depthStep, indexStep] = isLeft ? [1, dense.columns] : [dense.columns, 1];
  return {
    length: byDepth.columns,
    origin: gaps?.origin,
    isGap: (k, index) => gaps?.flags[k * depthStep + index * indexStep] === 1,
    isZero: (k, index) => core.memory.f32[addressIn(byDepth, k, index) / 4] === 0,
  };
}
