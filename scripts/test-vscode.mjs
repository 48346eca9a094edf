// Tests the extension in a real VS Code. BELAY_VSCODE chooses `desktop`, `code-server` or `code-server-newest`;
// without it, the desktop build is used if it can be downloaded.
// Arguments go to Vitest, which drives code-server.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installCodeServer } from '../test/vscode/install-code-server.mjs';
import { packageExtension } from './package.mjs';
import { root, runNode } from './process.mjs';

async function buildApiSuite() {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: ['test/vscode/api/index.ts', 'test/vscode/api/*.test.ts'],
    outdir: 'out/api',
    bundle: true,
    platform: 'node',
    packages: 'external',
  });
}

async function canDownloadDesktop() {
  const address = 'https://update.code.visualstudio.com/api/releases/stable';
  const response = await fetch(address, { signal: AbortSignal.timeout(3000) }).catch(() => undefined);
  return response?.ok ?? false;
}

async function testOnDesktop() {
  const { runTests } = await import('@vscode/test-electron');
  const workspace = mkdtempSync(path.join(os.tmpdir(), 'belay-'));
  cpSync(path.join(root, 'examples'), workspace, { recursive: true });
  try {
    await runTests({
      extensionDevelopmentPath: root,
      extensionTestsPath: path.join(root, 'out/api/index.js'),
      launchArgs: [workspace, '--disable-extensions'],
    });
  } finally {
    rmSync(workspace, { recursive: true, force: true, maxRetries: 5 });
  }
}

function testInCodeServer() {
  installCodeServer();
  const config = 'test/vscode/vitest.config.mjs';
  runNode(['node_modules/vitest/vitest.mjs', 'run', '--config', config, ...process.argv.slice(2)]);
}

const editors = { desktop: testOnDesktop, 'code-server': testInCodeServer, 'code-server-newest': testInCodeServer };
const editor = process.env.BELAY_VSCODE ?? ((await canDownloadDesktop()) ? 'desktop' : 'code-server');
if (!Object.hasOwn(editors, editor)) {
  console.error(`BELAY_VSCODE is "${editor}", but must be one of ${Object.keys(editors).join(', ')}.`);
  process.exit(2);
}
await packageExtension();
await buildApiSuite();
await editors[editor]();
