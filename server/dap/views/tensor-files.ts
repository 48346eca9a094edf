import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Memory } from '../../../emulator/machine/memory';
import { translated } from '../../../emulator/message';
import { decodeNpy, encodeNpy, isNpy, NpyError } from '../../npy';
import { Refusal } from '../refusal';
import { CODECS, viewOf } from '../values/scalars';
import { readBytes } from '../values/value';
import type { TensorRange } from '../view-protocol';

/** Each scroll asks again, so the latest file is kept until it changes. */
let latest: { readonly key: string; readonly bytes: Uint8Array } | undefined;

/** NumPy has no bfloat16, so that is saved as float32, which holds it exactly. */
export function exportTensor(memory: Memory, { address, sizeBytes, format }: TensorRange, path: string): void {
  const codec = CODECS[format];
  const count = Math.floor(sizeBytes / codec.sizeBytes);
  const bytes = readBytes(memory, address, count * codec.sizeBytes);
  const view = viewOf(bytes);
  const widen = (): Uint8Array =>
    new Uint8Array(
      Float32Array.from({ length: count }, (_, index) => Number(codec.read(view, index * codec.sizeBytes))).buffer,
    );
  const array = format === 'bf16' ? ({ format: 'f32', data: widen() } as const) : { format, data: bytes };
  withFile(path, () => writeFileSync(path, encodeNpy({ ...array, shape: [count] })));
}

/**
 * The golden bytes of a tensor, from raw data or a .npy file. A longer file is taken to hold the whole buffer, of
 * which the tensor is the part at `offsetInBufferBytes`, as one core's share of an output is.
 */
export function readGolden(path: string, { sizeBytes, format }: TensorRange, offsetInBufferBytes: number): Uint8Array {
  const data = withFile(path, () => {
    const key = `${statSync(path).mtimeMs} ${path}`;
    if (latest?.key !== key) latest = { key, bytes: readFileSync(path) };
    if (!isNpy(latest.bytes)) return latest.bytes;
    const array = decodeNpy(latest.bytes);
    if (array.format !== format)
      throw new NpyError(`holds ${array.format} elements, but the tensor is shown as ${format}`);
    return array.data;
  });
  if (data.length < sizeBytes)
    throw new Refusal(translated`${basename(path)} has ${data.length} bytes of data, but the tensor has ${sizeBytes}.`);
  const start = offsetInBufferBytes + sizeBytes <= data.length ? offsetInBufferBytes : 0;
  return data.subarray(start, start + sizeBytes);
}

function withFile<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof NpyError) throw new Refusal(translated`${basename(path)} ${error.message}.`);
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new Refusal(translated`Cannot use ${path}: ${code}.`) : error;
  }
}
