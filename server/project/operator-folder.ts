/** Tells an operator project from other folders, and sorts its files into the two sides. */
import { join } from 'node:path';
import type { Disk } from './disk';
import { readOperatorBuild } from './operator-build';
import type { OperatorFolder } from './project';
import { isHeaderPath, isUnitPath } from './source-kinds';
import { hasMain, kernelsOf } from './source-outline';

const OPERATOR_CODE = /\b(OP_ADD|OpDef|op_def_registry|IMPL_OP\w*|TilingContext)\b/;

type Sides = Pick<OperatorFolder, 'hostFiles' | 'kernelFiles'>;

export function readOperatorFolder(disk: Disk, root: string): OperatorFolder | undefined {
  const sides = sidesInSubfolders(disk, root) ?? sidesInOneFolder(disk, root);
  return sides && { root, ...sides, build: readOperatorBuild(disk, root) };
}

function sidesInSubfolders(disk: Disk, root: string): Sides | undefined {
  const folders = ['op_host', 'op_kernel'].map((name) => join(root, name));
  if (!folders.every((folder) => disk.isFolder(folder))) return undefined;
  const [hostFiles, kernelFiles] = folders.map((folder) =>
    disk.walk(folder).filter((path) => isUnitPath(path) || isHeaderPath(path)),
  );
  // Some programs that launch their kernel themselves borrow these folder names.
  return hostFiles.some((path) => OPERATOR_CODE.test(disk.read(path) ?? '')) ? { hostFiles, kernelFiles } : undefined;
}

function sidesInOneFolder(disk: Disk, root: string): Sides | undefined {
  const { files } = disk.list(root);
  const textOf = (path: string): string => disk.read(path) ?? '';
  const units = files.filter(isUnitPath);
  if (!units.some((path) => /\bOP_ADD\s*\(/.test(textOf(path)))) return undefined;
  const kernels = units.filter((path) => kernelsOf(textOf(path)).length > 0);
  const hostUnits = units.filter((path) => !kernels.includes(path) && !hasMain(textOf(path)));
  if (kernels.length === 0 || hostUnits.length === 0) return undefined;
  const headers = files.filter(isHeaderPath);
  return { hostFiles: [...hostUnits, ...headers], kernelFiles: [...kernels, ...headers] };
}
