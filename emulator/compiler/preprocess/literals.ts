/** The values of literal tokens, for `#if` and for the parser. */

export type NumberLiteral =
  | { readonly kind: 'integer'; readonly value: bigint; readonly suffix: string; readonly isDecimal: boolean }
  | { readonly kind: 'real'; readonly value: number; readonly suffix: string };

export type CharacterType = 'char' | 'wchar_t' | 'char16_t' | 'char32_t';

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|ll?u|_\w*|[num]?s|min|h)$/;
const DECIMAL_REAL = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)([fl]?|b?f16|f32|f64|_\w*|[num]?s|min|h)$/;
const HEXADECIMAL_REAL = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl]?)$/;

/** Undefined when the text is not a number. */
export function readNumber(written: string): NumberLiteral | undefined {
  const text = written.toLowerCase().replaceAll("'", '');
  const integer = INTEGER.exec(text);
  if (integer) {
    const [, digits, suffix] = integer;
    const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
    return { kind: 'integer', value, suffix, isDecimal: !digits.startsWith('0') };
  }
  const real = DECIMAL_REAL.exec(text);
  if (real) return { kind: 'real', value: Number(real[1]), suffix: real[2] };
  const hexadecimal = HEXADECIMAL_REAL.exec(text);
  if (!hexadecimal) return undefined;
  const [, whole, fraction, exponent, suffix] = hexadecimal;
  const significand = Number(BigInt(`0x0${whole}${fraction}`)) / 16 ** fraction.length;
  return { kind: 'real', value: significand * 2 ** Number(exponent), suffix };
}

export function characterTypeOf(literal: string): CharacterType {
  if (literal.startsWith('L')) return 'wchar_t';
  if (literal.startsWith('U')) return 'char32_t';
  return literal.startsWith('u') && !literal.startsWith('u8') ? 'char16_t' : 'char';
}

export function readCharacter(literal: string): { readonly value: number; readonly type: CharacterType | 'int' } {
  const type = characterTypeOf(literal);
  const units = unescape(literal.slice(literal.indexOf("'") + 1, -1), type);
  if (type !== 'char') return { value: units[0], type };
  if (units.length === 1) return { value: (units[0] << 24) >> 24, type };
  return { value: units.reduce((value, unit) => (value << 8) | unit), type: 'int' };
}

/** The code units of a string literal when it is, or is joined to, a string of the given type. */
export function readString(literal: string, type: CharacterType): number[] {
  const open = literal.indexOf('"');
  const content = literal.slice(open + 1, literal.lastIndexOf('"'));
  if (literal[open - 1] !== 'R') return unescape(content, type);
  const delimiterLength = content.indexOf('(') + 1;
  return encode(content.slice(delimiterLength, -delimiterLength), type);
}

export function quote(text: string): string {
  return `"${escapeQuotes(text)}"`;
}

export function escapeQuotes(text: string): string {
  return text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
}

const ESCAPE = /(\\(?:[0-7]{1,3}|x[\da-fA-F]+|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|.))/u;
const CONTROL_ESCAPES: Partial<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const UNIT_VALUE_COUNT = { char: 2 ** 8, char16_t: 2 ** 16, char32_t: 2 ** 32, wchar_t: 2 ** 32 };

function unescape(content: string, type: CharacterType): number[] {
  return content.split(ESCAPE).flatMap((piece, index) => {
    if (index % 2 === 0) return encode(piece, type);
    const letter = piece[1];
    if (/[0-7]/.test(letter)) return parseInt(piece.slice(1), 8) % UNIT_VALUE_COUNT[type];
    if (piece.length <= 3 && letter !== 'x') return encode(CONTROL_ESCAPES[letter] ?? piece.slice(1), type);
    const value = parseInt(piece.slice(2).slice(-8), 16) || 0;
    return letter === 'x' ? value % UNIT_VALUE_COUNT[type] : encode(String.fromCodePoint(value), type);
  });
}

const utf8 = new TextEncoder();

function encode(text: string, type: CharacterType): number[] {
  if (type === 'char') return [...utf8.encode(text)];
  return (type === 'char16_t' ? text.split('') : Array.from(text)).map((character) => character.codePointAt(0) ?? 0);
}
