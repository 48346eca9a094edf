/** The rounding of `Cast`, and of the instructions that end in one. */
import type { RoundMode } from '../instructions/cast-modes';
import type { ElementType } from '../instructions/element-types';
import type { Rounding } from './elements';
import { largestOf } from './overflow';

const FLOAT_FORMATS: Readonly<Partial<Record<string, readonly [fractionBits: number, minExponent: number]>>> = {
  f16: [10, -14],
  bf16: [7, -126],
  f32: [23, -126],
};

const scratch = new Float64Array(1);
const scratchWords = new Uint32Array(scratch.buffer);

function nearestEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const TO_WHOLE: Readonly<Record<RoundMode, Rounding>> = {
  NONE: nearestEven,
  RINT: nearestEven,
  FLOOR: Math.floor,
  CEIL: Math.ceil,
  ROUND: (value) => (value < 0 ? -Math.round(-value) : Math.round(value)),
  TRUNC: Math.trunc,
  ODD: (value) => {
    const whole = Math.trunc(value);
    return whole === value || whole % 2 !== 0 ? whole : whole + Math.sign(value);
  },
};

/** The result still has to be stored as `type`, which rounds to nearest where this has not rounded. */
export function conversionOf(type: ElementType, sourceType: ElementType, mode: RoundMode): Rounding {
  const toWhole = TO_WHOLE[mode];
  if (!type.isFloat) return saturating(type, toWhole);
  if (type === sourceType) return mode === 'NONE' ? (value) => value : toWhole;
  const format = FLOAT_FORMATS[type.format ?? ''];
  if (!format || toWhole === nearestEven) return (value) => value;
  const [fractionBits, minExponent] = format;
  const largest = largestOf(type);
  return (value) => {
    if (!Number.isFinite(value)) return value;
    scratch[0] = value;
    const unit = 2 ** (Math.max(((scratchWords[1] >>> 20) & 0x7ff) - 1023, minExponent) - fractionBits);
    const rounded = toWhole(value / unit) * unit;
    const isAwayFromZero = mode === 'ROUND' || mode === (value > 0 ? 'CEIL' : 'FLOOR');
    return Math.abs(rounded) > largest && !isAwayFromZero ? Math.sign(value) * largest : rounded;
  };
}

function saturating({ format, bits }: ElementType, toWhole: Rounding): Rounding {
  const isUnsigned = format === 'bool' || format?.startsWith('u');
  const min = isUnsigned ? 0 : -(2 ** (bits - 1));
  const max = 2 ** (isUnsigned ? bits : bits - 1) - 1;
  return (value) => (value >= max ? max : value <= min ? min : value === value ? toWhole(value) : 0);
}
