import { describe, expect, it } from 'vitest';
import { range, shown } from './kernel';

describe('reductions', () => {
  // Above 2048, adding 1 to a half changes nothing, but adding 2 does.
  it.each([
    ['Ascend910B1', '512', 2048],
    ['Ascend910B1', '128, 4, 8', 2050],
    ['Ascend310P3', '512', 2050],
    ['Ascend310P3', '385', 2048],
  ])('adds in the order of %s, given %s', (chip, amount, expected) => {
    const body = `auto x = of<half>({2048}, 512), z = blank<half>(16), work = blank<half>(16);
      for (int i = 1; i < 4; i++) x.SetValue(128 * i, 1);
      ReduceSum(z, x, work, ${amount}); show(z, 1);`;
    expect(shown(body, { chip })).toEqual([[expected]]);
  });

  it('keeps the sum in the accumulator, and the extreme in its register', () => {
    const results = shown(`auto x = of<float>({3, 9, -4, 9}), z = blank<float>(8);
      ReduceSum(z, x, z, 4); printf("%g\\n", GetAccVal<float>());
      WholeReduceMin(z, x, 4, 1, 1, 1, 8); float value, index; GetReduceMaxMinCount(value, index);
      printf("%g %d", value, *(int*)&index);`);
    expect(results).toEqual([[17], [-4, 2]]);
  });

  it('finds the first extreme and its index', () => {
    const results = shown(`auto x = ramp<float>(300, 0, 0), z = blank<float>(8), work = blank<float>(64);
      x.SetValue(130, 5); x.SetValue(200, 5); x.SetValue(299, -2);
      ReduceMax(z, x, work, 300, true); show(z, 1); show(z.ReinterpretCast<int32_t>()[1], 1);
      ReduceMin(z, x, work, 300, true); show(z, 1); show(z.ReinterpretCast<int32_t>()[1], 1);`);
    expect(results.flat()).toEqual([5, 130, -2, 299]);
  });

  it('reduces each repeat', () => {
    const results =
      shown(`auto x = ramp<float>(128), z = ramp<float>(16, -1, 0); auto indexes = z.ReinterpretCast<int32_t>();
      WholeReduceSum(z, x, 10, 2, 2, 1, 8); show(z, 4);
      RepeatReduceSum(z, x, 2, 16, 1, 2, 1, 1); show(z, 2);
      WholeReduceMax(z, x, 10, 2, 1, 1, 8); show(z, 2, 2); show(indexes[1], 2, 2);
      WholeReduceMin(z, x, 10, 2, 1, 1, 8, ReduceOrder::ORDER_ONLY_VALUE); show(z, 2);
      WholeReduceMax(z, x, 5, 2, 1, 1, 8, ReduceOrder::ORDER_INDEX_VALUE); show(indexes, 2, 2);`);
    expect(results).toEqual([
      [45, -1, 685, -1],
      [28 + 156, 92 + 220],
      [9, 73],
      [9, 9],
      [0, 64],
      [4, 4],
    ]);
  });

  it.each([
    ['Ascend910B1', [15, 7]],
    ['Ascend310B1', [15, -65504]],
  ])('treats a datablock with no active lane as %s does', (chip, expected) => {
    const body = 'auto z = ramp<half>(16, 7, 0); BlockReduceMax(z, ramp<half>(128), 1, 16, 1, 1, 8); show(z, 2);';
    expect(shown(body, { chip })).toEqual([expected]);
  });

  it('reduces each datablock and each pair', () => {
    const results = shown(`auto x = ramp<float>(128), z = blank<float>(64);
      BlockReduceSum(z, x, 2, 64, 1, 1, 8); show(z, 16);
      BlockReduceMax(z, x, 2, 64, 1, 1, 8); show(z, 16);
      BlockReduceMin(z, x, 2, 64, 1, 1, 8); show(z, 16);
      PairReduceSum(z, x, 2, 64, 1, 1, 8); show(z, 64);`);
    expect(results).toEqual([
      range(16, (i) => 64 * i + 28),
      range(16, (i) => 8 * i + 7),
      range(16, (i) => 8 * i),
      range(64, (i) => 4 * i + 1),
    ]);
  });
});
