import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isNpyPath, readNpy, typeCodeOfNpy, writeNpyHeader } from '../../../emulator/host/direct/npy';
import { InputError } from '../../../emulator/host/direct/request';
import { spellLayout } from '../../../emulator/host/direct/tensor-data';
import type { Memory } from '../../../emulator/machine/memory';
import { translated } from '../../../emulator/message';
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
  const header = writeNpyHeader({ typeCode: typeCodeOf(format === 'bf16' ? 'f32' : format), shape: [count] });
  withFile(path, () => writeFileSync(path, Buffer.concat([header, format === 'bf16' ? widen() : bytes])));
}

function typeCodeOf(format: TensorRange['format']): number {
  const kind = format === 'bool' ? 'b' : format === 'bf16' ? 'V' : format[0];
  return typeCodeOfNpy(`${kind}${CODECS[format].sizeBytes}`) ?? 0;
}

/**
 * The golden bytes of a tensor, from raw data or a .npy file. A longer file is taken to hold the whole buffer, of
 * which the tensor is the part at `offsetInBufferBytes`, as one core's share of an output is.
 */
export function readGolden(path: string, { sizeBytes, format }: TensorRange, offsetInBufferBytes: number): Uint8Array {
  const data = withFile(path, () => {
    const key = `${statSync(path).mtimeMs} ${path}`;
    if (latest?.key !== key) latest = { key, bytes: readFileSync(path) };
    if (!isNpyPath(path)) return latest.bytes;
    const { layout, bytes } = readNpy(basename(path), latest.bytes);
    if (layout.typeCode === typeCodeOf(format)) return bytes;
    throw new Refusal(
      translated`${basename(path)} holds ${spellLayout(layout)}, but the tensor is shown as ${format}.`,
    );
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
    if (error instanceof InputError) throw new Refusal(error.message);
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new Refusal(translated`Cannot use ${path}: ${code}.`) : error;
  }
}
