/** Follows `#include` lines by their text, and finds the user's headers that no known folder holds. */
import { basename, dirname, join, resolve, sep } from 'node:path';
import { LIBRARY_FOLDERS } from '../../emulator/compiler/preprocess/header-search';
import { isKnownHeader } from '../../emulator/compiler/preprocess/known-headers';
import { LIBRARY_ROOT } from '../library-root';
import type { Disk } from './disk';
import { type Include, includesOf } from './source-outline';

const MAX_SEARCHED_FOLDERS = 4000;

export interface SearchArea {
  readonly folder: string;
  readonly maxDepth: number;
}

export interface IncludeClosure {
  /** The source itself first. */
  readonly files: ReadonlySet<string>;
  /** Where each header that had to be searched for was found, by its name in `#include`. */
  readonly guesses: ReadonlyMap<string, string>;
  /** Neither the user's nor Belay's. */
  readonly missing: ReadonlySet<string>;
}

export class IncludeGraph {
  private readonly includesByPath = new Map<string, readonly Include[]>();
  private readonly indexes = new Map<string, Partial<Record<string, string[]>>>();

  constructor(private readonly disk: Disk) {}

  closureOf(source: string, folders: readonly string[], areas: readonly SearchArea[]): IncludeClosure {
    const files = new Set([source]);
    const guesses = new Map<string, string>();
    const missing = new Set<string>();
    for (const file of files) {
      for (const { name, isQuoted } of this.includesIn(file)) {
        let found = (isQuoted ? [dirname(file), ...folders] : folders)
          .map((folder) => resolve(folder, name))
          .find((path) => this.disk.isFile(path));
        if (!found && !LIBRARY_FOLDERS.some((folder) => this.disk.isFile(join(LIBRARY_ROOT, folder, name)))) {
          const isSearchable = !missing.has(name) && !/^acl(rtlaunch|nn)_/.test(name) && (isQuoted || !isKnownHeader(name));
          found = guesses.get(name) ?? (isSearchable ? this.search(name, file, areas) : undefined);
          if (found) guesses.set(name, found);
          else missing.add(name);
        }
        if (found) files.add(found);
      }
    }
    return { files, guesses, missing };
  }

  private includesIn(path: string): readonly Include[] {
    const includes = this.includesByPath.get(path) ?? includesOf(this.disk.read(path) ?? '');
    this.includesByPath.set(path, includes);
    return includes;
  }

  /** The match nearest to the including file, in the first area that has one. */
  private search(name: string, from: string, areas: readonly SearchArea[]): string | undefined {
    const tail = sep + join(name.replace(/^(\.\.?\/)+/, ''));
    for (const area of areas) {
      // Operators are installed side by side without their op_kernel level, and include each other that way.
      const matches = (this.indexOf(area)[basename(name)] ?? []).filter(
        (path) => path !== from && (path.endsWith(tail) || path.replace(/[\\/]op_kernel(?=[\\/])/, '').endsWith(tail)),
      );
      if (matches.length > 0) return matches.reduce((best, path) => (sharedDepth(path, from) > sharedDepth(best, from) ? path : best));
    }
    return undefined;
  }

  private indexOf({ folder, maxDepth }: SearchArea): Partial<Record<string, string[]>> {
    const key = `${maxDepth} ${folder}`;
    let index = this.indexes.get(key);
    if (!index) {
      index = Object.create(null) as Partial<Record<string, string[]>>;
      for (const path of this.disk.walk(folder, maxDepth, MAX_SEARCHED_FOLDERS)) (index[basename(path)] ??= []).push(path);
      this.indexes.set(key, index);
    }
    return index;
  }
}

function sharedDepth(left: string, right: string): number {
  const rightParts = right.split(sep);
  return left.split(sep).findIndex((part, index) => part !== rightParts[index]);
}
