/** Answers what a name at a place denotes, and where the names of a file stand. */
import type { CheckedUnit } from '../../emulator/compiler/model/program';
import type { MacroDefinition, PreprocessRecord } from '../../emulator/compiler/preprocess/options';
import { isUserCode, type Position, type SourceFile, type Sources, type Span } from '../../emulator/compiler/source';
import type { Declaration } from '../../emulator/compiler/syntax/ast';
import { remember } from '../project/remember';
import { CheckedFacts } from './checked-facts';
import { SymbolTable } from './declare';
import { ExpressionShapes } from './expression-shapes';
import { NameWalk, type Occurrence } from './name-walk';
import { CodeSymbol, holds, type Scope } from './symbols';
import { pastedWordIn, wordsIn } from './words';

export interface ReadUnit {
  readonly sources: Sources;
  readonly preprocessing: PreprocessRecord;
  readonly declarations: readonly Declaration[];
  /** Absent when the unit was only parsed. */
  readonly checked?: CheckedUnit;
}

export class UnitIndex {
  readonly sources: Sources;
  readonly table: SymbolTable;
  readonly facts: CheckedFacts | undefined;
  readonly shapes: ExpressionShapes;
  private readonly walks = new Map<SourceFile, NameWalk>();
  private readonly names = new Map<SourceFile, Occurrence[]>();
  private readonly macroSymbols = new Map<MacroDefinition, CodeSymbol>();

  constructor(readonly unit: ReadUnit) {
    this.sources = unit.sources;
    this.table = new SymbolTable(unit.declarations);
    this.facts = unit.checked && new CheckedFacts(unit.checked);
    this.shapes = new ExpressionShapes(this.facts);
  }

  get files(): readonly SourceFile[] {
    return this.unit.preprocessing.files;
  }

  walkOf(file: SourceFile): NameWalk {
    return remember(this.walks, file, () => this.walk(({ start }) => holds(spanOfFile(file), start)));
  }

  /** The names that are written in a file, in order, each with exactly its own span. */
  namesIn(file: SourceFile): readonly Occurrence[] {
    return remember(this.names, file, () => {
      const macros = this.macroNamesIn(file);
      const macroStarts = new Set(macros.map(({ span }) => span.start));
      const byStart = new Map<Position, Occurrence>();
      for (const occurrence of this.walkOf(file).occurrences) {
        const { span, name, symbols, role } = occurrence;
        if (!holds(spanOfFile(file), span.start)) continue;
        if (macroStarts.has(span.start)) {
          const pasted = role === 'declaration' ? pastedWordIn(this.sources, span, name) : undefined;
          if (pasted && !byStart.has(pasted.start) && !symbols[0].scope.isLocal) {
            byStart.set(pasted.start, { ...occurrence, span: pasted, name: this.sources.textOf(pasted) });
          }
          continue;
        }
        const written = this.narrow(span, name);
        // A macro may use its argument several times, and a declaration says the most.
        const earlier = written && byStart.get(written.start);
        const isBetter = !earlier || (symbols.length > 0 && (role === 'declaration' || earlier.role !== 'declaration'));
        if (written && isBetter) byStart.set(written.start, { ...occurrence, span: written });
      }
      return [...macros, ...byStart.values()].sort((first, second) => first.span.start - second.span.start);
    });
  }

  /** The names that reach the code through the bodies of the user's macros, where those bodies spell them. */
  namesInMacroBodies(text: string): Occurrence[] {
    const spans = this.userMacros().flatMap(({ span, name, parameters = [] }) =>
      parameters.includes(text) ? [] : wordsIn(this.sources, { ...span, start: span.start + name.length }, text),
    );
    if (spans.length === 0) return [];
    const macroStarts = new Set(this.unit.preprocessing.macroUses.map(({ span }) => span.start));
    const expanded = this.files
      .flatMap((file) => this.walkOf(file).occurrences)
      .filter(({ span, name }) => name === text && macroStarts.has(span.start));
    const macros = this.unit.preprocessing.macros().filter(({ name }) => name === text);
    const symbols = [...macros.map((macro) => this.symbolOfMacro(macro)), ...expanded.flatMap((use) => use.symbols)];
    return spans.map((span) => ({ span, name: text, symbols: [...new Set(symbols)], role: 'read' }));
  }

  nameAt(position: Position): Occurrence | undefined {
    const file = this.sources.fileAt(position);
    const written = this.namesIn(file).findLast(({ span }) => holds(span, position));
    if (written) return written;
    const macro = this.userMacros().find(({ span }) => holds(span, position));
    const word = macro && wordsIn(this.sources, macro.span).find((span) => holds(span, position));
    return word && this.namesInMacroBodies(this.sources.textOf(word)).find(({ span }) => span.start === word.start);
  }

  /** Only the declarations around the place are walked, so that this stays quick in a long file. */
  scopeAt(position: Position): Scope {
    const isAround = (span: Span): boolean => span.start < position && position < span.end;
    return this.walk(isAround).scopes.findLast(({ span }) => isAround(span))?.scope ?? this.table.global;
  }

  symbolOfMacro(macro: MacroDefinition): CodeSymbol {
    return remember(this.macroSymbols, macro, () => {
      const symbol = new CodeSymbol('macro', macro.name, this.table.global, { macro });
      const name = { start: macro.span.start, end: macro.span.start + macro.name.length };
      symbol.sites.push({ name, whole: macro.span, isDefinition: true });
      return symbol;
    });
  }

  userMacros(): MacroDefinition[] {
    const { preprocessing } = this.unit;
    const used = preprocessing.macroUses.map(({ macro }) => macro);
    return [...new Set([...used, ...preprocessing.macros()])].filter(({ span }) => isUserCode(span));
  }

  /** Where `name` is spelt within a span that may also hold template arguments or punctuation. */
  narrow(span: Span, name: string): Span | undefined {
    if (!/^[\p{L}_$][\p{L}\w$]*$/u.test(name) || span.end - span.start < name.length) return undefined;
    const head = { start: span.start, end: span.start + name.length };
    if (span.end === head.end) return this.sources.textOf(head) === name ? head : undefined;
    return wordsIn(this.sources, span, name).at(0);
  }

  private walk(isWanted: (declaration: Span) => boolean): NameWalk {
    return new NameWalk(this.table, this.shapes, isWanted).declarations(this.unit.declarations, this.table.global);
  }

  private macroNamesIn(file: SourceFile): Occurrence[] {
    const occurrence = (macro: MacroDefinition, start: Position, role: Occurrence['role']): Occurrence => {
      const span = { start, end: start + macro.name.length };
      return { span, name: macro.name, symbols: [this.symbolOfMacro(macro)], role };
    };
    return [
      ...this.userMacros().map((macro) => occurrence(macro, macro.span.start, 'declaration')),
      ...this.unit.preprocessing.macroUses.map(({ span, macro }) => occurrence(macro, span.start, 'read')),
    ].filter(({ span, name }) => holds(spanOfFile(file), span.start) && this.sources.textOf(span) === name);
  }
}

export function spanOfFile({ start, text }: SourceFile): Span {
  return { start, end: start + text.length };
}
