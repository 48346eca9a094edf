import { describe, expect, it } from 'vitest';
import { problemsIn, twinsOf } from '../analysis/kernel';
import { runKernel } from '../device/kernel';

const SETUP = 'auto z = ramp<float>(256); auto g = global<float>(gm); PipeBarrier<PIPE_ALL>(); ';

describe('values that wrap on their way to a call, in a run', () => {
  it.each([
    ['offset-overflow', 'uint32_t rows = <<65536|1>>, start = rows * 65536 / 1024 + 8;\nDataCopy(z, g[start], 8);'],
    ['offset-overflow', 'int total = 0x40000000, part = <<4|1>>;\nDataCopy(z, g[total * part / total], 8);'],
    ['offset-overflow', 'int rows = <<8193|2>>; uint16_t length = rows * 8;\nDataCopy(z, g, length);'],
    ['repeat-range', 'int rows = <<257|1>>; uint8_t repeats = rows;\nAbs(z, z, 64, repeats, {});'],
  ])('%s: %s', (rule, code) => {
    const { faulty, correct } = twinsOf(code);
    const { findings } = runKernel(SETUP + faulty);
    expect(problemsIn(findings)).toEqual([`${rule}@2`]);
    expect(findings[0].related).toMatchObject([
      { message: expect.stringMatching(/^\d+ becomes \d+ here\.$/) as string },
    ]);
    expect(runKernel(SETUP + correct).findings).toEqual([]);
  });

  it.each([
    ['a hash', 'uint32_t key = 77, hash = key * 2654435761u; hash %= 100; z.GetValue(hash + 1);'],
    ['a byte as an index', 'int bits = 0x1234; z.GetValue(uint8_t(bits));'],
    ['a step back in an unsigned type', 'uint32_t step = -1, width = 8; DataCopy(z, g[16 + step * width], 8);'],
  ])('stays silent on %s', (_name, code) => {
    expect(runKernel(SETUP + code).findings).toEqual([]);
  });
});
