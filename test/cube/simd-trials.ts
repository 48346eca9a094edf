/** The SIMD loops against the plain ones, on random bits: subnormals, infinities and NaN included. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { shownByCube } from './cube';

const declarations = `
template <typename T> __aicore__ inline GlobalTensor<T> noise(GM_ADDR gm, uint32_t seed) {
    GlobalTensor<uint16_t> words = global<uint16_t>(gm);
    for (int i = 0; i < 4096; i++) {
        seed = seed * 1664525 + 1013904223;
        // Most values are small, or else nearly every sum would be NaN.
        words.SetValue(i, seed >> 16 & (seed % 509 < 3 ? 0xffff : 0xbfff) | (seed % 509 == 0 ? 0x7f80 : 0));
    }
    return global<T>(gm);
}
template <typename In, typename Out>
__aicore__ inline void trial(GM_ADDR gm, int m, int n, int k, int gap, bool transposesA, bool transposesB, uint32_t seed) {
    MatmulImpl<InGm<In>, InGm<In>, InGm<Out>> mm;
    TCubeTiling t = tilingOf(m, n, k);
    mm.Init(&t);
    mm.SetOrgShape(m + gap, n + gap, k + gap, k + gap, n);
    mm.SetTensorA(noise<In>(gm, seed), transposesA);
    mm.SetTensorB(noise<In>(gm + 8192, ~seed), transposesB);
    mm.IterateAll(global<Out>(gm + 16384));
    show(global<Out>(gm + 16384), m * n);
}`;

export function expectSameBitsAsReference(): void {
  const side = fc.integer({ min: 1, max: 37 });
  const types = fc.constantFrom(
    'half, float',
    'half, half',
    'bfloat16_t, bfloat16_t',
    'float, float',
    'int8_t, int32_t',
  );
  const trial = fc.tuple(types, side, side, side, fc.nat(5), fc.boolean(), fc.boolean(), fc.nat());
  const body = fc
    .sample(trial, { seed: 11, numRuns: 60 })
    .map(([type, ...values]) => `trial<${type}>(gm, ${values.join()});`)
    .join('\n');
  const reference = shownByCube(body, { declarations, usesSimd: false });
  expect(shownByCube(body, { declarations })).toEqual(reference);
  const values = reference.flat();
  expect(values.filter((value) => Number.isFinite(value) && value !== 0).length).toBeGreaterThan(values.length / 2);
  expect(values).toEqual(expect.arrayContaining([NaN, Infinity]));
}
