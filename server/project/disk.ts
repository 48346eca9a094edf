import { type Dirent, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { remember } from './remember';
import { readSource } from './source-text';

const IGNORED_FOLDER =
  /^(\..*|build([_-](out|debug|release|cpu|npu|sim))?|cmake-build-.*|out|CMakeFiles|auto_?gen|kernel_meta.*|node_modules|__pycache__|_CPack_Packages)$/i;
const MAX_ANCESTORS = 12;

type Kind = 'file' | 'folder' | 'absent';

interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** The file system as one search for a project sees it: each file is read once, and unsaved text wins. */
export class Disk {
  private readonly texts: Map<string, string | undefined>;
  private readonly listings = new Map<string, Listing>();
  private readonly kinds = new Map<string, Kind>();

  constructor(openFiles: ReadonlyMap<string, string> = new Map()) {
    this.texts = new Map(openFiles);
  }

  read(path: string): string | undefined {
    if (!this.texts.has(path)) this.texts.set(path, this.isFile(path) ? readSource(path) : undefined);
    return this.texts.get(path);
  }

  isFile(path: string): boolean {
    return this.texts.get(path) !== undefined || this.kindOf(path) === 'file';
  }

  isFolder(path: string): boolean {
    return this.kindOf(path) === 'folder';
  }

  /** Absolute paths in alphabetical order, without build output and hidden folders. Links to folders are not followed. */
  list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      const entries = entriesOf(folder);
      const pathsOf = (chosen: readonly Dirent[]): string[] => chosen.map(({ name }) => join(folder, name)).sort();
      listing = {
        files: pathsOf(
          entries.filter(
            (entry) => entry.isFile() || (entry.isSymbolicLink() && this.isFile(join(folder, entry.name))),
          ),
        ),
        folders: pathsOf(entries.filter((entry) => entry.isDirectory() && !IGNORED_FOLDER.test(entry.name))),
      };
      this.listings.set(folder, listing);
    }
    return listing;
  }

  /** The files under a folder, nearest first. */
  walk(root: string, maxDepth = Infinity, maxFolders = Infinity): string[] {
    const queue = [{ folder: root, depth: 0 }];
    const found: string[] = [];
    for (const { folder, depth } of queue) {
      const { files, folders } = this.list(folder);
      if (depth > 0 && isCMakeOutput(files)) continue;
      for (const file of files) found.push(file);
      if (depth === maxDepth) continue;
      for (const inner of folders) if (queue.length < maxFolders) queue.push({ folder: inner, depth: depth + 1 });
    }
    return found;
  }

  /** The folder and those around it, up to the root of its repository. */
  ancestors(start: string): string[] {
    const folders = [start];
    for (let folder = start; folders.length < MAX_ANCESTORS; folders.push(folder)) {
      if (dirname(folder) === folder || this.kindOf(join(folder, '.git')) !== 'absent') break;
      folder = dirname(folder);
    }
    return folders;
  }

  private kindOf(path: string): Kind {
    return remember(this.kinds, path, () => readKind(path));
  }
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** A build in the source folder leaves a cache there too. */
function isCMakeOutput(files: readonly string[]): boolean {
  const names = files.map((file) => basename(file));
  return names.includes('CMakeCache.txt') && !names.includes('CMakeLists.txt');
}

function readKind(path: string): Kind {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    return status?.isDirectory() ? 'folder' : status?.isFile() ? 'file' : 'absent';
  } catch {
    return 'absent';
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
