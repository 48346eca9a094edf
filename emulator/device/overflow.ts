/** What becomes of float results that are too large for their type. */
import type { ElementType } from '../instructions/element-types';
import { HALF_MAX } from '../numbers/float16';
import type { Core } from './core';

const FLOAT_MAX = (2 - 2 ** -23) * 2 ** 127;
const BFLOAT16_MAX = (2 - 2 ** -7) * 2 ** 127;
/** From here on, rounding to nearest gives infinity. */
export const HALF_OVERFLOW = 65520;

export function largestOf({ format }: ElementType): number {
  return format === 'f16' ? HALF_MAX : format === 'bf16' ? BFLOAT16_MAX : FLOAT_MAX;
}

/** A2 and A3 keep infinities unless told otherwise, and then still do for float. The other chips saturate. */
export function isSaturating({ saturates, chip }: Core, type: ElementType): boolean {
  if (!type.isFloat) return false;
  return chip.hasSplitCores ? saturates === true && type.bits === 16 : saturates !== false;
}

export function saturate(value: number, largest: number): number {
  return value > largest ? largest : value < -largest ? -largest : value === value ? value : 0;
}

export function isHalfOverflow(value: number): boolean {
  const size = Math.abs(value);
  return size >= HALF_OVERFLOW && size !== Infinity;
}
