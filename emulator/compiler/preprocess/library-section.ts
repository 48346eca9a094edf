/**
 * Each `#include` by which user code enters Belay's headers yields a section: the tokens and macros that it adds.
 * A section depends only on the sections before it and on the few user macros that it tests, so sections are kept in
 * a tree for the life of the process, and an edit to the user's code never preprocesses or parses a header again.
 */
import { basename } from 'node:path';
import { type Message, message } from '../../message';
import type { SourceFile, Sources, Span } from '../source';
import { FileCursor } from './file-cursor';
import type { Header, HeaderSearch } from './header-search';
import { LibraryMacros, type Macro, type UserMacros } from './macros';
import { Pass, type TokenStream } from './pass';

const MAX_KEPT_SECTIONS = 400;

export interface LibrarySection extends TokenStream {
  readonly previous: LibrarySection | undefined;
  /** What the headers say that they lack, and faults in them. */
  readonly gaps: readonly Message[];
  /** Names that the user expects from the header may be absent. */
  readonly isIncomplete: boolean;
}

interface KeptSection extends LibrarySection {
  readonly file: SourceFile;
  readonly consultedMacros: ReadonlySet<string>;
  readonly userMacroDescription: string;
  readonly macroChanges: ReadonlyMap<string, Macro | undefined>;
  readonly finishedFiles: readonly SourceFile[];
  readonly followers: KeptSection[];
}

const firstSectionsByRoot = new Map<string, KeptSection[]>();
let keptSectionCount = 0;

/** The library's side of one translation unit. */
export class LibraryReader {
  private last: KeptSection | undefined;
  private followers: KeptSection[] = [];
  /** Files that an include guard or `#pragma once` keeps from being read again. */
  private readonly finishedFiles = new Set<SourceFile>();

  constructor(
    /** Undefined keeps the sections from being shared. */
    libraryRoot: string | undefined,
    private readonly sources: Sources,
    private readonly search: HeaderSearch,
    private readonly macros: UserMacros,
  ) {
    if (keptSectionCount > MAX_KEPT_SECTIONS) {
      firstSectionsByRoot.clear();
      keptSectionCount = 0;
    }
    if (libraryRoot === undefined) return;
    this.followers = firstSectionsByRoot.get(libraryRoot) ?? [];
    firstSectionsByRoot.set(libraryRoot, this.followers);
  }

  /** Undefined when the header has been read already. */
  include(header: Header): LibrarySection | undefined {
    if (this.finishedFiles.has(header.file)) return undefined;
    let section = this.followers.find(
      (kept) =>
        kept.file === header.file && kept.userMacroDescription === this.macros.describeOwn(kept.consultedMacros),
    );
    if (section) {
      for (const [name, macro] of section.macroChanges) this.macros.setLibraryMacro(name, macro);
      for (const file of section.finishedFiles) this.finishedFiles.add(file);
    } else {
      section = this.read(header);
      this.followers.push(section);
      keptSectionCount++;
    }
    this.last = section;
    this.followers = section.followers;
    return section;
  }

  private read(first: Header): KeptSection {
    const { sources, search } = this;
    const macros = new LibraryMacros(this.macros);
    const finishedFiles: SourceFile[] = [];
    const gaps: Message[] = [];
    let isIncomplete = false;
    const markOnce = ({ file }: Header): void => {
      finishedFiles.push(file);
      this.finishedFiles.add(file);
    };
    const shouldEnter = (header: Header): boolean => {
      if (this.finishedFiles.has(header.file)) return false;
      if (new FileCursor(header).findGuard() !== undefined) markOnce(header);
      return true;
    };
    const reportSyntax = (span: Span, text: Message): void => {
      gaps.push(describeLibraryFault(sources, span, text));
      isIncomplete = true;
    };
    shouldEnter(first);
    const stream = new Pass(
      {
        sources,
        search,
        macros,
        markOnce,
        shouldEnter,
        reportSyntax,
        reportMissing: (name, span) => {
          reportSyntax(span, message`Cannot find '${name}'.`);
        },
        reportDirective: (_span, severity, text) => {
          gaps.push(message`${text}`);
          isIncomplete ||= severity === 'error';
        },
      },
      first,
    ).run([]);
    return {
      ...stream,
      previous: this.last,
      gaps,
      isIncomplete,
      file: first.file,
      consultedMacros: macros.consulted,
      userMacroDescription: this.macros.describeOwn(macros.consulted),
      macroChanges: macros.changes,
      finishedFiles,
      followers: [],
    };
  }
}

export function describeLibraryFault(sources: Sources, span: Span, text: Message): Message {
  const { file, line } = sources.locate(span.start);
  return message`Belay cannot read its own header ${basename(file.path)}, line ${line}: ${text}`;
}
