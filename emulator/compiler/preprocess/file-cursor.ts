import { message } from '../../message';
import { MAX_FILE_CHARACTERS, type SourceFile } from '../source';
import { LimitReached } from './expander';
import type { Header } from './header-search';
import { lex } from './lexer';
import { STARTS_LINE, type Token } from './token';

const tokensByFile = new WeakMap<SourceFile, readonly Token[]>();

/** For a file that will not be read again. Tokens take 30 times the room of their text. */
export function forgetTokens(file: SourceFile): void {
  tokensByFile.delete(file);
}

export interface OpenConditional {
  readonly directive: Token;
  isTaken: boolean;
  hasElse: boolean;
}

/** A place in the tokens of one file. */
export class FileCursor {
  readonly tokens: readonly Token[];
  readonly conditionals: OpenConditional[] = [];
  index = 0;
  /** Set by `#line`. */
  lineShift = 0;
  presumedPath: string;

  constructor(readonly header: Header) {
    const { file } = header;
    if (file.text.length > MAX_FILE_CHARACTERS) {
      const span = { start: file.start, end: file.start };
      throw new LimitReached(span, message`This file is longer than ${MAX_FILE_CHARACTERS} characters.`);
    }
    this.tokens = header.tokens ?? tokensByFile.get(file) ?? lex(file.text, file.start);
    if (!header.tokens) tokensByFile.set(file, this.tokens);
    this.presumedPath = file.path;
  }

  /** Reads a directive from its `#` to the end of its line. */
  readDirective(): Token[] {
    const start = this.index++;
    while (!(this.tokens[this.index].flags & STARTS_LINE)) this.index++;
    return this.tokens.slice(start, this.index);
  }

  /** The index of the `#elif`, `#else` or `#endif` that ends the group around `start`, or else of the end of the file. */
  groupEnd(start: number): number {
    const { tokens } = this;
    let depth = 0;
    for (let index = start; index < tokens.length - 1; index++) {
      if (!(tokens[index].flags & STARTS_LINE) || tokens[index].text !== '#') continue;
      const { text, flags } = tokens[index + 1];
      if (flags & STARTS_LINE) continue;
      if (text === 'if' || text === 'ifdef' || text === 'ifndef') depth++;
      else if (text === 'endif' ? depth-- === 0 : depth === 0 && /^el(se|if)/.test(text)) return index;
    }
    return tokens.length - 1;
  }

  /** The macro of an `#ifndef` that encloses the whole file. */
  findGuard(): string | undefined {
    const { tokens } = this;
    if (tokens.length < 6 || tokens[0].text !== '#' || tokens[1].text !== 'ifndef') return undefined;
    const end = this.groupEnd(3);
    return end === tokens.length - 3 && tokens[end + 1].text === 'endif' ? tokens[2].text : undefined;
  }
}
