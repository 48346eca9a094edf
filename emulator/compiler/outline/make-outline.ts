/** Makes the outline of Belay's headers, by reading them all. Only the build and the tests call this. */
import { join } from 'node:path';
import { preprocess } from '../preprocess/preprocess';
import type { LibrarySection } from '../preprocess/library-section';
import type { PreprocessOptions } from '../preprocess/options';
import type { Token } from '../preprocess/token';
import { Sources, type SourceFile, type Span } from '../source';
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

/** A declaration that can be cut out of its file. */
interface Omittable extends Span {
  readonly file: SourceFile;
  readonly names: readonly string[];
  /** Those outside its methods. */
  readonly words: ReadonlySet<string>;
  readonly methods: readonly Omittable[];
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
  // The first section is the prelude, whose functions the compiler itself calls.
  const found = library.flatMap(({ section }, index) => {
    const omittable = findOmittable(section, table, sources);
    return index === 0 ? [] : omittable;
  });
  const allNames = new Set(found.flatMap((each) => [each, ...each.methods]).flatMap(({ names }) => names));
  const toEntry = ({ file, start, end, names, words, methods }: Omittable): OutlineEntry => [
    start - file.start,
    end - file.start,
    [...new Set(names)].join(' '),
    [...words].filter((word) => allNames.has(word)).join(' '),
    ...methods.map(toEntry),
  ];
  const entriesByFile = new Map<SourceFile, OutlineEntry[]>();
  for (const each of found) entriesByFile.set(each.file, [...(entriesByFile.get(each.file) ?? []), toEntry(each)]);
  return Object.fromEntries(
    [...entriesByFile].map(([file, entries]) => [
      outlineKey(options.libraryRoot, file),
      { length: file.text.length, entries: JSON.stringify(entries) },
    ]),
  );
}

function findOmittable(section: LibrarySection, table: NameTable, sources: Sources): Omittable[] {
  const { tokens } = section;
  const [pieces, memberPieces]: Piece[][] = [[], []];
  const onDeclaration = (declarations: readonly Declaration[], from: number, to: number, isMember: boolean): void => {
    const lists = declarations.map(isMember ? namesOfMethod : namesOf);
    const isNamed = lists.every((list) => list !== undefined) && (lists.length > 0 || !isMember);
    addPiece(isMember ? memberPieces : pieces, tokens, { from, to, names: isNamed ? lists.flat() : undefined });
  };
  parseStream({ ...section, table, isHeaderMissing: false, describeLateMistake: () => '', onDeclaration });

  const describe = ({ from, to, names }: Piece, methods: readonly Omittable[]): Omittable | undefined => {
    const own = tokens.slice(from, to);
    const start = own.reduce((least, token) => Math.min(least, token.start), Infinity);
    const end = own.reduce((most, token) => Math.max(most, token.end), 0);
    const file = sources.fileAt(start);
    const isInside = (token: Token | undefined, span: Span = { start, end }): boolean =>
      token !== undefined && token.start >= span.start && token.start < span.end;
    if (!names || isInside(tokens[from - 1]) || isInside(tokens[to]) || end > file.start + file.text.length) return;
    if (/^\s*#/m.test(sources.textOf({ start, end }))) return;
    const words = own.filter((token) => !methods.some((method) => isInside(token, method))).map(({ text }) => text);
    return { file, start, end, names, words: new Set(words), methods };
  };
  return pieces.flatMap((piece) => {
    const methods = memberPieces
      .filter(({ from, to }) => from >= piece.from && to <= piece.to)
      .flatMap((member) => describe(member, []) ?? []);
    return describe(piece, methods) ?? methods;
  });
}

function addPiece(pieces: Piece[], tokens: readonly Token[], piece: Piece): void {
  const { from, to, names } = piece;
  const last = pieces.at(-1);
  // A namespace, an `extern "C"` block or a nested class, whose members have come already.
  if (last && from <= last.from) return;
  if (last?.to !== from || tokens[from].start >= tokens[from - 1].end) return void pieces.push(piece);
  last.to = to;
  last.names = last.names && names && [...last.names, ...names];
}

/** Only a method that is called by name, and has no bearing on its class's layout, may be left out. */
function namesOfMethod(node: Declaration): string[] | undefined {
  const isPlain = node.kind === 'function' && node.role === 'ordinary' && !node.specifiers.isVirtual;
  return isPlain ? namesOf(node) : undefined;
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
