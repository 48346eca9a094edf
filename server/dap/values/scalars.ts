import type { ScalarFormat } from '../../../emulator/compiler/model/types';
import {
  decodeBfloat16,
  decodeHalf,
  encodeBfloat16,
  encodeHalf,
  roundToBfloat16,
  roundToHalf,
} from '../../../emulator/numbers/float16';

export type Scalar = number | bigint;

interface Codec {
  readonly sizeBytes: number;
  read(view: DataView, offsetBytes: number): Scalar;
  /** Only floats have these. */
  readonly float?: { round(value: number): number; write(view: DataView, value: number): void };
}

export const CODECS: Readonly<Record<ScalarFormat, Codec>> = {
  bool: { sizeBytes: 1, read: (view, at) => view.getUint8(at) },
  i8: { sizeBytes: 1, read: (view, at) => view.getInt8(at) },
  u8: { sizeBytes: 1, read: (view, at) => view.getUint8(at) },
  i16: { sizeBytes: 2, read: (view, at) => view.getInt16(at, true) },
  u16: { sizeBytes: 2, read: (view, at) => view.getUint16(at, true) },
  i32: { sizeBytes: 4, read: (view, at) => view.getInt32(at, true) },
  u32: { sizeBytes: 4, read: (view, at) => view.getUint32(at, true) },
  i64: { sizeBytes: 8, read: (view, at) => view.getBigInt64(at, true) },
  u64: { sizeBytes: 8, read: (view, at) => view.getBigUint64(at, true) },
  pointer: { sizeBytes: 8, read: (view, at) => view.getBigUint64(at, true) },
  f16: {
    sizeBytes: 2,
    read: (view, at) => decodeHalf(view.getUint16(at, true)),
    float: { round: roundToHalf, write: (view, value) => view.setUint16(0, encodeHalf(value), true) },
  },
  bf16: {
    sizeBytes: 2,
    read: (view, at) => decodeBfloat16(view.getUint16(at, true)),
    float: { round: roundToBfloat16, write: (view, value) => view.setUint16(0, encodeBfloat16(value), true) },
  },
  f32: {
    sizeBytes: 4,
    read: (view, at) => view.getFloat32(at, true),
    float: { round: Math.fround, write: (view, value) => view.setFloat32(0, value, true) },
  },
  f64: {
    sizeBytes: 8,
    read: (view, at) => view.getFloat64(at, true),
    float: { round: Number, write: (view, value) => view.setFloat64(0, value, true) },
  },
};

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** As a C++ conversion does it. Floats come out as numbers, and all others as bigints. */
export function convertScalar(value: Scalar, format: ScalarFormat): Scalar {
  const { float, sizeBytes } = CODECS[format];
  if (float) return float.round(Number(value));
  if (format === 'bool') return Number(value) === 0 ? 0n : 1n;
  const whole = typeof value === 'bigint' ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
  return format.startsWith('i') ? BigInt.asIntN(sizeBytes * 8, whole) : BigInt.asUintN(sizeBytes * 8, whole);
}

export function encodeScalar(value: Scalar, format: ScalarFormat): Uint8Array {
  const { float, sizeBytes } = CODECS[format];
  const bytes = new Uint8Array(8);
  if (float) float.write(viewOf(bytes), Number(value));
  else viewOf(bytes).setBigUint64(0, BigInt(convertScalar(value, format)), true);
  return bytes.subarray(0, sizeBytes);
}

/** A float gets the fewest digits that give it back, and a whole number all of its own. */
export function formatScalar(value: Scalar, format: ScalarFormat): string {
  if (format === 'bool') return value ? 'true' : 'false';
  const { float } = CODECS[format];
  if (!float || typeof value === 'bigint') return String(value);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'Inf' : '-Inf';
  if (Object.is(value, -0)) return '-0';
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  for (let digits = 1; digits < 17; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (float.round(shorter) === value) return Math.abs(shorter) < 1e9 ? String(shorter) : shorter.toExponential();
  }
  return String(value);
}

/** The bits of a little-endian scalar, without a prefix. */
export function hexDigits(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))
    .reverse()
    .join('');
}

export function formatAddress(address: Scalar): string {
  return `0x${address.toString(16)}`;
}
