/** The product behind Mmad and Matmul. Each sum is taken along K in order, and rounded to 32 bits at every step. */
import { sumTypeOf } from '../../instructions/decode/cube';
import type { Operand } from '../../instructions/instruction';
import { isColumnMajor, transposed } from '../../instructions/matrix';
import type { Machine } from '../../machine/machine';
import type { Memory } from '../../machine/memory';
import type { Core } from '../core';
import { findGaps, gapsOfProduct, type Factor, type Gaps } from './gaps';
import { multiplier, PANEL_ROW_BYTES } from './kernels';
import { addressIn, Scratch, transfer, valuesOf, viewOf, type View } from './view';

/** Holds nothing from one instruction to the next, so all cores share it. */
export class CubeScratch {
  readonly left: Scratch;
  readonly right: Scratch;
  readonly panel: Scratch;
  readonly sums: Scratch;

  constructor({ memory }: Machine) {
    [this.left, this.right, this.panel, this.sums] = [0, 1, 2, 3].map(() => new Scratch(memory));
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
  else valuesOf(core.memory, view).fill(0);
  return { view, gaps: start && findGaps(core, start, viewOf(start)) };
}

export function addProduct(core: Core, sums: Sums, a: Operand, b: Operand): void {
  const scratch = core.machine.state(CubeScratch);
  const c = sums.view;
  const left = unpack(core, scratch.left, viewOf(a));
  const right = unpack(core, scratch.right, viewOf(b));
  const depth = left.columns;
  const kernel = multiplier(core, c.type.isFloat, isColumnMajor(right));
  if (kernel) {
    const panel = scratch.panel.reserve((depth + 1) * PANEL_ROW_BYTES);
    const place = ({ address, row, column }: View): number[] => [address, 4 * row.stride, 4 * column.stride];
    kernel(c.address, 4 * c.row.stride, ...place(left), ...place(right), c.rows, c.columns, depth, panel);
  } else addProductPlainly(core.memory, c, left, right);
  sums.gaps = gapsOfProduct(factorOf(core, a, left, true), factorOf(core, b, right, false), depth, sums.gaps);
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
