import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { writeFolder } from './project/folder';

/** npm is a script on Windows, so it needs a shell. No word here has to be quoted. */
function npm(folder: string, command: string): string {
  const { status, stdout, stderr } = spawnSync(`npm ${command}`, { cwd: folder, shell: true, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

it('belay, installed from `npm pack` outside the checkout, checks and runs the examples', () => {
  // `prepare` would rebuild dist/ under the other tests, so a copy is packed without it.
  const manifest = { ...JSON.parse(readFileSync('package.json', 'utf8')), scripts: {} };
  const root = writeFolder({ 'source/package.json': JSON.stringify(manifest), 'user/package.json': '{}' });
  const [source, user] = ['source', 'user'].map((name) => path.join(root, name));
  for (const name of ['dist', 'emulator', 'examples', 'l10n']) {
    cpSync(name, path.join(source, name), { recursive: true, filter: (file) => !/\.(map|ts|cache.*)$/.test(file) });
  }
  npm(source, 'pack --silent');
  npm(user, `install --offline --no-audit --no-fund ../source/belay-${manifest.version}.tgz`);

  const belay = (command: string, example: string): string =>
    npm(user, `exec --offline -- belay ${command} node_modules/belay/examples/${example}`);
  expect(belay('check', 'first-kernel')).toBe('');
  for (const example of ['first-kernel', 'matmul', 'operator', 'ring-allreduce'])
    expect(belay('run', example)).toContain('PASS');
});
