import type { Position, Span } from '../source';

/**
 * `invalid` is a stray character or an unclosed quote or comment: a mistake only if it reaches the parser. `unread` is
 * all that follows `#define` in a shortened header.
 */
export type TokenKind =
  'identifier' | 'keyword' | 'number' | 'string' | 'character' | 'punctuator' | 'invalid' | 'unread' | 'end';

export const STARTS_LINE = 1;
export const FOLLOWS_SPACE = 2;
/** The name was met inside its own macro's expansion, so it is never expanded. */
export const IS_PAINTED = 4;

/** Each `>` is a token of its own, since it may close a template argument list; `operatorAt` joins them again. */
export interface Token extends Span {
  readonly kind: TokenKind;
  /** As written, quotes included, so comparing the text alone identifies a keyword or a punctuator. */
  readonly text: string;
  readonly flags: number;
  /** Where the file that holds the span starts. */
  readonly fileStart: Position;
}

/** Every token is made here, so that all have one shape and reading them stays fast. */
export function makeToken(
  kind: TokenKind,
  text: string,
  flags: number,
  start: Position,
  end: Position,
  fileStart: Position,
): Token {
  return { kind, text, flags, start, end, fileStart };
}

export function tokenAt(place: Token, kind: TokenKind, text: string, flags: number = place.flags): Token {
  return makeToken(kind, text, flags, place.start, place.end, place.fileStart);
}

export function isWord(token: Token): boolean {
  return token.kind === 'identifier' || token.kind === 'keyword';
}

/** The span that covers both tokens, whichever way round a macro put them; the first alone if they are in two files. */
export function spanBetween(first: Token, last: Token): Span {
  if (first.fileStart !== last.fileStart) return { start: first.start, end: first.end };
  return { start: Math.min(first.start, last.start), end: Math.max(first.end, last.end) };
}

/** The text of the token at `index`, or `>=`, `>>` or `>>=`, which take one token for each character. */
export function operatorAt(tokens: readonly Token[], index: number): string {
  const { text } = tokens[index];
  if (text !== '>') return text;
  if (isAttached(tokens[index + 1], '=')) return '>=';
  if (!isAttached(tokens[index + 1], '>')) return '>';
  return isAttached(tokens[index + 2], '=') ? '>>=' : '>>';
}

export function operatorTokenCount(operator: string): number {
  return operator.startsWith('>') ? operator.length : 1;
}

function isAttached(token: Token, text: string): boolean {
  return token.text === text && (token.flags & (FOLLOWS_SPACE | STARTS_LINE)) === 0;
}

/** The tokens as text, with one space wherever there was any. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (index > 0 && token.flags & FOLLOWS_SPACE ? ' ' : '') + token.text).join('');
}

/** Higher binds tighter. */
export const BINARY_PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %', '.* ->*'].flatMap((level, index) =>
    level.split(' ').map((operator): [string, number] => [operator, index + 1]),
  ),
);
