/** Each kernel rule as a run finds it: a faulty kernel, and its correct twin at the boundary. */
import { describe, expect, it } from 'vitest';
import { runKernel, type KernelOptions } from './kernel';

const SETUP = `auto x = ramp<float>(256), z = ramp<float>(256); auto g = global<float>(gm); TQue<TPosition::VECIN, 1> queue, other; PipeBarrier<PIPE_ALL>(); `;
const QUEUE = 'pipe.InitBuffer(queue, 2, 256); auto t = queue.AllocTensor<float>();';
const PADDED =
  'auto p = blank<float>(8); DataCopyPad(p, g, {1, 12, 0, 0, 0}, {<<false|true>>, 0, 5, 0}); PipeBarrier<PIPE_ALL>();';
const ON_310P = { chip: 'Ascend310P3' };
const OUTPUT = { outputBytes: 256 };

/** `<<faulty|correct>>` marks where the twins differ. */
const CASES: readonly [rule: string, code: string, options?: KernelOptions][] = [
  ['mask-range', 'Abs(z, x, <<65|64>>, 1, {});'],
  ['mask-range', 'uint64_t mask[2] = {1, <<1|0>>}; Abs(z, x, mask, 1, {});'],
  ['repeat-range', 'Abs(z, x, 64, <<256|255>>, {1, 1, 0, 0});'],
  ['stride-range', 'int rows = <<256|8>>; Abs(z, x, 64, 2, UnaryRepeatParams(1, 1, 8, rows));'],
  ['operand-alignment', 'Abs(z[<<4|8>>], x, 8);'],
  ['operand-alignment', 'BlockReduceSum(z[<<4|8>>], x, 1, 64, 1, 1, 8);'],
  ['copy-size-alignment', 'DataCopy(z, g, <<12|16>>);'],
  ['operand-overlap', 'Abs(x[<<56|64>>], x, 64);'],
  ['dtype-unsupported', 'auto i = ramp<<<uint32_t|int32_t>>>(8); Add(i, i, i, 8);'],
  ['api-unsupported', '<<DataCopyPad(g, x, DataCopyParams(1, 32, 0, 0))|DataCopy(g, x, 8)>>;', ON_310P],
  ['buffer-overflow', 'pipe.InitBuffer(queue, 1, 192 * 1024 - 2048 + <<1|0>>);'],
  ['buffer-overflow', 'TBuf<> b; pipe.InitBuffer(b, 64); b.Get<float>(<<17|16>>);'],
  ['out-of-bounds', 'Abs(z, x[8], <<249|248>>);'],
  ['out-of-bounds', 'z.SetValue(<<256|255>>, 1);'],
  ['out-of-bounds', 'z.GetValue(<<-1|0>>);'],
  ['out-of-bounds', 'DataCopy(g[16384 - <<7|8>>], x, 8);'],
  ['out-of-bounds', 'g.SetValue(<<1 << 28|1>>, 1);'],
  ['out-of-bounds', 'GlobalTensor<float> unset; DataCopy(z, <<unset|g>>, 8);'],
  ['use-after-free', `${QUEUE} <<queue.FreeTensor(t);|>> Abs(t, x, 8);`],
  ['double-free', `${QUEUE} queue.FreeTensor(t); <<queue.FreeTensor(t);|>>`],
  ['tensor-leak', `${QUEUE} queue.EnQue(t); <<|queue.DeQue<float>();>>`],
  ['queue-misuse', `${QUEUE} <<|queue.EnQue(t);>> queue.DeQue<float>();`],
  ['queue-misuse', `${QUEUE} queue.AllocTensor<float>(); <<queue.AllocTensor<float>();|>>`],
  ['queue-misuse', `${QUEUE} pipe.InitBuffer(other, 1, 32); <<other|queue>>.FreeTensor(t);`],
  ['work-buffer-size', 'ReduceSum(z, x, blank<float>(8), 64, <<9|8>>, 0);'],
  ['work-buffer-size', 'SyncAll(global<int32_t>(gm), blank<int32_t>(<<8|16>>));', { blocks: 2 }],
  ['mask-placeholder', '<<|SetVectorMask<float>(8);>> Abs<float, false>(z, x, MASK_PLACEHOLDER, 1, {});'],
  ['deq-scale-unset', '<<|SetDeqScale(half(1));>> Cast(blank<half>(16), ramp<int32_t>(8), RoundMode::CAST_NONE, 8);'],
  ['init-order', '<<|pipe.Reset();>> InitGlobalMemory(g, 8, 0.0f);'],
  ['flag-unpaired', 'SetFlag<HardEvent::V_S>(1); <<|WaitFlag<HardEvent::V_S>(1);>>'],
  ['atomic-left-on', 'SetAtomicAdd<float>(); <<|SetAtomicNone();>>'],
  ['deadlock', 'SetFlag<HardEvent::V_S>(1); WaitFlag<HardEvent::V_S>(<<0|1>>);'],
  ['deadlock', 'auto w = global<int32_t>(gm); w.SetValue(0, <<1|0>>); SyncAll(w, blank<int32_t>(8));'],
  ['deadlock', 'for (int i = 0; i < <<16|15>>; i++) CrossCoreSetFlag<0, PIPE_V>(2);'],
  [
    'operand-position',
    'TBuf<TPosition::<<A1|VECCALC>>> b; pipe.InitBuffer(b, 32); Abs(b.Get<float>(), x, 8);',
    ON_310P,
  ],
  ['copy-param-range', 'DataCopy(z, g, DataCopyParams(<<0|1>>, 1, 0, 0));'],
  ['count-range', 'CompareScalar(blank<uint8_t>(32), x, 0.0f, CMPMODE::LT, <<100|128>>);'],
  ['buffer-uninitialized', '<<|pipe.InitBuffer(queue, 1, 32);>> queue.AllocTensor<float>();'],
  ['buffer-uninitialized', 'TBuf<> b; <<|pipe.InitBuffer(b, 32);>> Abs(b.Get<float>(), x, 8);'],
  ['buffer-uninitialized', '<<|pipe.Destroy();>> TPipe second; second.InitBuffer(queue, 1, 32);'],
  ['event-id', 'SetFlag<HardEvent::V_S>(<<8|7>>); WaitFlag<HardEvent::V_S>(<<8|7>>);'],
  ['event-id', 'for (int i = 0; i < <<9|8>>; i++) pipe.AllocEventID<HardEvent::V_S>();'],
  ['mask-state-left', 'SetMaskCount(); <<|SetMaskNorm();>>'],
  ['reserved-ub', 'blank<uint8_t>(182 * 1024 + <<1|0>>); Select(z, x, x, 0.0f, SELMODE::VSEL_TENSOR_SCALAR_MODE, 64);'],
  [
    'source-clobbered',
    'auto i = ramp<int32_t>(8), j = ramp<int32_t>(8); SetDeqScale(half(1)); AddDeqRelu(blank<half>(16), i, j, 8); <<i|x>>.GetValue(0);',
  ],
  ['barrier-scalar', 'PipeBarrier<<<PIPE_S|PIPE_V>>>();'],
  ['half-overflow', 'auto h = of<half>({65504, <<16|15>>}); ReduceSum(h, h, h, 2);'],
  ['size-unset', '<<|g.SetGlobalBuffer((float*)gm, 8);>> g.GetSize();'],
  ['abnormal-exit', '<<Trap();|>>'],
  ['uninitialized-read', 'auto u = blank<float>(16); Abs(u, x, 9); Add(z, u, x, 16); z.GetValue(<<9|8>>);'],
  ['uninitialized-read', `${PADDED} ReduceSum(z, p, z, 8); z.GetValue(0);`],
  ['uninitialized-read', `${PADDED} WholeReduceMax(z, p, 8, 1, 1, 1, 8); z.GetValue(0);`],
  [
    'uninitialized-read',
    'auto u = blank<float>(16); Abs(u, x, <<8|9>>); PipeBarrier<PIPE_ALL>(); DataCopy(g, u, 16);',
    OUTPUT,
  ],
  [
    'uninitialized-read',
    'Select(z, of<uint8_t>({<<2|3>>}), x, blank<float>(64), SELMODE::VSEL_TENSOR_TENSOR_MODE, 64); z.GetValue(0);',
  ],
  [
    'uninitialized-read',
    'auto u = blank<float>(16); Abs(u, x, <<7|8>>); for (int i = 0; i < 16; i++) z.SetValue(i, u.GetValue(i)); DataCopyPad(g, z, DataCopyParams(1, 32, 0, 0));',
    OUTPUT,
  ],
  [
    'uninitialized-read',
    'auto u = blank<float>(16); Abs(u, x, 9); float sum = 0; for (int i = 0; i < <<10|9>>; i++) sum += u.GetValue(i); g.SetValue(0, sum);',
    OUTPUT,
  ],
  ['uninitialized-read', '<<|((float*)fresh)[0] = 1;>> global<float>(fresh).GetValue(0);'],
];

function problemsOf(code: string, side: 1 | 2, options?: KernelOptions): string[] {
  const { findings } = runKernel(SETUP + code.replace(/<<(?!<)([^|]*)\|(.*?)>>/g, `$${side}`), options);
  return [
    ...new Set(findings.filter(({ severity }) => severity !== 'hint').map(({ rule, line }) => `${rule}@${line}`)),
  ];
}

describe('kernel rules in a run', () => {
  it.each(CASES)('%s: %s', (rule, code, options) => {
    expect(problemsOf(code, 1, options)).toEqual([`${rule}@1`]);
    expect(problemsOf(code, 2, options)).toEqual([]);
  });

  it('names the tensor and the core, gives the numbers, and folds the repeats', () => {
    const { findings } = runKernel(`${SETUP}Abs(z, x[8], 249);`, { blocks: 4 });
    expect(findings).toMatchObject([
      { count: 4, message: expect.stringMatching(/bytes 32 to 1027 .* 'x\[8\]', which has 1024.*\(AIV 0\)/) as string },
    ]);
  });

  it.each([
    ['DataCopy(z, g[16384 - 1], 8);', 'hint'],
    ['DataCopy(z, g[16384 - 8], 16);', 'warning'],
    ['DataCopy(g[16384 - 1], z, 8);', 'warning'],
    ['DataCopy(g[16384 - 7], z, 16);', 'error'],
    ['g.SetValue(16384, 1);', 'error'],
  ])('grades %s by the padding of aclrtMalloc: %s', (call, severity) => {
    expect(runKernel(SETUP + call).findings).toMatchObject([{ rule: 'out-of-bounds', severity }]);
  });

  it('does not run a kernel on no blocks', () => {
    expect(runKernel('printf("ran");', { blocks: 0 })).toMatchObject({
      stdout: '',
      findings: [{ rule: 'count-range' }],
    });
  });
});

describe('loops of scalar accesses', () => {
  const rulesOf = (body: string, options?: KernelOptions): string[] =>
    runKernel(SETUP + body, options).findings.map(({ rule }) => rule);

  it('are checked up to the last element', () => {
    expect(rulesOf('for (int i = 0; i <= 256; i++) x.GetValue(i);')).toEqual(['out-of-bounds']);
    expect(rulesOf('for (int i = 200; i >= -1; i--) z.SetValue(i, 0);')).toEqual(['out-of-bounds']);
    expect(rulesOf('for (int i = 16000; i <= 16384; i++) g.SetValue(i, 0);')).toEqual(['out-of-bounds']);
    expect(rulesOf('for (int i = 0; i < 20; i++) (i < 19 ? z : x).GetValue(i < 19 ? i : 256);')).toEqual([
      'out-of-bounds',
    ]);
  });

  it('write exactly the elements that they name', () => {
    const fill = 'auto u = blank<float>(64); for (int i = 0; i < 64; i++) if (i != 40) u.SetValue(i, 1);';
    expect(
      rulesOf(`${fill} for (int i = 0; i < 40; i++) u.GetValue(i); for (int i = 63; i > 40; i--) u.GetValue(i);`),
    ).toEqual([]);
    expect(rulesOf(`${fill} for (int i = 0; i < 64; i++) u.GetValue(i);`)).toEqual(['uninitialized-read']);
    expect(
      rulesOf(
        'auto u = blank<float>(64); u.SetValue(0, 1); for (int i = 1; i < 64; i++) u.SetValue(i, u.GetValue(i - 1));',
      ),
    ).toEqual([]);
  });

  it('notice a FreeTensor in between', () => {
    const body = `${QUEUE} for (int i = 0; i < 20; i++) { t.SetValue(i, 0); if (i == 18) queue.FreeTensor(t); }`;
    expect(rulesOf(body)).toEqual(['use-after-free']);
  });

  it.each([
    [64, []],
    [65, ['core-race']],
  ])('race with another core only where they reach its part: %d elements', (count, expected) => {
    const body = `for (int i = 0; i < ${count}; i++) g.SetValue(64 * GetBlockIdx() + i, i);`;
    expect([...new Set(rulesOf(body, { blocks: 2 }))]).toEqual(expected);
  });
});
