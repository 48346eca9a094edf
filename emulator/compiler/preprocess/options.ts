import type { ReportFinding } from '../../finding';
import type { SourceFile, Sources, Span } from '../source';

export interface PreprocessOptions {
  /** The absolute path of the unit's main file. */
  readonly path: string;
  /** Shared by all units of one program. */
  readonly sources: Sources;
  /** Decoded text, or undefined when there is no such file. Serves Belay's headers too. */
  readonly readFile: (path: string) => string | undefined;
  /** The folder that holds prelude.h, std/, ascendc/ and cann/. What is read from it is kept for the life of the process. */
  readonly libraryRoot: string;
  readonly includeDirectories: readonly string[];
  /** As `-D` gives them: `NAME` or `NAME(a, b)`, and the replacement text. The chip's macros come in here too. */
  readonly defines: ReadonlyMap<string, string>;
  /** Headers that the user's build would generate, by the name in `#include`. The user's own files come first. */
  readonly generatedFiles?: ReadonlyMap<string, string>;
  /** Names or paths to include before the main file, as `-include` does. */
  readonly forcedIncludes?: readonly string[];
  /** Declarations, without macros, to add after the main file. They count as written at its start. */
  readonly epilogue?: string;
  /** Ranges of offsets, in order, to pass over in one of Belay's headers. Nothing that is read this way is kept. */
  readonly omittedFrom?: (header: SourceFile) => readonly Span[];
  readonly report: ReportFinding;
}

/** What the preprocessor saw in the user's code. */
export interface PreprocessRecord {
  /** A header could not be read, so an unknown name is probably not a further mistake. */
  readonly isHeaderMissing: boolean;
  readonly missingHeaders: readonly { readonly span: Span; readonly name: string }[];
  /** The user's files that were read, the main file first. */
  readonly files: readonly SourceFile[];
  /** Each `#include` that was found, with the span of its name. */
  readonly includes: readonly { readonly span: Span; readonly path: string }[];
  /** Text that `#if` left out. */
  readonly inactiveRanges: readonly Span[];
  /** Names that were expanded, or tested by `#if` and its relatives whether defined or not. */
  readonly usedMacroNames: ReadonlySet<string>;
  /** Each place where a macro's name is written and expanded or tested, with the definition then in force. */
  readonly macroUses: readonly { readonly span: Span; readonly macro: MacroDefinition }[];
  /** The macros in force at the end of the unit, Belay's included. */
  macros(): MacroDefinition[];
}

export interface MacroDefinition {
  readonly name: string;
  /** From the name to the end of the replacement. */
  readonly span: Span;
  /** Absent for an object-like macro. */
  readonly parameters?: readonly string[];
}
