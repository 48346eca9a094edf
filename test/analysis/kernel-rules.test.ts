/** The kernel rules as the editor finds them, with no run. */
import { describe, expect, it } from 'vitest';
import { brief, checkSource } from '../support/program';
import { type CheckedKernelOptions, checkKernel, problemsIn, twinsOf } from './kernel';

const HELD = 'pipe.InitBuffer(queue, 2, 256); auto t = queue.AllocTensor<float>();';
const ON_310P = { chip: 'Ascend310P3' };
const CHIP_910 = { chip: 'Ascend910A' };

const CASES: readonly [rule: string, code: string, options?: CheckedKernelOptions][] = [
  ['mask-range', 'Abs(z, x, <<65|64>>, 1, {});'],
  ['mask-range', 'Abs(z, x, <<0|1>>, n, {});'],
  ['mask-range', 'uint64_t mask[2] = {1, <<1|0>>}; Abs(z, x, mask, 1, {});'],
  ['repeat-range', 'Abs(z, x, 64, <<256|255>>, {1, 1, 0, 0});'],
  [
    'repeat-range',
    'struct { uint8_t repeats; } op; int rows = <<257|4>>; op.repeats = rows; Abs(z, x, 64, op.repeats, {});',
  ],
  [
    'repeat-range',
    'Abs(z, x, 64, REPEATS<<1|2>>, {});',
    { declarations: 'constexpr int ROWS = 260; constexpr uint8_t REPEATS1 = ROWS, REPEATS2 = 4;' },
  ],
  ['repeat-range', 'int rows = <<256|4>>; [&](uint8_t repeats) { Abs(z, x, 64, repeats, {}); }(rows);'],
  ['stride-range', 'UnaryRepeatParams p; int blocks = <<264|8>>; p.srcRepStride = blocks; Abs(z, x, 64, 2, p);'],
  ['stride-range', 'int rows = <<256|8>>; Abs(z, x, 64, 2, UnaryRepeatParams(1, 1, 8, rows));'],
  ['operand-alignment', 'Abs(z[<<4|8>>], x, n);'],
  ['operand-alignment', 'pipe.InitBuffer(spare, n); Abs(spare.Get<float>()[<<7|8>>], x, 8);'],
  ['copy-size-alignment', 'DataCopy(z, g[n], <<12|16>>);'],
  ['copy-param-range', 'DataCopy(z, g, DataCopyParams(<<0|1>>, 1, 0, 0));'],
  ['operand-overlap', 'Abs(x[<<56|64>>], x, 64);'],
  [
    'operand-position',
    'TBuf<TPosition::<<A1|VECCALC>> > b; pipe.InitBuffer(b, 32); Abs(b.Get<float>(), x, 8);',
    ON_310P,
  ],
  ['dtype-unsupported', 'auto i = x.ReinterpretCast< <<int16_t|int32_t>> >(); Add(i, i, i, n);', CHIP_910],
  ['api-unsupported', '<<DataCopyPad(g, x, DataCopyParams(1, 32, 0, 0))|DataCopy(g, x, 8)>>;', ON_310P],
  ['count-range', 'CompareScalar(z.ReinterpretCast<uint8_t>(), x, 0.0f, CMPMODE::LT, <<100|128>>);'],
  ['buffer-overflow', 'pipe.InitBuffer(queue, 2, 95 * 1024 + <<1|0>>);'],
  ['buffer-overflow', 'pipe.InitBuffer(spare, n); pipe.InitBuffer(queue, 1, 190 * 1024 + <<1|0>>);'],
  ['buffer-overflow', 'xBuffer.Get<float>(<<257|256>>);'],
  ['buffer-overflow', 'TBufPool<TPosition::VECCALC> p; pipe.InitBufPool(p, 64); p.InitBuffer(spare, <<65|64>>);'],
  ['out-of-bounds', 'Abs(z, x[8], <<249|248>>);'],
  ['out-of-bounds', 'for (int i = 0; i <<<=|<>> 4; i++) z.SetValue(64 * i, 1);'],
  ['out-of-bounds', 'GlobalTensor<float> unset; DataCopy(z, <<unset|g>>, 8);'],
  ['work-buffer-size', 'pipe.InitBuffer(spare, 32); ReduceSum(z, x, spare.Get<float>(), 64, <<9|8>>, 0);'],
  ['use-after-free', `${HELD} <<queue.FreeTensor(t);|>> for (int i = 0; i < n; i++) Abs(t[8], x, 8);`],
  ['double-free', `${HELD} queue.FreeTensor(t); <<queue.FreeTensor(t);|>>`],
  ['tensor-leak', `${HELD} queue.EnQue(t); <<|queue.DeQue<float>();>>`],
  ['queue-misuse', `${HELD} <<|queue.EnQue(t);>> queue.DeQue<float>();`],
  ['queue-misuse', `${HELD} queue.AllocTensor<float>(); <<queue.AllocTensor<float>();|>>`],
  ['queue-misuse', `${HELD} pipe.InitBuffer(other, 1, 32); <<other|queue>>.FreeTensor(t);`],
  ['buffer-uninitialized', '<<|pipe.InitBuffer(queue, 1, 32);>> Abs(queue.AllocTensor<float>(), x, 8);'],
  ['buffer-uninitialized', '<<|pipe.InitBuffer(spare, 32);>> Abs(spare.Get<float>(), x, 8);'],
  ['buffer-uninitialized', '<<|pipe.Destroy();>> TPipe second; second.InitBuffer(queue, 1, 32);'],
  [
    'queue-misuse',
    'pipe.InitBuffer(queue, 2, 32); for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) { auto t = queue.AllocTensor<float>(); <<|queue.FreeTensor(t);>> }',
  ],
  ['dtype-unsupported', '<<|if (n)>> Cast(z, x, RoundMode::CAST_NONE, 64);'],
  ['buffer-uninitialized', 'if (n) { pipe.InitBuffer(<<other|queue>>, 1, 32); queue.AllocTensor<float>(); }'],
  ['mask-placeholder', '<<|SetVectorMask<float>(n);>> Abs<float, false>(z, x, MASK_PLACEHOLDER, 1, {});'],
  ['mask-state-left', 'SetMaskCount(); <<|SetMaskNorm();>>'],
  [
    'deq-scale-unset',
    '<<|if (n) SetDeqScale(half(1));>> Cast(z.ReinterpretCast<half>(), x.ReinterpretCast<int32_t>(), RoundMode::CAST_NONE, 8);',
  ],
  ['init-order', '<<|pipe.Reset();>> InitGlobalMemory(g, 8, 0.0f);'],
  [
    'reserved-ub',
    'pipe.InitBuffer(spare, 182 * 1024 + <<1|0>>); Select(z, x, x, 0.0f, SELMODE::VSEL_TENSOR_SCALAR_MODE, 64);',
  ],
  [
    'flag-unpaired',
    'auto id = pipe.FetchEventID(HardEvent::V_S); SetFlag<HardEvent::V_S>(id); <<|WaitFlag<HardEvent::V_S>(id);>>',
  ],
  ['flag-unpaired', 'SetFlag<HardEvent::V_S>(1); SetFlag<HardEvent::V_S>(<<1|2>>); WaitFlag<HardEvent::V_S>(n);'],
  ['event-id', 'SetFlag<HardEvent::V_S>(<<4|3>>); WaitFlag<HardEvent::V_S>(<<4|3>>);', CHIP_910],
  ['atomic-left-on', 'SetAtomicAdd<float>(); <<|if (n) SetAtomicNone();>>'],
  ['barrier-scalar', 'PipeBarrier< <<PIPE_S|PIPE_V>> >();'],
  ['size-unset', '<<|g.SetGlobalBuffer((float*)gm, n);>> for (int i = 0; i < n; i++) g.GetSize();'],
  ['divide-by-zero', 'int tail = 64 % <<64|63>>; Abs(z, x, n / tail);'],
];

const LEGAL: readonly [name: string, code: string][] = [
  [
    'buffers in branches that exclude each other',
    'if (n) pipe.InitBuffer(queue, 1, 100000); if (!n) pipe.InitBuffer(other, 1, 100000);',
  ],
  ['new buffers after Reset', 'pipe.InitBuffer(queue, 1, 100000); pipe.Reset(); pipe.InitBuffer(other, 1, 100000);'],
  [
    'two pools that share memory',
    'TBufPool<TPosition::VECCALC> a, b; pipe.InitBufPool(a, 100000); pipe.InitBufPool(b, 100000, a);',
  ],
  [
    'EnQue and DeQue under one condition',
    `${HELD} if (n) queue.EnQue(t); if (n) t = queue.DeQue<float>(); queue.FreeTensor(t);`,
  ],
  [
    'a loop that loads one tile ahead',
    `${HELD} queue.EnQue(t); for (int i = 0; i < n; i++) { t = queue.DeQue<float>(); if (i + 1 < n) queue.EnQue(queue.AllocTensor<float>()); queue.FreeTensor(t); }`,
  ],
  [
    'a queue chosen by an unknown index',
    `TQue<TPosition::VECIN, 1> q[2]; pipe.InitBuffer(q[0], 1, 32); pipe.InitBuffer(q[1], 1, 32); q[n].EnQue(q[n].AllocTensor<float>()); q[0].DeQue<float>();`,
  ],
  [
    'a flag set before a loop and drained after it',
    'SetFlag<HardEvent::V_S>(0); for (int i = 0; i < n; i++) { WaitFlag<HardEvent::V_S>(0); SetFlag<HardEvent::V_S>(0); } WaitFlag<HardEvent::V_S>(0);',
  ],
  [
    'a count far above the lanes in counter mode',
    'SetMaskCount(); SetVectorMask<float, MaskMode::COUNTER>(200); Abs<float, false>(z, x, MASK_PLACEHOLDER, 1, {}); SetMaskNorm();',
  ],
  ['a guard that keeps a loop inside its buffer', 'for (int i = 0; i < 8; i++) if (i < n) z.SetValue(64 * i, 1);'],
  ['a last repeat whose extra lanes are masked off', 'Abs(z[248], x, 8, 1, {});'],
  [
    'neighbours from one allocator',
    'LocalMemAllocator<> a; auto p = a.Alloc<float>(64), q = a.Alloc<float>(128); Abs(p, q[8], 64);',
  ],
  [
    'a buffer that only the first iteration takes',
    'pipe.InitBuffer(queue, 1, 32); bool isFirst = true; for (int i = 0; i < n; i++) { if (isFirst) queue.AllocTensor<float>(); isFirst = false; }',
  ],
  ['a queue that only other tilings set up and use', 'if (n > 1) queue.FreeTensor(queue.AllocTensor<float>());'],
  ['a size that may have been set', 'if (n) g.SetGlobalBuffer((float*)gm, 8); if (n) g.GetSize();'],
];

describe('kernel rules while typing', () => {
  it.each(CASES)('%s: %s', (rule, code, options) => {
    const { faulty, correct } = twinsOf(code);
    expect(problemsIn(checkKernel(faulty, options))).toEqual([`${rule}@1`]);
    expect(problemsIn(checkKernel(correct, options))).toEqual([]);
  });

  it.each(LEGAL)('stays silent on %s', (_name, code) => {
    expect(problemsIn(checkKernel(code))).toEqual([]);
  });

  it('follows a mask through a template argument, a member and a call, and shows the callers', () => {
    const declarations = `template <typename T, int bytes> struct Op { uint64_t mask;
      __aicore__ inline void Init() { mask = bytes / sizeof(half); }
      __aicore__ inline void Run(LocalTensor<T> t) { Abs(t, t, mask, 1, {}); } };`;
    const findingsFor = (bytes: number): ReturnType<typeof checkKernel> =>
      checkKernel(`Op<float, ${bytes}> op; op.Init(); for (int i = 0; i < n; i++) op.Run(z);`, { declarations });
    expect(findingsFor(128)).toEqual([]);
    expect(findingsFor(256)).toMatchObject([
      {
        rule: 'mask-range',
        message: expect.stringContaining('is 128') as string,
        related: [{ message: 'Called from here.' }],
      },
    ]);
  });

  it('hints at a product that wraps on its way to an offset', () => {
    const code = (rows: number): string =>
      `uint32_t rows = ${rows}, columns = 65536;\nuint32_t start = rows * columns;\nDataCopy(z, g[start], 8);`;
    expect(checkKernel(code(65536))).toMatchObject([
      { rule: 'offset-overflow', severity: 'hint', line: 3, related: [{ message: '4294967296 becomes 0 here.' }] },
    ]);
    expect(checkKernel(code(65535))).toEqual([]);
  });

  it('warns of vector work in a function that is not inline, unless auto-sync is off', () => {
    const { faulty, correct } = twinsOf(
      '__aicore__ <<|inline>> void square(LocalTensor<float> t) { Mul(t, t, t, 64); }',
    );
    const rulesFor = (declarations: string, autoSync?: boolean): string[] =>
      checkKernel('square(z);', { declarations, autoSync }).map(({ rule }) => rule);
    expect(rulesFor(faulty)).toEqual(['non-inline-function']);
    expect(rulesFor(correct)).toEqual([]);
    expect(rulesFor(faulty, false)).toEqual([]);
  });

  it('keeps the state of a queue through a loop of unknown length', () => {
    const loop = `pipe.InitBuffer(queue, 2, 256);
      for (int i = 0; i < n; i++) {
        queue.EnQue(queue.AllocTensor<float>());
        auto t = queue.DeQue<float>();
        queue.FreeTensor(t);
        Abs(z, t, 64);
      }`;
    expect(problemsIn(checkKernel(loop))).toEqual(['use-after-free@6']);
  });

  it('uses the arguments of a launch, and checks a function that nothing calls', () => {
    const source = `#include "kernel_operator.h"
      __aicore__ inline void unused(AscendC::LocalTensor<float> t) { Abs(t, t, 128, 1, {}); }
      __global__ __aicore__ void kernel(uint32_t bytes) { AscendC::TPipe pipe; AscendC::TBuf<> b;
        pipe.InitBuffer(b, bytes / AscendC::GetBlockNum()); }
      int main() { kernel<<<BLOCKS, nullptr, nullptr>>>(1 << 20); }`;
    expect(brief(checkSource(source, { defines: ['BLOCKS=4'] }))).toEqual(['mask-range@2', 'buffer-overflow@4']);
    expect(brief(checkSource(source, { defines: ['BLOCKS=8'] }))).toEqual(['mask-range@2']);
  });
});
