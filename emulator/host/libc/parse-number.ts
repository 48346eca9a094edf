/** The strtol and strtod families. */
import type { Machine } from '../../machine/machine';
import type { Native, NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { lowWord, wrapInt64, wrapUint64 } from '../../numbers/int64';
import { readText } from './access';
import { failWith } from './errno';

export interface Parsed<Value> {
  readonly value: Value;
  /** How many characters were used; 0 when there is no number. */
  readonly length: number;
}

/** Spares a program that walks a long text with strtod from copying the rest of it for each number. */
const MAX_NUMBER_LENGTH = 1100;

export function parseInteger(text: string, requestedRadix: number): Parsed<bigint> {
  const [lead, sign] = /^[ \t-\r]*([-+]?)/.exec(text) ?? [''];
  const hasPrefix = (requestedRadix === 0 || requestedRadix === 16) && /^0x[\da-f]/i.test(text.slice(lead.length));
  const radix = hasPrefix ? 16 : requestedRadix || (text[lead.length] === '0' ? 8 : 10);
  const start = lead.length + (hasPrefix ? 2 : 0);
  let value = 0n;
  let end = start;
  for (; end < text.length; end++) {
    const digit = parseInt(text[end], radix);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(radix) + BigInt(digit);
  }
  return { value: sign === '-' ? -value : value, length: end > start ? end : 0 };
}

const REAL =
  /^[ \t-\r]*([-+]?)(?:0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(inf(?:inity)?)|nan)/i;

export function parseReal(text: string): Parsed<number> {
  const match: readonly (string | undefined)[] | null = REAL.exec(text);
  if (!match) return { value: 0, length: 0 };
  const [used = '', sign, whole, fraction = '', power = '0', decimal, infinity] = match;
  let value = infinity ? Infinity : Number(decimal);
  if (whole !== undefined) value = (Number(`0x${whole}${fraction}`) / 16 ** fraction.length) * 2 ** Number(power);
  return { value: sign === '-' ? -value : value, length: used.length };
}

function integerAt(machine: Machine, text: number, end: number, radix: number): bigint {
  const { value, length } = parseInteger(readText(machine, text, MAX_NUMBER_LENGTH), radix);
  if (end) machine.memory.write64(end, text + length);
  return value;
}

function toSigned(machine: Machine, text: number, end = 0, radix = 10): Int64 {
  const value = integerAt(machine, text, end, radix);
  if (value === BigInt.asIntN(64, value)) return wrapInt64(value);
  failWith(machine, 'ERANGE');
  return value < 0n ? -(2n ** 63n) : 2n ** 63n - 1n;
}

function toUnsigned(machine: Machine, text: number, end: number, radix: number): Int64 {
  const value = integerAt(machine, text, end, radix);
  const fits = (value < 0n ? -value : value) < 2n ** 64n;
  return wrapUint64(fits ? value : failWith(machine, 'ERANGE'));
}

function toReal(round: (value: number) => number): Native {
  return (machine, address: number, end: number = 0) => {
    const text = readText(machine, address, MAX_NUMBER_LENGTH);
    const { value, length } = parseReal(text);
    if (end) machine.memory.write64(end, address + length);
    const result = round(value);
    const hasNonZeroDigit = /^[^ep]*[1-9]/i.test(text.slice(0, length));
    if (hasNonZeroDigit && (result === 0 || !Number.isFinite(result))) failWith(machine, 'ERANGE');
    return result;
  };
}

const toDouble = toReal((value) => value);

export const parseNumberNatives: NativeTable = {
  atoi: (machine, text: number) => lowWord(toSigned(machine, text)) | 0,
  atol: toSigned,
  atoll: toSigned,
  atof: toDouble,
  strtol: toSigned,
  strtoll: toSigned,
  strtoul: toUnsigned,
  strtoull: toUnsigned,
  strtof: toReal(Math.fround),
  strtod: toDouble,
  strtold: toDouble,
};
