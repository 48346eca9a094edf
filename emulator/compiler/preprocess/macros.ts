import { type Message, message } from '../../message';
import { lex } from './lexer';
import type { MacroDefinition } from './options';
import { FOLLOWS_SPACE, isWord, spanBetween, spell, type Token } from './token';

export interface Macro extends MacroDefinition {
  /** The last parameter takes the remaining arguments; it is `__VA_ARGS__` unless written as `name...`. */
  readonly isVariadic: boolean;
  readonly body: readonly Token[];
}

/** Reads what follows `#define`, or says what is wrong with it. */
export function readMacroDefinition(line: readonly Token[]): Macro | Message {
  const name = line.at(0);
  if (!name || !isWord(name)) return message`#define needs a macro name.`;
  let parameters: string[] | undefined;
  let isVariadic = false;
  let index = 1;
  if (line.at(1)?.text === '(' && !(line[1].flags & FOLLOWS_SPACE)) {
    const close = line.findIndex((token) => token.text === ')');
    const list = spell(line.slice(2, close)).replaceAll(' ', '');
    if (close < 0 || !/^([^\s,.(]+,)*([^\s,.(]+(\.\.\.)?|\.\.\.)$|^$/.test(list)) {
      return message`The parameters of macro '${name.text}' must be names, separated by commas and closed by ')'.`;
    }
    isVariadic = list.endsWith('...');
    parameters = list === '' ? [] : list.split(',').map((text) => text.replace('...', '') || '__VA_ARGS__');
    index = close + 1;
  }
  const body = line.slice(index);
  if (body.at(0)?.text === '##' || body.at(-1)?.text === '##') return message`'##' needs a token on each side.`;
  return { name: name.text, span: spanBetween(name, line[line.length - 1]), parameters, isVariadic, body };
}

/** A macro of Belay's headers that is split into tokens only if it is used. */
export class UnreadMacro implements Macro {
  readonly name: string;
  private macro: Macro | undefined;

  constructor(readonly span: Token) {
    this.name = span.text.slice(0, span.text.search(/\W|$/));
  }

  get parameters(): Macro['parameters'] {
    return this.read().parameters;
  }

  get isVariadic(): boolean {
    return this.read().isVariadic;
  }

  get body(): Macro['body'] {
    return this.read().body;
  }

  private read(): Macro {
    const macro = this.macro ?? readMacroDefinition(lex(this.span.text, this.span.start).slice(0, -1));
    if ('template' in macro) throw new Error(`Belay's macro ${this.name} is malformed.`);
    return (this.macro = macro);
  }
}

export interface MacroScope {
  /** `isTest` is set inside `#if` and its relatives. */
  find(name: string, isTest: boolean): Macro | undefined;
  /** Undefined removes the macro. */
  set(name: string, macro: Macro | undefined): void;
}

/** The macros as the user's code sees them: its own, over those of Belay's headers. */
export class UserMacros implements MacroScope {
  readonly library = new Map<string, Macro>();
  /** Null hides a library macro that the user has removed. */
  readonly own = new Map<string, Macro | null>();

  find(name: string): Macro | undefined {
    const own = this.own.get(name);
    return own === undefined ? this.library.get(name) : (own ?? undefined);
  }

  set(name: string, macro: Macro | undefined): void {
    this.own.set(name, macro ?? null);
  }

  setLibraryMacro(name: string, macro: Macro | undefined): void {
    if (macro) this.library.set(name, macro);
    else this.library.delete(name);
    if (this.own.get(name) === null) this.own.delete(name);
  }

  all(): Macro[] {
    return [...new Map([...this.library, ...this.own]).values()].filter((macro) => macro !== null);
  }

  /** Equal for two states exactly when the user's macros with these names are the same in both. */
  describeOwn(names: ReadonlySet<string>): string {
    let description = '';
    for (const [name, macro] of this.own) {
      if (macro && names.has(name)) description += `${name} ${macro.parameters?.join() ?? '-'} ${spell(macro.body)}\n`;
    }
    return description;
  }
}

/**
 * The macros as Belay's headers see them. A macro of the user's shows only if a header tests it or its name is reserved,
 * so `#define N 8` cannot break a header that differs from the vendor's, and the result can be reused.
 */
export class LibraryMacros implements MacroScope {
  /** The names for which a definition by the user did, or would, change the result. */
  readonly consulted = new Set<string>();
  readonly changes = new Map<string, Macro | undefined>();

  constructor(private readonly user: UserMacros) {}

  find(name: string, isTest: boolean): Macro | undefined {
    const macro = this.user.library.get(name);
    if (macro) return macro;
    if (isTest || name.startsWith('_')) this.consulted.add(name);
    else if (!this.consulted.has(name)) return undefined;
    return this.user.own.get(name) ?? undefined;
  }

  set(name: string, macro: Macro | undefined): void {
    this.changes.set(name, macro);
    this.user.setLibraryMacro(name, macro);
  }
}
