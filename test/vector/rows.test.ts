/** The APIs that work along rows or columns, against their formulas. */
import { describe, expect, it } from 'vitest';
import { range, runKernel, shown } from '../device/kernel';
import { brief, runSource } from '../support/program';
import { expectClose } from './close';

type Matrix = number[][];

/** `wave` is the same in the kernel. */
const wave = (index: number, seed: number): number => (((index + seed) * 29) % 17) / 4 - 2;
const declarations = `template <typename T> __aicore__ inline LocalTensor<T> wave(uint32_t count, int seed = 0) {
    LocalTensor<T> tensor = blank<T>(count);
    for (uint32_t i = 0; i < count; i++) tensor.SetValue(i, T((i + seed) * 29 % 17 / 4.0 - 2));
    return tensor;
}
template <typename T> __aicore__ inline void rows(const LocalTensor<T>& tensor, int count, int length, int width) {
    PipeBarrier<PIPE_ALL>();
    for (int i = 0; i < count * length; i++) printf("%.9g ", double(tensor.GetValue(i / length * width + i % length)));
    printf("\\n");
}
constexpr SoftmaxConfig COMPACT = {false, 0, 0, SoftmaxMode::SOFTMAX_OUTPUT_WITHOUT_BRC};
constexpr CumSumConfig DOWNWARDS = {false, false, false};`;

const waves = (rows: number, length: number, width: number, seed = 0): Matrix =>
  range(rows).map((row) => range(length, (i) => wave(row * width + i, seed)));
const columnsOf = (matrix: Matrix): Matrix => matrix[0].map((_, i) => matrix.map((row) => row[i]));
const sum = (values: number[]): number => values.reduce((total, value) => total + value);
const max = (values: number[]): number => Math.max(...values);
const mean = (values: number[]): number => sum(values) / values.length;
const variance = (values: number[]): number => mean(values.map((x) => x * x)) - mean(values) ** 2;
const shifted = (values: number[], top = max(values)): number[] => values.map((x) => Math.exp(x - top));
const softmax = (values: number[]): number[] => values.map((x) => Math.exp(x) / sum(values.map(Math.exp)));
const standard = (values: number[]): number[] =>
  values.map((x) => (x - mean(values)) / Math.sqrt(variance(values) + 0.25));

function expectShown(body: string, expected: (number[] | Matrix)[], tolerance?: number): void {
  const rows = shown(body, { declarations });
  expect(rows).toHaveLength(expected.length);
  rows.forEach((row, index) => expectClose(row, expected[index].flat(), tolerance, `line ${index}`));
}

describe('reductions', () => {
  const x = waves(3, 5, 8);
  const prelude =
    'auto x = wave<float>(24), y = blank<float>(24); auto tmp = blank<uint8_t>(512); uint32_t shape[] = {3, 5};';

  it('Sum and Mean skip the padding', () => {
    expectShown(`${prelude} Sum(y, x, {3, 8, 5}); show(y, 3); Mean(y, x, tmp, {3, 8, 5}); show(y, 3);`, [
      x.map(sum),
      x.map(mean),
    ]);
  });

  it('reduce either axis', () => {
    const formulas = {
      ReduceSum: sum,
      ReduceMean: mean,
      ReduceMax: max,
      ReduceMin: (values: number[]) => Math.min(...values),
      ReduceProd: (values: number[]) => values.reduce((product, value) => product * value),
    };
    const calls = Object.keys(formulas).map(
      (name) => `${name}<float, Pattern::Reduce::AR>(y, x, tmp, shape, true); show(y, 3);
        ${name}<float, Pattern::Reduce::RA, true>(y, x, shape, true); show(y, 5);`,
    );
    expectShown(
      prelude + calls.join(''),
      Object.values(formulas).flatMap((formula) => [x.map(formula), columnsOf(x).map(formula)]),
    );
  });

  it('ReduceAny, ReduceAll and ReduceXorSum', () => {
    expectShown(
      `auto x = of<float>({1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0}), y = blank<float>(8); uint32_t shape[] = {2, 3};
      ReduceAny<float, Pattern::Reduce::RA>(y, x, shape, true); show(y, 3);
      ReduceAll<float, Pattern::Reduce::RA>(y, x, shape, true); show(y, 3);
      auto total = blank<int16_t>(16); ReduceXorSum(total, of<int16_t>({5, 3}), of<int16_t>({1, 12}), 2); show(total, 1);`,
      [[1, 1, 0], [1, 0, 0], [19]],
    );
  });

  it('CumSum along either axis', () => {
    const running = (values: number[]): number[] => values.map((_, i) => sum(values.slice(0, i + 1)));
    const full = waves(3, 8, 8);
    expectShown(
      `${prelude} auto last = blank<float>(8); CumSum(y, last, x, {3, 8}); show(y, 24); show(last, 8);
      CumSum<float, DOWNWARDS>(y, last, x, tmp, {3, 8}); show(y, 24);`,
      [full.map(running), running(full[2]), columnsOf(columnsOf(full).map(running))],
    );
  });
});

describe('the softmax family', () => {
  const [x, next] = [waves(2, 13, 16), waves(2, 13, 16, 5).map((row) => row.map((value) => value * 1.5))];
  const joined = x.map((row, i) => [...row, ...next[i]]);
  const prelude = `auto x = wave<float>(32), next = wave<float>(32, 5), y = blank<float>(32); Muls(next, next, 1.5f, 32);
    auto sum = blank<float>(16), max = blank<float>(16), decay = blank<float>(16); auto tmp = blank<uint8_t>(512);
    SoftMaxTiling tiling; SoftMaxShapeInfo shape = {2, 16, 2, 13};`;
  const sums = (matrix: Matrix): number[] => matrix.map((row) => sum(shifted(row)));

  it('SoftMax fills a datablock with each sum and maximum, which SimpleSoftMax reads', () => {
    expectShown(
      `${prelude} SoftMax(y, sum, max, x, tmp, tiling, shape); rows(y, 2, 13, 16); show(sum, 16); show(max, 2, 8);
      Duplicate(y, 0.0f, 32); SimpleSoftMax(y, sum, max, x, tiling, shape); rows(y, 2, 13, 16);
      LogSoftMax(y, sum, max, x, tmp, {}, shape); rows(y, 2, 13, 16);
      uint32_t padded[] = {2, 16}, original[] = {2, 13}; x.SetShapeInfo(ShapeInfo(2, padded, 2, original, DataFormat::ND));
      SoftMax<float, true>(x, x, tiling); rows(x, 2, 13, 16);`,
      [
        x.map(softmax),
        range(16, (i) => sums(x)[i >> 3]),
        x.map(max),
        x.map(softmax),
        x.map((row) => softmax(row).map(Math.log10)),
        x.map(softmax),
      ],
    );
  });

  it('SoftMax takes half rows with float sums, and the NZ format', () => {
    const nz = range(2).map((row) => range(32, (k) => wave((k >> 4) * 32 + row * 16 + (k % 16), 0)));
    expectShown(
      `auto x = wave<half>(64); auto sum = blank<float>(16), max = blank<float>(16);
      SoftMax<half, true, false, true>(x, sum, max, x, {}, {2, 32, 2, 32}); show(sum, 2, 8); rows(x[16], 2, 16, 32);`,
      [sums(nz), softmax(nz[1])],
      1e-3,
    );
  });

  it('the flash forms give, block by block, the softmax of the whole row', () => {
    expectShown(
      `${prelude} SoftmaxFlash(y, sum, max, x, decay, sum, max, tiling, false, shape);
      SoftmaxFlash(y, sum, max, next, decay, sum, max, tmp, tiling, true, shape); rows(y, 2, 13, 16); show(decay, 2, 8);
      SoftmaxFlashV2<float, false>(y, sum, max, x, decay, sum, max, tiling, shape);
      SoftmaxFlashV2<float, true>(y, sum, max, next, decay, sum, max, tmp, tiling, shape); rows(y, 2, 13, 16); show(sum, 2, 8); show(decay, 2, 8);
      SoftmaxFlashV2<float, false, false, false, false, COMPACT>(y, sum, max, x, decay, sum, max, tiling, shape); show(sum, 2);`,
      [
        joined.map((row) => softmax(row).slice(13)),
        joined.map((row) => sum(softmax(row).slice(0, 13))),
        joined.map((row) => shifted(row).slice(13)),
        sums(joined),
        joined.map((row, i) => Math.exp(max(x[i]) - max(row))),
        sums(x),
      ],
    );
  });

  it('SoftmaxFlashV3 shifts each part of a row by its mean', () => {
    const [row] = waves(1, 512, 512);
    const moved = row.map((value, i) => value - 15 * (mean(row) - mean(row.slice(i & ~63, (i & ~63) + 64))));
    expectShown(
      `auto x = wave<half>(512), decay = blank<half>(16); auto mean = blank<float>(8), sum = blank<float>(8), max = blank<float>(8);
      SoftmaxFlashV3<half, float>(x, mean, sum, max, x, decay, mean, sum, max, {}, {1, 512, 1, 512}); show(x, 512); show(mean, 1); show(sum, 1);
      SoftmaxFlashV3<half, float, true>(x, mean, sum, max, wave<half>(512), decay, mean, sum, max, {}, {1, 512, 1, 512, 2}); show(sum, 1);`,
      [shifted(moved), [mean(row)], sums([moved]), [2 * sums([moved])[0]]],
      1e-3,
    );
  });

  it('the gradients, and AdjustSoftMaxRes', () => {
    const dots = x.map((row, r) => sum(row.map((value, i) => value * next[r][i])));
    expectShown(
      `${prelude} SoftmaxGrad(y, next, x, tiling, false, shape); rows(y, 2, 13, 16);
      SoftmaxGradFront(sum, next, x, tmp, tiling, shape); show(sum, 2, 8);
      auto tops = of<float>({}, 16); tops.SetValue(8, -2);
      printf("%d %d\\n", AdjustSoftMaxRes(x, tops, 0x3f800000, 7.0f, shape), AdjustSoftMaxRes(x, tops, 0xc0000000, 9.0f, shape)); show(x, 2, 31);`,
      [x.map((row, r) => row.map((value, i) => (next[r][i] - dots[r]) * value)), dots, [0, 1], [x[0][0], 9]],
    );
  });

  it.each([
    ['{2, 16, 2, 16}', []],
    ['{2, 12, 2, 12}', ['count-range@1']],
    ['{2, 16, 2, 17}', ['count-range@1']],
    ['{3, 16, 3, 16}', ['out-of-bounds@1']],
  ])('checks the shape %s', (shape, expected) => {
    expect(brief(runKernel(`auto x = ramp<float>(32); SoftMax(x, x, SoftMaxTiling{}, ${shape});`).findings)).toEqual(
      expected,
    );
  });
});

describe('normalisations', () => {
  const [x, other] = [waves(4, 6, 8), waves(4, 6, 8, 3)];
  const [[gamma], [beta]] = [waves(1, 8, 8, 1), waves(1, 8, 8, 2)];
  const layerNorm = (row: number[]): number[] => standard(row).map((value, i) => value * gamma[i] + beta[i]);
  const rstd = x.map((row) => 1 / Math.sqrt(variance(row) + 0.25));
  const prelude = `auto x = wave<float>(32), other = wave<float>(32, 3), gamma = wave<float>(8, 1), beta = wave<float>(8, 2);
    auto y = blank<float>(32), z = blank<float>(32), mean = blank<float>(8), spread = blank<float>(8); auto tmp = blank<uint8_t>(512);`;

  it('along rows', () => {
    expectShown(
      `${prelude} LayerNorm(y, mean, spread, x, gamma, beta, tmp, 0.25f, LayerNormTiling{2, 2, 8, 6}); rows(y, 4, 6, 8); show(mean, 4); show(spread, 4);
      Normalize<float, float, false, NLCFG_NOOPT>(y, z, mean, spread, x, gamma, beta, 0.25f, {4, 6, 8}); rows(y, 4, 6, 8); show(z, 4);
      LayerNorm<float, float>(y, mean, spread, x, gamma, beta, 0.25f, LayerNormPara{4, 6, 8}, {}); rows(y, 4, 6, 8); show(spread, 4);
      DeepNorm(y, mean, spread, x, other, beta, gamma, 2.0f, 0.25f, {2, 2, 8, 6}); rows(y, 4, 6, 8);
      RmsNorm(y, x, gamma, 0.25f, {2, 2, 8, 6}); rows(y, 4, 6, 8);`,
      [
        ...[x.map(layerNorm), x.map(mean), x.map(variance), x.map(standard), rstd, x.map(layerNorm), rstd],
        x.map((row, r) => layerNorm(row.map((value, i) => 2 * value + other[r][i]))),
        x.map((row) => row.map((value, i) => (value * gamma[i]) / Math.sqrt(mean(row.map((v) => v * v)) + 0.25))),
      ],
    );
  });

  it('along columns and groups', () => {
    const groups = [0, 2].map((first) => standard([...x[first], ...x[first + 1]]));
    expectShown(
      `${prelude} BatchNorm(y, mean, spread, x, gamma, beta, 0.25f, {4, 8}); show(y, 32); show(spread, 8);
      GroupNorm(y, mean, spread, x, gamma, beta, 0.25f, {1, 4, 6, 2, 2, 8}); rows(y, 4, 6, 8);`,
      [
        columnsOf(columnsOf(waves(4, 8, 8)).map(layerNorm)),
        columnsOf(waves(4, 8, 8)).map(variance),
        groups.flat().map((value, i) => value * gamma[Math.floor(i / 6)] + beta[Math.floor(i / 6)]),
      ],
    );
  });

  it('the gradients are the slopes of LayerNorm', () => {
    const loss = (row: number[], r: number): number => sum(layerNorm(row).map((value, i) => value * other[r][i]));
    const slopes = x.map((row, r) =>
      row.map((_, i) => {
        const [above, below] = [1e-5, -1e-5].map((step) =>
          loss(
            row.map((value, k) => value + (k === i ? step : 0)),
            r,
          ),
        );
        return (above - below) / 2e-5;
      }),
    );
    expectShown(
      `${prelude} LayerNorm(y, mean, spread, x, gamma, beta, 0.25f, LayerNormTiling{2, 2, 8, 6});
      LayerNormGrad(y, z, other, x, spread, mean, gamma, 0.25f, {0, 2, 2, 8, 6}); rows(y, 4, 6, 8);
      LayerNormGradBeta(mean, spread, z, other, {0, 2, 2, 8, 6}); show(mean, 6); show(spread, 6);`,
      [
        slopes,
        columnsOf(x.map((row, r) => standard(row).map((value, i) => value * other[r][i]))).map(sum),
        columnsOf(other).map(sum),
      ],
    );
  });

  it("Welford's steps give the moments of all samples, with or without a shorter last step", () => {
    const [all] = waves(1, 27, 27);
    expectShown(
      `${prelude} auto means = of<float>({}, 8), squares = of<float>({}, 8);
      for (uint32_t step = 0; step < 3; step++) WelfordUpdate(means, squares, means, squares, x[8 * step], {1, 8, 8, 1.0f / (step + 1)});
      WelfordFinalize(mean, spread, means, squares, {3, 8, 3, 8, 0, 0, 1 / 8.0f, 1 / 24.0f}); show(mean, 1); show(spread, 1);
      WelfordUpdate(means, squares, means, squares, x[24], {1, 8, 3, 0.25f});
      WelfordFinalizePara para = {4, 8, 4, 3, 3, 5, 1 / 8.0f, 1 / 27.0f};
      WelfordFinalize(mean, spread, means, squares, para); show(mean, 1); show(spread, 1);
      WelfordFinalize(mean, spread, means, squares, of<int32_t>({4, 4, 4, 3, 3, 3, 3, 3}), tmp, para); show(spread, 1);`,
      [[mean(all.slice(0, 24))], [variance(all.slice(0, 24))], [mean(all)], [variance(all)], [variance(all)]],
    );
  });
});

it('quantises with saturation, and scales integers back', () => {
  expectShown(
    `auto bytes = blank<int8_t>(64); auto x = of<float>({1.25, -1.75, 100, -100});
    AscendQuant(bytes, x, 2.0f, 1.0f, 4); show(bytes, 4);
    AscendQuant(bytes, x, of<float>({4, 1}), of<float>({0, 10}), 2, 2, 4); show(bytes, 4);
    auto y = blank<float>(16); auto sums = ramp<int32_t>(16);
    AscendDequant(y, sums, ramp<float>(8, 1)); show(y, 16);
    AscendDequant(y, sums, 0.5f, DequantParams{2, 8, 3}); rows(y, 2, 3, 8);
    auto halves = blank<half>(64); auto packed = blank<uint64_t>(8); for (int i = 0; i < 8; i++) packed.SetValue(i, 0x40000000);
    AscendDequant(halves, sums, packed, DequantParams{2, 8, 8}); rows(halves, 2, 8, 16);
    auto small = ramp<int8_t>(64); auto offset = ramp<half>(32), scale = ramp<half>(32, 1);
    AscendAntiQuant<int8_t, half, false>(halves, small, half(1), half(0.5), 4); show(halves, 64);
    AscendAntiQuant<int8_t, half, false>(halves, small, offset, scale, 4, {2, 16, 2, 16}); show(halves, 64);
    AscendAntiQuant<int8_t, half, true>(halves, small, offset, scale, 32, {2, 1, 2, 1}); show(halves, 64);`,
    [
      [4, -2, 127, -128],
      [5, 8, 127, -90],
      range(16, (i) => i * ((i % 8) + 1)),
      [0, 0.5, 1, 4, 4.5, 5],
      range(16, (i) => 2 * i),
      range(64, (i) => (i + 1) / 2),
      range(64, (i) => (i >> 5) * 16 + (i % 16)).map((at, i) => (at + 1) * (i + at)),
      range(64, (i) => ((i >> 5) + 1) * (i + (i >> 5))),
    ],
    1e-3,
  );
});

it("the host's tiling classes have the bytes of the kernel's structs, and the shapes in them", () => {
  const { stdout, findings } = runSource({
    'main.cpp': `#include <cstdio>
      #include "tiling/tiling_api.h"
      #include "lib/math/sin_tiling.h"
      using namespace AscendC;
      #define SAME_SIZE(Name) static_assert(sizeof(optiling::Name) == sizeof(tiling::Name));
      BELAY_VECTOR_TILINGS(SAME_SIZE)
      int main() {
        ge::Shape shape({2, 20, 64});
        uint32_t least = GetSoftMaxMinTmpSize(shape, 4, false), most = GetSoftMaxMaxTmpSize(shape, 4, false);
        optiling::SoftMaxTiling softMax; tiling::SoftMaxTiling plain;
        SoftMaxTilingFunc(shape, 4, 20 * least, softMax); softMax.SaveToBuffer(&plain, sizeof plain);
        printf("%u %u %u %u %u %u %d\\n", least, most, plain.srcM, plain.srcK, plain.splitM, plain.rangeM, IsBasicBlockInSoftMax(softMax));
        optiling::RmsNormTiling rms; GetRmsNormTilingInfo(shape, ge::Shape({2, 20, 60}), 4096, 2, rms);
        optiling::LayerNormTiling layer; GetLayerNormNDTilingInfo(ge::Shape({2, 20, 64, 61}), 4096, 2, false, layer);
        optiling::GroupNormTiling group; GetGroupNormNDTilingInfo(ge::Shape({1, 6, 3, 3}), 4096, 2, false, 2, group);
        optiling::PadTiling pad; PadTilingFunc(ge::Shape({16, 32}), ge::Shape({16, 31}), 4096, 2, pad);
        printf("%u %u %u %u %u\\n", rms.get_originalHLength(), layer.get_originalHLength(), group.get_d(), group.get_hwAlignSize(), pad.get_srcOriWidth());
        GetSinMaxMinTmpSize(shape, 2, false, most, least);
        printf("%u %u\\n", least, most);
      }`,
  });
  expect(findings).toEqual([]);
  // A row of SoftMax takes its floats, a datablock and a repeat: 4 * (64 + 8 + 64) bytes.
  expect(stdout).toBe('544 21760 40 64 8 5 1\n60 61 3 16 31\n2048 40960\n');
});
