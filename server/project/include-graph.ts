/** Follows `#include` lines by their text, and finds the user's headers that no known folder holds. */
import { basename, dirname, join, resolve, sep } from 'node:path';
import { LIBRARY_FOLDERS } from '../../emulator/compiler/preprocess/header-search';
import { isKnownHeader } from '../../emulator/compiler/preprocess/known-headers';
import { LIBRARY_ROOT } from '../library-root';
import type { Disk } from './disk';
import { remember } from './remember';
import { type Include, includesOf } from './source-outline';

const MAX_SEARCHED_FOLDERS = 4000;
const LARGE_INDEX_FILES = 1000;
const LARGE_INDEX_LIFE_MILLISECONDS = 30_000;

interface FileIndex {
  readonly pathsByName: ReadonlyMap<string, readonly string[]>;
  readonly expiresAtMilliseconds: number;
}

/** Listing a large repository takes too long to do at each keystroke. */
const largeIndexes = new Map<string, FileIndex>();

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
  private readonly indexes = new Map<string, FileIndex['pathsByName']>();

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
          const isSearchable =
            !missing.has(name) && !/^acl(rtlaunch|nn)_/.test(name) && (isQuoted || !isKnownHeader(name));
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
    return remember(this.includesByPath, path, () => includesOf(this.disk.read(path) ?? ''));
  }

  /** The match nearest to the including file, in the first area that has one. */
  private search(name: string, from: string, areas: readonly SearchArea[]): string | undefined {
    const tail = sep + join(name.replace(/^(\.\.?\/)+/, ''));
    for (const area of areas) {
      // Operators are installed side by side without their op_kernel level, and include each other that way.
      const matches = (this.indexOf(area).get(basename(name)) ?? []).filter(
        (path) => path !== from && (path.endsWith(tail) || path.replace(/[\\/]op_kernel(?=[\\/])/, '').endsWith(tail)),
      );
      if (matches.length > 0)
        return matches.reduce((best, path) => (sharedDepth(path, from) > sharedDepth(best, from) ? path : best));
    }
    return undefined;
  }

  private indexOf({ folder, maxDepth }: SearchArea): FileIndex['pathsByName'] {
    const key = `${maxDepth} ${folder}`;
    return remember(this.indexes, key, () => {
      const kept = largeIndexes.get(key);
      if (kept && Date.now() < kept.expiresAtMilliseconds) return kept.pathsByName;
      const paths = this.disk.walk(folder, maxDepth, MAX_SEARCHED_FOLDERS);
      const pathsByName = new Map<string, string[]>();
      for (const path of paths) remember(pathsByName, basename(path), () => []).push(path);
      const expiresAtMilliseconds = Date.now() + LARGE_INDEX_LIFE_MILLISECONDS;
      if (paths.length >= LARGE_INDEX_FILES) largeIndexes.set(key, { pathsByName, expiresAtMilliseconds });
      return pathsByName;
    });
  }
}

function sharedDepth(left: string, right: string): number {
  const rightParts = right.split(sep);
  return left.split(sep).findIndex((part, index) => part !== rightParts[index]);
}
