import { describe, expect, it } from 'vitest';
import { expectMarked, expectTwins, linesOf, onRanks, type Clock } from '../host/programs';
import { runSource } from '../support/program';

/** Two ranks launch it with `x`, which holds 100 * rank + index, and the zeros of `y`. Both have 256 elements. */
function fused(
  body: string,
  { blocks = 1, type = 'AIV_ONLY', shown = 0, init = 'hccl.Init(GetHcclContext<0>());' } = {},
): string {
  const kernel = `#include "kernel_operator.h"
    struct Tiling { Mc2InitTiling init; Mc2CcTiling gather; };
    namespace AscendC {
    constexpr auto INT = HCCL_DATA_TYPE_INT32; constexpr auto ADD = HCCL_REDUCE_SUM;
    constexpr HcclServerConfig SECOND_VECTOR = {CoreType::ON_AIV, 1};
    __global__ __aicore__ void fused(GM_ADDR x, GM_ADDR y) {
      KERNEL_TASK_TYPE_DEFAULT(KERNEL_TYPE_${type});
      Hccl hccl; Tiling tiling; tiling.gather.opType = 6; __gm__ int *in = (__gm__ int*)x, *out = (__gm__ int*)y;
      ${init}
      ${body}
    }}`;
  const launch = `int values[256]; for (int i = 0; i < 256; i++) values[i] = 100 * r + i;
    a = Zeros(1024); b = Zeros(1024); aclrtMemcpy(a, 1024, values, 1024, ACL_MEMCPY_HOST_TO_DEVICE);
    AscendC::fused<<<${blocks}, nullptr, stream>>>((uint8_t*)a, (uint8_t*)b);
    aclrtSynchronizeStream(stream); printf("%d: ", r); Show<int>(b, ${shown});`;
  return onRanks(2, launch, kernel);
}

const END = 'hccl.Finalize();';
const twice = (line: string): string[] => [line, line];

describe("results follow the manual's offsets", () => {
  it.each([
    ['AllReduce in two rounds', 'hccl.AllReduce<true>(x, y, 2, INT, ADD, 2);', twice('100 102 104 106')],
    ['AllGather with a stride', 'hccl.AllGather<true>(x, y, 1, INT, 3, 2);', twice('0 1 0 100 101')],
    [
      'ReduceScatter with a stride',
      'hccl.ReduceScatter<true>(x, y, 1, INT, HCCL_REDUCE_MAX, 4, 2);',
      ['100 101', '104 105'],
    ],
    ['AlltoAll', 'hccl.AlltoAll<true>(x, y, 1, INT, 2, 2);', ['0 1 100 101', '2 3 102 103']],
    [
      'tasks in a chain',
      'hccl.AllGather<true>(x, y, 1, INT, 0); hccl.AllReduce<true>(y, y, 2, INT, ADD);',
      twice('0 200'),
    ],
    [
      'data written between Prepare and Commit',
      'auto h = hccl.AllReduce(x, y, 1, INT, ADD); in[0] = 4; hccl.Commit(h); hccl.Wait(h); out[1] = out[0];',
      twice('8 8'),
    ],
    [
      'Query',
      'auto h = hccl.AllReduce<true>(x, y, 1, INT, ADD, 2); while (hccl.Query(h) < 2) {} out[2] = out[1];',
      twice('100 102 102'),
    ],
    [
      'windows',
      `*(__gm__ int*)hccl.GetWindowsInAddr(1 - hccl.GetRankId()) = in[7];
      hccl.Wait(hccl.AllReduce<true>(x, x, 1, INT, ADD));
      out[0] = *(__gm__ int*)hccl.GetWindowsInAddr(hccl.GetRankId()); out[1] = hccl.GetRankDim();`,
      ['107 2', '7 2'],
    ],
  ])('%s', (_, body, byRank) => {
    const source = fused(`${body} ${END}`, { shown: byRank[0].split(' ').length });
    expect(linesOf(source)).toEqual(byRank.map((line, rank) => `${rank}: ${line}`));
  });

  it('AlltoAllV, which only A3 has', () => {
    const call =
      'uint64_t n[] = {1, 1}, from[] = {0, 4}, to[] = {2, 0}; hccl.AlltoAllV<true>(x, n, from, INT, y, n, to, INT, 2);';
    expect(linesOf(fused(`${call} ${END}`, { shown: 4 }), { chip: 'Ascend910_9391' })).toEqual([
      '0: 100 101 0 1',
      '1: 104 105 4 5',
    ]);
    expectMarked(fused(`${call} // expect: api-unsupported\n${END}`), 'both');
  });

  it('all cores of a mixed kernel may make the calls when a config names the one that posts', () => {
    const init = 'Hccl<HCCL_SERVER_TYPE_AICPU, SECOND_VECTOR> named; named.Init(GetHcclContext<0>());';
    const body = 'named.Wait(named.AllReduce<true>(x, y, 1, INT, ADD)); SyncAll<false>(); named.Finalize();';
    expect(linesOf(fused(body, { init, type: 'MIX_AIC_1_2', blocks: 2, shown: 1 }))).toEqual(['0: 100', '1: 100']);
  });
});

describe('mistakes', () => {
  const prepare = (repeat: string, commits = ''): string =>
    `auto h = hccl.AllReduce${commits}(x, y, 1, INT, ADD, ${repeat});`;
  const tasks = (count: string): string =>
    `for (int i = 0; i < ${count}; i++) hccl.AllReduce<true>(x, x, 1, INT, HCCL_REDUCE_MAX);`;

  it.each<[string, Clock, string]>([
    [
      'too few commits',
      'both',
      `${prepare('2')} hccl.Commit(h); «¦hccl.Commit(h);»\n${END} // expect: hccl-repeat-mismatch`,
    ],
    [
      'a commit too many',
      'both',
      `${prepare('1', '«<true>¦»')} hccl.Commit(h); // expect: hccl-repeat-mismatch\n${END}`,
    ],
    [
      'a wait before the commit',
      'both',
      `${prepare('1')} «hccl.Wait(h);¦» hccl.Commit(h); // expect: hccl-repeat-mismatch\n${END}`,
    ],
    ['no rounds', 'both', `${prepare('«0¦1»', '<true>')} // expect: hccl-repeat-mismatch\n${END}`],
    [
      'a repeat that wraps',
      'both',
      `int n = «256¦16»; ${prepare('n', '<true>')} // expect: hccl-repeat-mismatch\n${END}`,
    ],
    [
      'reading an unfinished round',
      'run',
      `${prepare('2', '<true>')} hccl.Wait(h);
      in[9] = out[«1¦0»]; // expect: hccl-repeat-mismatch\n${END}`,
    ],
    ['33 tasks', 'both', `${tasks('«33¦32»')} // expect: hccl-prepare-limit\n${END}`],
    ['17 rounds', 'both', `${prepare('«17¦16»', '<true>')} // expect: hccl-tile-count\n${END}`],
    [
      '16 rounds and a tail',
      'run',
      `${prepare('«16¦15»', '<true>')} int n = «16¦15» * 4;
      hccl.AllReduce<true>(x + n, y + n, 1, INT, ADD); // expect: hccl-tile-count\n${END}`,
    ],
    ['a short stride', 'both', `hccl.AllGather<true>(x, y, 2, INT, «5¦6», 3); // expect: hccl-stride-overlap\n${END}`],
    [
      'no stride',
      'both',
      `hccl.ReduceScatter<true>(x, y, 2, INT, ADD, 0, «2¦1»); // expect: hccl-stride-overlap\n${END}`,
    ],
    [
      'a product',
      'both',
      `hccl.AllReduce<true>(x, y, 1, INT, «HCCL_REDUCE_PROD¦ADD»); // expect: dtype-unsupported\n${END}`,
    ],
    [
      'the last round overruns',
      'run',
      `hccl.AllGather<true>(x, y, 64, INT, «129¦128», 2); // expect: out-of-bounds\n${END}`,
    ],
    [
      'waits out of order',
      'both',
      `${prepare('1', '<true>')} auto g = hccl.AllGather<true>(x + 64, y + 64, 1, INT, 0);
      hccl.Wait(«g¦h»); hccl.Wait(«h¦g»); // expect: hccl-call-order\n${END}`,
    ],
    ['a task after Finalize', 'both', `«${END}¦» ${prepare('1', '<true>')} // expect: hccl-call-order\n${END}`],
    [
      'ranks that disagree',
      'run',
      `hccl.AllReduce<true>(x, y, 1 «+ hccl.GetRankId()¦», INT, ADD); // expect: collective-mismatch\n${END}`,
    ],
  ])('%s', (_, clock, body) => expectTwins(fused(body), clock));

  it('the 64th task is an error, and gets no handle', () => {
    const source = (count: number): string =>
      fused(`${tasks(String(count))} out[0] = hccl.AllReduce<true>(x, x, 1, INT, ADD); ${END}`, { shown: 1 });
    const outcomes = [62, 63].map((count) => runSource(source(count)));
    expect(
      outcomes.map(({ stdout, findings }) => [
        stdout.split('\n')[0].slice(3),
        findings.map(({ severity }) => severity),
      ]),
    ).toEqual([
      ['62', ['warning']],
      ['-1', ['warning', 'error']],
    ]);
  });

  it('no Finalize', () => {
    const init = 'hccl.Init(GetHcclContext<0>()); // expect: hccl-missing-finalize';
    expectTwins(fused(`${prepare('1', '<true>')} hccl.Wait(h); «¦${END}»`, { init }), 'both');
  });

  it('no tiling for this kind of collective', () => {
    const init = 'hccl.InitV2(GetHcclContext<0>(), &tiling); hccl.SetCcTilingV2(offsetof(Tiling, gather));';
    const body = `hccl.«AlltoAll¦AllGather»<true>(x, y, 1, INT, 0); // expect: hccl-call-order\n${END}`;
    expectTwins(fused(body, { init }), 'both');
  });

  it('both kinds of core post', () => {
    const body = `«¦if ASCEND_IS_AIC { return; }» ${prepare('1', '<true>')} // expect: hccl-core-guard\n${END}`;
    expectTwins(fused(body, { type: 'MIX_AIC_1_2' }), 'both');
  });

  it('a guard does not hide a missing commit', () => {
    const body = `if ASCEND_IS_AIV { return; } ${prepare('1')} «¦hccl.Commit(h);»\n${END} // expect: hccl-repeat-mismatch`;
    expectTwins(fused(body, { type: 'MIX_AIC_1_2' }), 'both');
  });

  it.each([
    [
      'block 0 is left out',
      `if (GetBlockIdx() == «0¦1») return; ${prepare('1', '<true>')} // expect: hccl-core-guard\n${END}`,
    ],
    [
      'no barrier before Commit',
      `auto h = hccl.AllReduce(x, y, 128, INT, ADD);
      in[64 * GetBlockIdx()] = 1; // expect: hccl-core-race
      «¦SyncAll();» hccl.Commit(h); ${END}`,
    ],
    [
      'no barrier before Finalize',
      `${prepare('1', '<true>')} hccl.Wait(h); // expect: hccl-core-race\n«¦SyncAll();» ${END}`,
    ],
  ])('%s', (_, body) => expectTwins(fused(body, { blocks: 2 }), 'run'));

  it("idle cores may skip Commit, as in the vendor's samples", () => {
    const body = `${prepare('1')} if (GetBlockIdx() == 0) hccl.Commit(h); hccl.Wait(h); SyncAll(); ${END}`;
    expectMarked(fused(body, { blocks: 2 }), 'both');
  });
});
