import { describe, expect, it } from 'vitest';
import { decodeBfloat16, decodeHalf, encodeBfloat16, encodeHalf } from '../../emulator/numbers/float16';
import { highWord, joinWords, lowWord, wrapInt64, wrapUint64 } from '../../emulator/numbers/int64';

describe.each([
  { name: 'half', encode: encodeHalf, decode: decodeHalf, fractionBits: 10, bias: 15 },
  { name: 'bfloat16', encode: encodeBfloat16, decode: decodeBfloat16, fractionBits: 7, bias: 127 },
])('$name', ({ encode, decode, fractionBits, bias }) => {
  const infinity = (2 * bias + 1) << fractionBits;
  const byFormula = (bits: number): number => {
    const exponent = bits >> fractionBits;
    const fraction = (bits % 2 ** fractionBits) / 2 ** fractionBits;
    return exponent === 0 ? fraction * 2 ** (1 - bias) : (1 + fraction) * 2 ** (exponent - bias);
  };

  it('decodes every finite value, and rounds each midpoint and its neighbours correctly', () => {
    const wrong: number[] = [];
    for (let bits = 0; bits < infinity; bits++) {
      const value = byFormula(bits);
      const midpoint = (value + byFormula(bits + 1)) / 2;
      const isRight =
        decode(bits) === value &&
        decode(bits | 0x8000) === -value &&
        encode(value) === bits &&
        encode(-value) === (bits | 0x8000) &&
        encode(midpoint) === bits + (bits & 1) &&
        encode(midpoint * (1 + 2 ** -50)) === bits + 1 &&
        encode(midpoint * (1 - 2 ** -50)) === bits;
      if (!isRight) wrong.push(bits);
    }
    expect(wrong).toEqual([]);
  });

  it('keeps infinities and NaN, and saturates to them', () => {
    const values = [Infinity, -1e300, NaN, 1e-300].map((value) => decode(encode(value)));
    expect(values).toEqual([Infinity, -Infinity, NaN, 0]);
  });
});

describe('64-bit integers', () => {
  it('wraps, and uses a number whenever it is safe', () => {
    expect([wrapInt64(2n ** 64n - 1n), wrapInt64(2 ** 63), wrapInt64(-0)]).toEqual([-1, -(2n ** 63n), 0]);
    expect([wrapUint64(-1), wrapUint64(2n ** 53n - 1n)]).toEqual([2n ** 64n - 1n, 2 ** 53 - 1]);
  });

  it('splits into words and joins them', () => {
    expect([lowWord(-2), highWord(-2), highWord(2n ** 63n)]).toEqual([0xfffffffe, 0xffffffff, 0x80000000]);
    expect([joinWords(0xfffffffe, -1), joinWords(1, 0x80000000)]).toEqual([-2, 2n ** 63n + 1n]);
  });
});
