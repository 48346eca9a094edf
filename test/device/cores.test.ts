import { describe, expect, it } from 'vitest';
import { range, runKernel, shown } from './kernel';

const IDENTITY = 'printf("%d %ld %ld %ld\\n", g_coreType, GetBlockIdx(), GetSubBlockIdx(), GetBlockNum());';

describe('cores', () => {
  it('runs more blocks than the chip has cores', () => {
    expect(shown('printf("%ld ", GetBlockIdx());', { blocks: 100 })).toEqual([range(100)]);
  });

  it.each([
    [
      '',
      '',
      [
        [2, 0, 0, 2],
        [2, 1, 0, 2],
      ],
    ],
    [
      '__cube__',
      '',
      [
        [1, 0, 0, 2],
        [1, 1, 0, 2],
      ],
    ],
    [
      '__mix__(1, 1)',
      '',
      [
        [1, 0, 0, 2],
        [2, 0, 0, 2],
        [1, 1, 0, 2],
        [2, 1, 0, 2],
      ],
    ],
    [
      '',
      'KERNEL_TASK_TYPE_DEFAULT(KERNEL_TYPE_MIX_AIC_1_2);',
      [
        [1, 0, 0, 2],
        [2, 0, 0, 2],
        [2, 1, 1, 2],
        [1, 1, 0, 2],
        [2, 2, 0, 2],
        [2, 3, 1, 2],
      ],
    ],
  ])('starts the cores that "%s%s" asks for', (qualifiers, declaration, expected) => {
    expect(shown(declaration + IDENTITY, { blocks: 2, qualifiers })).toEqual(expected);
  });

  it.each([
    ['Ascend910B1', 'SyncAll();'],
    ['Ascend310P3', 'SyncAll(global<int32_t>(gm), blank<int32_t>(24));'],
    ['Ascend910B1', 'CrossCoreSetFlag<0, PIPE_MTE3>(3); CrossCoreWaitFlag(3);'],
    [
      'Ascend910B1',
      'GroupBarrier<PipeMode::MTE3_MODE> all(gm, 3, 3); all.Arrive(GetBlockIdx()); all.Wait(GetBlockIdx());',
    ],
  ])('holds every core on %s at %s', (chip, barrier) => {
    const body = `for (int round = 0; round < 2; round++) { printf("%d ", round); ${barrier} }`;
    expect(shown(body, { blocks: 3, chip })).toEqual([[0, 0, 0, 1, 1, 1]]);
  });

  it('lets a cube core wait for both of its vector cores', () => {
    const body = `if ASCEND_IS_AIC { CrossCoreWaitFlag(1); printf("9 "); }
      else { printf("%ld ", GetBlockIdx()); CrossCoreSetFlag<2, PIPE_MTE3>(1); }`;
    expect(shown(body, { qualifiers: '__mix__(1, 2)' })).toEqual([[0, 1, 9]]);
  });

  it('passes the turn with IBSet and IBWait', () => {
    const body = `auto g = global<int32_t>(gm); auto ub = blank<int32_t>(8); int me = GetBlockIdx();
      if (me < 2) IBWait(g, ub, me + 1, 0);
      printf("%d ", me); if (me > 0) IBSet(g, ub, me, 0);`;
    expect(shown(body, { blocks: 3 })).toEqual([[2, 1, 0]]);
  });

  it('says why SyncAll hangs', () => {
    const messageOf = (body: string, blocks: number): string[] =>
      runKernel(body, { blocks }).findings.map(({ message }) => message);
    expect(messageOf('if (GetBlockIdx() != 1) SyncAll();', 3)).toEqual([
      expect.stringContaining('AIV 1 has ended without'),
    ]);
    expect(messageOf('SyncAll();', 49)).toEqual([expect.stringContaining('runs only 48 at once')]);
    expect(messageOf('SyncAll();', 48)).toEqual([]);
  });
});

describe('buffers', () => {
  it('goes round the buffers of a queue, and dequeues in order', () => {
    const results = shown(`blank<uint8_t>(33); TQue<TPosition::VECIN, 2> queue; pipe.InitBuffer(queue, 2, 100);
      auto a = queue.AllocTensor<half>(), b = queue.AllocTensor<half>();
      queue.EnQue(b); queue.EnQue(a); printf("%d %d %d\\n", queue.VacantInQue(), queue.HasIdleBuffer(), queue.GetTensorCountInQue());
      for (int i = 0; i < 2; i++) { auto t = queue.DeQue<half>(); printf("%u %u\\n", t.address_.bufferAddr, t.GetSize()); queue.FreeTensor(t); }`);
    expect(results).toEqual([
      [0, 0, 2],
      [192, 64],
      [64, 64],
    ]);
  });

  it('passes bare handles through a queue', () => {
    const results =
      shown(`TQue<TPosition::VECIN, 1> queue; pipe.InitBuffer(queue, 2, 64); queue.FreeBuffer(queue.AllocBuffer());
      queue.EnQue(queue.AllocBuffer()); TBufHandle second = queue.DeQue();
      printf("%u ", queue.GetBufferAddr(second).bufferAddr); queue.FreeBuffer(second); printf("%d", queue.HasTensorInQue());`);
    expect(results).toEqual([[64, 0]]);
  });

  it('lets two pools share memory, and starts afresh after Reset', () => {
    const results = shown(`blank<uint8_t>(64); TBufPool<TPosition::VECCALC> first, second; TBuf<> a, b, c;
      pipe.InitBufPool(first, 256); pipe.InitBufPool(second, 256, first);
      first.InitBuffer(a, 32); second.InitBuffer(b, 32); pipe.Reset(); pipe.InitBuffer(c, 32);
      printf("%u %u %u", a.Get<half>().address_.bufferAddr, b.Get<half>().address_.bufferAddr, c.Get<half>().address_.bufferAddr);`);
    expect(results).toEqual([[64, 64, 0]]);
  });

  it("takes buffers from a kernel's own pool", () => {
    const declarations = 'class Pool { EXTERN_IMPL_BUFPOOL(Pool, TPosition::VECCALC, 4); };';
    const body = `blank<uint8_t>(64); Pool pool; pipe.InitBufPool(pool, 256); TQue<TPosition::VECIN, 1> queue;
      queue.InitStartBufHandle(pool.GetBufHandle(0), 2, 32);
      for (int i = 0; i < 2; i++) queue.InitBufHandle(&pool, i, pool.GetBufHandle(i), pool.GetCurAddr() + 128 * i, 32);
      for (int i = 0; i < 2; i++) { auto t = queue.AllocTensor<half>(); printf("%u ", t.address_.bufferAddr); queue.FreeTensor(t); }`;
    expect(shown(body, { declarations })).toEqual([[64, 192]]);
  });
});
