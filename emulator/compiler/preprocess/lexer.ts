/** Splits a whole file into tokens. It never fails, because text that `#if` leaves out need not be C++. */
import type { Position, Span } from '../source';
import { FOLLOWS_SPACE, makeToken, STARTS_LINE, type Token, type TokenKind } from './token';

const KEYWORDS = `alignas alignof asm auto bool break case catch char char16_t char32_t class const constexpr const_cast
  continue decltype default delete do double dynamic_cast else enum explicit extern false float for friend goto if inline
  int long mutable namespace new noexcept nullptr operator private protected public register reinterpret_cast return
  short signed sizeof static static_assert static_cast struct switch template this thread_local throw true try typedef
  typeid typename union unsigned using virtual void volatile wchar_t while
  __attribute__ __extension__ __int128 __restrict __typeof__ _Float16 __bf16`;

const OPERATOR_WORDS = {
  and: '&&',
  or: '||',
  not: '!',
  not_eq: '!=',
  bitand: '&',
  bitor: '|',
  xor: '^',
  compl: '~',
  and_eq: '&=',
  or_eq: '|=',
  xor_eq: '^=',
};

const RESERVED_WORDS = new Map<string, { readonly kind: TokenKind; readonly text: string }>();
for (const text of KEYWORDS.split(/\s+/)) RESERVED_WORDS.set(text, { kind: 'keyword', text });
for (const [word, text] of Object.entries(OPERATOR_WORDS)) RESERVED_WORDS.set(word, { kind: 'punctuator', text });

// Sticky expressions run as machine code at once, which matters more than anything else on a cold start.
const WORD = /[\w$\u00c0-\u1fff\u3040-\ud7ff]+/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|'\w|[\w.])*/y;
const PUNCTUATOR = /\.\.\.|->\*?|<<=?|\+\+|--|&&|\|\||::|##|\.\*|[-+*/%&|^!=<]=|[-+*/%&|^!=<>~?:.#]/y;
const STRING = /"(?:[^"\\\r\n]|\\[ \t]*\r?\n|\\.)*"(?:_\w*|sv?\b)?/y;
const CHARACTER = /'(?:[^'\\\r\n]|\\.)+'/y;
const RAW_STRING = /"([^\s()\\]{0,16})\([^]*?\)\1"/y;
const LINE_COMMENT = /\/\/(?:[^\\\r\n]+|\\[ \t]*\r?\n|\\)*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const CONTINUATION = /\\[ \t]*(?:\r\n?|\n)/y;
const CONTINUATIONS = new RegExp(CONTINUATION.source, 'g');
const SPACES = / +/y;
const DEFINE = '#define ';
/** Not one with a block comment, which could run on into the next line. */
const DEFINITION = /#define \w(?:[^\\\r\n/]|\/(?!\*)|\\\r?\n|\\(?![ \t\r\n]))*$/my;
const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;

const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const APOSTROPHE = 39;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;
const NO_BREAK_SPACE = 0xa0;
const IDEOGRAPHIC_SPACE = 0x3000;
const BYTE_ORDER_MARK = 0xfeff;

const LONE_PUNCTUATOR = 1;
const DIGIT = 2;
const LETTER = 3;
const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if ('()[]{},;'.includes(character)) return LONE_PUNCTUATOR;
  if (/\d/.test(character)) return DIGIT;
  return /[\w$]/.test(character) ? LETTER : 0;
});

/** The last token has the kind `end`. `omitted` is given for a shortened header, whose macros are left unread too. */
export function lex(text: string, fileStart: Position, omitted?: readonly Span[]): Token[] {
  const tokens: Token[] = [];
  let flags = STARTS_LINE;
  let offset = 0;
  let omittedCount = 0;
  let nextOmitted = omitted?.at(0)?.start ?? -1;
  while (offset < text.length) {
    if (offset === nextOmitted && omitted) {
      offset = omitted[omittedCount++].end;
      nextOmitted = omitted.at(omittedCount)?.start ?? -1;
      continue;
    }
    const code = text.charCodeAt(offset);
    if (code <= SPACE && (code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN))) {
      flags |= code === LINE_FEED || code === CARRIAGE_RETURN ? STARTS_LINE | FOLLOWS_SPACE : FOLLOWS_SPACE;
      offset = text.charCodeAt(offset + 1) === SPACE ? matchEnd(SPACES, text, offset + 1) : offset + 1;
      continue;
    }
    const characterClass = code < 128 ? ASCII_CLASSES[code] : 0;
    let token: Token;
    if (characterClass === LONE_PUNCTUATOR) {
      token = makeToken('punctuator', text[offset], flags, fileStart + offset, fileStart + offset + 1, fileStart);
    } else if (characterClass === LETTER) {
      token = lexWord(text, offset, flags, fileStart);
    } else if (code === HASH && omitted && flags & STARTS_LINE && matchEnd(DEFINITION, text, offset) > offset) {
      const [start, end] = [fileStart + offset, DEFINITION.lastIndex];
      tokens.push(makeToken('punctuator', '#', flags, start, start + 1, fileStart));
      tokens.push(makeToken('identifier', 'define', 0, start + 1, start + DEFINE.length - 1, fileStart));
      const definition = text.slice(offset + DEFINE.length, end);
      token = makeToken('unread', definition, FOLLOWS_SPACE, start + DEFINE.length, fileStart + end, fileStart);
    } else {
      const blankEnd = code === SLASH || code === BACKSLASH || code > 127 ? skipBlank(text, offset) : offset;
      if (blankEnd > offset) {
        if (code !== BACKSLASH) flags |= FOLLOWS_SPACE;
        offset = blankEnd;
        continue;
      }
      token = lexOther(text, offset, flags, fileStart);
    }
    tokens.push(token);
    offset = token.end - fileStart;
    flags = 0;
  }
  const end = fileStart + text.length;
  tokens.push(makeToken('end', '', STARTS_LINE, end, end, fileStart));
  return tokens;
}

/** Where a match that starts at `offset` ends; `offset` itself when there is none. */
function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

function skipBlank(text: string, offset: number): number {
  const code = text.charCodeAt(offset);
  if (code === BACKSLASH) return matchEnd(CONTINUATION, text, offset);
  if (code === BYTE_ORDER_MARK || code === NO_BREAK_SPACE || code === IDEOGRAPHIC_SPACE) return offset + 1;
  if (code !== SLASH) return offset;
  if (text.charCodeAt(offset + 1) !== STAR) return matchEnd(LINE_COMMENT, text, offset);
  const close = text.indexOf('*/', offset + 2);
  return close < 0 ? offset : close + 2;
}

function lexWord(text: string, offset: number, flags: number, fileStart: Position): Token {
  let end = matchEnd(WORD, text, offset);
  let word = text.slice(offset, end);
  let following = end < text.length ? text.charCodeAt(end) : 0;
  while (following === BACKSLASH) {
    const resume = matchEnd(CONTINUATION, text, end);
    const wordEnd = matchEnd(WORD, text, resume);
    if (wordEnd === resume) break;
    word += text.slice(resume, wordEnd);
    end = wordEnd;
    following = text.charCodeAt(end);
  }
  if ((following === QUOTE || following === APOSTROPHE) && LITERAL_PREFIX.test(word)) {
    return lexQuoted(text, offset, end, flags, fileStart);
  }
  const reserved = RESERVED_WORDS.get(word);
  return reserved
    ? makeToken(reserved.kind, reserved.text, flags, fileStart + offset, fileStart + end, fileStart)
    : makeToken('identifier', word, flags, fileStart + offset, fileStart + end, fileStart);
}

function lexQuoted(text: string, offset: number, quoteOffset: number, flags: number, fileStart: Position): Token {
  const isString = text.charCodeAt(quoteOffset) === QUOTE;
  const isRaw = isString && quoteOffset > offset && text[quoteOffset - 1] === 'R';
  let end = matchEnd(isRaw ? RAW_STRING : isString ? STRING : CHARACTER, text, quoteOffset);
  let kind: TokenKind = isString ? 'string' : 'character';
  if (end === quoteOffset) {
    kind = 'invalid';
    end = isString ? matchEnd(REST_OF_LINE, text, quoteOffset) : quoteOffset + 1;
  }
  const written = text.slice(offset, end);
  const joined = isRaw ? written.replaceAll('\r\n', '\n') : written.replace(CONTINUATIONS, '');
  return makeToken(kind, joined, flags, fileStart + offset, fileStart + end, fileStart);
}

function lexOther(text: string, offset: number, flags: number, fileStart: Position): Token {
  const code = text.charCodeAt(offset);
  if (code === QUOTE || code === APOSTROPHE) return lexQuoted(text, offset, offset, flags, fileStart);
  if (code > 127 && matchEnd(WORD, text, offset) > offset) return lexWord(text, offset, flags, fileStart);
  if (code === SLASH && text.charCodeAt(offset + 1) === STAR) {
    return makeToken('invalid', '/*', flags, fileStart + offset, fileStart + text.length, fileStart);
  }
  let kind: TokenKind = 'number';
  let end = code === DOT || (code < 128 && ASCII_CLASSES[code] === DIGIT) ? matchEnd(NUMBER, text, offset) : offset;
  if (end === offset) {
    kind = 'punctuator';
    end = matchEnd(PUNCTUATOR, text, offset);
  }
  if (end === offset) {
    kind = 'invalid';
    end = offset + String.fromCodePoint(text.codePointAt(offset) ?? code).length;
  }
  return makeToken(kind, text.slice(offset, end), flags, fileStart + offset, fileStart + end, fileStart);
}
