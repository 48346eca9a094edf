/** An open document within its unit: what the requests about it are answered from. */
import { isAbsolute } from 'node:path';
import type { Location, Position as LinePosition, Range } from 'vscode-languageserver/node';
import { lineStarts, type Position, type SourceFile, type Span } from '../../emulator/compiler/source';
import type { Finding } from '../../emulator/finding';
import type { Chip } from '../../emulator/machine/chips';
import { requireChip } from '../launch';
import { Observations } from '../navigation/observations';
import { type FileText, type Origin, originsOf } from '../navigation/origins';
import type { CodeSymbol } from '../navigation/symbols';
import type { UnitIndex } from '../navigation/unit-index';
import type { DocumentContext } from './check-document';
import { rangeOfSpan } from './diagnostics';
import type { OpenFiles } from './open-files';
import { pathKey } from './paths';

export class DocumentView {
  readonly chip: Chip;

  private constructor(
    readonly context: DocumentContext,
    readonly files: OpenFiles,
    readonly index: UnitIndex,
    readonly file: SourceFile,
    readonly findings: readonly Finding[],
    readonly observations: Observations,
  ) {
    this.chip = requireChip(context.unit.chip);
  }

  /** Undefined when the unit leaves the document out, as an `#if` around its `#include` may. */
  static of(
    context: DocumentContext,
    files: OpenFiles,
    index: UnitIndex,
    findings: readonly Finding[] = [],
    observations = new Observations(),
  ): DocumentView | undefined {
    const file = index.files.find(({ path }) => pathKey(path) === pathKey(context.path));
    return file && new DocumentView(context, files, index, file, findings, observations);
  }

  get uri(): string {
    return this.files.uriOf(this.file.path);
  }

  holds({ start }: Span): boolean {
    return start >= this.file.start && start <= this.file.start + this.file.text.length;
  }

  positionOf({ line, character }: LinePosition): Position {
    const { start, text } = this.file;
    const starts = lineStarts(this.file);
    if (line >= starts.length) return start + text.length;
    const lineText = text.slice(starts[line], starts.at(line + 1)).replace(/[\r\n]+$/, '');
    return start + starts[line] + Math.min(character, lineText.length);
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.positionOf(start), end: this.positionOf(end) };
  }

  rangeOf(span: Span): Range {
    return rangeOfSpan(this.index.sources, span);
  }

  textOf(span: Span): string {
    return this.index.sources.textOf(span);
  }

  originsOf(symbol: CodeSymbol, index = this.index): Origin[] {
    const hostFiles = (): FileText[] =>
      this.context.hostFiles.map((path) => ({ path, text: this.files.read(path) ?? '' }));
    return originsOf(symbol, index, hostFiles).filter(({ file }) => isAbsolute(file.path));
  }

  locationOf({ file, offset, word }: Pick<Origin, 'file' | 'offset' | 'word'>): Location {
    const lines = file.text.slice(0, offset).split(/\r\n?|\n/);
    const start = { line: lines.length - 1, character: lines[lines.length - 1].length };
    const length = file.text.startsWith(word, offset) ? word.length : 0;
    return {
      uri: this.files.uriOf(file.path),
      range: { start, end: { ...start, character: start.character + length } },
    };
  }
}
