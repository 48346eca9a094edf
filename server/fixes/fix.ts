/** What a quick fix is, and the edits that most of them are made of. */
import type { Span } from '../../emulator/compiler/source';
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { Finding } from '../../emulator/finding';
import type { Chip } from '../../emulator/machine/chips';
import type { Message } from '../../emulator/message';
import type { CallNode } from '../navigation/name-walk';
import type { Observations } from '../navigation/observations';
import { lastPartOf } from '../navigation/symbols';
import type { UnitIndex } from '../navigation/unit-index';

export interface Fix {
  readonly title: Message;
  /** All in one file. */
  readonly edits: readonly Edit[];
  /** False for one that only silences the finding. */
  readonly isCure: boolean;
}

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface FixContext {
  readonly index: UnitIndex;
  readonly chip: Chip;
  readonly observations: Observations;
}

/** Gives nothing unless it is certain what was meant. */
export type Fixer = (finding: Finding, context: FixContext) => Fix[];

export interface WrittenCall {
  readonly node: CallNode;
  readonly name: ast.NamePart;
  /** What stands before the name: `AscendC::`, `queue.`, or nothing. */
  readonly prefix: string;
}

export function cure(title: Message, ...edits: Edit[]): Fix {
  return { title, edits, isCure: true };
}

/** The calls of a file in order, but for those that a macro wrote. */
export function callsAround(span: Span, index: UnitIndex): WrittenCall[] {
  return index.walkOf(index.sources.fileAt(span.start)).calls.flatMap(({ node }) => {
    if (node.callee.kind !== 'name' && node.callee.kind !== 'member') return [];
    const name = lastPartOf(node.callee.name);
    const isWritten = index.narrow(name, name.text)?.start === name.start && name.end < node.end;
    return isWritten ? { node, name, prefix: index.sources.textOf({ start: node.start, end: name.start }) } : [];
  });
}

export function callAt(span: Span, index: UnitIndex): WrittenCall | undefined {
  return callsAround(span, index).find(({ node }) => node.start === span.start && node.end === span.end);
}

/** The innermost block around a place, and its statement that holds the place. */
export function statementAround(
  span: Span,
  index: UnitIndex,
): { block: ast.Block; statement: ast.Statement } | undefined {
  const isAround = (outer: Span): boolean => outer.start <= span.start && span.end <= outer.end;
  const block = index
    .walkOf(index.sources.fileAt(span.start))
    .blocks.findLast((item) => isAround(item) && item.end > span.end);
  const statement = block?.statements.find(isAround);
  return block && statement && { block, statement };
}

export function insertBefore(statement: Span, code: string, index: UnitIndex): Edit {
  return { span: { start: statement.start, end: statement.start }, text: code + lineBreakAt(statement, index) };
}

/** After any comment that ends the statement's line. */
export function insertAfter(statement: Span, code: string, index: UnitIndex): Edit {
  const { text, start } = index.sources.fileAt(statement.start);
  const end = statement.end + (/^[ \t]*\/\/.*/.exec(text.slice(statement.end - start))?.[0].length ?? 0);
  return { span: { start: end, end }, text: lineBreakAt(statement, index) + code };
}

export function lineStartOf({ start }: Span, { sources }: UnitIndex): number {
  return start - sources.locate(start).column + 1;
}

/** The file's own line end, and the indentation of the line. */
export function lineBreakAt(span: Span, index: UnitIndex): string {
  const lineEnd = /\r\n|\n/.exec(index.sources.fileAt(span.start).text)?.[0] ?? '\n';
  return lineEnd + /^[ \t]*/.exec(index.sources.textOf({ start: lineStartOf(span, index), end: span.start }))?.[0];
}

/** The text of an expression, fit to be multiplied. */
export function factor(expression: ast.Expression, index: UnitIndex): string {
  const text = index.sources.textOf(expression);
  return expression.kind === 'binary' || expression.kind === 'conditional' ? `(${text})` : text;
}
