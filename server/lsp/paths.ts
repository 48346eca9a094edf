import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a `file:` URI, or undefined for any other. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** Equal for two spellings of one path: with either slash, and on Windows in any letter case. */
export function pathKey(path: string): string {
  return process.platform === 'win32' ? resolve(path).toLowerCase() : resolve(path);
}
