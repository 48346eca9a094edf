/** The state that the grammar functions share: a place in the tokens, the scope there, and the mistakes so far. */
import { type Message, message } from '../../message';
import { LimitReached } from '../preprocess/expander';
import type { TokenStream } from '../preprocess/pass';
import { STARTS_LINE, type Token } from '../preprocess/token';
import type { Span } from '../source';
import type { Declaration, TypeOrExpression } from './ast';
import { type Entity, lookUp, Members, type NameTable, type Scope, UNKNOWN } from './name-table';

const MAX_NESTING = 512;
const MAX_REREADS_PER_TOKEN = 50;
const MAX_SHOWN_CHARACTERS = 40;

export interface Mistake {
  readonly span: Span;
  /** Absent when the preprocessor has reported it. */
  readonly message: Message | undefined;
  readonly tokenIndex: number;
}

/** Unwinds to the nearest attempt or recovery point. There is one object, because capturing a stack is slow. */
const MISMATCH = new Error('The tokens do not match the grammar.');

export interface ParserInput extends TokenStream {
  readonly table: NameTable;
  /** Set for Belay's headers, whose function bodies are parsed on first use. Describes a fault found then. */
  readonly describeLateMistake?: (mistake: Mistake) => string;
  /** A header is missing, so an unknown name may be one of its macros. */
  readonly isHeaderMissing: boolean;
  /** Hears of each declaration in a namespace or a class, with the indexes of its tokens. */
  readonly onDeclaration?: (declarations: readonly Declaration[], from: number, to: number, isMember: boolean) => void;
}

export class Parser {
  readonly tokens: readonly Token[];
  token: Token;
  index = 0;
  readonly mistakes: Mistake[] = [];
  /** The mistake that the last `fail` threw for. */
  failure: Mistake = { span: { start: 0, end: 0 }, message: undefined, tokenIndex: 0 };
  openArgumentListCount = 0;
  /** Bodies inside classes, which may use members declared after them. Defined while a class is open. */
  deferredBodies: (() => void)[] | undefined = undefined;
  /** Each list is parsed once however often the parser backs up; otherwise nesting would cost exponential time. */
  readonly templateArgumentsByIndex = new Map<number, { list: TypeOrExpression[]; endIndex: number } | Mistake>();
  private depth = 0;
  private rereadCount = 0;

  constructor(
    readonly input: ParserInput,
    public scope: Scope,
  ) {
    this.tokens = input.tokens;
    this.token = this.tokens[0];
  }

  // Tokens

  at(text: string): boolean {
    return this.token.text === text;
  }

  atKind(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  atLineStart(): boolean {
    return (this.token.flags & STARTS_LINE) !== 0;
  }

  peek(distance: number): Token {
    return this.tokens[Math.min(this.index + distance, this.tokens.length - 1)];
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.token = this.tokens[++this.index];
    return token;
  }

  seek(index: number): void {
    if (index < this.index) this.rereadCount += this.index - index;
    if (this.rereadCount > MAX_REREADS_PER_TOKEN * this.tokens.length) {
      throw new LimitReached(this.token, message`The code here is too ambiguous to parse in reasonable time.`);
    }
    this.jump(index);
  }

  /** Moves without counting as backing up, for text that has not been parsed yet. */
  jump(index: number): void {
    this.index = Math.min(index, this.tokens.length - 1);
    this.token = this.tokens[this.index];
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.token = this.tokens[++this.index];
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.failExpecting(`'${text}'`);
  }

  expectIdentifier(): Token {
    if (this.token.kind !== 'identifier') this.failExpecting(message`a name`);
    return this.next();
  }

  /** A `;` forgotten at the end of a line is reported there, and what came before it is kept. */
  expectSemicolon(from: number): void {
    if (this.accept(';')) return;
    const isForgotten = this.atKind('end') || this.at('}') || (this.atLineStart() && !this.at('{'));
    if (!isForgotten || this.atKind('invalid')) this.failExpecting("';'");
    const { start, end } = this.tokens[this.index - 1];
    this.record({ span: { start, end }, message: message`Expected ';' after this.`, tokenIndex: this.index }, from);
  }

  /** The index just after the bracket that closes the one at `open`, or of the end. */
  indexAfterBrackets(open: number): number {
    const { tokens } = this;
    const opener = tokens[open].text;
    const closer = opener === '(' ? ')' : opener === '[' ? ']' : '}';
    let depth = 0;
    for (let index = open; index < tokens.length - 1; index++) {
      const { text } = tokens[index];
      if (text === opener) depth++;
      else if (text === closer && --depth === 0) return index + 1;
    }
    return tokens.length - 1;
  }

  skipBrackets(): void {
    this.seek(this.indexAfterBrackets(this.index));
  }

  /** Gives `fields` the span from the token at `from` to the last one read. */
  node<const T extends object>(from: number, fields: T): T & Span {
    const first = this.tokens[from];
    const last = this.index > from ? this.tokens[this.index - 1] : first;
    const node = fields as T & { start: number; end: number };
    // Macros can put tokens out of order, and includes can put them in two files.
    node.start = last.start < first.start && last.fileStart === first.fileStart ? last.start : first.start;
    node.end = last.end > first.end && last.fileStart === first.fileStart ? last.end : first.end;
    return node;
  }

  // Mistakes

  fail(text: Message | undefined, span: Span = this.token): never {
    return this.failWith({ span: { start: span.start, end: span.end }, message: text, tokenIndex: this.index });
  }

  failWith(mistake: Mistake): never {
    this.failure = mistake;
    throw MISMATCH;
  }

  failExpecting(wanted: Message | string): never {
    const { kind, text } = this.token;
    if (kind === 'invalid') this.fail(describeInvalid(text));
    if (kind === 'end') this.fail(message`Expected ${wanted} before the end of the file.`, this.tokens.at(-2));
    const shown = text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}...` : text;
    this.fail(message`Expected ${wanted} before '${shown}'.`);
  }

  /** `from` is where the statement or declaration that holds the mistake starts. */
  record(mistake: Mistake, from: number): void {
    const isExcused = this.input.isHeaderMissing && this.hasUnknownName(from, mistake.tokenIndex);
    this.mistakes.push(isExcused ? { ...mistake, message: undefined } : mistake);
  }

  /** Runs `parse`. On a mismatch gives undefined, and leaves the place in the tokens where the mismatch was. */
  catching<T>(parse: (parser: Parser) => T): T | undefined {
    const { scope, depth, deferredBodies } = this;
    try {
      return parse(this);
    } catch (error) {
      if (error !== MISMATCH) throw error;
      this.scope = scope;
      this.depth = depth;
      this.deferredBodies = deferredBodies;
      return undefined;
    }
  }

  /** Runs `parse`, and undoes it if it mismatches or gives undefined. */
  attempt<T>(parse: (parser: Parser) => T | undefined): T | undefined {
    const { index } = this;
    const mistakeCount = this.mistakes.length;
    const result = this.catching(parse);
    if (result === undefined) {
      this.seek(index);
      this.mistakes.length = mistakeCount;
    }
    return result;
  }

  descend(): void {
    if (++this.depth > MAX_NESTING) {
      throw new LimitReached(this.token, message`The code nests more than ${MAX_NESTING} levels deep.`);
    }
  }

  ascend(): void {
    this.depth--;
  }

  // Scopes

  /** Returns the scope to go back to. */
  enterScope(members: Members = new Members(this.input.table), isTemplateHead = false): Scope {
    const parent = this.scope;
    this.scope = { members, parent, isTemplateHead };
    return parent;
  }

  /** Enters a class or namespace and those around it, as a qualified name in a declaration does. */
  enterQualifier(members: Members | undefined): void {
    if (!members?.owner) return;
    this.enterQualifier(members.owner);
    this.enterScope(members);
  }

  /** Where a name declared here goes. */
  get declaringMembers(): Members {
    let { scope } = this;
    while (scope.isTemplateHead && scope.parent) scope = scope.parent;
    return scope.members;
  }

  declare(name: string, entity: Entity): void {
    if (this.scope.isTemplateHead) this.input.table.templateNames.add(name);
    this.declaringMembers.declare(name, entity);
  }

  isUndeclared(name: string): boolean {
    return lookUp(this.scope, name, false) === UNKNOWN;
  }

  /** Whether the tokens hold a name that looks like a macro, type or template, but is none that has been declared. */
  private hasUnknownName(from: number, to: number): boolean {
    const { tokens } = this;
    for (let index = from; index <= to; index++) {
      const { kind, text } = tokens[index];
      if (kind !== 'identifier' || /^(\.|->)$/.test(tokens.at(index - 1)?.text ?? '')) continue;
      if ((/^[A-Z_]|_t$/.test(text) || tokens[index + 1].text === '<') && this.isUndeclared(text)) return true;
    }
    return false;
  }
}

function describeInvalid(text: string): Message | undefined {
  if (text === '') return undefined;
  if (text === '/*') return message`This comment has no closing '*/'.`;
  if (/["']/.test(text)) return message`This literal has no closing quote.`;
  return message`The character '${text}' cannot stand here.`;
}
