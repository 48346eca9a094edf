import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root, runNpm } from './process.mjs';

function readManifest(folder) {
  const file = path.join(root, folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Every version is pinned, so a package is either exactly right or has to be installed. */
export function installIfNeeded() {
  const wanted = Object.entries(readManifest('.').devDependencies);
  if (wanted.every(([name, version]) => readManifest(`node_modules/${name}`).version === version)) return;
  runNpm(['install', '--include=dev', '--no-audit', '--no-fund']);
}
