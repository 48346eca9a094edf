/**
 * Every file of a program occupies its own range of one address space, so a position is a single integer.
 * Positions count UTF-16 code units. Belay's headers lie below `FIRST_USER_POSITION`, and keep their positions for
 * the life of the process so that their tokens and syntax trees can be shared between programs.
 */
export type Position = number;

export const FIRST_USER_POSITION = 1 << 26;
export const MAX_FILE_CHARACTERS = 16_000_000;

export interface Span {
  readonly start: Position;
  /** One past the last character. */
  readonly end: Position;
}

export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly start: Position;
}

/** Lines and columns start at 1. */
export interface SourceLocation {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
}

export function isUserCode(span: Span): boolean {
  return span.start >= FIRST_USER_POSITION;
}

class FileTable {
  readonly files: SourceFile[] = [];
  private readonly byPath = new Map<string, SourceFile>();

  constructor(private next: Position) {}

  add(path: string, text: string): SourceFile {
    const known = this.byPath.get(path);
    if (known?.text === text) return known;
    const file = { path, text, start: this.next };
    this.next += text.length + 1;
    this.files.push(file);
    this.byPath.set(path, file);
    return file;
  }
}

const libraryFiles = new FileTable(0);
const lineStartsByFile = new WeakMap<SourceFile, number[]>();

/** The files of one program. */
export class Sources {
  private readonly user = new FileTable(FIRST_USER_POSITION);

  get userFiles(): readonly SourceFile[] {
    return this.user.files;
  }

  addUserFile(path: string, text: string): SourceFile {
    return this.user.add(path, text);
  }

  /** Adds one of Belay's headers, or text that Belay generates on the user's behalf. */
  addLibraryFile(path: string, text: string): SourceFile {
    return libraryFiles.add(path, text);
  }

  fileAt(position: Position): SourceFile {
    const { files } = position >= FIRST_USER_POSITION ? this.user : libraryFiles;
    return files[lastIndexAtOrBelow(files.length, (index) => files[index].start, position)];
  }

  locate(position: Position): SourceLocation {
    const file = this.fileAt(position);
    const starts = lineStarts(file);
    const offset = position - file.start;
    const lineIndex = lastIndexAtOrBelow(starts.length, (index) => starts[index], offset);
    return { file, line: lineIndex + 1, column: offset - starts[lineIndex] + 1 };
  }

  textOf(span: Span): string {
    const file = this.fileAt(span.start);
    return file.text.slice(span.start - file.start, span.end - file.start);
  }
}

/** Offsets within the file at which its lines start. */
export function lineStarts(file: SourceFile): readonly number[] {
  let starts = lineStartsByFile.get(file);
  if (!starts) {
    starts = [0];
    for (const lineEnd of file.text.matchAll(/\r\n?|\n/g)) starts.push(lineEnd.index + lineEnd[0].length);
    lineStartsByFile.set(file, starts);
  }
  return starts;
}

function lastIndexAtOrBelow(length: number, valueAt: (index: number) => number, target: number): number {
  let low = 0;
  let high = length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueAt(middle) <= target) low = middle;
    else high = middle - 1;
  }
  return low;
}
