import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { MAX_FILE_CHARACTERS } from '../../emulator/compiler/source';
import { decodeText } from '../../emulator/text-encoding';

/** A character takes at most four bytes, so this much of a larger file is enough for the compiler to refuse it. */
const MOST_READ_BYTES = 4 * (MAX_FILE_CHARACTERS + 2);

/** The text of a source file, or undefined when the path is not a readable regular file. */
export function readSource(path: string): string | undefined {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile()) return undefined;
    return decodeText(status.size > MOST_READ_BYTES ? readStart(path) : readFileSync(path));
  } catch {
    return undefined;
  }
}

function readStart(path: string): Uint8Array {
  const bytes = new Uint8Array(MOST_READ_BYTES);
  const handle = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(handle, bytes));
  } finally {
    closeSync(handle);
  }
}
