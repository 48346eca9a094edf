import { type SemanticTokens, SemanticTokensBuilder, type SemanticTokensLegend } from 'vscode-languageserver/node';
import { isUserCode } from '../../../emulator/compiler/source';
import type { SymbolKind } from '../../navigation/symbols';
import type { DocumentView } from '../document-view';

const TOKEN_TYPES: Readonly<Record<SymbolKind, string>> = {
  namespace: 'namespace',
  class: 'class',
  enum: 'enum',
  enumerator: 'enumMember',
  alias: 'type',
  function: 'function',
  method: 'method',
  constructor: 'class',
  field: 'property',
  variable: 'variable',
  parameter: 'parameter',
  typeParameter: 'typeParameter',
  valueParameter: 'typeParameter',
  macro: 'macro',
};

export const SEMANTIC_LEGEND: SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(TOKEN_TYPES))],
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};

/** The grammar colours these as keywords and built-in types, which is what they are to a reader. */
const DIALECT_WORD = /^(__\w+__|half|bfloat16_t|GM_ADDR|u?int\d+_t|size_t)$/;

export function semanticTokens(view: DocumentView): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { span, name, symbols, role } of view.index.namesIn(view.file)) {
    const symbol = symbols.at(0);
    if (!symbol || DIALECT_WORD.test(name)) continue;
    const { line, character } = view.rangeOf(span).start;
    const flags = [role === 'declaration', symbol.isConstant, !isUserCode(symbol.site.name)];
    const modifiers = flags.reduce((bits, isSet, bit) => bits | (Number(isSet) << bit), 0);
    builder.push(line, character, name.length, SEMANTIC_LEGEND.tokenTypes.indexOf(TOKEN_TYPES[symbol.kind]), modifiers);
  }
  return builder.build();
}
