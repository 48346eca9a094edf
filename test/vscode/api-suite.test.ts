import path from 'node:path';
import { format } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { root } from '../../scripts/process.mjs';
import { startWorkbench } from './workbench.mjs';

it('passes the suite in api/, inside the extension host', async () => {
  const workbench = await startWorkbench();
  onTestFinished(() => workbench.close());
  let finish: (exitCode: number) => void;
  const exitCode = new Promise<number>((resolve) => (finish = resolve));
  // The workbench calls these two when it has been given tests to run.
  await workbench.page.exposeFunction('codeAutomationExit', (code: number) => finish(code));
  await workbench.page.exposeFunction('codeAutomationLog', (_level: string, values: unknown[]) => {
    process.stdout.write(`${format(...values)}\n`);
  });
  await workbench.load({ extensionDevelopmentPath: root, extensionTestsPath: path.join(root, 'out/api/index.js') });
  expect(await exitCode).toBe(0);
});
