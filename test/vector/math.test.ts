import { describe, expect, it } from 'vitest';
import { brief } from '../support/program';
import { range, runKernel, shown } from '../device/kernel';
import { expectClose } from './close';

/** At -0.75, 0.3 and 2.5, from Python's math module; Digamma as the slope of lgamma. */
const OF_ONE: Readonly<Record<string, number[]>> = {
  Sin: [-0.68163876, 0.29552021, 0.59847214],
  Cos: [0.73168887, 0.95533649, -0.80114362],
  Tan: [-0.93159646, 0.30933625, -0.7470223],
  Asin: [-0.84806208, 0.30469265, NaN],
  Acos: [2.4188584, 1.2661037, NaN],
  Atan: [-0.64350111, 0.29145679, 1.1902899],
  Sinh: [-0.82231673, 0.30452029, 6.0502045],
  Cosh: [1.2946833, 1.0453385, 6.1322895],
  Tanh: [-0.63514895, 0.29131261, 0.9866143],
  Asinh: [-0.69314718, 0.29567305, 1.6472311],
  Acosh: [NaN, NaN, 1.5667992],
  Atanh: [-0.97295507, 0.3095196, NaN],
  Log: [NaN, -1.2039728, 0.91629073],
  Log2: [NaN, -1.7369656, 1.3219281],
  Log10: [NaN, -0.52287875, 0.39794001],
  Erf: [-0.71115563, 0.32862676, 0.99959305],
  Erfc: [1.7111556, 0.67137324, 0.00040695202],
  Lgamma: [1.5757046, 1.095798, 0.28468287],
  Floor: [-1, 0, 2],
  Ceil: [0, 1, 3],
  Trunc: [0, 0, 2],
  Digamma: [-2.8941202, -3.5025242, 0.70315664],
  Round: [-1, 0, 2],
  Frac: [-0.75, 0.3, 0.5],
  Sign: [-1, 1, 1],
  Sigmoid: [0.3208213, 0.57444252, 0.92414182],
  Silu: [-0.24061598, 0.17233276, 2.3103545],
  Gelu: [-0.17003944, 0.18537092, 2.4849157],
  FasterGelu: [-0.16360994, 0.18748414, 2.4650138],
  FasterGeluV2: [-0.1661664, 0.19499907, 2.4999994],
};

describe('the high-level functions', () => {
  it('give the values of Python, as float and as half', () => {
    const names = Object.keys(OF_ONE);
    const calls = (type: string): string[] =>
      names.map((name) => `{ auto x = of<${type}>({-0.75, 0.3, 2.5}); ${name}(x, x, 3); show(x, 3); }`);
    const rows = shown([...calls('float'), ...calls('half')].join('\n'));
    names.forEach((name, index) => {
      expectClose(rows[index], OF_ONE[name], 1e-6, name);
      expectClose(rows[names.length + index], OF_ONE[name], 3e-3, name);
    });
  });

  it('take a temporary buffer or not, and a count or not', () => {
    const rows = shown(`auto x = ramp<float>(8, -3.5), y = of<float>({}, 8); auto tmp = blank<uint8_t>(256);
      Sign(y, x, tmp, 2); show(y, 8);
      Sign<float, false>(y, x, 5); show(y, 8);
      Sign(y, x, tmp); show(y, 8);
      Round(y, x); show(y, 8);`);
    expect(rows).toEqual([
      [-1, -1, 0, 0, 0, 0, 0, 0],
      [-1, -1, -1, -1, 1, 0, 0, 0],
      [-1, -1, -1, -1, 1, 1, 1, 1],
      [-4, -2, -2, -0, 0, 2, 2, 4],
    ]);
  });

  it('combine two operands', () => {
    const rows = shown(`auto x = of<float>({2, -3, 9}), y = of<float>({1.5, 2, -0.5}), z = blank<float>(8);
      auto tmp = blank<uint8_t>(256);
      Power(z, x, y, 3); show(z, 3);
      Power(z, x, 3.0f, tmp, 3); show(z, 3);
      Power(z, 4.0f, y, 3); show(z, 3);
      Fmod(z, x, y, 3); show(z, 3);
      ReGlu(z, x, y, 3); show(z, 3);
      GeGLU(z, x, y, 3); show(z, 3);
      SwiGLU(z, x, y, 2.0f, 3); show(z, 3);
      Swish(z, y, 3, 2.0f); show(z, 3);
      ClampMax(z, x, tmp, 2.5f, 3); show(z, 3);
      ClampMin(z, x, 2.5f, 3); show(z, 3);
      Exp<float, 10>(z, y, tmp, 3); show(z, 3);
      Axpy(x, y, 2.0f, tmp, 3); show(x, 3);`);
    const expected = [
      [2.828427, 9, 0.333333],
      [8, -27, 729],
      [8, 16, 0.5],
      [0.5, -1, 0],
      [3, -6, 0],
      [2.799143, -5.863793, -1.388574],
      [2.857722, -5.892083, -1.210236],
      [1.428861, 1.964028, -0.134471],
      [2, -3, 2.5],
      [2.5, 2.5, 9],
      [4.481689, 7.389056, 0.606531],
      [5, 1, 8],
    ];
    expectClose(rows.flat(), expected.flat(), 1e-5);
  });

  it('keep integers exact', () => {
    expect(
      shown(`auto x = of<int32_t>({3, -2, 3, 5, -1}), y = of<int32_t>({19, 5, 21, -1, -3}); Power(x, x, y, 5); show(x, 5);
        auto a = of<int16_t>({12, -1}), b = of<int16_t>({10, 5}); Xor(a, a, b, 2); show(a, 2);
        ArithProgression<int32_t>(x, 7, -2, 100); show(x, 100);
        Arange<int16_t>(a, 1, 3, 3); show(a, 3);`),
    ).toEqual([[1162261467, -32, 1870418611, 0, -1], [6, -6], range(100, (i) => 7 - 2 * i), [1, 4, 7]]);
  });

  it.each([
    ['Tanh(blank<float>(64), ramp<float>(64), 64);', {}, []],
    ['Tanh(blank<float>(64), ramp<float>(72), 65);', {}, ['out-of-bounds@1']],
    ['Tanh(blank<float>(64)[1], ramp<float>(64), 8);', {}, ['operand-alignment@1']],
    ['Tanh(blank<int32_t>(64), ramp<int32_t>(64), 64);', {}, ['dtype-unsupported@1']],
    ['Tanh(blank<float>(64), ramp<float>(64), 64);', { chip: 'Ascend910A' }, ['api-unsupported@1']],
  ])('check %s %o', (body, options, findings) => {
    expect(brief(runKernel(body, options).findings)).toEqual(findings);
  });

  it('pass on which elements hold no data', () => {
    const read = (index: number): string[] =>
      runKernel(`auto x = blank<float>(16), y = blank<float>(16); Duplicate(x, 1.0f, 8); Sigmoid(y, x, 16);
        PipeBarrier<PIPE_ALL>(); printf("%f", y.GetValue(${index}));`).findings.map(({ rule }) => rule);
    expect(read(7)).toEqual([]);
    expect(read(8)).toEqual(['uninitialized-read']);
  });
});
