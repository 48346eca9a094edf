/** IEEE half and bfloat16. Encoding rounds a double once, to nearest with ties to even, and overflows to infinity. */

export const HALF_MAX = 65504;

const scratchDouble = new Float64Array(1);
const scratchDoubleWords = new Uint32Array(scratchDouble.buffer);
const scratchFloat = new Float32Array(1);
const scratchFloatBits = new Uint32Array(scratchFloat.buffer);

/** The value of every half, by its bits. Hot loops index this directly. */
export const HALF_VALUES: Float32Array = tabulateHalves();

export function decodeHalf(bits: number): number {
  return HALF_VALUES[bits & 0xffff];
}

export function encodeHalf(value: number): number {
  return encode(value, 10, 15);
}

export function roundToHalf(value: number): number {
  return HALF_VALUES[encodeHalf(value)];
}

export function decodeBfloat16(bits: number): number {
  scratchFloatBits[0] = bits << 16;
  return scratchFloat[0];
}

export function encodeBfloat16(value: number): number {
  return encode(value, 7, 127);
}

export function roundToBfloat16(value: number): number {
  return decodeBfloat16(encodeBfloat16(value));
}

function encode(value: number, fractionBits: number, bias: number): number {
  const infinity = (2 * bias + 1) << fractionBits;
  if (value !== value) return infinity | (1 << (fractionBits - 1));
  scratchDouble[0] = value;
  const high = scratchDoubleWords[1];
  const sign = (high >>> 16) & 0x8000;
  const exponent = ((high >>> 20) & 0x7ff) - 1023 + bias;
  if (exponent > 2 * bias) return sign | infinity;
  if (exponent < -fractionBits) return sign;
  // The low word only breaks ties, so one sticky bit stands for it.
  const significand = (high & 0xfffff) | 0x100000 | (scratchDoubleWords[0] === 0 ? 0 : 1);
  const droppedBits = 20 - fractionBits + (exponent > 0 ? 0 : 1 - exponent);
  const rounded = (significand + (1 << (droppedBits - 1)) - 1 + ((significand >>> droppedBits) & 1)) >>> droppedBits;
  // The leading bit, and any carry out of the fraction, add to the exponent.
  return sign | ((exponent > 0 ? (exponent - 1) << fractionBits : 0) + rounded);
}

function tabulateHalves(): Float32Array {
  const values = new Float32Array(0x10000);
  const bits = new Uint32Array(values.buffer);
  for (let half = 0; half < 0x8000; half++) {
    if (half < 0x400) values[half] = half / 0x1000000;
    else bits[half] = (half << 13) + (half < 0x7c00 ? 0x38000000 : 0x70000000);
    bits[half | 0x8000] = bits[half] | 0x80000000;
  }
  return values;
}
