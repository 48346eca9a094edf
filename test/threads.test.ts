/** Helper threads change no result. */
import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CHECK_FILE, checkFiles } from '../server/check-files';
import { toReported } from '../server/cli/report';
import { openProject } from '../server/launch';
import { sweepOperator } from '../server/sweep/sweep';
import { JobPool } from '../server/threads/job-pool';
import { SimdThreads } from '../server/threads/simd-threads';
import { shownByCube } from './cube/cube';
import { writeFolder } from './project/folder';
import { operatorFiles } from './project/operator-files';

const AT_ONCE = { threadCount: 3, aloneMilliseconds: 0 };

/** Each file has a mistake of its own, and all share one in a header. */
function faultyFiles(count: number): string {
  const files = Array.from({ length: count }, (_, n) => [
    `f${n}.asc`,
    `#include "shared.h"${'\n'.repeat(n + 1)}int y = b;`,
  ]);
  return writeFolder({ 'shared.h': 'int x = a;', ...Object.fromEntries(files) });
}

it('a helper takes the jobs that this thread has not reached', async () => {
  const project = openProject({ paths: [faultyFiles(4)] });
  const setup = { chip: project.chip, severities: project.severities, autoSync: undefined };
  const checkFile = CHECK_FILE.prepare(setup);
  const jobs = project.units.map((unit) => ({ units: [unit] }));
  let doneHere = 0;
  const pool = new JobPool(CHECK_FILE, setup, (job) => (doneHere++, checkFile(job)), { ...AT_ONCE, threadCount: 2 });
  onTestFinished(() => pool.close());
  const expected = jobs.map(checkFile);
  // Until the helper has started, this thread does everything.
  await vi.waitFor(
    async () => {
      doneHere = 0;
      const results = await pool.map(jobs);
      expect([results, doneHere < jobs.length]).toEqual([expected, true]);
    },
    { timeout: 100_000, interval: 200 },
  );
});

it("check keeps each file's findings, and folds those of a shared header", async () => {
  const { findings, sources } = await checkFiles(openProject({ paths: [faultyFiles(3)] }), AT_ONCE);
  const places = findings.map((finding) => toReported(finding, sources));
  expect(places.map(({ file, line, count }) => `${path.basename(file)}:${line} x${count}`)).toEqual([
    'f0.asc:2 x1',
    'shared.h:1 x3',
    'f1.asc:3 x1',
    'f2.asc:4 x1',
  ]);
});

it('sweep finds the same smallest shape', async () => {
  const folder = writeFolder(operatorFiles({ tiling: 'data.set_length(std::min<int64_t>(length, 100));' }));
  const { failures } = await sweepOperator({ paths: [folder], mostElements: 50_000 }, AT_ONCE);
  expect(failures.map(({ inputs }) => inputs)).toEqual([['x=float[101]']]);
});

it.each([false, true])('a product in strips equals the reference, with B transposed: %s', (isTransposed) => {
  const threads = new SimdThreads(2);
  onTestFinished(() => threads.close());
  const run = vi.spyOn(threads, 'run');
  const gmBytes = 1 << 18;
  const body = `GlobalTensor<half> a = global<half>(gm);
for (int i = 0; i < 190 * 190; i++) a.SetValue(i, half(float(i * 37 % 101 - 50) / 7));
MatmulImpl<InGm<half>, InGm<half>, InGm<float>> mm;
TCubeTiling t = tilingOf(181, 187, 190);
mm.Init(&t);
mm.SetTensorA(a);
mm.SetTensorB(a, ${isTransposed});
mm.IterateAll(global<float>(gm + 81920));
show(global<float>(gm + 81920), 181 * 187);`;
  expect(shownByCube(body, { threads, gmBytes })).toEqual(shownByCube(body, { usesSimd: false, gmBytes }));
  expect(run.mock.calls[0][1].length).toBeGreaterThan(2);
});
