import { dirname, isAbsolute, join, normalize, sep } from 'node:path';
import type { SourceFile } from '../source';
import type { PreprocessOptions } from './options';
import { lex } from './lexer';
import type { Token } from './token';
import { umbrellaOf } from './umbrella-headers';

export const LIBRARY_FOLDERS = ['std', 'ascendc', 'cann', ''];

export interface HeaderName {
  readonly name: string;
  readonly isQuoted: boolean;
  /** For `#include_next`. */
  readonly isNext: boolean;
}

export interface Header {
  readonly file: SourceFile;
  /** One of Belay's shipped headers. A generated header is not: it may use the user's types and macros. */
  readonly isLibrary: boolean;
  /** In place of those of the whole file. */
  readonly tokens?: readonly Token[];
}

const libraryHeaders = new Map<string, Header | undefined>();
const generatedFiles = new Map<string, SourceFile>();

/** Like `join` for a folder that is already normal. Normalising each of the library's includes would show in a short run. */
function joinPath(folder: string, name: string): string {
  const isPlain = /^[\w+-]+(?:\/[\w+-]+)*(?:\.\w+)?$/.test(name) && !folder.endsWith(sep);
  return isPlain ? folder + sep + name.replaceAll('/', sep) : join(folder, name);
}

/** Finds the files of one unit: beside the including file, in the include folders, generated, then Belay's. */
export class HeaderSearch {
  private readonly userHeaders = new Map<string, Header | undefined>();
  private readonly shortenedHeaders = new Map<string, Header>();
  private readonly libraryPrefix: string;

  constructor(private readonly options: PreprocessOptions) {
    this.libraryPrefix = join(options.libraryRoot, sep);
  }

  find({ name, isQuoted, isNext }: HeaderName, from: Header): Header | undefined {
    const portableName = name.replaceAll('\\', '/');
    if (isAbsolute(portableName)) return this.open(normalize(portableName));
    const folders = from.isLibrary ? [] : [...this.options.includeDirectories];
    if (isQuoted && !isNext && isAbsolute(from.file.path)) folders.unshift(dirname(from.file.path));
    let paths = folders.map((folder) => (from.isLibrary ? joinPath : join)(folder, portableName));
    if (isNext) paths = paths.slice(paths.lastIndexOf(from.file.path) + 1);
    const generated = from.isLibrary ? undefined : this.options.generatedFiles?.get(portableName);
    return (
      this.openFirst(paths) ??
      (generated === undefined ? undefined : this.generate(portableName, generated)) ??
      this.openInLibrary(portableName, isNext ? from.file.path : undefined) ??
      this.openInLibrary(umbrellaOf(portableName))
    );
  }

  private openInLibrary(name: string | undefined, skippedPath?: string): Header | undefined {
    if (name === undefined) return undefined;
    for (const folder of LIBRARY_FOLDERS) {
      const path = joinPath(this.libraryPrefix + folder, name);
      const header = path.startsWith(this.libraryPrefix) && path !== skippedPath ? this.open(path) : undefined;
      if (header) return header;
    }
    return undefined;
  }

  openUserFile(path: string): Header | undefined {
    if (!this.userHeaders.has(path)) {
      const text = this.options.readFile(path);
      const file = text === undefined ? undefined : this.options.sources.addUserFile(path, text);
      this.userHeaders.set(path, file && { file, isLibrary: false });
    }
    return this.userHeaders.get(path);
  }

  /** Equal text gives the same file, so repeated checks do not use up the positions of the library. */
  generate(name: string, text: string): Header {
    const key = `${name}\n${text}`;
    let file = generatedFiles.get(key);
    if (!file) generatedFiles.set(key, (file = this.options.sources.addLibraryFile(name, text)));
    return { file, isLibrary: false };
  }

  private openFirst(paths: readonly string[]): Header | undefined {
    for (const path of paths) {
      const header = this.open(path);
      if (header) return header;
    }
    return undefined;
  }

  private open(path: string): Header | undefined {
    if (!path.startsWith(this.libraryPrefix)) return this.openUserFile(path);
    if (!libraryHeaders.has(path)) {
      const text = this.options.readFile(path);
      const file = text === undefined ? undefined : this.options.sources.addLibraryFile(path, text);
      libraryHeaders.set(path, file && { file, isLibrary: true });
    }
    const header = libraryHeaders.get(path);
    const { omittedFrom } = this.options;
    if (!header || !omittedFrom) return header;
    if (!this.shortenedHeaders.has(path))
      this.shortenedHeaders.set(path, {
        ...header,
        tokens: lex(header.file.text, header.file.start, omittedFrom(header.file)),
      });
    return this.shortenedHeaders.get(path);
  }
}
