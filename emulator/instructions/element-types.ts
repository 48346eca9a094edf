import type { ScalarFormat } from '../compiler/model/types';

export interface ElementType {
  /** As kernels spell it. */
  readonly name: string;
  readonly bits: number;
  /** Absent for `int4b_t` and for classes. */
  readonly format: ScalarFormat | undefined;
  readonly isFloat: boolean;
}

function define(name: string, bits: number, format?: ScalarFormat): ElementType {
  return { name, bits, format, isFloat: format?.includes('f') ?? false };
}

export const HALF = define('half', 16, 'f16');
export const FLOAT = define('float', 32, 'f32');
export const BFLOAT16 = define('bfloat16_t', 16, 'bf16');
export const UINT8 = define('uint8_t', 8, 'u8');
export const INT16 = define('int16_t', 16, 'i16');
export const INT32 = define('int32_t', 32, 'i32');
export const INT64 = define('int64_t', 64, 'i64');
export const INT4 = define('int4b_t', 4);
/** The lanes of a comparison's result. */
export const BIT = define('bit', 1);

/** In the order of the codes in the header basic/types.h. */
export const ELEMENT_TYPES: readonly ElementType[] = [
  HALF,
  FLOAT,
  BFLOAT16,
  define('double', 64, 'f64'),
  define('int8_t', 8, 'i8'),
  UINT8,
  INT16,
  define('uint16_t', 16, 'u16'),
  INT32,
  define('uint32_t', 32, 'u32'),
  INT64,
  define('uint64_t', 64, 'u64'),
  define('bool', 8, 'bool'),
  INT4,
];

const OTHER_TYPE_BASE = 256;

/** Decodes `BELAY_TYPE(T)`. */
export function elementTypeOf(code: number): ElementType {
  return code < OTHER_TYPE_BASE ? ELEMENT_TYPES[code] : opaqueType(code - OTHER_TYPE_BASE);
}

const SIZES_BYTES = Uint8Array.from(ELEMENT_TYPES, ({ bits }) => Math.ceil(bits / 8));

export function sizeBytesOf(code: number): number {
  return code < OTHER_TYPE_BASE ? SIZES_BYTES[code] : code - OTHER_TYPE_BASE;
}

export function opaqueType(sizeBytes: number): ElementType {
  return define(`a type of ${sizeBytes} bytes`, sizeBytes * 8);
}

/** The integer type of the same width, for moving elements without looking at them. */
export function rawTypeOf(type: ElementType): ElementType {
  return [UINT8, INT16, INT32, INT64].find((raw) => raw.bits === type.bits) ?? type;
}
