/** Finds the uses of a name in all units of the project around a document. */
import { setImmediate } from 'node:timers/promises';
import { openProject } from '../../launch';
import type { Occurrence } from '../../navigation/name-walk';
import { type FileText, linkKeyOf, type Origin } from '../../navigation/origins';
import { indexChecked } from '../../navigation/read-unit';
import type { CodeSymbol, Scope } from '../../navigation/symbols';
import type { UnitIndex } from '../../navigation/unit-index';
import { findUnitsMentioning } from '../../project/find-project';
import type { DocumentView } from '../document-view';
import { pathKey } from '../paths';

export interface Use {
  readonly file: FileText;
  readonly offset: number;
  /** The whole name there. */
  readonly word: string;
  readonly role: Occurrence['role'];
  readonly isDefinition: boolean;
  /** It is declared where another of that name is, or would hide or be hidden by one, if it were called `name`. */
  clashesWith(name: string): boolean;
}

export async function findUses(view: DocumentView, symbols: readonly CodeSymbol[]): Promise<Use[]> {
  const origins = symbols.flatMap((symbol) => view.originsOf(symbol));
  const word = origins.at(0)?.word;
  if (word === undefined) return [];
  const originKeys = new Set(origins.map(keyOf));
  const linkKeys = new Set(symbols.flatMap((symbol) => linkKeyOf(symbol) ?? []));
  const uses = new Map<string, Use>();
  const collect = (index: UnitIndex, isLinked: boolean): void => {
    const isMeant = (symbol: CodeSymbol): boolean =>
      (isLinked && linkKeys.has(linkKeyOf(symbol) ?? '')) ||
      view.originsOf(symbol, index).some((origin) => originKeys.has(keyOf(origin)));
    const written = index.files.filter(({ text }) => text.includes(word)).flatMap((file) => index.namesIn(file));
    for (const name of [...written, ...index.namesInMacroBodies(word)]) {
      const symbol = name.name.includes(word) ? name.symbols.find(isMeant) : undefined;
      const use = symbol && useOf(name, symbol, index);
      if (use && !uses.has(keyOf(use))) uses.set(keyOf(use), use);
    }
  };
  collect(view.index, true);
  if (symbols.every(({ scope }) => scope.isLocal)) return [...uses.values()];

  const { overrides, unit } = view.context;
  const request = { ...overrides, openFiles: view.files.texts };
  const linked = linkKeys.size > 0 ? openProject({ ...request, paths: [unit.path] }).programUnits : [];
  const near = findUnitsMentioning(word, unit.path, view.files.texts);
  for (const path of new Set([...linked.map((other) => other.path), ...near])) {
    if (path === unit.path) continue;
    // Lets other requests in.
    await setImmediate();
    const linkedUnit = linked.find((other) => other.path === path);
    const other = linkedUnit ?? openProject({ ...request, paths: [path] }).units.at(0);
    if (other) collect(indexChecked(other, view.files.read), linkedUnit !== undefined);
  }
  return [...uses.values()];
}

function useOf({ span, name, role }: Occurrence, symbol: CodeSymbol, index: UnitIndex): Use {
  const file = index.sources.fileAt(span.start);
  const isDefinition = symbol.sites.some((site) => site.isDefinition && site.name.start === span.start);
  const clashesWith = (newName: string): boolean => {
    if (symbol.scope.names.has(newName) || index.userMacros().some((macro) => macro.name === newName)) return true;
    if (isMemberAccess(file, span.start - file.start)) return false;
    // Some scope between the use and the declaration has the new name.
    for (let scope: Scope | undefined = index.scopeAt(span.start); scope?.isLocal; scope = scope.parent) {
      if (scope.names.has(newName)) return true;
    }
    return role === 'declaration' && hidesOuterUse(symbol, newName, index);
  };
  return { file, offset: span.start - file.start, word: name, role, isDefinition, clashesWith };
}

/** A local would hide an outer `name` that is used after it. */
function hidesOuterUse({ scope, site }: CodeSymbol, name: string, index: UnitIndex): boolean {
  const file = index.sources.fileAt(site.name.start);
  const end = index.walkOf(file).scopes.find((entry) => entry.scope === scope)?.span.end ?? 0;
  const isHidden = ({ span, name: text, symbols }: Occurrence): boolean =>
    text === name &&
    span.start > site.name.start &&
    span.end <= end &&
    !isMemberAccess(file, span.start - file.start) &&
    symbols.length > 0;
  return index.namesIn(file).some(isHidden);
}

function isMemberAccess({ text }: FileText, offset: number): boolean {
  return /(\.|->|::)\s*$/.test(text.slice(Math.max(0, offset - 40), offset));
}

function keyOf({ file, offset, word }: Pick<Origin, 'file' | 'offset' | 'word'>): string {
  return `${pathKey(file.path)} ${offset} ${word}`;
}
