/** Expected values are the textbook product or convolution, and the layouts as the manual words them. */
import { describe, expect, it } from 'vitest';
import { range } from '../device/kernel';
import { foundInCube, listed, pattern, product, rowMajor, shownByCube, transpose } from './cube';

/** Multiplies a 32 x 32 A by a 32 x 32 B, given transposed, into c. */
function square(type: string, sum: string, mmad = 'Mmad(c, a, b, MmadParams(32, 32, 32, 0, false, true));'): string {
  return `using T = ${type}; constexpr int c0 = 32 / sizeof(T);
    auto a1 = toL1(pattern<T>(gm, 1024, 1), 32, 32), b1 = toL1(pattern<T>(gm, 1024, 2), 32, 32);
    auto a = at<TPosition::A2, T>(1024), b = at<TPosition::B2, T>(1024); auto c = at<TPosition::CO1, ${sum}>(1024);
    for (int i = 0; i < 2; i++) LoadData(a[i * 512], a1, LoadData2DParams(i, 32 / c0, 2, 0, 0, false, 0));
    LoadData(b, b1, LoadData2DParams(0, 64 / c0, 1, 0, 0, false, 0)); wait();
    ${mmad} wait();`;
}
const SQUARE = product(rowMajor(1, 32), transpose(rowMajor(2, 32)), 32);
const toNd = (type: string, extra = ''): string =>
  `auto out = room<${type}>(gm, 1024); Fixpipe(out, c, FixpipeParamsV220(32, 32, 32, 32, ${extra || 'false'})); show(out, 1024);`;

describe('Mmad', () => {
  it.each([
    ['half', 'float'],
    ['bfloat16_t', 'float'],
    ['float', 'float'],
    ['int8_t', 'int32_t'],
  ])('multiplies %s', (type, sum) => {
    expect(shownByCube(square(type, sum) + toNd(sum))).toEqual([listed(32, 32, SQUARE)]);
  });

  it('adds to L0C, and starts from a half bias that a copy has widened', () => {
    const mmad = `auto bias1 = at<TPosition::C1, half>(32); auto bias = at<TPosition::C2, float>(32);
      DataCopy(bias1, pattern<half>(gm, 32, 3), 32); wait(); DataCopy(bias, bias1, DataCopyParams(1, 1, 0, 0)); wait();
      Mmad(c, a, b, bias, MmadParams(32, 32, 32, 0, false, false)); Mmad(c, a, b, MmadParams(32, 32, 32, 0, false, false));`;
    const expected = listed(32, 32, (row, column) => 2 * SQUARE(row, column) + pattern(3)(column));
    expect(shownByCube(square('half', 'float', mmad) + toNd('float'))).toEqual([expected]);
  });

  it('reads a left matrix of one row as a plain vector', () => {
    const mmad = `auto x = at<TPosition::A1, half>(256); DataCopy(x, pattern<half>(gm, 256, 4), 256); wait();
      LoadData(a, x, LoadData2DParams(0, 1, 0, 0, 0, false, 0)); wait(); Mmad(c, a, b, MmadParams(1, 32, 32, 0, false, true));`;
    const store =
      'auto out = room<float>(gm, 32); Fixpipe(out, c, FixpipeParamsV220(32, 1, 16, 32, false)); show(out, 32);';
    const expected = listed(1, 32, product(rowMajor(4, 32), transpose(rowMajor(2, 32)), 32));
    expect(shownByCube(square('half', 'float', mmad) + store)).toEqual([expected]);
  });

  it('multiplies int4b_t, two to a byte', () => {
    const nibble = (seed: number) => (row: number, k: number) =>
      (pattern(seed)(row * 32 + (k >> 1)) << (k % 2 ? 24 : 28)) >> 28;
    const [sums] = shownByCube(`
      auto a = at<TPosition::A2, int8_t>(512), b = at<TPosition::B2, int8_t>(512); auto c = at<TPosition::CO1, int32_t>(256);
      LoadData2DParams one(0, 1, 0, 0, 0, false, 0);
      LoadData(a, pattern<int8_t>(gm, 512, 1), one); LoadData(b, pattern<int8_t>(gm, 512, 2), one); wait();
      Mmad(c, a.ReinterpretCast<int4b_t>(), b.ReinterpretCast<int4b_t>(), MmadParams(16, 16, 64, 0, false, true)); wait();
      auto out = room<int32_t>(gm, 256); Fixpipe(out, c, FixpipeParamsV220(16, 16, 16, 16, false)); show(out, 256);`);
    expect(sums).toEqual(listed(16, 16, product(nibble(1), transpose(nibble(2)), 64)));
  });

  const ragged = (rows: number): string => `
    auto a1 = toL1(pattern<half>(gm, 5 * 7, 1), 5, 7), b1 = toL1(pattern<half>(gm, 7 * 3, 2), 7, 3);
    auto a = at<TPosition::A2, half>(256), b = at<TPosition::B2, half>(256); auto c = at<TPosition::CO1, float>(256);
    LoadData(a, a1, LoadData2DParams(0, 1, 0, 0, 0, false, 0)); LoadData(b, b1, LoadData2DParams(0, 1, 0, 0, 0, true, 0)); wait();
    Mmad(c, a, b, MmadParams(16, 16, 16, 0, false, true)); wait();
    Fixpipe(global<float>(gm), c, FixpipeParamsV220(3, ${rows}, 16, 3, false));`;

  it('takes padding that holds no data, and reports it only when it reaches the output', () => {
    const expected = listed(5, 3, product(rowMajor(1, 7), rowMajor(2, 3), 7));
    expect(shownByCube(`${ragged(5)} show(global<float>(gm), 15);`, { outputBytes: 128 })).toEqual([expected]);
    expect(foundInCube(ragged(6), { outputBytes: 128 }).join()).toMatch(/^uninitialized-read@\d$/);
  });

  it('runs through the raw intrinsics', () => {
    const mmad = `mad((float*)c.GetPhyAddr(), (half*)a.GetPhyAddr(), (half*)b.GetPhyAddr(), 32, 32, 32, 0, false, false, true);`;
    const store = `auto out = room<float>(gm, 1024); set_nd_para(1);
      copy_matrix_cc_to_gm(out.GetPhyAddr(), (float*)c.GetPhyAddr(), 0, 32, 32, 32, 32, 0, NoQuant, 0, false, true); show(out, 1024);`;
    expect(shownByCube(square('half', 'float', mmad) + store)).toEqual([listed(32, 32, SQUARE)]);
  });
});

describe('loads', () => {
  it.each([
    [
      'half',
      'float',
      'for (int i = 0; i < 2; i++) LoadDataWithTranspose(b[i * 512], b1, LoadData2dTransposeParams(i, 2, 2, 0, 0));',
    ],
    ['int8_t', 'int32_t', 'LoadDataWithTranspose(b, b1, LoadData2dTransposeParams(0, 1, 0, 0, 0));'],
    [
      'float',
      'float',
      'LoadData(b, b1, LoadData3DParamsV2<T>(pads, 1, 32, 32, 32, 32, 0, 0, 1, 1, 1, 1, 1, 1, false, false, 0));',
    ],
  ])('turns a row-major B of %s into ZN', (type, sum, load) => {
    const mmad = `uint8_t pads[4] = {}; ${load} wait(); Mmad(c, a, b, MmadParams(32, 32, 32, 0, false, true));`;
    const expected = listed(32, 32, product(rowMajor(1, 32), rowMajor(2, 32), 32));
    expect(shownByCube(square(type, sum, mmad) + toNd(sum))).toEqual([expected]);
  });

  it('transposes squares of two float fractals', () => {
    const mmad = `auto square = toL1(pattern<T>(gm, 256, 5), 16, 16);
      LoadDataWithTranspose(a, square, LoadData2dTransposeParams(0, 1, 0, 0, 0)); wait();
      Mmad(c, a, b, MmadParams(16, 32, 16, 0, false, true));`;
    const store =
      'auto out = room<float>(gm, 512); Fixpipe(out, c, FixpipeParamsV220(32, 16, 16, 32, false)); show(out, 512);';
    const expected = listed(16, 32, product(transpose(rowMajor(5, 16)), transpose(rowMajor(2, 32)), 16));
    expect(shownByCube(square('float', 'float', mmad) + store)).toEqual([expected]);
  });

  // A 7 x 7 map of 16 channels, padded by 1 with the value 2, under a 3 x 3 filter that moves by 2.
  const pixel = (y: number, x: number, channel: number): number =>
    y < 0 || y > 6 || x < 0 || x > 6 ? 2 : pattern(1)((y * 7 + x) * 16 + channel);
  const unrolled = (place: number, k: number): number =>
    pixel(2 * (place >> 2) - 1 + Math.floor(k / 48), 2 * (place % 4) - 1 + ((k >> 4) % 3), k % 16);
  const convolve = (load: string): string => `
    auto map = at<TPosition::A1, half>(784); DataCopy(map, pattern<half>(gm, 784, 1), 784);
    auto b1 = toL1(pattern<half>(gm, 16 * 144, 2), 16, 144);
    auto a = at<TPosition::A2, half>(2304), b = at<TPosition::B2, half>(2304); auto c = at<TPosition::CO1, float>(256);
    uint8_t pads[4] = {1, 1, 1, 1}; LoadData(a, map, ${load}); LoadData(b, b1, LoadData2DParams(0, 9, 1, 0, 0, false, 0)); wait();
    Mmad(c, a, b, MmadParams(16, 16, 144, 0, false, true)); wait();`;
  const convolution = listed(16, 16, product(unrolled, transpose(rowMajor(2, 144)), 144));

  it('unrolls a feature map for a convolution', () => {
    const load = 'LoadData3DParamsV2<half>(pads, 7, 7, 16, 144, 16, 0, 0, 2, 2, 3, 3, 1, 1, false, false, 2)';
    const store =
      'auto out = room<float>(gm, 256); Fixpipe(out, c, FixpipeParamsV220(16, 16, 16, 16, false)); show(out, 256);';
    expect(shownByCube(convolve(load) + store)).toEqual([convolution]);
  });

  it('does so in the older form on 310P, where results leave through UB', () => {
    const load = 'LoadData3DParamsV1<half>(pads, 7, 7, 0, 0, 0, -1, -1, 2, 2, 3, 3, 1, 1, 1, 0, 9, 0, 2)';
    const store = `auto out = blank<float>(256); DataCopyEnhancedParams enhanced; enhanced.blockMode = BlockMode::BLOCK_MODE_MATRIX;
      DataCopy(out, c, DataCopyParams(1, 1, 0, 0), enhanced); show(out, 256);`;
    expect(shownByCube(convolve(load) + store, { chip: 'Ascend310P3' })).toEqual([convolution]);
  });

  it('fills blocks of L1 with gaps between them', () => {
    const [values] = shownByCube(`auto x = at<TPosition::A1, half>(80); auto out = room<half>(gm, 80);
      InitConstValue(x, InitConstValueParams<half>(1, 5, 0, 1)); wait(); InitConstValue(x, InitConstValueParams<half>(2, 2, 1, 7)); wait();
      DataCopy(out, x, 80); show(out, 5, 16);`);
    expect(values).toEqual([7, 7, 1, 7, 7]);
  });

  it('broadcasts a bias into L0C on 310P', () => {
    const [values] = shownByCube(
      `auto c = at<TPosition::CO1, float>(512); auto bias = ramp<float>(32), out = blank<float>(512); wait();
      BroadCastVecToMM(c, bias, 1, 2, 0, 0); wait(); DataCopyEnhancedParams enhanced; enhanced.blockMode = BlockMode::BLOCK_MODE_MATRIX;
      DataCopy(out, c, DataCopyParams(1, 2, 0, 0), enhanced); show(out, 512);`,
      { chip: 'Ascend310P3' },
    );
    expect(values).toEqual(range(512, (index) => (index % 16) + 16 * (index >> 8)));
  });
});

describe('format copies', () => {
  it('pads rows with zeros from ND to NZ, and goes back', () => {
    const [nz, nd] = shownByCube(
      `auto x = blank<half>(96); auto out = room<half>(gm, 96);
      DataCopy(x, pattern<half>(gm, 72, 1), Nd2NzParams(1, 3, 20, 0, 24, 3, 1, 0)); show(x, 96);
      DataCopy(out, x, Nz2NdParamsFull(1, 3, 32, 1, 3, 32, 1)); show(out, 96);`,
      { qualifiers: '__vector__' },
    );
    const padded = (row: number, column: number): number => (column < 20 ? rowMajor(1, 24)(row, column) : 0);
    expect(nz).toEqual([...listed(3, 16, padded), ...listed(3, 16, (row, column) => padded(row, column + 16))]);
    expect(nd).toEqual(listed(3, 32, padded));
  });
});

describe('Fixpipe', () => {
  it('keeps NZ, and applies ReLU and a conversion to half', () => {
    const store = `auto out = room<half>(gm, 1024);
      Fixpipe<half, float, CFG_NZ>(out, c, FixpipeParamsV220(32, 32, 32, 32, true, F322F16, 0, 1, 0, 0, 0)); show(out, 1024);`;
    const strip = (first: number): number[] =>
      listed(32, 16, (row, column) => Math.max(0, SQUARE(row, first + column)));
    expect(shownByCube(square('half', 'float') + store)).toEqual([[...strip(0), ...strip(16)]]);
  });

  it('adds atomically', () => {
    const store = `auto out = pattern<float>(gm, 1024, 6); SetAtomicAdd<float>();
      Fixpipe(out, c, FixpipeParamsV220(32, 32, 32, 32, false)); SetAtomicNone(); show(out, 1024);`;
    const expected = listed(32, 32, (row, column) => SQUARE(row, column) + rowMajor(6, 32)(row, column));
    expect(shownByCube(square('half', 'float') + store)).toEqual([expected]);
  });

  it('scales by the top 19 bits of a float', () => {
    const [values] = shownByCube(square('int8_t', 'int32_t') + toNd('half', 'false, DEQF16, 0x3e801fff, 1, 0, 0, 0'));
    expect(values).toEqual(listed(32, 32, (row, column) => SQUARE(row, column) / 4));
  });

  it('requantises with a scale and an offset for each column, and saturates', () => {
    const store = `auto table = room<uint64_t>(gm, 32); auto factors = at<TPosition::A1, uint64_t>(32); auto out = room<int8_t>(gm, 1024);
      for (int i = 0; i < 32; i++) table.SetValue(i, (i % 2 ? 0x3f800000 : 0x40000000) | uint64_t((i - 16) & 511) << 37 | 1ull << 46);
      wait(); DataCopy(factors, table, 32); wait();
      Fixpipe(out, c, factors, FixpipeParamsV220(32, 32, 32, 32, false, VREQ8, 0, 1, 0, 0, 0)); show(out, 1024);`;
    const expected = listed(32, 32, (row, column) =>
      Math.min(127, Math.max(-128, SQUARE(row, column) * (column % 2 ? 1 : 2) + column - 16)),
    );
    expect(shownByCube(square('int8_t', 'int32_t') + store)).toEqual([expected]);
  });

  it('takes the older parameters, which count bursts', () => {
    const store = `auto out = room<float>(gm, 1024); FixpipeParams<float> params(2, 64, 0, 32); params.nz2ndParams = {true, 1, 0, 0, 32};
      Fixpipe(out, c, params); show(out, 1024);`;
    expect(shownByCube(square('half', 'float') + store)).toEqual([listed(32, 32, SQUARE)]);
  });
});

describe('rules', () => {
  const found = (mmad: string): string[] => foundInCube(square('half', 'float', mmad));

  it.each([
    ['Mmad(c, b, a, MmadParams(32, 32, 32, 0, false, true));', ['operand-position@6']],
    ['Mmad(c, a[128], b, MmadParams(16, 32, 32, 0, false, true));', ['operand-alignment@6']],
    ['Mmad(c, a[256], b, MmadParams(16, 32, 32, 0, false, true));', []],
    ['Mmad(c, a, b, MmadParams(32, 32, 0, 0, false, true));', []],
    ['Mmad(c, a, b, MmadParams(32, 32, 33, 0, false, true));', ['out-of-bounds@6']],
    ['Mmad(c.ReinterpretCast<half>(), a, b, MmadParams(32, 32, 32, 0, false, true));', ['dtype-unsupported@6']],
    ['DataCopy(at<TPosition::A1, half>(16 * 4096), global<half>(gm), Nd2NzParams(4095, 1, 1, 1, 1, 1, 1, 16));', []],
    [
      'DataCopy(at<TPosition::A1, half>(16 * 4096), global<half>(gm), Nd2NzParams(4096, 1, 1, 1, 1, 1, 1, 16));',
      ['cube-param-range@6'],
    ],
  ])('%s', (call, findings) => {
    expect(found(call)).toEqual(findings);
  });

  it('finds Fixpipe racing with Mmad, unless a unit flag orders them', () => {
    const both = (flag: number): string =>
      `Mmad(c, a, b, MmadParams(32, 32, 32, ${flag}, false, true)); Fixpipe(room<float>(gm, 1024), c, FixpipeParamsV220(32, 32, 32, 32, false, NoQuant, 0, 1, 0, 0, ${flag}));`;
    expect(found(both(0))).toEqual(['pipe-race@6']);
    expect(found(both(3))).toEqual([]);
  });

  it('knows that 310P has no Fixpipe', () => {
    expect(foundInCube(square('half', 'float') + toNd('float'), { chip: 'Ascend310P3' })).toContain(
      'api-unsupported@6',
    );
  });
});
