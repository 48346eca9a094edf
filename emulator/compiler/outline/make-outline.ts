/** Makes the outline of Belay's headers, by reading them all. Only the build and the tests call this. */
import { join } from 'node:path';
import { preprocess } from '../preprocess/preprocess';
import type { PreprocessOptions } from '../preprocess/options';
import type { Token } from '../preprocess/token';
import { Sources, type SourceFile } from '../source';
import type { Declaration } from '../syntax/ast';
import { NameTable } from '../syntax/name-table';
import { parseStream } from '../syntax/parse';
import { outlineKey, type Outline, type OutlineEntry } from './outline';

/** Tokens that the parser read as one declaration, or that one use of a macro gave. */
interface Piece {
  readonly from: number;
  to: number;
  /** Undefined when something in it is found by other means than a name. */
  names: string[] | undefined;
}

export function makeOutline(
  headers: readonly string[],
  options: Pick<PreprocessOptions, 'libraryRoot' | 'readFile' | 'defines'>,
): Outline {
  const sources = new Sources();
  const path = join(options.libraryRoot, '..', 'every-header.cpp');
  const text = headers.map((name) => `#include <${name}>\n`).join('');
  const readFile = (file: string): string | undefined => (file === path ? text : options.readFile(file));
  const { library } = preprocess({
    ...options,
    path,
    sources,
    readFile,
    includeDirectories: [],
    report: () => undefined,
  });
  const table = new NameTable(undefined);
  const found: { file: SourceFile; start: number; end: number; names: string[]; words: Set<string> }[] = [];
  // The first section is the prelude, whose functions the compiler itself calls.
  for (const [index, { section }] of library.entries()) {
    const { tokens } = section;
    const pieces: Piece[] = [];
    const onDeclaration = (declarations: readonly Declaration[], from: number, to: number): void =>
      addPiece(pieces, tokens, declarations, from, to);
    parseStream({ ...section, table, isHeaderMissing: false, describeLateMistake: () => '', onDeclaration });
    for (const { from, to, names } of index === 0 ? [] : pieces) {
      const own = tokens.slice(from, to);
      const start = own.reduce((least, token) => Math.min(least, token.start), Infinity);
      const end = own.reduce((most, token) => Math.max(most, token.end), 0);
      const file = sources.fileAt(start);
      const isInside = (token: Token | undefined): boolean =>
        token !== undefined && token.start >= start && token.start < end;
      if (!names || isInside(tokens[from - 1]) || isInside(tokens[to]) || end > file.start + file.text.length) continue;
      if (!/^\s*#/m.test(sources.textOf({ start, end })))
        found.push({ file, start, end, names, words: new Set(own.map((token) => token.text)) });
    }
  }
  const allNames = new Set(found.flatMap(({ names }) => names));
  const entriesByFile = new Map<SourceFile, OutlineEntry[]>();
  for (const { file, start, end, names, words } of found) {
    const mentions = [...words].filter((word) => allNames.has(word));
    entriesByFile.set(file, [
      ...(entriesByFile.get(file) ?? []),
      [start - file.start, end - file.start, [...new Set(names)].join(' '), mentions.join(' ')],
    ]);
  }
  return Object.fromEntries(
    [...entriesByFile].map(([file, entries]) => [
      outlineKey(options.libraryRoot, file),
      { length: file.text.length, entries: JSON.stringify(entries) },
    ]),
  );
}

function addPiece(
  pieces: Piece[],
  tokens: readonly Token[],
  declarations: readonly Declaration[],
  from: number,
  to: number,
): void {
  const last = pieces.at(-1);
  // A namespace or an `extern "C"` block, whose members have come already.
  if (last && from <= last.from) return;
  const lists = declarations.map(namesOf);
  const names = lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  if (last?.to !== from || tokens[from].start >= tokens[from - 1].end) return void pieces.push({ from, to, names });
  last.to = to;
  last.names = last.names && names && [...last.names, ...names];
}

function namesOf(node: Declaration): string[] | undefined {
  switch (node.kind) {
    case 'alias':
    case 'deductionGuide':
      return [node.name.text];
    case 'using':
      return node.target.parts.slice(-1).map(({ text }) => text);
    case 'enum':
      return [
        ...(node.name?.parts ?? []),
        ...(node.isScoped ? [] : (node.enumerators ?? []).map(({ name }) => name)),
      ].map(({ text }) => text);
    case 'class':
    case 'function':
    case 'variable': {
      const parts = node.name?.parts.map(({ text }) => text) ?? [];
      return parts.at(0)?.startsWith('operator') ? undefined : parts;
    }
    default:
      return undefined;
  }
}
