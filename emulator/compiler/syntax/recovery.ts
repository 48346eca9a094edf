/** After a mistake the whole statement or declaration is skipped, so that one mistake gives one finding. */
import { STARTS_LINE, type Token } from '../preprocess/token';
import type { Span } from '../source';
import type { Parser } from './parser';

export interface Skipped extends Span {
  readonly kind: 'invalid';
  readonly declaredNames: readonly string[];
}

const STATEMENT_KEYWORD = /^(if|for|while|do|switch|return|template|namespace|public|protected|private)$/;

/** Records the failure of the construct that starts at `from`, and moves past it. */
export function recover(parser: Parser, from: number): Skipped {
  const { failure } = parser;
  parser.record(failure, from);
  const end = findEnd(parser, from, Math.max(failure.tokenIndex, endOfUnknownMacro(parser, from)));
  const declaredNames = namesPerhapsDeclared(parser.tokens.slice(from, end));
  parser.seek(end);
  return parser.node(from, { kind: 'invalid', declaredNames });
}

function findEnd(parser: Parser, from: number, failureIndex: number): number {
  const { tokens } = parser;
  const last = tokens.length - 1;
  let braceDepth = 0;
  let headerEnd = from;
  for (let index = from; index < last; index++) {
    const { text, kind, flags } = tokens[index];
    const following = tokens[index + 1];
    if (text === '{') braceDepth++;
    else if (text === '}' && braceDepth-- === 0) return Math.max(index, from + 1);
    else if (text === 'for' && braceDepth === 0) headerEnd = findHeaderEnd(tokens, index);
    if (braceDepth > 0 || index < failureIndex || index < headerEnd) continue;
    const isNewStatement = flags & STARTS_LINE && STATEMENT_KEYWORD.test(text);
    if (isNewStatement && index > from && !/^(\)|else|>)$/.test(tokens[index - 1].text)) return index;
    if (/^(else|catch)$/.test(following.text) || (following.text === 'while' && tokens[from].text === 'do')) continue;
    if (text === ';' || (text === '}' && !continuesAfterBrace(following))) return index + 1;
    // An unclosed string takes the line's `;` with it.
    if (kind === 'invalid' && text.trimEnd().endsWith(';')) return index + 1;
    if (index === from && isMacroLine(parser, from)) return parser.indexAfterBrackets(from + 1);
  }
  return last;
}

/** The arguments of a macro from a missing header may hold whole statements. Gives the index of its `)`. */
function endOfUnknownMacro(parser: Parser, from: number): number {
  const { tokens } = parser;
  if (!parser.input.isHeaderMissing || !/^[A-Z][A-Z\d_]+$/.test(tokens[from].text) || tokens[from + 1].text !== '(')
    return from;
  const end = parser.indexAfterBrackets(from + 1) - 1;
  return tokens[end].text === ')' ? end : from;
}

/** The semicolons of a `for` do not end it. */
function findHeaderEnd(tokens: readonly Token[], keyword: number): number {
  let depth = 0;
  for (let index = keyword + 1; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === '(') depth++;
    else if ((text === ')' && --depth === 0) || text === '{' || text === '}') return index;
  }
  return keyword;
}

function continuesAfterBrace(token: Token): boolean {
  if (token.kind === 'identifier') return !(token.flags & STARTS_LINE);
  return token.kind === 'punctuator' && token.text !== '}' && token.text !== '~';
}

/** `NAME(...)` alone on its lines, with no `;`. */
function isMacroLine(parser: Parser, from: number): boolean {
  const { tokens } = parser;
  if (tokens[from].kind !== 'identifier' || tokens[from + 1].text !== '(') return false;
  const following = tokens[parser.indexAfterBrackets(from + 1)];
  return following.kind !== 'punctuator' && (following.flags & STARTS_LINE) !== 0;
}

/** Errs towards too many: the checker only keeps quiet about these names. */
function namesPerhapsDeclared(tokens: readonly Token[]): string[] {
  const isEnum = tokens.slice(0, 2).some(({ text }) => text === 'enum');
  const names = new Set<string>();
  let depth = 0;
  for (const { kind, text } of tokens) {
    if (text === '{') depth++;
    else if (text === '}') depth--;
    else if (kind === 'identifier' && (depth === 0 || isEnum)) names.add(text);
  }
  return [...names];
}
