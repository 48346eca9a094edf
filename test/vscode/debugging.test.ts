import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Frame } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { vsixPath } from '../../scripts/package.mjs';
import { debuggerIn } from './debugger.mjs';
import { startWorkbench } from './workbench.mjs';

const KERNEL = 'first-kernel/add.asc';
const ALLREDUCE = 'ring-allreduce/allreduce.cpp';

let workbench: Awaited<ReturnType<typeof startWorkbench>>;
let user: ReturnType<typeof debuggerIn>;

const inWorkspace = (file: string): string => path.join(workbench.workspace, file);

beforeAll(async () => {
  workbench = await startWorkbench({ vsix: vsixPath });
  user = debuggerIn(workbench);
  rmSync(inWorkspace('.vscode'), { recursive: true });
  copyFileSync('test/debug/programs/kernel.asc', inWorkspace('masked.asc'));
  writeFileSync(
    inWorkspace('stuck.cpp'),
    `#define RANKS 2\n#define DEADLOCK\n${readFileSync('test/debug/programs/ranks.cpp', 'utf8')}`,
  );
  await workbench.load({ openFile: KERNEL });
});
afterEach(() => user.end());
afterAll(() => workbench.close());

function firstCells(view: Frame): Promise<string[]> {
  return view.locator('#cell-0, #cell-1, #cell-2').allInnerTexts();
}

it('stops in a kernel on F5 with no launch.json, and shows a tensor change and change back', async () => {
  await user.setBreakpoint(KERNEL, 'AscendC::Add(');
  await user.start();
  await user.stoppedAt('AscendC::Add(');
  // Newer versions start with the scope folded.
  const locals = workbench.locate('.debug-variables .monaco-list-row', 'Locals');
  if ((await locals.getAttribute('aria-expanded')) === 'false') await locals.click();
  await workbench.locate('.debug-variables .monaco-list-row', /y\s=\s*float\[256\]\sUB\s\{0,\s0\.5,\s1,/).waitFor();
  const tensors = await workbench.webview('.tensors');
  await tensors.getByText('256 to be written').waitFor();
  await expect.poll(() => firstCells(tensors)).toEqual(['·', '·', '·']);
  await workbench.screenshot('kernel-before');

  await user.step('F10');
  await tensors.getByText('256 changed').waitFor();
  await expect.poll(() => firstCells(tensors)).toEqual(['0', '1.5', '3']);
  await workbench.screenshot('kernel-after');

  await user.stepBack();
  await user.stoppedAt('AscendC::Add(');
  await expect.poll(() => firstCells(tensors)).toEqual(['·', '·', '·']);

  await user.showPanel('On-Chip Memory');
  const memory = await workbench.webview('.memory');
  await memory.getByText('186 KiB').waitFor();
  expect(await memory.locator('li', { hasText: 'held' }).locator('.name').allInnerTexts()).toEqual([
    'xQueue[0]',
    'yQueue[0]',
    'zQueue[0]',
  ]);
  await workbench.screenshot('memory');
});

it('steps through a ring and a halving-doubling AllReduce with eight ranks in view', async () => {
  await user.setBreakpoint(ALLREDUCE, 'Require(HcclAllReduce');
  await user.start();
  await user.stoppedAt('HcclAllReduce(');
  await user.step('F11');
  const ranks = await workbench.webview('.board');

  for (const [algorithm, stepCount] of [
    ['ring', 14],
    ['halving-doubling', 6],
  ] as const) {
    await ranks.getByLabel('Restart with another algorithm').selectOption(algorithm);
    await workbench.locate('.debug-call-stack .monaco-list-row', /paused on breakpoint/i).waitFor();
    await user.stoppedAt('HcclAllReduce(');
    for (let step = 1; step <= stepCount; step++) {
      await user.step(step === 1 ? 'F11' : 'F10');
      await ranks.getByText(`Step ${step} of ${stepCount}`).waitFor();
      expect(await ranks.locator('.arrow').count()).toBe(8);
      if (step === 2) await workbench.screenshot(algorithm);
    }
    // Rank r gives (r + 1) × (i + 1), so every rank ends with 36 × (i + 1).
    expect(await ranks.locator('.piece:nth-of-type(1) .value').allTextContents()).toEqual(Array(8).fill('36, 72'));
    expect(await ranks.locator('.piece .final').count()).toBe(64);
  }
});

it('leads from a wrong output element back to the line that wrote it', async () => {
  writeFileSync(
    inWorkspace('golden.bin'),
    Float32Array.from({ length: 512 }, (_, index) => 2 * index),
  );
  await user.setBreakpoint('masked.asc', '// @result');
  await user.start();
  await user.stoppedAt('@result');
  await user.showPanel('Tensors');
  const tensors = await workbench.webview('.tensors');
  await tensors.getByRole('option', { name: /^z float/ }).click();
  await user.compareWith(tensors, inWorkspace('golden.bin'));

  await tensors.getByText('32 differ from golden').waitFor();
  await tensors.getByText('[60] = -1').waitFor();
  const writer = tensors.locator('.writers li', { hasText: 'Duplicate(zLocal' });
  expect(await writer.textContent()).toContain('AIV 0');
  await workbench.screenshot('wrong-element');

  await writer.getByText('Go back').click();
  await user.stoppedAt('@fill');
  await user.step('F10');
  await user.stoppedAt('PipeBarrier');
  await user.step('F10');
  await user.stoppedAt('@add');
  await tensors.getByText('8 masked off').waitFor();
  await tensors.locator('#cell-60.masked[aria-selected=true]').waitFor();
  await workbench.screenshot('masked-lanes');
});

it('leads from a deadlock to the two lines that cause it', async () => {
  await workbench.goTo('stuck.cpp');
  await user.start();
  const ranks = await workbench.webview('.deadlock');
  await ranks.getByRole('img', { name: /^rank 0 .* waits for rank 1/ }).waitFor();
  await ranks.getByRole('img', { name: /^rank 1 .* waits for rank 0/ }).waitFor();
  await workbench.screenshot('deadlock');

  const lines = readFileSync(inWorkspace('stuck.cpp'), 'utf8').split('\n');
  for (const marker of ['@second-receive', '@first-receive']) {
    const line = lines.findIndex((text) => text.includes(marker)) + 1;
    await ranks.getByText(`stuck.cpp:${line}`).click();
    await workbench.locate('.statusbar-item', `Ln ${line},`).waitFor();
  }
});
