import { lex } from '../../emulator/compiler/preprocess/lexer';
import type { Sources, Span } from '../../emulator/compiler/source';

/** The identifiers within a span, or only those that read `text`. Comments and strings hold none. */
export function wordsIn(sources: Sources, span: Span, text?: string): Span[] {
  const source = sources.textOf(span);
  if (text !== undefined && !source.includes(text)) return [];
  return lex(source, span.start)
    .filter((token) => token.kind === 'identifier' && (text === undefined || token.text === text))
    .map(({ start, end }) => ({ start, end }));
}

/** The argument of a macro from which it pasted `name`: TILING_DATA_FIELD_DEF(uint32_t, size) declares set_size. */
export function pastedWordIn(sources: Sources, macroUse: Span, name: string): Span | undefined {
  const isAffix = (word: string): boolean => name.endsWith(`_${word}`) || name.startsWith(`${word}_`);
  return wordsIn(sources, macroUse)
    .slice(1)
    .findLast((span) => isAffix(sources.textOf(span)));
}

export function isIdentifier(text: string): boolean {
  const tokens = lex(text, 0);
  return tokens[0].kind === 'identifier' && tokens[0].text === text;
}

/** As editors match: the letters of `query` in order, in any letter case. */
export function matchesLoosely(name: string, query: string): boolean {
  const lowerName = name.toLowerCase();
  let next = 0;
  for (const letter of query.toLowerCase()) {
    next = lowerName.indexOf(letter, next) + 1;
    if (next === 0) return false;
  }
  return true;
}
