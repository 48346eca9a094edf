import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { belay } from './support/command-line';

const EXAMPLES = path.resolve('examples');

/** The file, the rule that finds its bug, and the mending. */
const PLANTED = [
  ['bad-mask/bad-mask.asc', 'mask-range', 'MASK = 128', 'MASK = 64'],
  ['planted-bugs/small-buffer.asc', 'out-of-bounds', '(buffer, SHARE)', '(buffer, SHARE * sizeof(float))'],
  ['planted-bugs/wrong-flag.asc', 'pipe-race', 'V_MTE2', 'V_MTE3'],
  [
    'planted-bugs/overlapping-cores.asc',
    'core-race',
    '(values + GetBlockIdx() * SHARE)',
    'values + GetBlockIdx() * SHARE',
  ],
];
/** It needs NumPy, so the tests of Python scripts run it. */
const SCRIPT = 'python-pipeline';

const correct = readdirSync(EXAMPLES).filter(
  (name) => !name.startsWith('.') && !PLANTED.some(([file]) => file.startsWith(`${name}/`)),
);

it('finds nothing in the correct examples', async () => {
  const folders = correct.map((name) => path.join(EXAMPLES, name));
  expect(await belay('check', folders)).toMatchObject({ status: 0, problems: [] });
});

it.each(correct.filter((name) => name !== SCRIPT))('%s runs and passes', async (name) => {
  const run = await belay('run', [path.join(EXAMPLES, name)]);
  expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('PASS'), problems: [] });
});

it.each(PLANTED)('%s draws %s until it is mended', async (name, rule, wrong, right) => {
  const copy = mkdtempSync(path.join(os.tmpdir(), 'belay-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(path.join(EXAMPLES, path.dirname(name)), copy, { recursive: true });
  const file = path.join(copy, path.basename(name));
  const faulty = await belay('run', [file]);
  expect([faulty.status, faulty.problems.at(0)?.rule]).toEqual([1, rule]);
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll(wrong, right));
  expect(await belay('run', [file])).toMatchObject({ status: 0, stdout: 'PASS\n', problems: [] });
});
