import { describe, expect, it } from 'vitest';
import { range, runKernel, shown } from '../device/kernel';
import { brief } from '../support/program';

/** Scores with ties, in no order. */
const scoreAt = (index: number): number => ((index * 37) % 50) - 20;
const scores = (type: string): string =>
  `auto x = blank<${type}>(128); for (int i = 0; i < 128; i++) x.SetValue(i, i * 37 % 50 - 20); auto index = ramp<uint32_t>(128, 70000);`;

/** JavaScript's sort is stable, as the device's is. */
function ranked(first: number, count: number, sign = 1): number[] {
  return range(count, (i) => first + i).sort((left, right) => sign * (scoreAt(right) - scoreAt(left)));
}

function columnsOf(order: number[]): number[][] {
  return [order.map(scoreAt), order.map((i) => 70000 + i)];
}

describe.each(['half', 'float'])('sorting %s', (type) => {
  const buffers = `auto a = blank<${type}>(1024), b = blank<${type}>(1024), c = blank<${type}>(1024);`;

  it.each([
    ['Ascend910B1', 32],
    ['Ascend310P3', 16],
  ])('Concat, Sort and Extract on %s', (chip, group) => {
    const sort = (isWhole: boolean): string => `{ ${scores(type)} LocalTensor<${type}> concat; Concat(concat, x, a, 8);
      Sort<${type}, ${isWhole}>(b, concat, index, c, ${128 / group}); Extract(x, index, b, ${128 / group}); show(x, 128); show(index, 128); }`;
    const inGroups = range(128 / group).flatMap((i) => ranked(i * group, group));
    expect(shown(buffers + sort(true) + sort(false), { chip })).toEqual([
      ...columnsOf(ranked(0, 128)),
      ...columnsOf(inGroups),
    ]);
  });

  it('Sort32 and MrgSort, also until a list runs out', () => {
    const rows =
      shown(`${buffers} ${scores(type)} Sort32(a, x, index, 4); uint32_t step = GetSortOffset<${type}>(32), taken[4];
      MrgSortSrcList<${type}> lists(a, a[step], a[2 * step], a[3 * step]); uint16_t lengths[] = {32, 32, 32, 32};
      MrgSort(b, lists, MrgSort4Info(lengths, false, 15, 1)); Extract(x, index, b, 4); show(x, 128); show(index, 128);
      lengths[1] = 2; MrgSort<${type}, true>(b, lists, lengths, taken, 3, 1);
      printf("%u %u %u %u\\n", taken[0], taken[1], taken[2], taken[3]);`);
    const ahead = range(32).filter((i) => scoreAt(i) >= scoreAt(ranked(32, 32)[1])).length;
    expect(rows).toEqual([...columnsOf(ranked(0, 128)), [ahead, 2, 0, 0]]);
  });

  it('region proposals keep their other fields', () => {
    const body = `${scores(type)} auto a = of<${type}>({}, 256), b = blank<${type}>(256), label = ramp<${type}>(32);
      ProposalConcat(a, x, 2, 4); ProposalConcat(a, label, 2, 2); RpSort16(b, a, 2);
      uint16_t lengths[] = {16, 16, 0, 0}; MrgSort4(a, MrgSortSrcList<${type}>(b, b[128], b, b), MrgSort4Info(lengths, false, 3, 1));
      ProposalExtract(label, a, 2, 2); show(label, 32);`;
    expect(shown(body, { chip: 'Ascend310P3' })).toEqual([ranked(0, 32)]);
  });

  it('TopK pads the results of each row, except in its small mode', () => {
    const rows =
      shown(`${scores(type)} auto top = blank<${type}>(64); auto at = blank<int32_t>(64); auto done = of<bool>({0, 1});
      TopK<${type}>(top, at, x, at, done, 3, {}, {2, 64, 60}); show(top, 3); show(top[32 / sizeof(${type})], 3); show(at[8], 3);
      TopK<${type}, true, true, false, TopKMode::TOPK_NSMALL>(top, at, x, ramp<int32_t>(64, 100), done, 2, {}, {2, 32, 32}, false); show(at, 4);`);
    expect(rows).toEqual([
      ranked(0, 60).slice(0, 3).map(scoreAt),
      ranked(64, 60).slice(0, 3).map(scoreAt),
      ranked(64, 60)
        .slice(0, 3)
        .map((i) => i - 64),
      [
        ...ranked(0, 32, -1)
          .slice(0, 2)
          .map((i) => 100 + i),
        32,
        32,
      ],
    ]);
  });
});

it.each([
  ['Sort32(blank<float>(64), ramp<float>(32), ramp<uint32_t>(32), 1);', []],
  ['Sort32(blank<float>(56), ramp<float>(32), ramp<uint32_t>(32), 1);', ['out-of-bounds@1']],
  ['Sort32(blank<float>(64), ramp<float>(32), ramp<uint32_t>(32), 256);', ['count-range@1']],
  [
    'auto at = blank<int32_t>(32); TopK<float>(blank<float>(32), at, ramp<float>(32), at, {}, 20, {}, {1, 32, 20});',
    [],
  ],
  [
    'auto at = blank<int32_t>(32); TopK<float>(blank<float>(32), at, ramp<float>(32), at, {}, 21, {}, {1, 32, 20});',
    ['count-range@1'],
  ],
])('checks %s', (body, expected) => {
  expect(brief(runKernel(body).findings)).toEqual(expected);
});
