/**
 * Pieces of generated JavaScript. Every piece that stands for a value can be used as an operand without further
 * parentheses. No piece ever holds text from the user's program: names are numbered, and strings go into tables.
 */
export type Code = string;

export const NOTHING: Code = '';

export function sequence(parts: readonly Code[]): Code {
  const present = parts.filter((part) => part !== NOTHING);
  return present.length <= 1 ? (present[0] ?? NOTHING) : `(${present.join(',')})`;
}

export function orZero(code: Code): Code {
  return code === NOTHING ? '0' : code;
}

export function asStatement(code: Code): Code {
  return code === NOTHING ? NOTHING : `${code};\n`;
}

export function numberLiteral(value: number | bigint): Code {
  const text = typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
  return text.startsWith('-') ? `(${text})` : text;
}

/** A name, a literal, or an address in the frame or among the statics: repeating it costs nothing. */
export function isRepeatable(code: Code): boolean {
  return code.length < 24 && /^([\w.]+|\((-|fp\+|G\+)\w+\))$/.test(code);
}

export function isOwnStorage(address: Code): boolean {
  return address.length < 24 && /^(fp|G|\((fp|G)\+\d+\))$/.test(address);
}

export function offsetBy(base: Code, offsetBytes: number): Code {
  return offsetBytes === 0 ? base : `(${base}+${offsetBytes})`;
}
