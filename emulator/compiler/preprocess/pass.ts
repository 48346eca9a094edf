/** Reads a file and those it includes, obeying directives. The user's code is one pass; each library include is another. */
import { basename } from 'node:path';
import type { Severity } from '../../finding';
import { type Message, message } from '../../message';
import type { Sources, Span } from '../source';
import { evaluateCondition } from './condition';
import { Expander, type ExpanderInput, LimitReached } from './expander';
import { FileCursor } from './file-cursor';
import type { Header, HeaderName, HeaderSearch } from './header-search';
import { lex } from './lexer';
import { quote } from './literals';
import { type Macro, type MacroScope, readMacroDefinition, UnreadMacro } from './macros';
import { BUILTIN_MACRO_NAMES, hasFeature } from './predefined';
import { type Packing, PackingTracker } from './packing';
import { isWord, spanBetween, spell, STARTS_LINE, type Token, tokenAt } from './token';

const MAX_INCLUDE_DEPTH = 200;
const MAX_INCLUDED_TOKENS = 8_000_000;
const DEFINED: Macro = { name: 'defined', span: { start: 0, end: 0 }, isVariadic: false, body: [] };

export interface TokenStream {
  /** The last has the kind `end`. */
  readonly tokens: readonly Token[];
  readonly packings: readonly Packing[];
}

export interface PassHost {
  readonly sources: Sources;
  readonly search: HeaderSearch;
  readonly macros: MacroScope;
  readonly isHeaderMissing?: boolean;
  /** Whether the pass itself should now read the header. */
  shouldEnter(header: Header, span: Span): boolean;
  markOnce(header: Header): void;
  reportMissing(name: string, span: Span): void;
  reportSyntax(span: Span, text: Message): void;
  /** For `#error` and `#warning`. */
  reportDirective(span: Span, severity: Severity, text: string): void;
  noteInactive?(span: Span): void;
  noteMacroUse?(name: Token, macro: Macro | undefined): void;
}

export class Pass implements ExpanderInput {
  private readonly output: Token[] = [];
  private readonly expander = new Expander(this);
  private readonly packing = new PackingTracker();
  private readonly pushedMacros = new Map<string, (Macro | undefined)[]>();
  private readonly suspended: FileCursor[] = [];
  private cursor: FileCursor;
  private isTesting = false;
  private counter = 0;
  private includedTokenCount = 0;

  constructor(
    private readonly host: PassHost,
    private readonly main: Header,
  ) {
    this.cursor = new FileCursor(main);
  }

  /** `first` are read before the main file. */
  run(first: readonly Header[]): TokenStream {
    for (const header of first.toReversed()) this.enter(header, this.cursor.tokens[0]);
    this.output.push(this.expander.expandInto(this.output));
    return { tokens: this.output, packings: this.packing.changes };
  }

  read(): Token {
    for (;;) {
      const { cursor } = this;
      const token = cursor.tokens[cursor.index];
      if (!(token.flags & STARTS_LINE) || (token.text !== '#' && token.kind !== 'end')) {
        cursor.index++;
        return token;
      }
      if (token.kind !== 'end') {
        this.obey(cursor.readDirective());
        continue;
      }
      const unclosed = cursor.conditionals.splice(0).pop();
      if (unclosed) this.reportSyntax(unclosed.directive, message`#${unclosed.directive.text} has no #endif.`);
      const outer = this.suspended.pop();
      if (!outer) return token;
      this.cursor = outer;
    }
  }

  findMacro(name: Token): Macro | undefined {
    if (this.isTesting && name.text === 'defined') return DEFINED;
    const macro = this.host.macros.find(name.text, this.isTesting);
    if (macro ?? this.isTesting) this.host.noteMacroUse?.(name, macro);
    return macro;
  }

  reportSyntax(span: Span, text: Message): void {
    this.host.reportSyntax(span, text);
  }

  expandBuiltin(name: Token, expander: Expander): readonly Token[] | undefined {
    if (!BUILTIN_MACRO_NAMES.has(name.text) && !(this.isTesting && name.text === 'defined')) return undefined;
    const number = (value: number | boolean): Token[] => [tokenAt(name, 'number', String(Number(value)))];
    const string = (text: string): Token[] => [tokenAt(name, 'string', quote(text))];
    if (name.text === '__LINE__') return number(this.host.sources.locate(name.start).line + this.cursor.lineShift);
    if (name.text === '__COUNTER__') return number(this.counter++);
    if (name.text === '__FILE__') return string(this.cursor.presumedPath);
    if (name.text === '__FILE_NAME__') return string(basename(this.cursor.presumedPath));
    if (name.text === '__BASE_FILE__') return string(this.main.file.path);
    const operand = expander.readArguments(name, 1)?.list[0];
    if (name.text === 'defined')
      return number(this.isDefined(operand ? operand.at(0) : expander.readUnexpanded(), name));
    if (!operand) return [name];
    if (name.text === '_Pragma') {
      const text = spell(expander.expandList(operand)).replace(/^\w*"|"$|\\(["\\])/g, '$1');
      this.obeyPragma(lex(text, 0).map((token) => tokenAt(name, token.kind, token.text, token.flags)));
      return [];
    }
    if (!name.text.startsWith('__has_include')) return number(hasFeature(name.text, spell(operand)));
    const header = this.readHeaderName(operand, name);
    return number(header !== undefined && this.host.search.find(header, this.cursor.header) !== undefined);
  }

  private obey(line: readonly Token[]): void {
    if (line.length === 1) return;
    const directive = line[1];
    const operands = line.slice(2);
    const span = spanBetween(line[0], line[line.length - 1]);
    switch (directive.text) {
      case 'define': {
        const macro = operands.at(0)?.kind === 'unread' ? new UnreadMacro(operands[0]) : readMacroDefinition(operands);
        if ('template' in macro) this.reportSyntax(span, macro);
        else this.host.macros.set(macro.name, macro);
        break;
      }
      case 'undef':
        if (operands.length > 0) this.host.macros.set(operands[0].text, undefined);
        else this.reportSyntax(span, message`#undef needs a macro name.`);
        break;
      case 'include':
      case 'include_next':
      case 'import':
        this.include(directive, operands);
        break;
      case 'if':
      case 'ifdef':
      case 'ifndef':
        this.cursor.conditionals.push({ directive, isTaken: false, hasElse: false });
        this.branch(directive, operands, span);
        break;
      case 'elif':
      case 'elifdef':
      case 'elifndef':
      case 'else':
      case 'endif':
        this.branch(directive, operands, span);
        break;
      case 'pragma':
        this.obeyPragma(operands);
        break;
      case 'error':
      case 'warning':
        this.host.reportDirective(span, directive.text, spell(operands).replace(/^"([^"]*)"$/, '$1'));
        break;
      case 'line':
        this.renumber(this.expander.expandList(operands), span);
        break;
      case 'ident':
        break;
      default:
        if (directive.kind === 'number') this.renumber(line.slice(1), span);
        else this.reportSyntax(directive, message`'#${directive.text}' is not a preprocessor directive.`);
    }
  }

  private branch(directive: Token, operands: readonly Token[], span: Span): void {
    const { cursor } = this;
    const conditional = cursor.conditionals.at(-1);
    if (!conditional) {
      this.reportSyntax(span, message`#${directive.text} has no #if.`);
      return;
    }
    if (directive.text === 'endif') {
      cursor.conditionals.pop();
      return;
    }
    if (conditional.hasElse) this.reportSyntax(span, message`#${directive.text} follows #else.`);
    conditional.hasElse ||= directive.text === 'else';
    if (!conditional.isTaken && this.holds(directive, operands, span)) {
      conditional.isTaken = true;
      return;
    }
    cursor.index = cursor.groupEnd(cursor.index);
    this.host.noteInactive?.({ start: span.end, end: cursor.tokens[cursor.index].start });
  }

  private holds(directive: Token, operands: readonly Token[], span: Span): boolean {
    if (directive.text === 'else') return true;
    if (directive.text.endsWith('def')) {
      return this.isDefined(operands.at(0), directive) !== directive.text.endsWith('ndef');
    }
    this.isTesting = true;
    const tokens = this.expander.expandList(operands);
    this.isTesting = false;
    const result = evaluateCondition([...tokens, tokenAt(directive, 'end', '')]);
    const mayLackMacro = this.host.isHeaderMissing && tokens.some(isWord);
    if (typeof result !== 'boolean' && !mayLackMacro) this.reportSyntax(span, result);
    return result === true;
  }

  private isDefined(name: Token | undefined, asker: Token): boolean {
    if (!name || !isWord(name)) {
      this.reportSyntax(asker, message`'${asker.text}' needs a macro name.`);
      return false;
    }
    const macro = this.host.macros.find(name.text, true);
    this.host.noteMacroUse?.(name, macro);
    return macro !== undefined;
  }

  private include(directive: Token, operands: readonly Token[]): void {
    const name = this.readHeaderName(operands, directive);
    if (!name) return;
    const span = spanBetween(operands[0], operands[operands.length - 1]);
    const header = this.host.search.find(name, this.cursor.header);
    if (!header) this.host.reportMissing(name.name, span);
    else if (this.host.shouldEnter(header, span)) this.enter(header, span);
  }

  private enter(header: Header, span: Span): void {
    if (this.suspended.length >= MAX_INCLUDE_DEPTH) {
      const advice = message`A header that includes itself needs '#pragma once'.`;
      throw new LimitReached(span, message`Includes nest more than ${MAX_INCLUDE_DEPTH} deep. ${advice}`);
    }
    this.suspended.push(this.cursor);
    this.cursor = new FileCursor(header);
    this.includedTokenCount += this.cursor.tokens.length;
    if (this.includedTokenCount > MAX_INCLUDED_TOKENS) {
      throw new LimitReached(span, message`The included files hold more than ${MAX_INCLUDED_TOKENS} tokens.`);
    }
  }

  private readHeaderName(operands: readonly Token[], asker: Token): HeaderName | undefined {
    const isLiteral = operands.at(0)?.text === '<' || operands.at(0)?.kind === 'string';
    const match = /^"([^"]+)"|^<([^>]+)>/.exec(spell(isLiteral ? operands : this.expander.expandList(operands)));
    if (match) {
      const isQuoted = match[0].startsWith('"');
      return { name: match[isQuoted ? 1 : 2].trim(), isQuoted, isNext: asker.text.endsWith('_next') };
    }
    this.reportSyntax(asker, message`'${asker.text}' needs "a file name" or <a file name>.`);
    return undefined;
  }

  /** Other pragmas tune the vendor's code generation and mean nothing to the emulator. */
  private obeyPragma(tokens: readonly Token[]): void {
    const pragma = tokens.at(0)?.text;
    if (pragma === 'once') this.host.markOnce(this.cursor.header);
    else if (pragma === 'pack') {
      this.packing.obey(this.expander.expandList(tokens.slice(1)), this.output.length);
    } else if (pragma === 'push_macro' || pragma === 'pop_macro') {
      const name = tokens.at(2)?.text.slice(1, -1) ?? '';
      const saved = this.pushedMacros.get(name) ?? [];
      this.pushedMacros.set(name, saved);
      if (pragma === 'push_macro') saved.push(this.host.macros.find(name, true));
      else if (saved.length > 0) this.host.macros.set(name, saved.pop());
    }
  }

  private renumber(operands: readonly Token[], span: Span): void {
    if (!/^\d{1,10}$/.test(operands.at(0)?.text ?? '')) {
      this.reportSyntax(span, message`#line needs a line number.`);
      return;
    }
    this.cursor.lineShift = Number(operands[0].text) - this.host.sources.locate(span.end).line - 1;
    if (operands.at(1)?.kind === 'string') this.cursor.presumedPath = operands[1].text.slice(1, -1);
  }
}
