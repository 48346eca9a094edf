import { expect, it, onTestFinished } from 'vitest';
import { vsixPath } from '../../scripts/package.mjs';
import { startWorkbench } from './workbench.mjs';

it('checks in an untrusted workspace, and does not run', async () => {
  const workbench = await startWorkbench({ vsix: vsixPath, trusted: false });
  onTestFinished(() => workbench.close());
  const { page, locate } = workbench;
  await workbench.load({ openFile: 'bad-mask/bad-mask.asc' });
  await locate('.statusbar-item', 'Restricted Mode').waitFor();
  await locate('[id="status.problems"][aria-label*="Errors: 1"]').waitFor();
  await page.keyboard.press('F5');
  await locate('.monaco-dialog-box', /trust/i).waitFor();
  expect(await page.locator('.statusbar.debugging').count()).toBe(0);
  await workbench.screenshot('untrusted');
});
