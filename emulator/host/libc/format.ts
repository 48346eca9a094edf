/** printf's formatting, shared by the C library, the C++ streams and kernels. */
import type { Machine } from '../../machine/machine';
import type { Int64 } from '../../machine/values';
import { readText } from './access';
import { describeError } from './errno';
import { formatMagnitude, isNegative } from './float-text';

export interface Conversion {
  /** Any of `-+ #0`. */
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly letter: string;
}

const SPECIFICATION = /%(?:(\d+)\$)?([-+ #0']*)(\*|\d+)?(?:\.(\*|\d*))?(hh|ll|[hlLqjzt])?([diuoxXfFeEgGaAcspm%])/g;
const SLOT_BYTES = 8;

/** Formats the arguments, which lie in 8-byte slots from `argumentsAddress`. The result is a byte string. */
export function formatArguments(machine: Machine, formatAddress: number, argumentsAddress: number): string {
  const { memory } = machine;
  let nextSlot = argumentsAddress;
  const takeSlot = (): number => (nextSlot += SLOT_BYTES) - SLOT_BYTES;
  const takeCount = (text: string): number => (text === '*' ? memory.readInt32(takeSlot()) : Number(text));

  return readText(machine, formatAddress).replace(SPECIFICATION, (...match: (string | undefined)[]) => {
    const [, position, flags = '', widthText = '0', precisionText, size, letter = '%'] = match;
    if (letter === '%') return '%';
    const width = takeCount(widthText);
    const precision = precisionText === undefined ? -1 : takeCount(precisionText);
    const conversion: Conversion = {
      flags: width < 0 ? `${flags}-` : flags,
      width: Math.abs(width),
      precision: precision < 0 ? undefined : precision,
      letter,
    };
    if (letter === 'm') return pad(describeError(machine), conversion);
    const slot = position ? argumentsAddress + (Number(position) - 1) * SLOT_BYTES : takeSlot();
    if (letter === 'c') return pad(String.fromCharCode(memory.u8[slot]), conversion);
    if (letter === 's' || letter === 'p') {
      const address = memory.readPointer(slot);
      if (address === 0) return pad(letter === 's' ? '(null)' : '(nil)', conversion);
      const text = letter === 's' ? readText(machine, address, conversion.precision) : `0x${address.toString(16)}`;
      return pad(text, conversion);
    }
    if ('diuoxX'.includes(letter)) return formatInteger(memory.readInt64(slot), integerBits(size), conversion);
    return formatReal(memory.view.getFloat64(slot, true), conversion);
  });
}

/** The width of the integer that a length modifier such as `ll` selects. */
export function integerBits(size: string | undefined): number {
  return size === undefined ? 32 : size === 'h' ? 16 : size === 'hh' ? 8 : 64;
}

export function formatInteger(bits: Int64, widthBits: number, conversion: Conversion): string {
  const { flags, precision, letter } = conversion;
  const isSigned = letter === 'd' || letter === 'i';
  const value = isSigned ? BigInt.asIntN(widthBits, BigInt(bits)) : BigInt.asUintN(widthBits, BigInt(bits));
  const radix = letter === 'o' ? 8 : letter === 'x' || letter === 'X' ? 16 : 10;
  let digits = value === 0n ? '' : (value < 0n ? -value : value).toString(radix);
  digits = digits.padStart(precision ?? 1, '0');
  let prefix = isSigned ? signOf(value < 0n, flags) : '';
  if (flags.includes('#') && radix === 8 && !digits.startsWith('0')) digits = `0${digits}`;
  if (flags.includes('#') && radix === 16 && value !== 0n) prefix = '0x';
  return finishNumber(prefix, digits, conversion, precision === undefined);
}

export function formatReal(value: number, conversion: Conversion): string {
  const { flags, precision } = conversion;
  const letter = conversion.letter.toLowerCase();
  const sign = signOf(isNegative(value), flags);
  if (!Number.isFinite(value)) return finishNumber(sign, Number.isNaN(value) ? 'nan' : 'inf', conversion, false);
  const digits = formatMagnitude(value, letter, precision, flags.includes('#'));
  return finishNumber(letter === 'a' ? `${sign}0x` : sign, digits, conversion, true);
}

function signOf(isMinus: boolean, flags: string): string {
  return isMinus ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function finishNumber(prefix: string, digits: string, conversion: Conversion, allowsZeros: boolean): string {
  const { flags, width, letter } = conversion;
  const hasZeros = allowsZeros && flags.includes('0') && !flags.includes('-');
  const text = prefix + (hasZeros ? digits.padStart(width - prefix.length, '0') : digits);
  return pad(letter < 'a' ? text.toUpperCase() : text, conversion);
}

function pad(text: string, { flags, width }: Conversion): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}
