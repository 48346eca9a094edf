// code-server is VS Code with a real Node extension host and a workbench that a browser can drive. It is large and
// builds native modules, so it stays out of the root package and is installed on first use.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isMainScript, root, runNpm } from '../../scripts/process.mjs';

/** The default is the oldest VS Code that Belay supports. The newest needs a newer Node, which npm has for Linux. */
const NEWEST = ['code-server@4.139.1', `node-linux-${process.arch}@24.24.0`];
const isNewest = process.env.BELAY_VSCODE === 'code-server-newest';

const manifestFolder = path.join(root, 'test/vscode/code-server');
const folder = path.join(root, '.vscode-test', isNewest ? 'code-server-newest' : 'code-server');
const packageFolder = path.join(folder, 'node_modules/code-server');
const vscodeFolder = path.join(packageFolder, 'lib/vscode');
const WITHOUT_SCRIPTS = ['--ignore-scripts', '--no-audit', '--no-fund'];

/** Returns the command that starts code-server. */
export function installCodeServer() {
  const readyMark = path.join(folder, 'node_modules/.ready');
  if (!existsSync(readyMark)) {
    mkdirSync(folder, { recursive: true });
    (isNewest ? installNewest : installOldest)();
    writeFileSync(readyMark, '');
  }
  const entry = path.join(packageFolder, 'out/node/entry.js');
  if (!isNewest) return [process.execPath, entry];
  const node = path.join(folder, `node_modules/node-linux-${process.arch}/bin/node`);
  return [node, entry, '--vscode-option=enable-smoke-test-driver'];
}

function installNewest() {
  writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
  runNpm(['install', ...WITHOUT_SCRIPTS, ...NEWEST], { cwd: folder });
  runNpm(['install', '--omit=dev', ...WITHOUT_SCRIPTS], { cwd: vscodeFolder });
}

function installOldest() {
  for (const name of ['package.json', 'package-lock.json']) {
    copyFileSync(path.join(manifestFolder, name), path.join(folder, name));
  }
  const env = { ...process.env, npm_config_build_from_source: 'true', ...localNodeHeaders() };
  runNpm(['ci', ...WITHOUT_SCRIPTS], { cwd: folder });
  runNpm(['rebuild', 'argon2'], { cwd: folder, env });

  // The lock file here is out of step with its manifest, and its install scripts download binaries.
  runNpm(['install', '--omit=dev', ...WITHOUT_SCRIPTS], { cwd: vscodeFolder });
  for (const name of ['@vscode/spdlog', 'native-watchdog', 'node-pty']) {
    runNpm(['exec', '-c', 'node-gyp rebuild -j 2'], { cwd: path.join(vscodeFolder, 'node_modules', name), env });
  }
  const { rgPath } = createRequire(path.join(folder, 'package.json'))('@vscode/ripgrep');
  const searchFolder = path.join(vscodeFolder, 'node_modules/@vscode/ripgrep/bin');
  mkdirSync(searchFolder, { recursive: true });
  copyFileSync(rgPath, path.join(searchFolder, 'rg'));
}

/** Spares node-gyp a download when Node came with its headers. */
function localNodeHeaders() {
  const prefix = path.resolve(process.execPath, '../..');
  return existsSync(path.join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
}

if (isMainScript(import.meta.url)) installCodeServer();
