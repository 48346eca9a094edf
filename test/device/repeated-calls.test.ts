/** A call in a loop takes a short way once it has passed. A mistake in a later turn must still be found. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runKernel, shown } from './kernel';

const SETUP = `auto x = ramp<float>(256), y = ramp<float>(256, 1000), z = ramp<float>(256, 0, 0); auto g = global<float>(gm); PipeBarrier<PIPE_ALL>(); `;

function rulesOf({ findings }) {
  return [...new Set(findings.map(({ rule }) => rule))].sort();
}

describe('a mistake in the last turn', () => {
  it.each([
    ['operand-alignment', 'Abs(z, x[at], 64);', 8, 4],
    ['out-of-bounds', 'Abs(z, x[at], 64);', 192, 200],
    ['out-of-bounds', 'Abs(z, y[at], 64);', 8, -8],
    ['out-of-bounds', 'Abs(z, x, 64 + at);', 192, 193],
    ['out-of-bounds', 'DataCopy(z, g[at], 64);', 16320, 16352],
    ['out-of-bounds', 'DataCopy(z, g, DataCopyParams(1, 1 + at, 0, 0));', 31, 32],
    ['operand-overlap', 'Abs(x[at], x, 64);', 64, 56],
    ['operand-overlap', 'Abs(x[at], x[64], 64);', 128, 8],
    ['mask-range', 'Abs(z, x, 1 + at, 1, {1, 1, 8, 8});', 63, 64],
    ['work-buffer-size', 'ReduceSum(z, x, y[at], 64, 9, 0);', 240, 248],
  ])('%s: %s', (rule, call, lastRight, firstWrong) => {
    const run = (last) => runKernel(`${SETUP}for (int at : {0, 0, ${last}}) { ${call} PipeBarrier<PIPE_ALL>(); }`);
    expect(rulesOf(run(lastRight))).toEqual([]);
    expect(rulesOf(run(firstWrong))).toContain(rule);
  });

  it('use-after-free', () => {
    const run = (turnCount) =>
      runKernel(`${SETUP}TQue<TPosition::VECOUT, 1> queue; pipe.InitBuffer(queue, 1, 256);
        auto row = queue.AllocTensor<float>();
        for (int i = 0; i < 3; i++) { Abs(row, x, 64); if (i + 1 == ${turnCount}) queue.FreeTensor(row); }`);
    expect(rulesOf(run(3))).toEqual([]);
    expect(rulesOf(run(2))).toEqual(['use-after-free']);
  });

  it('operand-position', () => {
    const run = (last) =>
      runKernel(`${SETUP}TBuf<TPosition::A1> buffer; pipe.InitBuffer(buffer, 256);
        LocalTensor<float> far = buffer.Get<float>(), none;
        for (LocalTensor<float> source : {x, x, ${last}}) Abs(z, source, 64);`);
    expect(rulesOf(run('y'))).toEqual([]);
    expect(rulesOf(run('far'))).toEqual(['operand-position']);
    expect(rulesOf(run('none'))).toEqual(['buffer-uninitialized']);
  });
});

describe('what changes between turns', () => {
  it('a scalar', () => {
    expect(shown(`${SETUP}for (int i = 0; i < 3; i++) { Adds(z, x, float(i), 8); show(z, 1); }`)).toEqual([
      [0],
      [1],
      [2],
    ]);
  });

  it('the mask register', () => {
    const body = `${SETUP}for (int count : {1, 1, 3}) {
      SetVectorMask<float>(count); Adds<float, false>(z, z, 1.0f, MASK_PLACEHOLDER, 1, {1, 1, 8, 8});
    } ResetMask(); show(z, 4);`;
    expect(shown(body)).toEqual([[3, 1, 1, 0]]);
  });

  it('the overflow mode', () => {
    const { stdout } = runKernel(`auto big = of<half>({60000}), sum = blank<half>(128);
      for (int keeps : {1, 1, 0}) { AscendCUtils::SetOverflow(keeps); Add(sum, big, big, 16); show(sum, 1); }`);
    expect(stdout.split(/\s+/)).toEqual(['inf', 'inf', '65504', '']);
  });
});

it('gives a loop the values and the rules of its turns written out', () => {
  const calls = [
    'Add(x[a], x[b], y, 64);',
    'Muls(x[a], y[b], float(a), 64 + b % 16);',
    'Sub(x[a], x[b], y, 32 + a % 16, 2, {1, 1, 1, 8, 4, 0});',
    'ReduceMax(z[a], x[b], y, 64);',
    'Duplicate(x[a], float(b), 24);',
    'DataCopy(g[a], x[b], 64);',
    'DataCopy(x[a], g[b], DataCopyParams(2, 1, a % 16, 1));',
    'Brcb(x[a], y[b], 1, {1, 8});',
    'PipeBarrier<PIPE_ALL>();',
  ];
  const offset = fc.constantFrom(0, 0, 0, 4, 8, 64, 128, 192, 200);
  const body = fc.array(fc.constantFrom(...calls), { minLength: 1, maxLength: 3 });
  const turns = fc.array(fc.tuple(offset, offset), { minLength: 3, maxLength: 6 });
  fc.assert(
    fc.property(body, turns, (statements, offsets) => {
      const turn = `{ int a = as[i], b = bs[i]; ${statements.join(' ')} }`;
      const [looped, written] = [
        `for (; i < ${offsets.length}; i++) ${turn}`,
        offsets.map(() => `${turn} i++;`).join(' '),
      ].map((code) =>
        runKernel(`${SETUP}int i = 0, as[] = {${offsets.map(([a]) => a)}}, bs[] = {${offsets.map(([, b]) => b)}};
          ${code} show(x, 256); show(z, 256); show(g, 256);`),
      );
      expect(looped.stdout).toBe(written.stdout);
      expect(rulesOf(looped)).toEqual(rulesOf(written));
    }),
    { seed: 1, numRuns: 25 },
  );
});
