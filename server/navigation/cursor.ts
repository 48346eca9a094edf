/**
 * Reads backwards from the cursor. The statement there is half written, so the parser has skipped it; what stands just
 * before the cursor is parsed on its own instead.
 */
import { lex } from '../../emulator/compiler/preprocess/lexer';
import { isWord, STARTS_LINE, type Token, tokenAt } from '../../emulator/compiler/preprocess/token';
import type { Position, SourceFile } from '../../emulator/compiler/source';
import type { Expression } from '../../emulator/compiler/syntax/ast';
import { parseInitializerClause } from '../../emulator/compiler/syntax/expressions';
import { NameTable } from '../../emulator/compiler/syntax/name-table';
import { Parser } from '../../emulator/compiler/syntax/parser';

/** A bracket that is open at the cursor. */
export interface OpenList {
  /** The index of the bracket among the tokens. */
  readonly index: number;
  readonly bracket: string;
  /** The values before the one that holds the cursor. */
  readonly earlier: readonly Expression[];
}

const CONNECTORS = new Set(['.', '->', '::']);
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{', '>': '<' };
const MAX_LOOK_BACK_TOKENS = 2000;

export class Cursor {
  /** Those before the word that is being typed. */
  readonly tokens: readonly Token[];
  /** The part of that word before the cursor. */
  readonly prefix: string;
  /** False in a comment, a string or a number. */
  readonly isInCode: boolean;

  constructor(
    file: SourceFile,
    readonly position: Position,
  ) {
    const before = file.text.slice(0, position - file.start);
    const tokens = lex(before, file.start).slice(0, -1);
    const last = tokens.at(-1);
    const isTouching = last?.end === position;
    const gap = before.slice((last?.end ?? file.start) - file.start).replace(/\/\*[^]*?\*\/|\/\/.*[\r\n]/g, '');
    this.isInCode = !gap.includes('//') && !(isTouching && (last.kind === 'invalid' || last.kind === 'number'));
    this.prefix = isTouching && isWord(last) ? last.text : '';
    this.tokens = (this.prefix ? tokens.slice(0, -1) : tokens).slice(-MAX_LOOK_BACK_TOKENS);
  }

  textAt(index: number): string {
    return index < 0 ? '' : (this.tokens.at(index)?.text ?? '');
  }

  /** After `.`, `->` or `::`: the whole access, with a made-up name at its end. */
  access(): Expression | undefined {
    const end = this.tokens.length - (this.textAt(this.tokens.length - 1) === 'template' ? 2 : 1);
    if (!CONNECTORS.has(this.textAt(end))) return undefined;
    const start = this.startOfOperand(end - 1) ?? end;
    const tokens = [...this.tokens.slice(start, end + 1), tokenAt(this.tokens[end], 'identifier', '_')];
    return parse(tokens);
  }

  /** The name, member access, call or subscript that ends with the token at `end`, and the index of its first token. */
  operandEndingAt(end: number): { readonly expression: Expression; readonly start: number } | undefined {
    const start = this.startOfOperand(end);
    if (start === undefined) return undefined;
    // With `()` after it, an unknown name's `<...>` reads as template arguments.
    const call = ['(', ')'].map((text) => tokenAt(this.tokens[end], 'punctuator', text));
    const parsed = parse([...this.tokens.slice(start, end + 1), ...call]);
    return parsed.kind === 'call' ? { expression: parsed.callee, start } : undefined;
  }

  /** Innermost first, back to the start of the statement. A `<` may turn out to be a comparison. */
  *openLists(): Generator<OpenList> {
    let commas: number[] = [];
    for (let index = this.tokens.length - 1; index >= 0; index--) {
      const { text } = this.tokens[index];
      if (text === ';' || (text === '#' && this.tokens[index].flags & STARTS_LINE)) return;
      if (text === ',') commas.unshift(index);
      else if (Object.hasOwn(OPENERS, text)) index = this.opening(index) ?? index;
      else if ('([{<'.includes(text)) {
        if (text === '{' && /^(\)|else|do|try|const|\{|\}|;)$/.test(this.textAt(index - 1))) return;
        const starts = [index, ...commas];
        const earlier = commas.map((comma, place) => parse(this.tokens.slice(starts[place] + 1, comma)));
        yield { index, bracket: text, earlier };
        if (text !== '<') commas = [];
      }
    }
  }

  private startOfOperand(end: number): number | undefined {
    let start: number | undefined;
    for (let index = end; index >= 0;) {
      const token = this.tokens[index];
      if (token.kind === 'identifier' || /^this$|^\w+_cast$/.test(token.text)) {
        start = index - (this.textAt(index - 1) === 'template' ? 1 : 0);
        if (!CONNECTORS.has(this.textAt(start - 1))) return start;
        index = --start - 1;
      } else {
        const opening = /^[)\]>]$/.test(token.text) ? this.opening(index) : undefined;
        if (opening === undefined || /^(if|while|for|switch)$/.test(this.textAt(opening - 1))) return start;
        start = opening;
        index = opening - 1;
      }
    }
    return start;
  }

  /** The index of the bracket that the one at `closing` matches. Undefined for a `>` that is a comparison. */
  private opening(closing: number): number | undefined {
    const closer = this.tokens[closing].text;
    let depth = 0;
    for (let index = closing; index >= 0; index--) {
      const { text } = this.tokens[index];
      if (text === closer) depth++;
      else if (text === OPENERS[closer] && --depth === 0) return index;
      else if (closer !== '>') continue;
      else if (text === ')') index = this.opening(index) ?? 0;
      else if (/^([;{}(]|&&|\|\|)$/.test(text)) return undefined;
    }
    return undefined;
  }
}

function parse(tokens: readonly Token[]): Expression {
  const invalid = { kind: 'invalid', start: 0, end: 0 } as const;
  const last = tokens.at(-1);
  if (!last) return invalid;
  const table = new NameTable(undefined);
  const parser = new Parser(
    { tokens: [...tokens, tokenAt(last, 'end', '')], packings: [], table, isHeaderMissing: true },
    { members: table.global, parent: undefined, isTemplateHead: false },
  );
  return parser.attempt(() => parseInitializerClause(parser)) ?? invalid;
}
