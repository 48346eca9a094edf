/** What a user does in the editor, with the packaged extension. The screenshots go to out/screenshots. */
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Locator } from 'playwright-core';
import { afterAll, afterEach, it, vi } from 'vitest';
import { vsixPath } from '../../scripts/package.mjs';
import { startWorkbench } from './workbench.mjs';

const KERNEL = 'bad-mask/bad-mask.asc';
const CALL = 'Add(sum';

const workbench = await startWorkbench({ vsix: vsixPath });
const { page, locate } = workbench;
const errors = locate('.editor-instance .squiggly-error');
writeFileSync(path.join(workbench.workspace, 'release.asc'), '-----BEGIN PGP SIGNATURE-----\n');
writeFileSync(path.join(workbench.workspace, 'rank_table.json'), '{ "status": "completed", "version": "1.2" }');
afterAll(() => workbench.close());
afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await workbench.screenshot('failure');
});

/** A pop-up closes when something else redraws the editor, so the steps that open it are repeated until it shows. */
async function until(shown: Locator, steps: () => Promise<unknown>): Promise<void> {
  await vi.waitFor(
    async () => {
      await page.keyboard.press('Escape');
      await steps();
      await shown.first().waitFor({ timeout: 10_000 });
    },
    { timeout: 200_000 },
  );
}

async function pressAt(file: string, place: string, key: string): Promise<void> {
  await workbench.goTo(file, place);
  for (const pressed of ['Home', 'ArrowRight', key]) await page.keyboard.press(pressed);
}

it('underlines the bad mask, and says what is wrong', async () => {
  await workbench.load({ openFile: KERNEL });
  await locate('.statusbar-item', 'Ascend910B1').waitFor();
  await until(errors, () => workbench.goTo(KERNEL, CALL));
  await workbench.runCommand('View: Focus Problems');
  await locate('.markers-panel .monaco-list-row', 'a repeat has only 64 lanes of float').waitFor();
  await workbench.screenshot('check');
  await workbench.runCommand('View: Toggle Panel Visibility');
});

it('gives the UB budget above the kernel', async () => {
  await until(locate('.codelens-decoration', /UB\s3\sof\s192\sKiB/), () => workbench.goTo(KERNEL, 'TPipe pipe'));
});

it('mends the mask with a quick fix', async () => {
  await until(locate('.view-line', /MASK\s=\s64/), async () => {
    await pressAt(KERNEL, CALL, 'Control+.');
    await locate('.action-widget .monaco-list-row.focused', 'Set MASK to 64').waitFor({ timeout: 10_000 });
    await workbench.screenshot('quick-fix');
    await page.keyboard.press('Enter');
    await workbench.goTo(KERNEL, 'constexpr uint64_t MASK');
  });
  await locate('[id="status.problems"][aria-label^="No Problems"]').waitFor();
  await workbench.runCommand('File: Save All');
});

it('draws the lanes in a hover', async () => {
  await until(locate('.monaco-hover', '64 of 64 lanes of float, repeats: 4'), async () => {
    await pressAt(KERNEL, CALL, 'ArrowRight');
    await workbench.runCommand('Show or Focus Hover');
  });
  await workbench.screenshot('explore');
});

it('completes a member and helps with its arguments', async () => {
  const typeLine = async (text: string): Promise<void> => {
    await workbench.runCommand('File: Revert File');
    await pressAt(KERNEL, CALL, 'Control+Enter');
    await page.keyboard.type(text, { delay: 50 });
  };
  await until(locate('.suggest-widget.visible .monaco-list-row', 'InitBuffer'), () => typeLine('pipe.InitB'));
  await workbench.screenshot('completion');
  await until(locate('.parameter-hints-widget', 'InitBuffer('), () => typeLine('pipe.InitBuffer(sumQueue, '));
  await workbench.runCommand('File: Revert File');
});

it('goes to a definition', async () => {
  await until(locate('.tab.active', 'pipe.h'), () => pressAt(KERNEL, 'TPipe pipe', 'F12'));
});

it("shows a sweep's findings until the code changes", async () => {
  const kernel = 'operator/op_kernel/scaled_add.cpp';
  const host = path.join(workbench.workspace, 'operator/op_host/scaled_add.cpp');
  writeFileSync(host, readFileSync(host, 'utf8').replace('shape.GetShapeSize();', 'shape.GetShapeSize() / 2 * 2;'));
  await until(locate('.codelens-decoration a', 'Sweep'), () => workbench.goTo(kernel, '__global__'));
  await locate('.codelens-decoration a', 'Sweep').click();
  await locate('[id="status.problems"][aria-label*="Warnings: 1"]').waitFor();
  await workbench.screenshot('sweep');
  await pressAt(kernel, '__global__', 'Control+Enter');
  await locate('[id="status.problems"][aria-label^="No Problems"]').waitFor();
  await workbench.runCommand('File: Revert File');
});

it('checks again for the chip that is picked', async () => {
  await workbench.goTo('unaligned-tail/double.asc', 'DataCopyPad(');
  await until(locate('.quick-input-list .monaco-list-row', 'Automatic'), () =>
    workbench.runCommand('Belay: Select Chip'),
  );
  await workbench.screenshot('chip');
  await page.locator('.quick-input-box input').fill('Ascend910A');
  await locate('.quick-input-list .monaco-list-row', 'Ascend910A').first().click();
  await locate('.statusbar-item', 'Ascend910A').waitFor();
  await errors.first().waitFor();
});

it('leaves a signature file alone', async () => {
  await workbench.goTo('release.asc');
  await locate('.statusbar-item', 'Plain Text').waitFor();
});

it('validates a rank table', async () => {
  await workbench.goTo('rank_table.json');
  await workbench.runCommand('View: Focus Problems');
  await locate('.markers-panel .monaco-list-row', 'Missing property "server_list"').waitFor();
});
