// Takes the pictures of the README, the manual and the walkthrough from the packaged extension in a real VS Code.
// With --all, it also saves each view in three themes and two widths under out/screenshots/views, for review.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { debuggerIn } from '../test/vscode/debugger.mjs';
import { startWorkbench } from '../test/vscode/workbench.mjs';
import { packageExtension, vsixPath } from './package.mjs';
import { root } from './process.mjs';

const THEMES = {
  light: ['Default Light Modern', 'vs'],
  contrast: ['Default High Contrast', 'hc-black'],
  dark: ['Default Dark Modern', 'vs-dark'],
};
const SIZES = { narrow: { width: 800, height: 860 }, wide: { width: 1360, height: 860 } };
const SETTLING_MILLISECONDS = 2500;

await packageExtension();
const settings = { 'debug.toolBarLocation': 'docked', 'editor.stickyScroll.enabled': false };
const workbench = await startWorkbench({ vsix: vsixPath, settings });
const { page, locate } = workbench;
const user = debuggerIn(workbench);
const inWorkspace = (file) => path.join(workbench.workspace, file);

async function save(file, selector = '.monaco-workbench') {
  await page.waitForTimeout(SETTLING_MILLISECONDS);
  await page
    .locator(selector)
    .first()
    .screenshot({ path: path.join(root, file) });
}

async function review(name, selector = '.part.panel') {
  if (!process.argv.includes('--all')) return;
  for (const [theme, [title, className]] of Object.entries(THEMES)) {
    writeFileSync(inWorkspace('.vscode/settings.json'), JSON.stringify({ 'workbench.colorTheme': title }));
    await page.locator(`.monaco-workbench.${className}`).waitFor();
    for (const [width, size] of Object.entries(SIZES)) {
      await page.setViewportSize(size);
      await save(`out/screenshots/views/${name}-${theme}-${width}.png`, selector);
    }
  }
}

async function checking() {
  await workbench.goTo('bad-mask/bad-mask.asc', 'Add(sum');
  await locate('.squiggly-error').first().waitFor();
  await page.keyboard.press('F8');
  await locate('.marker-widget').waitFor();
  // Brings the kernel's code lens into the picture.
  for (let line = 0; line < 20; line++) await page.keyboard.press('Control+ArrowUp');
  await save('media/walkthrough/check.png');
  await page.keyboard.press('Escape');
  await locate('.statusbar-item', /Ascend\d/).click();
  await locate('.quick-input-list', 'Ascend910B2').waitFor();
  await save('media/walkthrough/chip.png');
  await page.keyboard.press('Escape');
}

async function kernel() {
  await user.setBreakpoint('first-kernel/add.asc', 'AscendC::Add(');
  await user.start();
  await user.stoppedAt('AscendC::Add(');
  const tensors = await workbench.webview('.tensors');
  await user.step('F10');
  await tensors.getByText('256 changed').waitFor();
  await save('media/walkthrough/debug.png');
  await review('tensors');

  await tensors
    .getByRole('option', { name: /^xGlobal/ })
    .first()
    .click();
  await tensors.getByText('Heat map').click();
  await review('heat-map');
  await tensors.getByText('Grid').click();

  await user.step('F10');
  await user.showPanel('On-Chip Memory');
  await (await workbench.webview('.memory')).getByText('enqueued').waitFor();
  await save('docs/images/memory.png', '.part.panel');
  await review('memory');
  await user.end();
}

/** The Add example, with a mask that misses the last four lanes of each repeat. */
async function wrongElement() {
  const source = readFileSync(inWorkspace('first-kernel/add.asc'), 'utf8').replace(
    'AscendC::Add(z, x, y, TILE_ELEMENTS);',
    'AscendC::Duplicate(z, 0.0f, TILE_ELEMENTS);\n        AscendC::PipeBarrier<PIPE_V>();\n        AscendC::Add(z, x, y, 60, 4, {});',
  );
  writeFileSync(inWorkspace('masked.asc'), source);
  writeFileSync(
    inWorkspace('golden.bin'),
    Float32Array.from({ length: 16384 }, (_, i) => (i % 256) + 0.5 * (i % 7)),
  );
  await user.setBreakpoint('masked.asc', 'aclrtFree(xDevice)');
  await user.start();
  await user.stoppedAt('aclrtFree(xDevice)');
  await user.showPanel('Tensors');
  const tensors = await workbench.webview('.tensors');
  await tensors.getByRole('option', { name: /^z float/ }).click();
  await user.compareWith(tensors, inWorkspace('golden.bin'));
  await tensors.locator('.writers li', { hasText: 'Duplicate' }).waitFor();
  await save('docs/images/writers.png', '.part.panel');
  await review('writers');
  await user.end();
}

async function ring() {
  const configuration = { type: 'belay', request: 'launch', name: 'Ring', program: '${file}', algorithm: 'ring' };
  writeFileSync(inWorkspace('.vscode/launch.json'), JSON.stringify({ configurations: [configuration] }));
  await user.setBreakpoint('ring-allreduce/allreduce.cpp', 'Require(HcclAllReduce');
  await locate('.start-debug-action-item', 'Ring').waitFor();
  await user.start();
  await user.stoppedAt('HcclAllReduce(');
  await user.step('F11');
  const ranks = await workbench.webview('.board');
  for (let step = 1; step < 3; step++) {
    await ranks.getByText(`Step ${step} of 14`).waitFor();
    await user.step('F10');
  }
  await ranks.getByText('Step 3 of 14').waitFor();
  await save('docs/images/ranks.png');
  await review('ranks');
  await user.end();
}

async function deadlock() {
  const source = readFileSync(path.join(root, 'test/debug/programs/ranks.cpp'), 'utf8');
  writeFileSync(inWorkspace('stuck.cpp'), `#define RANKS 2\n#define DEADLOCK\n${source}`);
  await workbench.goTo('stuck.cpp');
  await user.start();
  await workbench.webview('.deadlock');
  await save('docs/images/deadlock.png', '.part.panel');
  await review('deadlock');
  await user.end();
  // The Debug Console's filter can push the view's tab out of sight.
  await workbench.runCommand('Focus on Ranks View');
  await review('empty');
}

async function explorer() {
  await workbench.runCommand('Close All Editors');
  await page.keyboard.press('Control+b');
  await page.keyboard.press('Control+j');
  await workbench.runCommand('Explore Collectives');
  const view = await workbench.webview('.explorer .board');
  await view.getByLabel('Next step').click();
  await save('media/walkthrough/explore.png');
  await review('explorer', '.part.editor');
  for (const ranks of ['2', '64']) {
    await view.getByLabel('Ranks', { exact: true }).selectOption(ranks);
    await view.getByText(`${ranks} ranks`).waitFor();
    await review(`explorer-${ranks}`, '.part.editor');
  }
}

try {
  rmSync(inWorkspace('.vscode/launch.json'));
  await page.setViewportSize(SIZES.wide);
  await workbench.load({ openFile: 'bad-mask/bad-mask.asc' });
  for (const scene of [checking, kernel, wrongElement, ring, deadlock, explorer]) await scene();
} finally {
  await workbench.screenshot('last-scene');
  await workbench.close();
}
