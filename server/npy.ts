/** NumPy's .npy files, little-endian and in C order. */
import type { ScalarFormat } from '../emulator/compiler/model/types';

export type NpyFormat = Exclude<ScalarFormat, 'pointer' | 'bf16'>;

export interface NpyArray {
  readonly format: NpyFormat;
  readonly shape: readonly number[];
  readonly data: Uint8Array;
}

/** The message completes a sentence that starts with the file's name. */
export class NpyError extends Error {}

const MAGIC = Buffer.from('\x93NUMPY', 'latin1');
const HEADER_ALIGN_BYTES = 64;
const DESCRIPTORS: Readonly<Record<NpyFormat, string>> = {
  bool: '|b1',
  i8: '|i1',
  u8: '|u1',
  i16: '<i2',
  u16: '<u2',
  i32: '<i4',
  u32: '<u4',
  i64: '<i8',
  u64: '<u8',
  f16: '<f2',
  f32: '<f4',
  f64: '<f8',
};

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.equals(bytes.subarray(0, MAGIC.length));
}

export function encodeNpy({ format, shape, data }: NpyArray): Uint8Array {
  const dimensions = shape.join(', ') + (shape.length === 1 ? ',' : '');
  const fields = `{'descr': '${DESCRIPTORS[format]}', 'fortran_order': False, 'shape': (${dimensions}), }`;
  const prefixBytes = MAGIC.length + 4;
  const headerBytes =
    Math.ceil((prefixBytes + fields.length + 1) / HEADER_ALIGN_BYTES) * HEADER_ALIGN_BYTES - prefixBytes;
  const versionAndLength = Uint8Array.of(1, 0, headerBytes & 0xff, headerBytes >> 8);
  return Buffer.concat([MAGIC, versionAndLength, Buffer.from(`${fields.padEnd(headerBytes - 1)}\n`), data]);
}

export function decodeNpy(bytes: Uint8Array): NpyArray {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!isNpy(file) || file.length < 12) throw new NpyError('is not a .npy file');
  const headerStart = file[MAGIC.length] === 1 ? 10 : 12;
  const dataStart = headerStart + file.readUIntLE(8, headerStart - 8);
  const header = file.toString('latin1', headerStart, dataStart);
  const descriptor = /'descr':\s*'([^']*)'/.exec(header)?.[1];
  const format = (Object.keys(DESCRIPTORS) as NpyFormat[]).find((key) => DESCRIPTORS[key] === descriptor);
  if (!format || !descriptor) throw new NpyError(`holds the type '${descriptor ?? '?'}', which Belay cannot read`);
  if (/'fortran_order':\s*True/.test(header))
    throw new NpyError('is in Fortran order; save it with numpy.ascontiguousarray');
  const shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g) ?? []).map(Number);
  const sizeBytes = shape.reduce((product, length) => product * length, Number(descriptor.slice(2)));
  if (dataStart + sizeBytes > file.length) throw new NpyError('is shorter than its shape says');
  return { format, shape, data: file.subarray(dataStart, dataStart + sizeBytes) };
}
