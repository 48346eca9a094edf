/** Follows elements that hold no data through the cube, where the padding of fractals makes them common. */
import type { Instruction, Operand } from '../../instructions/instruction';
import { isColumnMajor, transposed } from '../../instructions/matrix';
import type { Unwritten } from '../../machine/memory';
import { nameOf } from '../../rules/kernel-rule';
import { forgiveRawStores } from '../copy';
import type { Core } from '../core';
import { findUnwritten } from '../unwritten';
import { addressIn, forEachBlock, type View } from './view';

export interface Gaps {
  /** Row after row, 1 for each element that holds no data. */
  readonly flags: Uint8Array;
  readonly columns: number;
  readonly origin: Unwritten;
}

/** Visits runs of neighbours in memory, with the index of the first element and the step between indexes. */
function forEachLine(
  view: View,
  columns: number,
  visit: (address: number, length: number, index: number, step: number) => void,
): void {
  const isFlipped = isColumnMajor(view);
  const lines = isFlipped ? transposed(view) : view;
  const [lineStep, step] = isFlipped ? [1, columns] : [columns, 1];
  forEachBlock(lines, lines, (top, left, height, width) => {
    for (let line = top; line < top + height; line++)
      visit(addressIn(lines, line, left), width, line * lineStep + left * step, step);
  });
}

/** Undefined when all of `view`, a matrix of `operand`, holds data. */
export function findGaps(core: Core, operand: Operand, view: View): Gaps | undefined {
  if (!findUnwritten(core, operand)) return undefined;
  const { rows, columns, type } = view;
  const elementBytes = type.bits / 8;
  const flags = new Uint8Array(rows * columns);
  let origin: Unwritten | undefined;
  forEachLine(view, columns, (address, length, index, step) => {
    const [start, end] = [Math.floor(address), Math.ceil(address + length * elementBytes)];
    if (operand.space === 'GM') forgiveRawStores(core, start, end - start);
    for (const range of core.memory.unwritten.within(start, end)) {
      origin ??= range.value;
      const last = Math.min(length, Math.ceil((range.end - address) / elementBytes));
      for (let at = Math.max(0, Math.floor((range.start - address) / elementBytes)); at < last; at++)
        flags[index + at * step] = 1;
    }
  });
  return origin && { flags, columns, origin: origin.readAt ? origin : { ...origin, readAt: core.site } };
}

/** Marks elements of `view`, a matrix of the instruction's destination. `first` is the index of its corner's flag. */
export function markGaps(
  core: Core,
  instruction: Instruction,
  view: View,
  { flags, columns, origin }: Gaps,
  first = 0,
): void {
  const [destination] = instruction.operands;
  const elementBytes = view.type.bits / 8;
  const stored = { site: core.site, name: nameOf(destination, instruction, core), isFiller: false };
  const value = destination.space === 'GM' && !origin.stored ? { ...origin, stored } : origin;
  forEachLine(view, columns, (address, length, index, step) => {
    for (let at = 0; at < length; at++) {
      const start = at;
      while (at < length && flags[first + index + at * step]) at++;
      if (at === start) continue;
      core.memory.unwritten.set(
        Math.ceil(address + start * elementBytes),
        Math.floor(address + at * elementBytes),
        value,
      );
    }
  });
}

/** A matrix of a product, with its K axis as the rows. */
export interface Factor {
  /** The length of its other axis. */
  readonly length: number;
  readonly origin: Unwritten | undefined;
  isGap(k: number, index: number): boolean;
  isZero(k: number, index: number): boolean;
}

/** Which rows of A, or columns of B, spoil their sums. Kernels pad K with zeros on one side only, which is harmless. */
function spoiledBy(own: Factor, other: Factor, depth: number): Uint8Array {
  const spoiled = new Uint8Array(own.length);
  const isPadding = (k: number): boolean => {
    let hasData = false;
    for (let index = 0; index < other.length; index++) {
      if (other.isGap(k, index)) continue;
      if (!other.isZero(k, index)) return false;
      hasData = true;
    }
    return hasData;
  };
  for (let k = 0; own.origin && k < depth; k++) {
    let isHarmless: boolean | undefined;
    for (let index = 0; index < own.length && !isHarmless; index++) {
      if (!spoiled[index] && own.isGap(k, index) && !(isHarmless ??= isPadding(k))) spoiled[index] = 1;
    }
  }
  return spoiled;
}

/** A sum holds no data if one of its terms holds none. `start` is used up. */
export function gapsOfProduct(left: Factor, right: Factor, depth: number, start: Gaps | undefined): Gaps | undefined {
  const origin = left.origin ?? right.origin ?? start?.origin;
  if (!origin) return undefined;
  const [rows, columns] = [spoiledBy(left, right, depth), spoiledBy(right, left, depth)];
  const flags = start?.flags ?? new Uint8Array(rows.length * columns.length);
  for (let row = 0, at = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++) flags[at++] |= rows[row] | columns[column];
  }
  return flags.includes(1) ? { flags, columns: columns.length, origin } : undefined;
}
