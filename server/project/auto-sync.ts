import { dirname, join } from 'node:path';
import { Disk } from './disk';
import type { TranslationUnit } from './project';

/** An operator project keeps its kernel's options beside the kernel, above it, or with the host code. */
const BUILD_FILES = ['CMakeLists.txt', 'Makefile', 'run.sh', 'build.sh', join('op_host', 'CMakeLists.txt')];
const SETTING = /^[^#\n]*--cce-auto-sync(?:=(\w+))?/gm;

/** What the build file nearest to a kernel says about `--cce-auto-sync`. It is on unless all of that says `off`. */
export function readAutoSync(units: readonly Pick<TranslationUnit, 'path' | 'side'>[], disk = new Disk()): boolean {
  const kernelUnit = units.find(({ side }) => side === 'device');
  for (const folder of kernelUnit ? disk.ancestors(dirname(kernelUnit.path)) : []) {
    const texts = BUILD_FILES.map((name) => disk.read(join(folder, name)) ?? '');
    const settings = texts.flatMap((text) => [...text.matchAll(SETTING)]);
    if (settings.length > 0) return settings.some((setting) => setting[1] !== 'off');
  }
  return true;
}
