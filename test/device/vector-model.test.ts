import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bitMask } from '../../emulator/instructions/mask';
import { wrapUint64 } from '../../emulator/numbers/int64';
import { range, shown } from './kernel';

describe('masks, repeats and strides', () => {
  it('turns the bits of a mask into runs of lanes', () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.boolean(), fc.constant(true)), { minLength: 128, maxLength: 128 }), (bits) => {
        const word = (first: number): bigint =>
          BigInt(
            `0b${bits
              .slice(first, first + 64)
              .map(Number)
              .reverse()
              .join('')}`,
          );
        const runs = [...bits.map(Number).join('').matchAll(/1+/g)].flatMap((run) => [run.index, run[0].length]);
        expect(bitMask(wrapUint64(word(0)), wrapUint64(word(64))).runs).toEqual(runs);
      }),
      { seed: 1 },
    );
  });

  it('puts lane i of repeat r at 32 * (r * repStride + i / B * blkStride) + i % B * s, and leaves the rest', () => {
    const stride = fc.integer({ min: 0, max: 9 });
    const shape = fc.record({
      mask: fc.bigInt({ min: 1n, max: 2n ** 64n - 1n }),
      repeats: fc.integer({ min: 1, max: 3 }),
      blocks: fc.tuple(fc.integer({ min: 1, max: 3 }), stride, stride),
      rows: fc.tuple(stride, stride, stride),
    });
    const shapes = fc.sample(shape, { seed: 2, numRuns: 30 });
    const calls = shapes.map(
      ({ mask, repeats, blocks, rows }) => `{
        Duplicate(z, -1, 700);
        uint64_t mask[2] = {${mask}ull, 0};
        Add(z, x, y, mask, ${repeats}, {${[...blocks, ...rows].join()}});
        show(z, 700);
      }`,
    );
    const expected = shapes.map(({ mask, repeats, blocks, rows }) => {
      const z = range(700, () => -1);
      for (const repeat of range(repeats)) {
        for (const lane of range(64).filter((bit) => (mask >> BigInt(bit)) & 1n)) {
          const at = (operand: number): number =>
            8 * (repeat * rows[operand] + (lane >> 3) * blocks[operand]) + (lane & 7);
          z[at(0)] = at(1) + 1000 * at(2);
        }
      }
      return z;
    });
    const tensors = 'auto z = blank<int32_t>(700), x = ramp<int32_t>(700), y = ramp<int32_t>(700, 0, 1000);';
    expect(shown(tensors + calls.join('\n'))).toEqual(expected);
  });

  it('counts lanes by the widest operand', () => {
    const [z] = shown(`auto x = ramp<float>(128); auto z = ramp<half>(128, -1, 0);
      Cast(z, x, RoundMode::CAST_NONE, 60, 2, {1, 1, 4, 8}); show(z, 128);`);
    expect(z).toEqual(range(128, (i) => (i % 64 < 60 ? i : -1)));
  });

  it('keeps the mask between calls, and ignores the repeats in counter mode', () => {
    const [kept, counted, reset] = shown(`auto x = ramp<float>(192), z = ramp<float>(192, 0, 0);
      Adds(z, x, 1.0f, 3, 1, {});
      Adds<float, false>(z, z, 10.0f, MASK_PLACEHOLDER, 1, {}); show(z, 5);
      SetMaskCount(); SetVectorMask<float, MaskMode::COUNTER>(130);
      Muls<float, false>(z, x, 2.0f, MASK_PLACEHOLDER, 1, {}); show(z[128], 4);
      SetMaskNorm(); ResetMask();
      Duplicate<float, false>(z, 7.0f, MASK_PLACEHOLDER, 1, 1, 8); show(z[62], 3);`);
    expect([kept, counted, reset]).toEqual([
      [11, 12, 13, 0, 0],
      [256, 258, 0, 0],
      [7, 7, 128],
    ]);
  });

  it('accumulates through src1 with a repeat stride of 0', () => {
    const [sum] = shown(`auto x = ramp<float>(256), z = ramp<float>(64, 0, 0);
      Add(z, x, z, 64, 4, {1, 1, 1, 0, 8, 0}); show(z, 64);`);
    expect(sum).toEqual(range(64, (i) => 4 * i + 384));
  });

  it('widens in place from the upper half of a buffer', () => {
    const [wide] = shown(`auto z = blank<float>(4096); auto upper = z.ReinterpretCast<half>()[4096];
      for (int i = 0; i < 4096; i++) upper.SetValue(i, half(i % 2048));
      Cast(z, upper, RoundMode::CAST_NONE, 4096); show(z, 4096);`);
    expect(wide).toEqual(range(4096, (i) => i % 2048));
  });

  it('runs the raw intrinsics on the mask register', () => {
    const [sum, scaled, narrow, total] =
      shown(`auto x = ramp<float>(128), z = ramp<float>(128, 0, 0); auto h = of<half>({});
      auto px = (__ubuf__ float*)x.GetPhyAddr(), pz = (__ubuf__ float*)z.GetPhyAddr();
      set_vector_mask(0, 5); vadd(pz, px, px, 2, 1, 1, 1, 8, 8, 8); show(z[64], 4);
      set_mask_count(); set_vector_mask(0, 66); vmuls(pz, px, 0.5f, 1, 1, 1, 8, 8); show(z[64], 4);
      vconv_f322f16r((__ubuf__ half*)h.GetPhyAddr(), pz, 1, 1, 1, 4, 8); show(h[64], 3);
      vcadd(nullptr, px, 1, 1, 1, 8, true); set_mask_norm();
      printf("%g", GetScalarBitcodeValue<uint32_t, float>(get_acc_val()));`);
    expect([sum, scaled, narrow, total]).toEqual([
      [128, 0, 132, 0],
      [32, 32.5, 132, 0],
      [32, 32.5, 0],
      [(65 * 66) / 2],
    ]);
  });
});
