/**
 * Macro expansion. A replacement is pushed on a stack and read again; a macro is off while its replacement is on the
 * stack. A token from an argument keeps its own span, and one from a macro's body takes the span of the invocation.
 */
import { type Message, message } from '../../message';
import type { Span } from '../source';
import { lex } from './lexer';
import { escapeQuotes } from './literals';
import type { Macro } from './macros';
import {
  FOLLOWS_SPACE,
  IS_PAINTED,
  isWord,
  makeToken,
  spanBetween,
  spell,
  STARTS_LINE,
  type Token,
  tokenAt,
} from './token';

const MAX_EXPANDED_TOKENS = 4_000_000;
const MAX_NESTING = 400;
const SPACING = FOLLOWS_SPACE | STARTS_LINE;

/** Ends preprocessing. */
export class LimitReached extends Error {
  constructor(
    readonly span: Span,
    readonly reason: Message,
  ) {
    super(reason.template);
  }
}

export interface ExpanderInput {
  /** The next token of the source, once directives have been obeyed. */
  read(): Token;
  findMacro(name: Token): Macro | undefined;
  /** Gives the value of `__LINE__`, `defined` and the like. Undefined when the name is not built in. */
  expandBuiltin(name: Token, expander: Expander): readonly Token[] | undefined;
  reportSyntax(span: Span, text: Message): void;
}

interface Replacement {
  readonly tokens: readonly Token[];
  index: number;
  readonly macro: Macro | undefined;
}

interface Invocation {
  readonly macro: Macro;
  /** Carries the span for tokens of the body. */
  readonly place: Token;
  readonly written: readonly (readonly Token[])[];
  readonly expanded: (readonly Token[] | undefined)[];
}

export class Expander {
  private readonly stack: Replacement[] = [];
  private expandedTokenCount = 0;

  constructor(private readonly input: ExpanderInput) {}

  /** Expands up to the next `end` token, which is left out. */
  expandInto(output: Token[]): Token {
    for (;;) {
      const token = this.stack.length === 0 ? this.input.read() : this.readUnexpanded();
      if (token.kind === 'identifier' || token.kind === 'keyword') {
        const macro = token.flags & IS_PAINTED ? undefined : this.input.findMacro(token);
        if (macro) this.expandMacro(macro, token, output);
        else output.push(token);
      } else if (token.kind === 'end') return token;
      else output.push(token);
    }
  }

  expandList(tokens: readonly Token[]): readonly Token[] {
    if (!tokens.some(isWord)) return tokens;
    const output: Token[] = [];
    const depth = this.stack.length;
    this.push([...tokens, tokenAt(tokens[tokens.length - 1], 'end', '')], undefined);
    this.expandInto(output);
    this.stack.length = depth;
    return output;
  }

  readUnexpanded(): Token {
    for (let top = this.stack.at(-1); top; top = this.stack.at(-1)) {
      if (top.index < top.tokens.length) {
        const token = top.tokens[top.index];
        if (token.kind !== 'end') top.index++;
        return token;
      }
      this.stack.pop();
    }
    return this.input.read();
  }

  /** Reads `(a, b)`, splitting it into at most `maxCount` arguments. Reads nothing if no `(` follows. */
  readArguments(name: Token, maxCount: number): { list: Token[][]; close: Token } | undefined {
    const open = this.readUnexpanded();
    if (open.text !== '(') {
      if (open.kind !== 'end') this.push([open], undefined);
      return undefined;
    }
    const list: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.readUnexpanded();
      if (token.kind === 'end') {
        this.input.reportSyntax(name, message`The arguments of macro '${name.text}' lack a closing ')'.`);
        return undefined;
      }
      if (token.text === '(') depth++;
      else if (token.text === ')' && depth-- === 0) return { list, close: token };
      if (token.text === ',' && depth === 0 && list.length < maxCount) list.push([]);
      else list[list.length - 1].push(token);
    }
  }

  private push(tokens: readonly Token[], macro: Macro | undefined): void {
    if (tokens.length === 0) return;
    this.count(tokens);
    if (this.stack.length >= MAX_NESTING) {
      throw new LimitReached(tokens[0], message`Macros nest more than ${MAX_NESTING} deep.`);
    }
    this.stack.push({ tokens, index: 0, macro });
  }

  private count(tokens: readonly Token[]): void {
    this.expandedTokenCount += tokens.length;
    if (this.expandedTokenCount > MAX_EXPANDED_TOKENS) {
      throw new LimitReached(tokens[0], message`Macros expand to more than ${MAX_EXPANDED_TOKENS} tokens.`);
    }
  }

  private expandMacro(macro: Macro, name: Token, output: Token[]): void {
    if (this.stack.some((replacement) => replacement.macro === macro)) {
      output.push(tokenAt(name, name.kind, name.text, name.flags | IS_PAINTED));
      return;
    }
    const builtin = macro.body.length === 0 ? this.input.expandBuiltin(name, this) : undefined;
    if (builtin) {
      output.push(...builtin);
      return;
    }
    const invocation = this.readInvocation(macro, name);
    if (!invocation) {
      output.push(name);
      return;
    }
    const tokens = this.substitute(invocation.macro.body, invocation);
    if (tokens.length > 0) tokens[0] = withSpacing(tokens[0], name);
    this.push(tokens, macro);
  }

  private readInvocation(macro: Macro, name: Token): Invocation | undefined {
    if (!macro.parameters) return { macro, place: name, written: [], expanded: [] };
    const count = macro.parameters.length;
    const call = this.readArguments(name, macro.isVariadic ? count : Infinity);
    if (!call) return undefined;
    const { start, end } = spanBetween(name, call.close);
    const place = makeToken(name.kind, name.text, name.flags, start, end, name.fileStart);
    const written = count === 0 && call.list.length === 1 && call.list[0].length === 0 ? [] : call.list;
    if (macro.isVariadic && written.length === count - 1) written.push([]);
    if (written.length === count) return { macro, place, written, expanded: [] };
    const required = macro.isVariadic ? message`at least ${count - 1}` : count;
    this.input.reportSyntax(place, message`Macro '${name.text}' takes ${required} arguments, not ${written.length}.`);
    this.push([tokenAt(place, 'invalid', '')], undefined);
    return { macro: { ...macro, body: [] }, place, written, expanded: [] };
  }

  private substitute(body: readonly Token[], invocation: Invocation): Token[] {
    const { macro, place, written, expanded } = invocation;
    const parameters = macro.parameters ?? [];
    const result: Token[] = [];
    let isPasting = false;
    let isLeftEmpty = false;
    for (let index = 0; index < body.length; index++) {
      const token = body[index];
      if (token.text === '##') {
        isPasting = true;
        continue;
      }
      const parameter = parameters.indexOf(token.text);
      let operand: readonly Token[];
      if (parameter >= 0) {
        const argument = written[parameter];
        if (isPasting && macro.isVariadic && parameter === parameters.length - 1 && body[index - 2].text === ',') {
          // GNU: `, ##__VA_ARGS__` drops the comma when there is nothing to follow it.
          if (argument.length === 0) result.pop();
          isPasting = false;
        }
        const isUnexpanded = isPasting || body.at(index + 1)?.text === '##';
        operand = isUnexpanded ? argument : (expanded[parameter] ??= this.expandList(argument));
        this.count(operand);
      } else if (token.text === '#' && parameters.includes(body.at(index + 1)?.text ?? '')) {
        operand = [tokenAt(place, 'string', stringify(written[parameters.indexOf(body[++index].text)]))];
      } else if (token.text === '__VA_OPT__' && macro.isVariadic && body.at(index + 1)?.text === '(') {
        const close = closingParenthesis(body, index + 1);
        const isPresent = this.expandList(written[written.length - 1]).length > 0;
        operand = isPresent ? this.substitute(body.slice(index + 2, close), invocation) : [];
        index = close;
      } else {
        operand = [tokenAt(place, token.kind, token.text, token.flags & FOLLOWS_SPACE)];
      }
      if (operand.length > 0) {
        const left = isPasting && !isLeftEmpty ? result.pop() : undefined;
        if (left) result.push(...paste(left, operand[0], place));
        else result.push(withSpacing(operand[0], token));
        for (let rest = 1; rest < operand.length; rest++) result.push(operand[rest]);
      }
      isLeftEmpty = operand.length === 0 && (isLeftEmpty || !isPasting);
      isPasting = false;
    }
    return result;
  }
}

function withSpacing(token: Token, model: Token): Token {
  const flags = (token.flags & ~SPACING) | (model.flags & SPACING);
  return flags === token.flags ? token : tokenAt(token, token.kind, token.text, flags);
}

/** Two tokens that do not form one stay apart, as the more lenient compilers leave them. */
function paste(left: Token, right: Token, place: Token): Token[] {
  return lex(left.text + right.text, 0)
    .slice(0, -1)
    .map((token, index) => tokenAt(place, token.kind, token.text, index === 0 ? left.flags & FOLLOWS_SPACE : 0));
}

function stringify(tokens: readonly Token[]): string {
  const escaped = tokens.map((token) =>
    token.kind === 'string' || token.kind === 'character'
      ? tokenAt(token, token.kind, escapeQuotes(token.text))
      : token,
  );
  return `"${spell(escaped)}"`;
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  let index = open;
  for (let depth = 0; index < tokens.length; index++) {
    if (tokens[index].text === '(') depth++;
    else if (tokens[index].text === ')' && --depth === 0) break;
  }
  return index;
}
