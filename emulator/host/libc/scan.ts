/** The scanf family. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { bytesOf, readText, writeBytes, writeText } from './access';
import { integerBits } from './format';
import { EOF, fileOf, OpenFile, STANDARD_INPUT, textBacking } from './open-file';
import { parseInteger, parseReal } from './parse-number';

const DIRECTIVE = /%(\*?)(\d*)(hh|ll|[hlLqjzt])?(\[\^?\]?[^\]]*\]|.)|[^]/g;
const SPACES = /^[ \t-\r]+$/;
const DECIMAL = { radix: 10, start: /^[-+]?\d*$/ };
const HEXADECIMAL = { radix: 16, start: /^[-+]?(0x)?[\da-f]*$/i };
/** `start` matches every beginning of a number. */
const INTEGERS: Readonly<Record<string, { radix: number; start: RegExp } | undefined>> = {
  d: DECIMAL,
  u: DECIMAL,
  x: HEXADECIMAL,
  X: HEXADECIMAL,
  p: HEXADECIMAL,
  o: { radix: 8, start: /^[-+]?[0-7]*$/ },
  i: { radix: 0, start: /^[-+]?(0x[\da-f]*|0[0-7]*|[1-9]\d*)?$/i },
};
const REAL_START = /^[-+]?(\d*\.?\d*(e[-+]?\d*)?|0x[\da-f]*\.?[\da-f]*(p[-+]?\d*)?|i(nf?)?|n(an?)?)$/i;

function scan(machine: Machine, input: OpenFile, format: number, argumentsAddress: number): number {
  const startBytes = input.positionBytes;
  let nextSlot = argumentsAddress;
  let assignedCount = 0;
  const takeTarget = (): number => machine.memory.readPointer((nextSlot += 8) - 8);
  const failure = (): number => (assignedCount === 0 && input.peek() === EOF ? EOF : assignedCount);

  for (const match of readText(machine, format).matchAll(DIRECTIVE)) {
    const [literal, skips, width, size, letter = ''] = match;
    const keepsSpaces = letter === '' ? !SPACES.test(literal) : 'cn['.includes(letter[0]);
    if (!keepsSpaces) take(input, Infinity, (text) => SPACES.test(text));
    if (letter === '' || letter === '%') {
      if (!SPACES.test(literal) && !take(input, 1, (text) => text === literal[0])) return failure();
    } else if (letter === 'n') {
      machine.memory.write32(takeTarget(), input.positionBytes - startBytes);
    } else {
      const text = take(input, Number(width) || (letter === 'c' ? 1 : Infinity), acceptorFor(letter));
      const store = text === '' ? undefined : converterFor(machine, text, letter, size);
      if (!store) return failure();
      if (skips) continue;
      store(takeTarget());
      assignedCount++;
    }
  }
  return assignedCount;
}

function take(input: OpenFile, limit: number, accepts: (text: string) => boolean): string {
  let text = '';
  while (text.length < limit && input.peek() !== EOF && accepts(text + String.fromCharCode(input.peek()))) {
    text += String.fromCharCode(input.take());
  }
  return text;
}

function acceptorFor(letter: string): (text: string) => boolean {
  if (letter === 'c') return () => true;
  if (letter === 's') return (text) => !SPACES.test(text.slice(-1));
  if (!letter.startsWith('[')) return (text) => (INTEGERS[letter]?.start ?? REAL_START).test(text);
  const isNegated = letter[1] === '^';
  const ranges = letter.slice(isNegated ? 2 : 1, -1).match(/[^]-[^]|[^]/g) ?? [];
  return (text) =>
    isNegated !== ranges.some((range) => text.slice(-1) >= range[0] && text.slice(-1) <= range.slice(-1));
}

/** Undefined when the text is not what the conversion wants. */
function converterFor(
  machine: Machine,
  text: string,
  letter: string,
  size?: string,
): ((target: number) => void) | undefined {
  if (letter === 'c') return (target) => writeBytes(machine, target, bytesOf(text));
  if (letter === 's' || letter.startsWith('[')) return (target) => writeText(machine, target, text);
  const integer = INTEGERS[letter];
  const { value, length } = integer ? parseInteger(text, integer.radix) : parseReal(text);
  if (length === 0) return undefined;
  const bytes =
    typeof value === 'bigint'
      ? new Uint8Array(BigInt64Array.of(value).buffer, 0, letter === 'p' ? 8 : integerBits(size) / 8)
      : new Uint8Array((size ? Float64Array.of(value) : Float32Array.of(value)).buffer);
  return (target) => writeBytes(machine, target, bytes);
}

export const scanNatives: NativeTable = {
  scanf: (machine, format: number, values: number) => scan(machine, fileOf(machine, STANDARD_INPUT), format, values),
  fscanf: (machine, file: number, format: number, values: number) =>
    scan(machine, fileOf(machine, file), format, values),
  sscanf: (machine, text: number, format: number, values: number) =>
    scan(machine, new OpenFile(machine, textBacking(bytesOf(readText(machine, text)))), format, values),
};
