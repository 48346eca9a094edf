/** NumPy's array files. */
import { translated } from '../../message';
import { tensorBytes } from '../operator/data-types';
import { InputError, type Layout } from './request';

const MAGIC = '\x93NUMPY';
const HEADER_ALIGNMENT_BYTES = 64;

/** By `aclDataType`. NumPy has no bfloat16, and ml_dtypes saves it as two raw bytes. */
const DESCRIPTORS: ReadonlyMap<number, string> = new Map([
  [0, 'f4'],
  [1, 'f2'],
  [2, 'i1'],
  [3, 'i4'],
  [4, 'u1'],
  [6, 'i2'],
  [7, 'u2'],
  [8, 'u4'],
  [9, 'i8'],
  [10, 'u8'],
  [11, 'f8'],
  [12, 'b1'],
  [16, 'c8'],
  [17, 'c16'],
  [27, 'V2'],
  [33, 'V4'],
]);

export function isNpyPath(path: string): boolean {
  return /\.npy$/i.test(path);
}

/** The type code of the elements that NumPy describes as `f4`, `i2` and so on. */
export function typeCodeOfNpy(descriptor: string): number | undefined {
  return [...DESCRIPTORS].find(([, known]) => known === descriptor)?.[0];
}

/** The bytes come little-endian and in row-major order, however the file has them. */
export function readNpy(path: string, file: Uint8Array): { readonly layout: Layout; readonly bytes: Uint8Array } {
  const textOf = (start: number, end: number): string => new TextDecoder('latin1').decode(file.subarray(start, end));
  if (file.length < 12 || file[0] !== MAGIC.charCodeAt(0) || textOf(1, 6) !== MAGIC.slice(1))
    throw new InputError(translated`${path} is not a .npy file.`);
  const view = new DataView(file.buffer, file.byteOffset);
  const start = file[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = textOf(10, start);
  const descriptor = /'descr':\s*'([^']*)'/.exec(header)?.[1] ?? 'structured';
  const typeCode = /^[<>|=]/.test(descriptor) ? typeCodeOfNpy(descriptor.slice(1)) : undefined;
  if (typeCode === undefined)
    throw new InputError(translated`${path} holds the type '${descriptor}', which Belay cannot read.`);
  const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const bytes = file.subarray(start, start + tensorBytes(typeCode, shape));
  if (bytes.length < tensorBytes(typeCode, shape))
    throw new InputError(translated`${path} is shorter than its header says.`);
  const elementBytes = tensorBytes(typeCode, []);
  const ordered = /'fortran_order':\s*True/.test(header) ? toRowMajor(bytes, shape, elementBytes) : bytes;
  // A complex number is two floats, each with its own byte order.
  const wordBytes = descriptor[1] === 'c' ? elementBytes / 2 : elementBytes;
  return { layout: { typeCode, shape }, bytes: descriptor[0] === '>' ? swapBytes(ordered, wordBytes) : ordered };
}

/** From Fortran's order, in which the first index changes fastest. */
function toRowMajor(bytes: Uint8Array, shape: readonly number[], elementBytes: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let from = 0; from < bytes.length; from += elementBytes) {
    let rest = from / elementBytes;
    let place = 0;
    for (const length of shape) {
      place = place * length + (rest % length);
      rest = Math.floor(rest / length);
    }
    for (let byte = 0; byte < elementBytes; byte++) result[place * elementBytes + byte] = bytes[from + byte];
  }
  return result;
}

function swapBytes(bytes: Uint8Array, wordBytes: number): Uint8Array {
  // Words are 1, 2, 4 or 8 bytes long, so flipping the low bits of an index mirrors it within its word.
  return Uint8Array.from(bytes, (_, index) => bytes[index ^ (wordBytes - 1)]);
}

export function writeNpyHeader({ typeCode, shape }: Layout): Uint8Array {
  const lengths = shape.join(', ') + (shape.length === 1 ? ',' : '');
  const fields = `{'descr': '<${DESCRIPTORS.get(typeCode) ?? 'u1'}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const length = Math.ceil((fields.length + 11) / HEADER_ALIGNMENT_BYTES) * HEADER_ALIGNMENT_BYTES - 10;
  const text = `${MAGIC}\x01\x00${String.fromCharCode(length & 0xff, length >> 8)}${fields.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
