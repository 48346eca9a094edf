import { describe, expect, it } from 'vitest';
import { range, runKernel, shown } from './kernel';

const X = [-2.5, -0.75, 0.5, 3];
const Y = [4, -0.5, 0.25, -1.5];
const Z = [1, 2, -3, 0.5];

/** Every result is exact in half, or is compared within its rounding. */
const FORMULAS: Record<string, (x: number, y: number, z: number) => number> = {
  'Abs(z, x, 4)': (x) => Math.abs(x),
  'Exp(z, x, 4)': (x) => Math.E ** x,
  'Abs(z, x, 4); Ln(z, z, 4)': (x) => Math.log2(Math.abs(x)) * Math.LN2,
  'Abs(z, x, 4); Sqrt(z, z, 4)': (x) => Math.abs(x) ** 0.5,
  'Abs(z, x, 4); Rsqrt(z, z, 4)': (x) => Math.abs(x) ** -0.5,
  'Reciprocal(z, x, 4)': (x) => x ** -1,
  'Relu(z, x, 4)': (x) => Math.max(x, 0),
  'Add(z, x, y, 4)': (x, y) => x + y,
  'Sub(z, x, y, 4)': (x, y) => x - y,
  'Mul(z, x, y, 4)': (x, y) => x * y,
  'Div(z, x, y, 4)': (x, y) => x / y,
  'Max(z, x, y, 4)': (x, y) => (x > y ? x : y),
  'Min(z, x, y, 4)': (x, y) => (x < y ? x : y),
  'z = x * y': (x, y) => x * y,
  'AddRelu(z, x, y, 4)': (x, y) => Math.max(x + y, 0),
  'SubRelu(z, x, y, 4)': (x, y) => Math.max(x - y, 0),
  'FusedMulAdd(z, x, y, 4)': (x, y, z) => x * z + y,
  'FusedMulAddRelu(z, x, y, 4)': (x, y, z) => Math.max(x * z + y, 0),
  'MulAddDst(z, x, y, 4)': (x, y, z) => x * y + z,
  'Adds(z, x, T(2), 4)': (x) => x + 2,
  'Muls(z, x, T(-2), 4)': (x) => x * -2,
  'Maxs(z, x, T(0.25), 4)': (x) => Math.max(x, 0.25),
  'Mins(z, x, T(0.25), 4)': (x) => Math.min(x, 0.25),
  'LeakyRelu(z, x, T(0.5), 4)': (x) => (x < 0 ? x / 2 : x),
  'Axpy(z, x, T(3), 4)': (x, _, z) => 3 * x + z,
};

describe('arithmetic', () => {
  it.each([
    ['half', 2 ** -11],
    ['float', 2 ** -24],
  ])('follows each formula in %s', (type, tolerance) => {
    const calls = Object.keys(FORMULAS).map((call) => `{ auto z = of<T>({${Z.join()}}); ${call}; show(z, 4); }`);
    const results = shown(
      `using T = ${type}; auto x = of<T>({${X.join()}}), y = of<T>({${Y.join()}}); ${calls.join('\n')}`,
    );
    Object.entries(FORMULAS).forEach(([call, formula], row) => {
      for (const i of range(4)) {
        const expected = formula(X[i], Y[i], Z[i]);
        expect(Math.abs(results[row][i] - expected), call).toBeLessThanOrEqual(Math.abs(expected) * tolerance);
      }
    });
  });

  it('can be passed as functions of the types that the manual gives', () => {
    const results = shown(`using Tensor = const LocalTensor<float>&; auto x = of<float>({3}), z = blank<float>(8);
      void (*unary)(Tensor, Tensor, const int32_t&) = Reciprocal; unary(z, of<float>({4}), 1); show(z, 1);
      void (*scalar)(Tensor, Tensor, const float&, const int32_t&) = Muls; scalar(z, x, 2, 1); show(z, 1);
      void (*binary)(Tensor, Tensor, Tensor, const int32_t&) = Add; binary(z, z, x, 1); show(z, 1);
      void (*masked)(Tensor, Tensor, Tensor, uint64_t, uint8_t, const BinaryRepeatParams&) = Mul; masked(z, z, x, 1, 1, {}); show(z, 1);`);
    expect(results.flat()).toEqual([0.25, 6, 9, 27]);
  });

  it('wraps integers, and shifts and combines their bits', () => {
    const results = shown(`auto x = of<int32_t>({2147483647, 123456789, -7}), z = blank<int32_t>(8);
      Adds(z, x, 1, 3); show(z, 3); Mul(z, x, x, 3); show(z, 3);
      ShiftLeft(z, x, 4, 3); show(z, 3); ShiftRight(z, x, 1, 3); show(z, 3);
      ShiftRight(z, x, 1, 3, 1, {}, true); show(z, 3);
      auto a = of<uint16_t>({0xff00, 5}), b = of<uint16_t>({0x0ff0, 6}), c = blank<uint16_t>(16);
      And(c, a, b, 2); show(c, 2); Or(c, a, b, 2); show(c, 2); Not(c, a, 2); show(c, 2);`);
    expect(results).toEqual([
      [-2147483648, 123456790, -6],
      [1, Number(BigInt.asIntN(32, 123456789n ** 2n)), 49],
      [-16, 1975308624, -112],
      [1073741823, 61728394, -4],
      [1073741824, 61728395, -3],
      [0x0f00, 4],
      [0xfff0, 7],
      [0x00ff, 0xfffa],
    ]);
  });

  it('narrows after AddReluCast, SubReluCast and MulCast', () => {
    const results = shown(`auto x = of<half>({100, 1.5, -9}), y = of<half>({100, 1, 2}); auto z = blank<int8_t>(32);
      AddReluCast(z, x, y, 3); show(z, 3); SubReluCast(z, y, x, 3); show(z, 3); MulCast(z, x, y, 3); show(z, 3);`);
    expect(results).toEqual([
      [127, 2, 0],
      [0, 0, 11],
      [127, 2, -18],
    ]);
  });

  it('rounds AddDeqRelu twice', () => {
    const [z] = shown(`auto z = blank<half>(16); SetDeqScale(half(0.1));
      AddDeqRelu(z, of<int32_t>({28000, -5}), of<int32_t>({677, 1}), 2); show(z, 2);`);
    expect(z).toEqual([2868, 0]);
  });

  it.each([
    [{}, Infinity],
    [{ overflow: 'saturate' }, 65504],
    [{ chip: 'Ascend310P3' }, 65504],
    [{ chip: 'Ascend310P3', overflow: 'ieee' }, Infinity],
  ] as const)('overflows half as the chip and mode say: %o', (options, expected) => {
    expect(shown('auto x = of<half>({60000}); Add(x, x, x, 1); show(x, 1);', options)).toEqual([[expected]]);
  });

  it('lets a kernel choose saturation, by the API or the control register', () => {
    const results = shown(`auto x = of<half>({60000}), z = blank<half>(16);
      AscendCUtils::SetOverflow(0); Add(z, x, x, 1); show(z, 1);
      set_ctrl(sbitset1(get_ctrl(), 48)); Add(z, x, x, 1); show(z, 1);`);
    expect(results).toEqual([[65504], [Infinity]]);
  });
});

describe('Cast', () => {
  const MODES = ['RINT', 'FLOOR', 'CEIL', 'ROUND', 'TRUNC'];
  const cast = (to: string, from: string, values: string, modes = MODES): number[][] => {
    const count = values.split(',').length;
    const calls = modes.map((mode) => `Cast(z, x, RoundMode::CAST_${mode}, ${count}); show(z, ${count});`);
    return shown(`auto x = of<${from}>({${values}}); auto z = blank<${to}>(64); ${calls.join('\n')}`);
  };

  it('rounds to integers in each mode, and saturates', () => {
    expect(cast('int16_t', 'float', '2.5, 3.5, -2.5, -2.25, 1e9, -1e9')).toEqual(
      [
        [2, 4, -2, -2],
        [2, 3, -3, -3],
        [3, 4, -2, -2],
        [3, 4, -3, -2],
        [2, 3, -2, -2],
      ].map((row) => [...row, 32767, -32768]),
    );
    expect(cast('uint8_t', 'half', '-3, 254.5, 300', ['NONE'])).toEqual([[0, 254, 255]]);
  });

  // Halves are 2 apart above 2048, and the smallest is 2^-24.
  it('rounds to half in each mode', () => {
    const tiny = 2 ** -24;
    expect(cast('half', 'float', `2049, 2051, -2049, 2050, ${tiny / 4}, 70000`, [...MODES, 'ODD'])).toEqual([
      [2048, 2052, -2048, 2050, 0, Infinity],
      [2048, 2050, -2050, 2050, 0, 65504],
      [2050, 2052, -2048, 2050, tiny, Infinity],
      [2050, 2052, -2050, 2050, 0, Infinity],
      [2048, 2050, -2048, 2050, 0, 65504],
      [2050, 2050, -2050, 2050, tiny, 65504],
    ]);
  });

  it('rounds to bfloat16 and to whole floats', () => {
    expect(cast('bfloat16_t', 'float', '257, 259')).toEqual([
      [256, 260],
      [256, 258],
      [258, 260],
      [258, 260],
      [256, 258],
    ]);
    expect(cast('float', 'float', '0.5, 1.5')).toEqual([
      [0, 2],
      [0, 1],
      [1, 2],
      [1, 2],
      [0, 1],
    ]);
  });

  it('keeps every bit of int64_t in mind', () => {
    const [up, down] = shown(`auto x = blank<int64_t>(4); auto z = blank<float>(8); x.SetValue(0, (1ll << 60) + 1);
      Cast(z, x, RoundMode::CAST_CEIL, 1); show(z, 1); Cast(z, x, RoundMode::CAST_FLOOR, 1); show(z, 1);`);
    expect([up, down]).toEqual([[2 ** 60 + 2 ** 37], [2 ** 60]]);
    const { stdout } = runKernel(`auto z = blank<int64_t>(4); Cast(z, of<float>({1e30, -3.5}), RoundMode::CAST_RINT, 2);
      printf("%lld %lld", z.GetValue(0), z.GetValue(1));`);
    expect(stdout).toBe('9223372036854775807 -4');
  });

  it('packs two int4b_t into a byte, the first below', () => {
    const results =
      shown(`auto bytes = blank<uint8_t>(32); auto small = bytes.ReinterpretCast<int4b_t>(); auto z = blank<half>(16);
      Cast(small, of<half>({1, -2, 9, -9}), RoundMode::CAST_NONE, 4); show(bytes, 2);
      Cast(z, small, RoundMode::CAST_NONE, 4); show(z, 4);`);
    expect(results).toEqual([
      [0xe1, 0x87],
      [1, -2, 7, -8],
    ]);
  });

  it('quantises into one half of each datablock', () => {
    const results =
      shown(`auto x = ramp<int16_t>(32, -16); auto z = ramp<int8_t>(64, 0, 0); SetDeqScale(2.0f, 100, true);
      CastDeq<int8_t, int16_t, false, false>(z, x, 32); show(z, 64);`);
    expect(results).toEqual([
      range(64, (i) => (i % 32 < 16 ? Math.min(127, 2 * ((i >> 5) * 16 + (i % 16) - 16) + 100) : 0)),
    ]);
  });
});

describe('comparing, selecting and filling', () => {
  it('writes one bit for each lane, the first lane lowest', () => {
    const calls = ['LT', 'GT', 'EQ', 'LE', 'GE', 'NE'].map(
      (mode) =>
        `Compare(bits, x, y, CMPMODE::${mode}, 64); show(bits, 1); CompareScalar(bits, x, 2.0f, CMPMODE::${mode}, 64); show(bits, 1);`,
    );
    const results = shown(
      `auto x = ramp<float>(64), y = ramp<float>(64, 2, 0); auto bits = blank<uint8_t>(32); ${calls.join('')}`,
    );
    expect(results.flat()).toEqual([0x03, 0xf8, 0x04, 0x07, 0xfc, 0xfb].flatMap((byte) => [byte, byte]));
  });

  it.each([
    ['Ascend910B1', [255, 255]],
    ['Ascend310B1', [255, 0]],
  ])('heeds the mask of a comparison as %s does', (chip, expected) => {
    const body =
      'auto bits = of<uint8_t>({}); auto x = ramp<float>(64); Compare(bits, x, x, CMPMODE::EQ, 8, 1, {}); show(bits, 2);';
    expect(shown(body, { chip })).toEqual([expected]);
  });

  it('selects in each mode', () => {
    const results = shown(`auto x = ramp<float>(128), y = ramp<float>(128, -1, 0), z = blank<float>(128);
      auto bits = of<uint8_t>({5, 0, 0, 0, 0, 0, 0, 0, 2});
      Select(z, bits, x, y, SELMODE::VSEL_CMPMASK_SPR, 128); show(z[64], 3);
      Select(z, bits, x, 9.0f, SELMODE::VSEL_TENSOR_SCALAR_MODE, 128); show(z[64], 3);
      Select(z, bits, x, y, SELMODE::VSEL_TENSOR_TENSOR_MODE, 128); show(z[64], 3);
      Compare(x, ramp<float>(64, 2, 0), CMPMODE::LT, 64, {});
      Select<float, SELMODE::VSEL_CMPMASK_SPR>(z, x, y, 1, {}); show(z, 3);`);
    expect(results).toEqual([
      [64, -1, 66],
      [9, 65, 9],
      [-1, 65, -1],
      [0, 1, -1],
    ]);
  });

  it('fills, counts, copies and broadcasts', () => {
    const results = shown(`auto z = ramp<int32_t>(128, 0, 0);
      Duplicate(z, 7, 8, 2, 1, 2); show(z, 4, 8);
      CreateVecIndex(z, 10, 100); show(z[98], 3);
      Copy(z, ramp<int32_t>(16), 16, 2, {1, 0, 8, 1}); show(z[64], 2, 8);
      Brcb(z, ramp<int32_t>(16, 100), 2, {1, 8}); show(z, 128);`);
    expect(results).toEqual([[7, 0, 7, 0], [108, 109, 0], [8, 8], range(128, (i) => 100 + (i >> 3))]);
  });
});

describe('the names of newer toolkits', () => {
  it('reduce as the older ones do, with the mask first', () => {
    const results = shown(`auto x = ramp<float>(128), z = blank<float>(64);
      ReduceRepeat<ReduceType::MAX, float>(z, x, 10, 2, 1, 1, 8, ReduceOrder::ORDER_ONLY_VALUE); show(z, 2);
      ReduceDataBlock<ReduceType::SUM>(z, x, 16, 1, 1, 1, 8); show(z, 2);
      ReducePairElem<ReduceType::SUM>(z, x, 4, 1, 1, 1, 8); show(z, 2);`);
    expect(results).toEqual([
      [9, 73],
      [28, 92],
      [1, 5],
    ]);
  });

  it('give the limits of each type', () => {
    const print = (type: string, names: string[]): string =>
      `${names.map((name) => `printf("%.17g ", double(NumericLimits<${type}>::${name}()));`).join('')} printf("\\n");`;
    const all = ['Max', 'Lowest', 'Min', 'DeNormMin', 'NegativeInfinity'];
    const results = shown(`static_assert(NumericLimits<half>::Max() > 0);
      ${print('half', all)} ${print('float', all.slice(2))} ${print('int16_t', all.slice(0, 3))} ${print('uint8_t', all.slice(0, 2))}`);
    expect(results).toEqual([
      [65504, -65504, 2 ** -14, 2 ** -24, -Infinity],
      [2 ** -126, 2 ** -149, -Infinity],
      [32767, -32768, -32768],
      [255, 0],
    ]);
  });

  it('give way to equal names of a kernel that was written before them', () => {
    const declarations = `enum class ReduceType { MEAN = 5 }; template <typename T> struct NumericLimits { static constexpr T max = 6; };
      inline int CountLeadingZero(uint64_t) { return 7; }`;
    const body = 'printf("%d %d %d", int(ReduceType::MEAN), NumericLimits<int>::max, CountLeadingZero(1));';
    expect(shown(body, { declarations })).toEqual([[5, 6, 7]]);
  });
});
