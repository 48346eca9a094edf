import path from 'node:path';
import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type CompletionList,
} from 'vscode-languageserver/node';
import { LIBRARY_FOLDERS } from '../../../emulator/compiler/preprocess/header-search';
import type { Position } from '../../../emulator/compiler/source';
import { translated } from '../../../emulator/message';
import { LIBRARY_ROOT } from '../../library-root';
import { type Candidate, candidatesAt } from '../../navigation/candidates';
import { Cursor } from '../../navigation/cursor';
import { spell } from '../../navigation/spelling';
import type { SymbolKind } from '../../navigation/symbols';
import { matchesLoosely } from '../../navigation/words';
import { entriesOf } from '../../project/disk';
import { isHeaderPath } from '../../project/source-kinds';
import type { DocumentView } from '../document-view';
import { isLackedBy, summaryOf } from './api-notes';
import { declarationOf } from './hover';
import { paragraphs } from './markdown';

export const COMPLETION_TRIGGERS = ['.', '>', ':', '"', '<', '/'];

const MAX_ITEMS = 300;
const OPEN_INCLUDE = /^\s*#\s*include\s*(["<])([^">]*\/)?([^">/]*)$/;
const KEYWORDS = `auto bool break case class const constexpr continue default double else enum false float for if inline
  int namespace nullptr private public reinterpret_cast return sizeof static static_assert static_cast struct switch
  template this true typename unsigned using void while`.split(/\s+/);

const ITEM_KINDS: Readonly<Record<SymbolKind, CompletionItemKind>> = {
  namespace: CompletionItemKind.Module,
  class: CompletionItemKind.Class,
  enum: CompletionItemKind.Enum,
  enumerator: CompletionItemKind.EnumMember,
  alias: CompletionItemKind.Interface,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
  constructor: CompletionItemKind.Constructor,
  field: CompletionItemKind.Field,
  variable: CompletionItemKind.Variable,
  parameter: CompletionItemKind.Variable,
  typeParameter: CompletionItemKind.TypeParameter,
  valueParameter: CompletionItemKind.Constant,
  macro: CompletionItemKind.Constant,
};

/** `trigger` is the character that made the editor ask by itself. */
export function complete(view: DocumentView, position: Position, trigger?: string): CompletionList | undefined {
  const { line } = view.rangeOf({ start: position, end: position }).start;
  const include = OPEN_INCLUDE.exec(view.textOf({ start: view.positionOf({ line, character: 0 }), end: position }));
  if (include) {
    const [, quote, folder = '', typed] = include;
    const range = view.rangeOf({ start: position - typed.length, end: position });
    const items = headersIn(view, folder, quote === '"');
    return { isIncomplete: false, items: items.map((item) => ({ ...item, textEdit: { range, newText: item.label } })) };
  }
  const cursor = new Cursor(view.file, position);
  if (!cursor.isInCode) return undefined;
  const { candidates, isMember } = candidatesAt(cursor, view.index);
  const hasExpected = candidates.some(({ rank }) => rank === 0);
  // A `<` or `>` is more often a comparison, and a lone `:` ends a label.
  if (trigger !== undefined && !isMember && !(trigger === '<' && hasExpected)) return undefined;
  const { prefix } = cursor;
  const matching = candidates.filter(({ text }) => isMember || matchesLoosely(text, prefix));
  const startsAlike = ({ symbols }: Candidate): number =>
    Number(symbols[0].name.toLowerCase().startsWith(prefix.toLowerCase()));
  matching.sort((first, second) => startsAlike(second) - startsAlike(first) || first.rank - second.rank);
  const items = matching.slice(0, MAX_ITEMS).map((candidate) => itemOf(candidate, view));
  for (const label of isMember ? [] : KEYWORDS.filter((keyword) => keyword.startsWith(prefix))) {
    items.push({ label, kind: CompletionItemKind.Keyword, sortText: `3${label}` });
  }
  return { isIncomplete: matching.length > MAX_ITEMS, items };
}

function itemOf({ text, symbols, rank }: Candidate, view: DocumentView): CompletionItem {
  const [symbol] = symbols;
  const type = symbol.functionType?.returns ?? (symbol.isType ? undefined : symbol.details.type);
  const isLacked = isLackedBy(view.chip, symbol);
  const summary = summaryOf(symbol);
  return {
    label: text,
    kind: ITEM_KINDS[symbol.kind],
    detail: declarationOf(symbol, view),
    labelDetails: { description: isLacked ? translated`not on ${view.chip.socVersion}` : type && spell(type) },
    documentation: summary && paragraphs([summary]),
    tags: isLacked ? [CompletionItemTag.Deprecated] : undefined,
    sortText: `${isLacked ? 9 : rank}${text}`,
  };
}

function headersIn(view: DocumentView, folder: string, isQuoted: boolean): CompletionItem[] {
  const libraries = LIBRARY_FOLDERS.filter(Boolean).map((name) => path.join(LIBRARY_ROOT, name));
  const roots = [...(isQuoted ? [path.dirname(view.file.path)] : []), ...view.context.unit.includeDirectories];
  const items = new Map<string, CompletionItem>();
  for (const root of [...roots, ...libraries]) {
    for (const entry of entriesOf(path.join(root, folder))) {
      const { name } = entry;
      if (name.startsWith('.')) continue;
      if (entry.isDirectory()) items.set(name, { label: name, kind: CompletionItemKind.Folder });
      else if (isHeaderPath(name) || libraries.includes(root))
        items.set(name, { label: name, kind: CompletionItemKind.File });
    }
  }
  return [...items.values()];
}
