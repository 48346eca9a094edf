/** The expected orders are those of the vendor's pages on flags, queues, barriers and automatic synchronisation. */
import { describe, expect, it } from 'vitest';
import { problemsIn, twinsOf } from '../analysis/kernel';
import { type KernelOptions, runKernel } from '../device/kernel';
import { runSource } from '../support/program';

const SETUP = `auto x = ramp<float>(64, 1 + GetBlockIdx()), z = ramp<float>(64, 100); auto g = global<float>(gm); auto flags = global<int32_t>(gm + 4096); int core = GetBlockIdx(); PipeBarrier<PIPE_ALL>(); `;
const MANUAL = { autoSync: false };
const TWO = { blocks: 2 };

function flag(event: string): string {
  return `SetFlag<HardEvent::${event}>(0); WaitFlag<HardEvent::${event}>(0);`;
}

/** The second access of each race is on line 2. */
const RACES: readonly [rule: string, name: string, code: string, options?: KernelOptions][] = [
  ['pipe-race', 'a load, then a vector read', `DataCopy(x, g, 64); <<|${flag('MTE2_V')}>>\nAbs(z, x, 64);`],
  [
    'pipe-race',
    'a flag the wrong way round',
    `DataCopy(x, g, 64); <<${flag('V_MTE2')}|${flag('MTE2_V')}>>\nAbs(z, x, 64);`,
  ],
  [
    'pipe-race',
    'a flag set too early',
    'SetFlag<HardEvent::MTE2_V>(0); <<|WaitFlag<HardEvent::MTE2_V>(0);>> DataCopy(x, g, 64); <<|SetFlag<HardEvent::MTE2_V>(0);>> WaitFlag<HardEvent::MTE2_V>(0);\nAbs(z, x, 64);',
  ],
  [
    'pipe-race',
    'a store, then a load over it',
    `DataCopy(g, x, 64); <<|${flag('MTE3_MTE2')}>>\nDataCopy(x, g[64], 64);`,
  ],
  [
    'pipe-race',
    'a store to GM, then a load of it',
    `DataCopy(g, x, 64); <<|${flag('MTE3_MTE2')}>>\nDataCopy(z, g, 64);`,
  ],
  [
    'pipe-race',
    'two stores that overlap',
    'DataCopy(g, x, 16); <<|PipeBarrier<PIPE_MTE3>();>>\nDataCopy(g[15], z, 8);',
  ],
  ['pipe-race', 'ranges that only just meet', 'DataCopy(x[8], g, 8);\nAbs(z, x, <<9|8>>);'],
  [
    'pipe-race',
    'lanes that a mask leaves out',
    'DataCopy(x[8], g, 8); uint64_t mask[2] = {<<0xff01ff|0xff00ff>>, 0};\nAbs(z, x, mask, 1, {});',
  ],
  [
    'pipe-race',
    'order through a third pipe',
    `DataCopy(x, g, 64); ${flag('MTE2_V')} <<|${flag('V_MTE3')}>>\nDataCopy(g[64], x, 64);`,
  ],
  ['pipe-race', 'the order that auto-sync adds', 'DataCopy(x, g, 64); <<z|x>>.GetValue(0);\nAbs(z, x, 64);'],
  [
    'pipe-race',
    'in and out through a VECIN queue',
    '<<TQue<TPosition::VECIN, 1>|TQueBind<TPosition::VECIN, TPosition::VECOUT, 1> >> q; pipe.InitBuffer(q, 1, 256); auto t = q.AllocTensor<float>(); DataCopy(t, g, 64); q.EnQue(t); t = q.DeQue<float>();\nDataCopy(g[64], t, 64);',
  ],
  [
    'pipe-race',
    'two vector calls without auto-sync',
    'Abs(z, x, 64); <<|PipeBarrier<PIPE_V>();>>\nAbs(x, z, 64);',
    MANUAL,
  ],
  ['pipe-race', 'SetValue without auto-sync', `x.SetValue(0, 1); <<|${flag('S_V')}>>\nAbs(z, x, 64);`, MANUAL],
  ['core-race', 'a tail that is rounded up', '\nDataCopy(g[core * <<7|8>>], x, 8);', TWO],
  [
    'core-race',
    'a missing SyncAll',
    'DataCopy(g[core * 8], x, 8); <<PipeBarrier<PIPE_ALL>|SyncAll>>();\nif (core) DataCopy(z, g, 16);',
    TWO,
  ],
  ['core-race', 'sums that are not atomic', '<<|SetAtomicAdd<float>();>>\nDataCopy(g, x, 8); SetAtomicNone();', TWO],
  [
    'core-race',
    'an atomic sum that is padded with zeros',
    'x.SetValue(7, <<1|0>>); if (!core) { SetAtomicAdd<float>(); DataCopy(g, x, 8); SetAtomicNone(); }\nif (core) DataCopy(g[7], z, 8);',
    TWO,
  ],
  [
    'core-race',
    'a cross-core flag on the wrong pipe',
    'if (!core) DataCopy(g, x, 8); CrossCoreSetFlag<0, <<PIPE_MTE2|PIPE_MTE3>> >(1); CrossCoreWaitFlag(1);\nif (core) DataCopy(z, g, 8);',
    TWO,
  ],
  ['core-race', 'scalars in one cache line', '\ng.SetValue(core * <<15|16>>, 1);', TWO],
  [
    'core-race',
    'a flag in GM that is read once, not polled',
    'if (!core) { DataCopy(g, x, 8); PipeBarrier<PIPE_ALL>(); flags.SetValue(0, 1); }\nif (core) { <<if|while>> (flags.GetValue(0) == 0) {} DataCopy(z, g, 8); }',
    TWO,
  ],
];

describe('races', () => {
  it.each(RACES)('%s: %s', (rule, _name, code, options) => {
    const { faulty, correct } = twinsOf(code);
    expect(problemsIn(runKernel(SETUP + faulty, options).findings)).toEqual([`${rule}@2`]);
    expect(problemsIn(runKernel(SETUP + correct, options).findings)).toEqual([]);
  });

  it('leaves vector and scalar work to auto-sync', () => {
    const code = 'Abs(z, x, 64); Abs(x, z, 64); z.SetValue(0, x.GetValue(0)); DataCopy(g, z, 8);';
    expect(runKernel(SETUP + code).findings).toEqual([]);
  });

  it('names both accesses and the flag, once', () => {
    const { findings } = runKernel(`${SETUP}DataCopy(x, g, 16);\nAbs(z, x[8], 8);\nAbs(z, x, 16);`);
    expect(findings).toMatchObject([
      { line: 2, severity: 'error', related: [{ message: "AIV 0 writes 'x' here, on pipe MTE2." }] },
    ]);
    expect(findings[0].message).toMatch(/reads bytes 32 to 63 of the buffer of 'x\[8\]'.*SetFlag<HardEvent::MTE2_V>/);
  });

  it.each([
    ['error', 'DataCopy(g, x, 8);'],
    ['warning', 'DataCopy(g, z, 8);'],
    ['warning', 'g.SetValue(0, 5);'],
    ['error', 'g.SetValue(0, core);'],
    ['hint', 'if (core) DataCopy(g[6], x, 8); else DataCopy(z, g, 8);'],
  ])('grades a race of two cores as %s: %s', (severity, code) => {
    expect(runKernel(SETUP + code, TWO).findings).toMatchObject([{ rule: 'core-race', severity }]);
  });
});

describe('rules that are off by default', () => {
  const severities = new Map([
    ['dead-store', 'warning'],
    ['unused-memory', 'warning'],
  ] as const);

  it('finds a result that is overwritten unread', () => {
    const { faulty, correct } = twinsOf('auto y = blank<float>(64);\nAbs(y, x, 64);\nExp(y, <<x|y>>, 64);');
    expect(problemsIn(runKernel(SETUP + faulty, { severities }).findings)).toEqual(['dead-store@2']);
    expect(runKernel(SETUP + correct, { severities }).findings).toEqual([]);
    expect(runKernel(SETUP + faulty).findings).toEqual([]);
  });

  it('finds GM that is freed unused', () => {
    const { faulty, correct } = twinsOf(`#include "acl/acl.h"
      int main() { void* p; aclInit(nullptr); aclrtSetDevice(0);
        aclrtMalloc(&p, 64, ACL_MEM_MALLOC_HUGE_FIRST);
        <<|aclrtMemset(p, 64, 0, 1);>> aclrtFree(p); }`);
    expect(problemsIn(runSource(faulty, { severities }).findings)).toEqual(['unused-memory@3']);
    expect(runSource(correct, { severities }).findings).toEqual([]);
    expect(runSource(faulty).findings).toEqual([]);
  });
});
