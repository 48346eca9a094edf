/** Standard output and error, with a line of progress that long commands keep below their text on a terminal. */
import { fstatSync } from 'node:fs';
import { writeStandardStream } from '../node-host';

export type Stream = 'stdout' | 'stderr';

const QUIET_MILLISECONDS = 2000;
const REFRESH_MILLISECONDS = 200;
const LINE_FEED = 10;
/** Back to the start of the line, and erase it. */
const ERASE = '\r\x1b[K';
/** A longer line could wrap, and would then be erased only in part. */
const MOST_CHARACTERS = 60;

let dueAt = QUIET_MILLISECONDS;
let isShown = false;
let isAtLineStart = true;

export function writeOutput(stream: Stream, bytes: Uint8Array): void {
  if (isShown) writeStandardStream('stderr', Buffer.from(ERASE));
  isShown = false;
  if (bytes.length > 0) isAtLineStart = bytes.at(-1) === LINE_FEED;
  writeStandardStream(stream, bytes);
}

export function print(stream: Stream, text: string): void {
  writeOutput(stream, Buffer.from(text));
}

/** The next output erases it. */
export function showProgress(describe: () => string): void {
  const now = process.uptime() * 1000;
  if (now < dueAt || !isAtLineStart) return;
  dueAt = now + REFRESH_MILLISECONDS;
  // Loading node:tty would slow every start.
  if (!fstatSync(2).isCharacterDevice()) return;
  const line = `belay: ${Math.round(now / 1000)} s, ${describe()}`.slice(0, MOST_CHARACTERS);
  writeStandardStream('stderr', Buffer.from(ERASE + line));
  isShown = true;
}
