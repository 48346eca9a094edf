/**
 * A recursive-descent parser for C++17 and the Ascend C dialect. Each grammar function has its rule in a comment.
 * Belay's headers are parsed once per process, section by section; the user's code starts from a copy of their names.
 */
import type { ReportFinding } from '../../finding';
import { formatMessage, type Message, message } from '../../message';
import { LimitReached } from '../preprocess/expander';
import { describeLibraryFault, type LibrarySection } from '../preprocess/library-section';
import type { PreprocessedUnit } from '../preprocess/preprocess';
import { isUserCode, type Sources, type Span } from '../source';
import type { Declaration } from './ast';
import { repairBraces } from './brace-repair';
import { parseDeclarations } from './declarations';
import { NameTable } from './name-table';
import { type Mistake, Parser, type ParserInput } from './parser';
import { recover } from './recovery';

export interface ParsedUnit {
  /** Those of Belay's headers first. */
  readonly declarations: readonly Declaration[];
  /** Braces did not match, so declarations may have landed in the wrong scope. */
  readonly isMisshapen: boolean;
}

interface ParsedSection {
  readonly declarations: readonly Declaration[];
  readonly table: NameTable;
  readonly faults: readonly Message[];
}

const parsedSections = new WeakMap<LibrarySection, ParsedSection>();

export function parseUnit(unit: PreprocessedUnit, sources: Sources, report: ReportFinding): ParsedUnit {
  const placeOf = (span: Span): Span => (isUserCode(span) ? { start: span.start, end: span.end } : unit.startSpan);
  const parts: (readonly Declaration[])[] = [];
  let libraryNames: NameTable | undefined;
  for (const { section, span } of unit.library) {
    const parsed = parsedSections.get(section) ?? parseSection(section, libraryNames, sources);
    parsedSections.set(section, parsed);
    for (const fault of parsed.faults) report({ rule: 'not-emulated', severity: 'warning', span, message: fault });
    parts.push(parsed.declarations);
    libraryNames = parsed.table;
  }
  const repair = repairBraces(unit.stream.tokens, sources);
  try {
    const { declarations, mistakes } = parseStream({
      tokens: repair?.tokens ?? unit.stream.tokens,
      packings: unit.stream.packings,
      table: new NameTable(libraryNames),
      isHeaderMissing: unit.record.isHeaderMissing,
    });
    parts.push(declarations);
    for (const mistake of repair ? [likeliestCause(repair.mistake, mistakes, unit)] : withoutEchoes(mistakes)) {
      if (mistake.message)
        report({ rule: 'syntax', severity: 'error', span: placeOf(mistake.span), message: mistake.message });
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    report({ rule: 'limit', severity: 'error', span: placeOf(error.span), message: error.reason });
  }
  return { declarations: ([] as Declaration[]).concat(...parts), isMisshapen: repair !== undefined };
}

function parseSection(section: LibrarySection, earlier: NameTable | undefined, sources: Sources): ParsedSection {
  const describe = (mistake: Mistake): Message =>
    describeLibraryFault(sources, mistake.span, mistake.message ?? message``);
  const table = new NameTable(earlier);
  const { declarations, mistakes } = parseStream({
    tokens: section.tokens,
    packings: section.packings,
    table,
    isHeaderMissing: false,
    describeLateMistake: (mistake) => formatMessage(describe(mistake)),
  });
  return { declarations, table, faults: mistakes.map(describe) };
}

export function parseStream(input: ParserInput): { declarations: Declaration[]; mistakes: readonly Mistake[] } {
  const parser = new Parser(input, { members: input.table.global, parent: undefined, isTemplateHead: false });
  let declarations: Declaration[] = [];
  for (;;) {
    declarations = declarations.concat(parseDeclarations(parser, { place: 'namespace', templateHeads: [] }));
    if (parser.atKind('end')) return { declarations, mistakes: parser.mistakes };
    parser.catching(() => parser.fail(message`This '}' has no matching '{'.`));
    declarations.push(recover(parser, parser.index));
  }
}

/** A mistake on the heels of another is its consequence. */
function withoutEchoes(mistakes: readonly Mistake[]): Mistake[] {
  const sorted = mistakes.toSorted((left, right) => left.tokenIndex - right.tokenIndex);
  return sorted.filter((mistake, index) => index === 0 || mistake.tokenIndex > sorted[index - 1].tokenIndex + 2);
}

/** An unclosed quote, comment or macro call swallows braces, and is then the one thing to report. */
function likeliestCause(imbalance: Mistake, mistakes: readonly Mistake[], { stream }: PreprocessedUnit): Mistake {
  const invalid = stream.tokens.find((token) => token.kind === 'invalid');
  return mistakes.find((mistake) => mistake.span.start === invalid?.start) ?? imbalance;
}
