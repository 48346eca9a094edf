// Builds, and writes the extension to belay.vsix.
import path from 'node:path';
import { installIfNeeded } from './install.mjs';
import { isMainScript, root, runNode } from './process.mjs';

export const vsixPath = path.join(root, 'belay.vsix');

export async function packageExtension() {
  installIfNeeded();
  runNode(['scripts/build.mjs']);
  const { createVSIX } = await import('@vscode/vsce');
  // The bundles hold every dependency.
  await createVSIX({
    cwd: root,
    packagePath: vsixPath,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
}

if (isMainScript(import.meta.url)) await packageExtension();
