import type { Severity } from '../../finding';
import { type Message, message } from '../../message';
import { isUserCode, type SourceFile, type Span } from '../source';
import { LimitReached } from './expander';
import { FileCursor } from './file-cursor';
import { type Header, HeaderSearch } from './header-search';
import { isKnownHeader } from './known-headers';
import { lex } from './lexer';
import { LibraryReader, type LibrarySection } from './library-section';
import { type Macro, UserMacros } from './macros';
import type { PreprocessOptions, PreprocessRecord } from './options';
import { Pass, type PassHost, type TokenStream } from './pass';
import { PREDEFINED_TEXT } from './predefined';
import { makeToken, type Token } from './token';

export interface PreprocessedUnit {
  /** The user's code, with generated headers but without Belay's. */
  readonly stream: TokenStream;
  /** Belay's headers in order, each with the place in the user's code that included it. */
  readonly library: readonly { readonly section: LibrarySection; readonly span: Span }[];
  readonly record: PreprocessRecord;
  /** Where to report what has no place in the user's code. */
  readonly startSpan: Span;
}

const INT128_NAMES: ReadonlySet<string> = new Set(['__int128', '__int128_t', '__uint128_t']);

export function preprocess(options: PreprocessOptions): PreprocessedUnit {
  return new UserHost(options).run();
}

class UserHost implements PassHost {
  readonly sources: PassHost['sources'];
  readonly search: HeaderSearch;
  readonly macros = new UserMacros();
  isHeaderMissing = false;
  private readonly libraryReader: LibraryReader;
  private readonly main: Header;
  private readonly startSpan: Span;
  private readonly library: { section: LibrarySection; span: Span }[] = [];
  private readonly onceFiles = new Set<SourceFile>();
  private readonly enteredFiles = new Set<SourceFile>();
  private readonly includes: { span: Span; path: string }[] = [];
  private readonly missingHeaders: { span: Span; name: string }[] = [];
  private readonly inactiveRanges: Span[] = [];
  private readonly usedMacroNames = new Set<string>();
  private readonly macroUses = new Map<number, { span: Span; macro: Macro }>();

  constructor(private readonly options: PreprocessOptions) {
    const { path, sources, libraryRoot } = options;
    this.sources = sources;
    this.search = new HeaderSearch(options);
    this.libraryReader = new LibraryReader(
      options.omittedFrom ? undefined : libraryRoot,
      sources,
      this.search,
      this.macros,
    );
    const main = this.search.openUserFile(path);
    this.main = main ?? { file: sources.addUserFile(path, ''), isLibrary: false };
    this.startSpan = { start: this.main.file.start, end: this.main.file.start };
    this.enteredFiles.add(this.main.file);
    if (!main) this.report('include', 'error', this.startSpan, message`Cannot read '${path}'.`);
  }

  run(): PreprocessedUnit {
    const { library, startSpan, includes, inactiveRanges, usedMacroNames, macros } = this;
    const stream = this.readTokens();
    if (stream.tokens.some(({ text }) => INT128_NAMES.has(text))) {
      const header = this.search.find(
        { name: 'bits/int128.h', isQuoted: false, isNext: false },
        { ...this.main, isLibrary: true },
      );
      if (header) this.includeLibrary(header, startSpan);
    }
    const record: PreprocessRecord = {
      isHeaderMissing: this.isHeaderMissing,
      missingHeaders: this.missingHeaders,
      files: [...this.enteredFiles].filter((file) => isUserCode({ start: file.start, end: file.start })),
      includes,
      inactiveRanges,
      usedMacroNames,
      macroUses: [...this.macroUses.values()],
      macros: () => macros.all(),
    };
    return { stream, library, record, startSpan };
  }

  shouldEnter(header: Header, span: Span): boolean {
    if (isUserCode(span)) this.includes.push({ span, path: header.file.path });
    if (header.isLibrary) {
      this.includeLibrary(header, span);
      return false;
    }
    if (this.onceFiles.has(header.file)) return false;
    const guard = this.enteredFiles.has(header.file) ? new FileCursor(header).findGuard() : undefined;
    this.enteredFiles.add(header.file);
    return guard === undefined || !this.macros.find(guard);
  }

  markOnce(header: Header): void {
    this.onceFiles.add(header.file);
  }

  reportMissing(name: string, span: Span): void {
    this.isHeaderMissing = true;
    this.missingHeaders.push({ span, name });
    if (isKnownHeader(name)) {
      this.report('not-emulated', 'warning', span, message`Belay does not provide the header '${name}'.`);
    } else {
      const advice = message`Add its folder with -I, or to "includePaths" in belay.json.`;
      this.report('include', 'error', span, message`Cannot find the header '${name}'. ${advice}`);
    }
  }

  reportSyntax(span: Span, text: Message): void {
    this.report('syntax', 'error', span, text);
  }

  reportDirective(span: Span, severity: Severity, text: string): void {
    this.report('syntax', severity, span, message`#${severity}: ${text}`);
  }

  noteInactive(span: Span): void {
    if (isUserCode(span)) this.inactiveRanges.push(span);
  }

  noteMacroUse(name: Token, macro: Macro | undefined): void {
    this.usedMacroNames.add(name.text);
    // The first use at a position is the written name; later ones come from its expansion.
    if (macro && isUserCode(name) && !this.macroUses.has(name.start)) {
      this.macroUses.set(name.start, { span: name, macro });
    }
  }

  private readTokens(): TokenStream {
    const { defines, forcedIncludes = [], epilogue = '' } = this.options;
    const definitions = [...defines].map(([name, value]) => `#define ${oneLine(`${name} ${value}`)}\n`);
    try {
      new Pass(this, this.search.generate('<command line>', definitions.join(''))).run([]);
      const predefined = this.search.generate('<built-in>', PREDEFINED_TEXT);
      this.includeLibrary({ ...predefined, isLibrary: true }, this.startSpan);
      const inclusions = forcedIncludes.map((name) => `#include "${oneLine(name)}"\n`);
      const stream = new Pass(this, this.main).run([this.search.generate('<forced includes>', inclusions.join(''))]);
      if (epilogue === '') return stream;
      const { start } = this.main.file;
      const added = lex(epilogue, 0).map(({ kind, text }) => makeToken(kind, text, 0, start, start, start));
      return { ...stream, tokens: [...stream.tokens.slice(0, -1), ...added.slice(0, -1), ...stream.tokens.slice(-1)] };
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      this.report('limit', 'error', error.span, error.reason);
      const { start } = this.main.file;
      return { tokens: [makeToken('end', '', 0, start, start, start)], packings: [] };
    }
  }

  private includeLibrary(header: Header, span: Span): void {
    const section = this.libraryReader.include(header);
    if (!section) return;
    this.library.push({ section, span: isUserCode(span) ? span : this.startSpan });
    this.isHeaderMissing ||= section.isIncomplete;
    for (const gap of section.gaps) this.report('not-emulated', 'warning', span, gap);
  }

  private report(rule: string, severity: Severity, span: Span, text: Message): void {
    const place = isUserCode(span) ? { start: span.start, end: span.end } : this.startSpan;
    this.options.report({ rule, severity, span: place, message: text });
  }
}

/** Keeps a value from an option from starting another directive or swallowing the next. */
function oneLine(text: string): string {
  return text.replace(/[\r\n]/g, ' ').replace(/\\\s*$/, '');
}
