/** The SIMD conversions, over every half, against the definition of the format. */
import { expect, test } from 'vitest';
import { FLOAT, HALF } from '../../emulator/instructions/element-types';
import { Memory } from '../../emulator/machine/memory';
import { loadStep, STEP_LANES, storeStep } from '../../emulator/simd/lanes';
import { FunctionBuilder, i32, instantiate } from '../../emulator/simd/wasm';

const INFINITY = 0x7c00;
const TARGET = 8 << 20;
const memory = new Memory();

function convert(values, fromType, toType) {
  const f = new FunctionBuilder();
  f.count(i32.const(values.length), STEP_LANES, (lane) => {
    const offsetIn = ({ bits }) => i32.mul(lane, i32.const(bits / 8));
    storeStep(f, toType, i32.add(i32.const(TARGET), offsetIn(toType)), loadStep(f, fromType, offsetIn(fromType)));
  });
  memory.u8.set(new Uint8Array(values.buffer));
  instantiate(f.finish(), memory.wasm)();
  return new (toType === HALF ? Uint16Array : Float32Array)(memory.wasm.buffer, TARGET, values.length);
}

/** The bits of infinity give 65536, which is where the next half would lie. */
function sizeOf(bits) {
  const [exponent, fraction] = [bits >> 10, bits & 1023];
  return exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
}

test.each([1, 4099])('every half widens exactly, with neighbours %i apart', (distance) => {
  const halves = Uint16Array.from({ length: 65536 }, (_, index) => index * distance);
  const floats = convert(halves, HALF, FLOAT);
  const isWrong = (bits, index) => {
    const size = bits & 0x7fff;
    const expected = size > INFINITY ? NaN : size === INFINITY ? Infinity : sizeOf(size);
    return !Object.is(floats[index], bits >> 15 ? -expected : expected);
  };
  expect([...halves.filter(isWrong)]).toEqual([]);
});

test('floats round to the nearest half, and ties to the even one', () => {
  const cases = Array.from({ length: INFINITY }, (_, bits) => {
    const middle = (sizeOf(bits) + sizeOf(bits + 1)) / 2;
    return [
      [sizeOf(bits), bits],
      [middle * (1 - 2 ** -23), bits],
      [middle, bits + (bits % 2)],
      [middle * (1 + 2 ** -23), bits + 1],
    ];
  })
    .flat()
    .concat([1e-45, 1e-10].map((size) => [size, 0]))
    .concat([3e38, Infinity].map((size) => [size, INFINITY]))
    .flatMap(([size, bits]) => [
      [size, bits],
      [-size, bits | 0x8000],
    ])
    .concat(Array(STEP_LANES).fill([NaN, 0x7e00]));
  const floats = Float32Array.from(cases, ([value]) => value);
  const halves = convert(floats, FLOAT, HALF);
  expect(cases.filter(([, bits], index) => halves[index] !== bits)).toEqual([]);
});
