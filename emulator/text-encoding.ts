/** Decodes UTF-8, UTF-16 or GBK, and drops a byte order mark as editors do. */
export function decodeText(bytes: Uint8Array): string {
  // Without a mark, UTF-16 shows by the zero byte of a first character that is ASCII.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return decode('utf-16le', bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0)) return decode('utf-16be', bytes);
  for (const encoding of ['utf-8', 'gb18030']) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\ufeff/, '');
    } catch {
      // The bytes are not in this encoding.
    }
  }
  return decode('utf-8', bytes);
}

function decode(encoding: string, bytes: Uint8Array): string {
  return new TextDecoder(encoding).decode(bytes);
}
