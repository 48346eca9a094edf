import { basename, dirname, join } from 'node:path';
import type { Disk } from './disk';

const MAX_FOLDERS = 2000;

/** The files and folders that an absolute pattern with `*` and `?` matches. `**` stands for any depth of folders. */
export function glob(disk: Disk, pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return disk.isFile(pattern) || disk.isFolder(pattern) ? [pattern] : [];
  const parent = dirname(pattern);
  const name = basename(pattern);
  if (!/[*?]/.test(name)) return glob(disk, parent).flatMap((folder) => glob(disk, join(folder, name)));
  const candidates =
    basename(parent) === '**'
      ? glob(disk, dirname(parent)).flatMap((folder) => disk.walk(folder, Infinity, MAX_FOLDERS))
      : glob(disk, parent).flatMap((folder) => [...disk.list(folder).files, ...disk.list(folder).folders]);
  const source = name
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const expression = new RegExp(`^${source}$`);
  return candidates.filter((path) => expression.test(basename(path)));
}
