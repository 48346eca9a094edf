import { describe, expect, it } from 'vitest';
import { range, runKernel, shown } from '../device/kernel';
import { brief, checkSource } from '../support/program';

const ON_310P = { chip: 'Ascend310P3' };

describe('Gather, Scatter and Gatherb', () => {
  it('gather by byte offsets, by count or by mask, and in place', () => {
    expect(
      shown(`auto x = ramp<half>(256), y = of<half>({}, 512); auto offsets = ramp<uint32_t>(256, 510, -2);
        Gather(y, x, offsets, 0, 200); show(y, 201);
        Duplicate(y, half(-1), 512); Gather(y, x, offsets[128], 4, 2, 1, 8); show(y, 3);
        Gather(y, x, offsets, 0, 1, 2, 16); show(y, 2, 256);
        Gather(x, x, offsets, 0, 256); show(x, 256);`),
    ).toEqual([[...range(200, (i) => 255 - i), 0], [129, 128, -1], [255, 127], range(256, (i) => 255 - i)]);
  });

  it('scatter by byte offsets, and leave the rest alone', () => {
    const body = `auto y = of<float>({}, 8); Scatter(y, ramp<float>(8, 1), of<uint32_t>({20, 0, 8}), 4, 3); show(y, 8);`;
    expect(shown(body, ON_310P)).toEqual([[0, 2, 0, 3, 0, 0, 1, 0]]);
  });

  it('gather datablocks', () => {
    expect(
      shown(
        `auto y = blank<uint32_t>(128); Gatherb(y, ramp<uint32_t>(128), ramp<uint32_t>(16, 480, -32), 2, {1, 8}); show(y, 128);`,
      ),
    ).toEqual([range(128, (i) => (15 - (i >> 3)) * 8 + (i % 8))]);
  });

  it.each([
    [28, []],
    [30, ['warning out-of-bounds']],
    [2, ['error operand-alignment']],
    [32, ['warning out-of-bounds']],
    [1 << 20, ['error out-of-bounds']],
  ])('check the offset %d into 8 floats', (offset, expected) => {
    const { findings } = runKernel(`Gather(blank<float>(8), ramp<float>(8), of<uint32_t>({${offset}}), 0, 1);`);
    expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual(expected);
  });

  it('do not follow an offset that holds no data, and say so only when its element is used', () => {
    const rules = (index: number): string[] =>
      runKernel(`auto y = blank<float>(8); auto offsets = blank<uint32_t>(8); offsets.SetValue(0, 4);
        Gather(y, ramp<float>(8), offsets, 0, 8); PipeBarrier<PIPE_ALL>(); printf("%f", y.GetValue(${index}));`).findings.map(
        ({ rule }) => rule,
      );
    expect(rules(0)).toEqual([]);
    expect(rules(1)).toEqual(['uninitialized-read']);
  });
});

describe('GatherMask', () => {
  it('has seven built-in patterns', () => {
    const rows = shown(`auto x = ramp<float>(128), y = blank<float>(128); uint64_t kept;
      for (int pattern = 1; pattern <= 7; pattern++) { GatherMask(y, x, pattern, false, 0, {1, 2, 8, 0}, kept); show(y, kept); }`);
    const every = (step: number, first: number): number[] => range(128 / step, (i) => first + i * step);
    expect(rows).toEqual([every(2, 0), every(2, 1), every(4, 0), every(4, 1), every(4, 2), every(4, 3), every(1, 0)]);
  });

  it('takes bits, strides and a count, and needs room only for what it keeps', () => {
    expect(
      shown(`auto x = ramp<half>(512), y = blank<half>(16); auto bits = of<uint16_t>({0x8001, 2}); uint64_t kept;
        GatherMask(y, x, bits, false, 0, {1, 2, 8, 0}, kept); show(y, kept);
        GatherMask(y, x, bits, false, 0, {2, 1, 8, 0}, kept); show(y, kept);
        GatherMask(y, x, 7, true, 3, {1, 3, 2, 0}, kept); show(y, kept);`),
    ).toEqual([
      [0, 15, 17, 128, 143, 145],
      [0, 15, 33],
      [0, 1, 2, 32, 33, 34, 64, 65, 66],
    ]);
  });

  it.each([
    ['3', []],
    ['1', ['out-of-bounds@1']],
    ['8', ['count-range@1']],
  ])('checks the pattern %s', (pattern, expected) => {
    const body = `uint64_t kept; GatherMask(blank<float>(16), ramp<float>(64), ${pattern}, false, 0, {1, 1, 8, 0}, kept);`;
    expect(brief(runKernel(body).findings)).toEqual(expected);
  });
});

describe('transposes', () => {
  const transposed = (rows: number, columns: number, first = 0): number[] =>
    range(rows * columns, (i) => first + (i % rows) * columns + Math.floor(i / rows));

  it('Transpose takes 16 by 16 in place, and images', () => {
    expect(
      shown(`auto x = ramp<half>(256); Transpose(x, x); show(x, 256);
        auto image = ramp<float>(48), other = blank<float>(48); auto tmp = blank<uint8_t>(4096);
        Transpose(other, image, tmp, {2, 3, 2, 4, TransposeType::TRANSPOSE_NCHW2NHWC}); show(other, 48);
        Transpose(image, other, tmp, {2, 3, 2, 4, TransposeType::TRANSPOSE_NHWC2NCHW}); show(image, 48);`),
    ).toEqual([transposed(16, 16), [...transposed(3, 8), ...transposed(3, 8, 24)], range(48)]);
  });

  it('TransDataTo5HD takes tensors or addresses, of each width', () => {
    const rows = shown(`auto x = ramp<half>(512), y = blank<half>(512); LocalTensor<half> to[16], from[16];
      for (int i = 0; i < 16; i++) { to[i] = y[16 * i]; from[i] = x[32 * i]; }
      TransDataTo5HD(to, from, {false, false, 2, 16, 1}); show(y, 512);
      auto a = ramp<float>(128), b = blank<float>(128); uint64_t dst[16], src[16];
      for (int i = 0; i < 16; i++) { dst[i] = (uint64_t)b[8 * i].GetPhyAddr(); src[i] = (uint64_t)a[8 * i].GetPhyAddr(); }
      TransDataTo5HD<float>(dst, src, {false, false, 1, 0, 0}); show(b, 128);
      auto c = blank<uint8_t>(512), d = of<uint8_t>({}, 512);
      for (int i = 0; i < 512; i++) c.SetValue(i, i % 251);
      for (int i = 0; i < 16; i++) { dst[i] = (uint64_t)d[32 * i].GetPhyAddr(); src[i] = (uint64_t)c[32 * i].GetPhyAddr(); }
      TransDataTo5HD<uint8_t>(dst, src, {false, true, 1, 0, 0}); show(d, 64);`);
    const bytes = range(64, (i) => (i % 32 < 16 ? ((i % 32) * 32 + 16 + (i >> 5)) % 251 : 0));
    expect(rows).toEqual([transposed(16, 32), transposed(16, 8), bytes]);
  });
});

describe('ConfusionTranspose', () => {
  // Two heads of 16 rows and 16 or 8 columns. Each source element holds its own position.
  const run = (type: string, depth: number, count: number): number[] =>
    shown(`auto y = of<int32_t>({}, 4096);
      ConfusionTranspose(y, ramp<int32_t>(512), TransposeType::TRANSPOSE_${type}, {8, 1, 2, ${depth}, 16}); show(y, ${count});`)[0];
  const indices = (...sizes: number[]): number[][] =>
    sizes.reduce<number[][]>((all, size) => all.flatMap((index) => range(size).map((i) => [...index, i])), [[]]);

  it('swaps heads and rows', () => {
    expect(run('NZ2ND_0213', 16, 512)).toEqual(indices(16, 2, 16).map(([s, n, d]) => n * 256 + s * 16 + d));
    expect(run('NZ2NZ_0213', 16, 4096)).toEqual(
      indices(16, 16, 16).map(([s, n, d]) => (n < 2 ? n * 256 + s * 16 + d : 0)),
    );
  });

  it.each(['NZ', 'ND'])('splits and joins the last axis, to %s', (format) => {
    expect(run(`NZ2${format}_012_WITH_N`, 8, 512)).toEqual(
      indices(2, 16, 16).map(([n, s, d]) => (d < 8 ? s * 16 + n * 8 + d : 0)),
    );
    expect(run(`NZ2${format}_012_WITHOUT_N`, 8, 256)).toEqual(
      indices(16, 2, 8).map(([s, n, d]) => n * 256 + s * 16 + d),
    );
  });

  it('transposes a plain matrix', () => {
    const body = `auto y = blank<half>(512); Transpose(y, ramp<half>(512), TransposeType::TRANSPOSE_ND2ND_ONLY, {16, 16, 32}); show(y, 512);`;
    expect(shown(body)).toEqual([indices(32, 16).map(([column, row]) => row * 32 + column)]);
  });
});

it('the raw intrinsics take pointers, and the mask from its register', () => {
  expect(
    shown(`auto x = ramp<uint16_t>(256), y = of<uint16_t>({}, 256); auto offsets = ramp<uint32_t>(128, 0, 4);
      auto from = (uint16_t*)x.GetPhyAddr(), to = (uint16_t*)y.GetPhyAddr();
      set_vector_mask(0, 7); vgather(to, (uint32_t*)offsets.GetPhyAddr(), (uint32_t)(uint64_t)(from + 16), 8, 1); show(y, 4);
      set_mask_count(); set_vector_mask(0, 6); vreducev2(to, from, from, 1, 1, 2, 8, 0); show(y, get_rsvd_cnt());
      set_mask_norm(); ResetMask(); vtranspose(to, from); show(y, 3);
      uint64_t rows[16], columns[16];
      for (int i = 0; i < 16; i++) { rows[i] = (uint64_t)(to + 16 * i); columns[i] = (uint64_t)(from + 16 * (15 - i)); }
      set_va_reg_sb(VA0, rows); set_va_reg_sb(VA1, rows + 8); set_va_reg_sb(VA2, columns); set_va_reg_sb(VA3, columns + 8);
      scatter_vnchwconv_b16(VA0, VA2, 1, 0, 0); show(y, 3);`),
  ).toEqual([
    [16, 18, 20, 0],
    [1, 3, 5],
    [0, 16, 32],
    [240, 224, 208],
  ]);
});

describe('reshaping', () => {
  it('Broadcast repeats a row, a column or an element', () => {
    expect(
      shown(`auto x = ramp<float>(8, 1), y = blank<float>(64); auto tmp = blank<uint8_t>(512);
        uint32_t matrix[] = {2, 8}, row[] = {1, 8}, narrow[] = {3, 2}, column[] = {3, 1}, five[] = {5}, one[] = {1};
        Broadcast<float, 2, 0>(y, x, matrix, row); show(y, 16);
        BroadCast<float, 2, 1>(y, x, narrow, column, tmp); show(y, 6);
        Broadcast<float, 1, 0>(y, x, five, one); show(y, 5);`),
    ).toEqual([range(16, (i) => 1 + (i % 8)), [1, 1, 2, 2, 3, 3], [1, 1, 1, 1, 1]]);
    const misfit =
      'uint32_t to[] = {4, 8}, from[] = {3, 1}; Broadcast<float, 2, 1>(blank<float>(32), ramp<float>(8), to, from);';
    expect(brief(runKernel(misfit).findings)).toEqual(['count-range@1']);
  });

  it('Pad and UnPad change the width of rows', () => {
    expect(
      shown(`auto x = ramp<float>(16, 1), y = blank<float>(16); PadParams pad(1, 2, 9); UnPadParams unPad(0, 3);
        Pad(y, x, pad, PadTiling{2, 5, 5}); show(y, 16);
        Pad(y, x, PadParams(0, 2, 0), PadTiling{2, 8, 6}); show(y, 16);
        UnPad(y, x, unPad, UnPadTiling{2, 8}); show(y, 10);`),
    ).toEqual([
      [9, 1, 2, 3, 4, 5, 9, 9, 9, 6, 7, 8, 9, 10, 9, 9],
      [1, 2, 3, 4, 5, 6, 0, 0, 9, 10, 11, 12, 13, 14, 0, 0],
      [1, 2, 3, 4, 5, 9, 10, 11, 12, 13],
    ]);
  });

  it('SelectWithBytesMask and DropOut follow masks with wider rows', () => {
    const rows =
      shown(`auto x = ramp<float>(32, 1), y = blank<float>(32); auto tmp = blank<uint8_t>(512), mask = of<uint8_t>({0, 1});
      mask.SetValue(34, 1); SelectWithBytesMaskShapeInfo info; info.firstAxis = 2; info.srcLastAxis = 8; info.maskLastAxis = 32;
      SelectWithBytesMask(y, x, -1.0f, mask, tmp, info); show(y, 16);
      Select(y, -1.0f, x, mask, tmp, info); show(y, 16);
      DropOutShapeInfo drop; drop.firstAxis = 2; drop.srcLastAxis = 8; drop.maskLastAxis = 32;
      DropOut(y, x, mask, tmp, 0.5f, drop); show(y, 16);
      drop.srcLastAxis = 16; drop.maskLastAxis = 2; DropOut(y, x, of<uint8_t>({2, 0, 0, 128}), 0.25f, drop); show(y, 32);`);
    const isSet = (i: number): boolean => i === 1 || i === 10;
    expect(rows).toEqual([
      range(16, (i) => (isSet(i) ? -1 : i + 1)),
      range(16, (i) => (isSet(i) ? i + 1 : -1)),
      range(16, (i) => (isSet(i) ? 2 * (i + 1) : 0)),
      range(32, (i) => (i === 1 || i === 31 ? 4 * (i + 1) : 0)),
    ]);
  });
});

it('checks the sizes of a routine without running it', () => {
  const kernel = (count: number): string => `#include "lib/math/kernel_operator_sin_intf.h"
    extern "C" __global__ __aicore__ void kernel(GM_ADDR x) {
      AscendC::TPipe pipe; AscendC::TBuf<> buffer; pipe.InitBuffer(buffer, 256);
      AscendC::Sin(buffer.Get<float>(), buffer.Get<float>(), ${count});
    }`;
  const errors = (count: number): string[] =>
    brief(checkSource(kernel(count)).filter(({ severity }) => severity === 'error'));
  expect(errors(64)).toEqual([]);
  expect(errors(65)).toEqual(['out-of-bounds@4']);
});
