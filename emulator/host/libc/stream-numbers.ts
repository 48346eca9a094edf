/** The digits behind `ostream << number`. The header does the padding. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { writeText } from './access';
import { formatInteger, formatReal, type Conversion } from './format';

/** The values of `std::ios_base`'s flags in `<ios>`. */
const FIXED = 0x4;
const HEX = 0x8;
const OCT = 0x40;
const SCIENTIFIC = 0x100;
const SHOW_BASE = 0x200;
const SHOW_POINT = 0x400;
const SHOW_POSITIVE = 0x800;
const UPPERCASE = 0x4000;

function conversionFor(letter: string, flags: number, alternateFlag: number, precision?: number): Conversion {
  return {
    flags: (flags & SHOW_POSITIVE ? '+' : '') + (flags & alternateFlag ? '#' : ''),
    width: 0,
    precision,
    letter: flags & UPPERCASE && 'xega'.includes(letter) ? letter.toUpperCase() : letter,
  };
}

function store(machine: Machine, buffer: number, text: string, roomBytes?: Int64): number {
  writeText(machine, buffer, text, roomBytes);
  return text.length;
}

export const streamNumberNatives: NativeTable = {
  __belay_format_integer(machine, buffer: number, value: Int64, sizeBytes: number, isSigned: number, flags: number) {
    const letter = flags & HEX ? 'x' : flags & OCT ? 'o' : isSigned ? 'd' : 'u';
    return store(machine, buffer, formatInteger(value, sizeBytes * 8, conversionFor(letter, flags, SHOW_BASE)));
  },
  __belay_format_real(machine, buffer: number, roomBytes: Int64, value: number, flags: number, precision: number) {
    const letter = flags & FIXED ? (flags & SCIENTIFIC ? 'a' : 'f') : flags & SCIENTIFIC ? 'e' : 'g';
    const digitCount = letter === 'a' || precision < 0 ? undefined : precision;
    return store(machine, buffer, formatReal(value, conversionFor(letter, flags, SHOW_POINT, digitCount)), roomBytes);
  },
};
