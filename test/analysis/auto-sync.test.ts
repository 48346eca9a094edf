import path from 'node:path';
import { expect, it } from 'vitest';
import { readAutoSync } from '../../server/project/auto-sync';
import { Disk } from '../../server/project/disk';

const ROOT = path.resolve('no-such-project');
const OFF = 'add_ops_compile_options(OP_NAME Sum\n  OPTIONS --cce-auto-sync=off)';

it.each<[name: string, files: Record<string, string>, isOn: boolean]>([
  ['no setting', {}, true],
  ['beside the kernel', { 'op_kernel/CMakeLists.txt': OFF }, false],
  ['with the host code', { 'op_host/CMakeLists.txt': OFF }, false],
  ['in a comment', { 'CMakeLists.txt': '# --cce-auto-sync=off' }, true],
  ['the nearer of two', { 'CMakeLists.txt': OFF, 'op_kernel/Makefile': 'FLAGS = --cce-auto-sync' }, true],
  ['two that disagree', { 'CMakeLists.txt': `${OFF}\n--cce-auto-sync=on` }, true],
])('reads auto-sync from build files: %s', (_name, files, isOn) => {
  const disk = new Disk(new Map(Object.entries(files).map(([name, text]) => [path.join(ROOT, name), text])));
  expect(readAutoSync([{ path: path.join(ROOT, 'op_kernel', 'sum.cpp'), side: 'device' }], disk)).toBe(isOn);
});
