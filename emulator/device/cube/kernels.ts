/** The cube's SIMD loops. Each gives the same bits as the plain loop beside its caller. */
import { HALF, type ElementType } from '../../instructions/element-types';
import { loadStep, STEP_LANES, storeStep, VECTOR_LANES } from '../../simd/lanes';
import { f32x4, FunctionBuilder, hasRelaxedSimd, i32, i32x4, v128, VECTOR_BYTES } from '../../simd/wasm';
import type { Code, Exported, Local } from '../../simd/wasm';
import type { Core } from '../core';

/** The sums of a tile, two vectors of B and one of A all fit in 16 registers. */
const TILE_ROWS = 4;
const TILE_VECTORS = 2;
const ELEMENT_BYTES = 4;
/** A panel is the columns of B that a tile needs. */
const PANEL_COLUMNS = TILE_VECTORS * VECTOR_LANES;
const PANEL_ROW_BYTES = TILE_VECTORS * VECTOR_BYTES;

function parameters(f: FunctionBuilder, count: number): Local[] {
  return Array.from({ length: count }, () => f.parameter('i32'));
}

function plus(base: Code, index: Code, step: Code | number): Code {
  return i32.add(base, i32.mul(index, typeof step === 'number' ? i32.const(step) : step));
}

/** Takes a target and its stride, a source and its stride, a height, and a width of whole steps. Strides are bytes. */
export function blockConverter({ kernels }: Core, toType: ElementType, fromType: ElementType): Exported | undefined {
  return kernels.load(blockConverter, `${toType.name} ${fromType.name}`, () => {
    const f = new FunctionBuilder();
    const [to, toStride, from, fromStride, height, width] = parameters(f, 6);
    f.count(height, 1, () => {
      f.count(width, STEP_LANES, (column) => {
        const vectors = loadStep(f, fromType, plus(from, column, fromType.bits / 8));
        storeStep(f, toType, plus(to, column, toType.bits / 8), vectors);
      });
      f.set(to, i32.add(to, toStride));
      f.set(from, i32.add(from, fromStride));
    });
    return f.finish();
  });
}

/**
 * Adds A x B to C. Takes C and its row stride; A and then B, each with the strides of its rows and columns; m, n and k;
 * and room for k rows of each panel of B. C and A are dense, and so is B unless it is row-major.
 */
export function multiplier(
  { kernels }: Core,
  types: readonly [a: ElementType, b: ElementType],
  b: { readonly type: ElementType; readonly isTransposed: boolean },
): Exported | undefined {
  return kernels.load(multiplier, `${types[0].name} ${types[1].name} ${b.type.name} ${b.isTransposed}`, () => {
    const f = new FunctionBuilder();
    const [c, cStride, a, aRowStride, aStep, bRow, bStep, bColumnStride, m, n, k, panels] = parameters(f, 12);
    const panelBytes = f.keep(i32.mul(k, i32.const(PANEL_ROW_BYTES)), 'i32');
    const panelAt = (left: Code): Code => plus(panels, i32.mul(left, k), ELEMENT_BYTES);
    f.count(panelBytes, PANEL_ROW_BYTES, (offset) => {
      f.count(n, PANEL_COLUMNS, (left) => {
        const to = f.keep(i32.add(panelAt(left), offset), 'i32');
        const from = f.keep(plus(bRow, left, bColumnStride), 'i32');
        if (b.isTransposed) gatherPanelRow(f, to, from, bColumnStride);
        else loadStep(f, b.type, from).forEach((vector, part) => f.run(v128.storeAt(to, part * VECTOR_BYTES, vector)));
      });
      f.set(bRow, i32.add(bRow, bStep));
    });
    f.count(n, PANEL_COLUMNS, (left) => {
      const panel = f.keep(panelAt(left), 'i32');
      f.count(m, TILE_ROWS, (top) => {
        const corner = plus(plus(c, top, cStride), left, ELEMENT_BYTES);
        const tile = { c: corner, cStride, a: plus(a, top, aRowStride), aRowStride, aStep, panel, panelBytes };
        addTile(f, multiplyAddOf(types), tile);
      });
    });
    return f.finish();
  });
}

type MultiplyAdd = (left: Code, right: Code, sum: Code) => Code;

function multiplyAddOf(types: readonly ElementType[]): MultiplyAdd {
  // A product of halves is exact in float, so it is no matter whether it is rounded.
  if (types.every((type) => type === HALF) && hasRelaxedSimd()) return f32x4.relaxedMultiplyAdd;
  const { add, mul } = types[0].isFloat ? f32x4 : i32x4;
  return (left, right, sum) => add(sum, mul(left, right));
}

function gatherPanelRow(f: FunctionBuilder, to: Local, from: Local, columnStride: Local): void {
  for (let column = 0; column < PANEL_COLUMNS; column++)
    f.run(v128.store32(i32.add(to, i32.const(column * ELEMENT_BYTES)), v128.load32(plus(from, columnStride, column))));
}

type Tile = Readonly<Record<'c' | 'cStride' | 'a' | 'aRowStride' | 'aStep' | 'panel' | 'panelBytes', Code>>;

function addTile(f: FunctionBuilder, multiplyAdd: MultiplyAdd, tile: Tile): void {
  const offsets = Array.from({ length: TILE_VECTORS }, (_, index) => index * VECTOR_BYTES);
  const rows = Array.from({ length: TILE_ROWS }, (_, row) => {
    const c = plus(tile.c, tile.cStride, row);
    const a = f.keep(plus(tile.a, tile.aRowStride, row), 'i32');
    return { c, a, sums: offsets.map((offset) => f.keep(v128.loadAt(c, offset))) };
  });
  f.count(tile.panelBytes, PANEL_ROW_BYTES, (depth) => {
    const from = f.keep(i32.add(tile.panel, depth), 'i32');
    const rights = offsets.map((offset) => f.keep(v128.loadAt(from, offset)));
    for (const { a, sums } of rows) {
      const left = f.keep(v128.load32Splat(a));
      f.set(a, i32.add(a, tile.aStep));
      sums.forEach((sum, index) => f.set(sum, multiplyAdd(left, rights[index], sum)));
    }
  });
  for (const { c, sums } of rows) {
    sums.forEach((sum, index) => f.run(v128.store(i32.add(c, i32.const(offsets[index])), sum)));
  }
}
