import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '../../emulator/text-encoding';

/** The text of a source file, or undefined when the path is not a readable regular file. */
export function readSource(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? decodeText(readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}
