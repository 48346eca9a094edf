import { readFileSync, statSync } from 'node:fs';

/** The text of a source file, or undefined when the path is not a readable regular file. */
export function readSource(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? decodeSource(readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

/** Decodes UTF-8, UTF-16 or GBK, and drops a byte order mark as editors do. */
export function decodeSource(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  for (const encoding of ['utf-8', 'gb18030']) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // The bytes are not in this encoding.
    }
  }
  return new TextDecoder().decode(bytes);
}
