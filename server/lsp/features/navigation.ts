/** Definition, declaration, references, highlights and rename. */
import { isAbsolute } from 'node:path';
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import type { Position } from '../../../emulator/compiler/source';
import { translated } from '../../../emulator/message';
import type { Occurrence } from '../../navigation/name-walk';
import { linkKeyOf } from '../../navigation/origins';
import { holds } from '../../navigation/symbols';
import { isIdentifier } from '../../navigation/words';
import type { DocumentView } from '../document-view';
import { findUses } from './uses';

export async function definition(view: DocumentView, position: Position): Promise<Location[]> {
  const include = view.index.unit.preprocessing.includes.find(({ span }) => holds(span, position));
  if (include) {
    const file = { path: include.path, text: '' };
    return isAbsolute(file.path) ? [view.locationOf({ file, offset: 0, word: '' })] : [];
  }
  const symbols = view.index.nameAt(position)?.symbols ?? [];
  const origins = symbols.flatMap((symbol) => view.originsOf(symbol));
  let places: readonly Parameters<DocumentView['locationOf']>[0][] = origins.filter((origin) => origin.isDefinition);
  if (places.length === 0 && origins.some(({ isUsers }) => isUsers)) {
    const isElsewhere = symbols.some((symbol) => linkKeyOf(symbol) !== undefined || symbol.functionType);
    places = isElsewhere ? (await findUses(view, symbols)).filter(({ isDefinition }) => isDefinition) : [];
  }
  // A namespace is opened again in every header.
  if (symbols.at(0)?.kind === 'namespace') places = places.slice(0, 1);
  return withoutRepeats((places.length > 0 ? places : origins).map((place) => view.locationOf(place)));
}

export function declaration(view: DocumentView, position: Position): Location[] {
  const symbols = view.index.nameAt(position)?.symbols ?? [];
  const origins = symbols.flatMap((symbol) => view.originsOf(symbol).slice(0, 1));
  return withoutRepeats(origins.map((origin) => view.locationOf(origin)));
}

export async function references(
  view: DocumentView,
  position: Position,
  hasDeclarations: boolean,
): Promise<Location[]> {
  const uses = await findUses(view, view.index.nameAt(position)?.symbols ?? []);
  return uses.filter(({ role }) => hasDeclarations || role !== 'declaration').map((use) => view.locationOf(use));
}

export function highlights(view: DocumentView, position: Position): DocumentHighlight[] {
  const meant = view.index.nameAt(position)?.symbols ?? [];
  return view.index
    .namesIn(view.file)
    .filter(({ symbols }) => symbols.some((symbol) => meant.includes(symbol)))
    .map(({ span, role }) => ({
      range: view.rangeOf(span),
      kind: role === 'read' ? DocumentHighlightKind.Read : DocumentHighlightKind.Write,
    }));
}

/** Of a name that a macro pasted together, such as `set_size`, only the user's own part is renamed. */
export function prepareRename(view: DocumentView, position: Position): Range | undefined {
  const target = renameTarget(view, position);
  if (!target) return undefined;
  const start = target.name.span.start + offsetIn(target.name.name, target.word);
  return view.rangeOf({ start, end: start + target.word.length });
}

export async function rename(
  view: DocumentView,
  position: Position,
  newName: string,
): Promise<WorkspaceEdit | undefined> {
  const target = renameTarget(view, position);
  if (!target || newName === target.word) return undefined;
  if (!isIdentifier(newName)) throw refusal(translated`'${newName}' is not a valid name.`);
  const changes: Record<string, TextEdit[]> = {};
  for (const use of await findUses(view, target.name.symbols)) {
    if (use.clashesWith(newName)) throw refusal(translated`'${newName}' already names something else here.`);
    const offset = use.offset + offsetIn(use.word, target.word);
    const { uri, range } = view.locationOf({ file: use.file, offset, word: target.word });
    (changes[uri] ??= []).push({ range, newText: newName });
  }
  return { changes };
}

function renameTarget(view: DocumentView, position: Position): { name: Occurrence; word: string } | undefined {
  const name = view.index.nameAt(position);
  if (!name?.symbols.length) return undefined;
  const origins = name.symbols.flatMap((symbol) => view.originsOf(symbol));
  const isWritten = origins.every(({ isUsers, file, offset, word }) => isUsers && file.text.startsWith(word, offset));
  if (origins.length === 0 || !isWritten) throw refusal(translated`'${name.name}' is not declared in your code.`);
  return { name, word: origins[0].word };
}

function offsetIn(name: string, word: string): number {
  return name.endsWith(word) ? name.length - word.length : 0;
}

function refusal(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

function withoutRepeats(locations: readonly Location[]): Location[] {
  return [...new Map(locations.map((location) => [JSON.stringify(location), location])).values()];
}
