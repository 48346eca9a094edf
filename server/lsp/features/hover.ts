import type { Hover } from 'vscode-languageserver/node';
import { typeName } from '../../../emulator/compiler/model/type-names';
import { isUserCode, type Position } from '../../../emulator/compiler/source';
import { translated } from '../../../emulator/message';
import { commentOf, valuesOf } from '../../navigation/descriptions';
import { coreOf } from '../../navigation/expression-shapes';
import type { Occurrence } from '../../navigation/name-walk';
import { spellDeclaration } from '../../navigation/spelling';
import { type CodeSymbol, holds } from '../../navigation/symbols';
import type { DocumentView } from '../document-view';
import { apiNotes, unitOf } from './api-notes';
import { lanePicture } from './lane-picture';
import { codeBlock, paragraphs, plainText } from './markdown';

const MAX_SHOWN_OVERLOADS = 3;
const MAX_MACRO_CHARACTERS = 600;

export function hover(view: DocumentView, position: Position): Hover | undefined {
  const include = view.index.unit.preprocessing.includes.find(({ span }) => holds(span, position));
  if (include) return { contents: paragraphs([plainText(include.path)]), range: view.rangeOf(include.span) };
  const name = view.index.nameAt(position);
  const call = view.index.walkOf(view.file).calls.findLast(({ node }) => holds(node, position))?.node;
  const picture = call && lanePicture(view.observations.instructionsAt(call));
  if (!name?.symbols.length) return picture ? { contents: paragraphs([picture]) } : undefined;
  const [symbol] = name.symbols;
  const declarations = [...new Set(name.symbols.map((overload) => declarationOf(overload, view)))];
  const hiddenCount = declarations.length - MAX_SHOWN_OVERLOADS;
  const { owner } = symbol.scope;
  const isCallee = call !== undefined && holds(call.callee, position);
  const contents = paragraphs([
    codeBlock(declarations.slice(0, MAX_SHOWN_OVERLOADS).join('\n')),
    hiddenCount > 0 ? translated`More overloads: ${hiddenCount}.` : undefined,
    valueNote(name, view),
    isCallee ? picture : undefined,
    plainText(commentOf(symbol, view.index.sources) ?? ''),
    owner && symbol.kind === 'field' ? unitOf(owner, symbol.name) : undefined,
    ...apiNotes(symbol, view.chip),
    isCallee ? undefined : picture,
  ]);
  return { contents, range: view.rangeOf(name.span) };
}

export function declarationOf(symbol: CodeSymbol, view: DocumentView): string {
  const { macro, type } = symbol.details;
  if (macro && isUserCode(macro.span)) return `#define ${view.textOf(macro.span).slice(0, MAX_MACRO_CHARACTERS)}`;
  // What Belay's own macros expand to is of no use to a reader, unless it is a plain value.
  if (macro?.parameters) return `#define ${macro.name}(${macro.parameters.join(', ')})`;
  if (macro) return `#define ${view.textOf(macro.span).replace(/\s[^]*(belay|__attribute__)[^]*/, '')}`;
  const deduced = type && coreOf(type).kind === 'auto' && view.index.facts?.variablesNamedAt(symbol.site.name).at(0);
  return deduced && !symbol.functionType ? `${typeName(deduced.type)} ${symbol.name}` : spellDeclaration(symbol);
}

function valueNote(name: Occurrence, view: DocumentView): string | undefined {
  const values = valuesOf(name, view.index).map((value) =>
    typeof value === 'bigint' && value > 9n
      ? `\`${value}\` (\`0x${value.toString(16).toUpperCase()}\`)`
      : `\`${value}\``,
  );
  return values.length > 0 ? translated`Value: ${values.join(', ')}` : undefined;
}
