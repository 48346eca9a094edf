/** The symbols of a document and of the workspace. */
import { setImmediate } from 'node:timers/promises';
import {
  type CancellationToken,
  type DocumentSymbol,
  SymbolKind,
  type WorkspaceSymbol,
} from 'vscode-languageserver/node';
import type { SourceFile, Span } from '../../../emulator/compiler/source';
import type { Declaration } from '../../../emulator/compiler/syntax/ast';
import { indexSyntax } from '../../navigation/read-unit';
import { spell, spellSignature } from '../../navigation/spelling';
import { type CodeSymbol, holds, type SymbolKind as OurKind } from '../../navigation/symbols';
import { spanOfFile, type UnitIndex } from '../../navigation/unit-index';
import { matchesLoosely } from '../../navigation/words';
import { Disk } from '../../project/disk';
import { findProject, isAscendFile } from '../../project/find-project';
import { ProjectError } from '../../project/project';
import { isHeaderPath, isUnitPath } from '../../project/source-kinds';
import { rangeOfSpan } from '../diagnostics';
import type { OpenFiles } from '../open-files';

const KINDS: Readonly<Partial<Record<OurKind, SymbolKind>>> = {
  namespace: SymbolKind.Namespace,
  class: SymbolKind.Class,
  enum: SymbolKind.Enum,
  enumerator: SymbolKind.EnumMember,
  alias: SymbolKind.Interface,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  constructor: SymbolKind.Constructor,
  field: SymbolKind.Field,
};
const MAX_WORKSPACE_SYMBOLS = 500;
const MAX_SEARCHED_FOLDERS = 5000;

export function outline(index: UnitIndex, file: SourceFile): DocumentSymbol[] {
  const isHere = ({ start }: Span): boolean => holds(spanOfFile(file), start);
  const entryOf = (symbol: CodeSymbol, whole: Span, name: Span, children: DocumentSymbol[] = []): DocumentSymbol => ({
    name: symbol.name || '(unnamed)',
    detail: detailOf(symbol),
    kind:
      KINDS[symbol.kind] ?? (symbol.isConstant || symbol.kind === 'macro' ? SymbolKind.Constant : SymbolKind.Variable),
    range: rangeOfSpan(index.sources, { start: Math.min(whole.start, name.start), end: Math.max(whole.end, name.end) }),
    selectionRange: rangeOfSpan(index.sources, name),
    children,
  });
  const entriesOf = (nodes: readonly Declaration[]): DocumentSymbol[] =>
    nodes.flatMap((node) => {
      if (!isHere(node)) return node.kind === 'namespace' ? entriesOf(node.members) : [];
      const symbol = index.table.declared.get(node);
      const site = symbol?.sites.find(({ whole }) => whole === node);
      if (!symbol || !site || !isHere(site.name)) return [];
      const name = index.narrow(site.name, symbol.name);
      // The helpers that a macro declares are left out.
      if (!name && /^\w+$/.test(symbol.name)) return [];
      const members = [...(symbol.members()?.names.values() ?? [])].flat();
      const children =
        node.kind === 'enum'
          ? members.map((member) => entryOf(member, member.site.name, member.site.name))
          : entriesOf('members' in node ? (node.members ?? []) : []);
      const entry = entryOf(symbol, node, name ?? site.name, children);
      const qualifiers = 'name' in node && node.name && 'parts' in node.name ? node.name.parts.slice(0, -1) : [];
      return { ...entry, name: [...qualifiers.map(({ text }) => text), entry.name].join('::') };
    });
  const macros = index
    .userMacros()
    .filter(({ span }) => isHere(span))
    .map((macro) => index.symbolOfMacro(macro));
  return [
    ...macros.map((macro) => entryOf(macro, macro.site.whole, macro.site.name)),
    ...entriesOf(index.unit.declarations),
  ].sort((first, second) => first.range.start.line - second.range.start.line);
}

function detailOf(symbol: CodeSymbol): string | undefined {
  const { type } = symbol.details;
  return type?.kind === 'function' ? spellSignature(symbol, '').label : type && spell(type);
}

/** Outlines the files of the workspace on demand, and keeps each outline until its text changes. */
export class WorkspaceSymbols {
  private readonly outlines = new Map<string, { readonly text: string; readonly symbols: WorkspaceSymbol[] }>();

  async find(
    query: string,
    folders: readonly string[],
    files: OpenFiles,
    token: CancellationToken,
  ): Promise<WorkspaceSymbol[]> {
    const disk = new Disk(files.texts);
    const paths = [
      ...files.texts.keys(),
      ...folders.flatMap((folder) => disk.walk(folder, Infinity, MAX_SEARCHED_FOLDERS)),
    ];
    const name = query.split('::').at(-1) ?? '';
    const found: WorkspaceSymbol[] = [];
    for (const path of new Set(paths.filter((file) => isUnitPath(file) || isHeaderPath(file)))) {
      await setImmediate();
      if (token.isCancellationRequested || found.length >= MAX_WORKSPACE_SYMBOLS) break;
      const text = files.read(path) ?? '';
      if (this.outlines.get(path)?.text !== text) {
        if (![...new Set(text.match(/\w+/g))].some((word) => matchesLoosely(word, name))) continue;
        this.outlines.set(path, { text, symbols: symbolsOfFile(path, files) });
      }
      found.push(...(this.outlines.get(path)?.symbols ?? []).filter((symbol) => matchesLoosely(symbol.name, name)));
    }
    return found;
  }
}

function symbolsOfFile(path: string, files: OpenFiles): WorkspaceSymbol[] {
  const uri = files.uriOf(path);
  const flatten = (entries: readonly DocumentSymbol[], containerName?: string): WorkspaceSymbol[] =>
    entries.flatMap(({ name, kind, selectionRange, children = [] }) => [
      { name, kind, containerName, location: { uri, range: selectionRange } },
      ...flatten(children, containerName ? `${containerName}::${name}` : name),
    ]);
  try {
    const unit = isAscendFile(path, files.texts)
      ? findProject([path], { openFiles: files.texts }).units.at(0)
      : undefined;
    const index = unit && indexSyntax(unit, files.read);
    const file = index?.files.find((other) => other.path === path);
    return index && file ? flatten(outline(index, file)) : [];
  } catch (error) {
    if (error instanceof ProjectError) return [];
    throw error;
  }
}
