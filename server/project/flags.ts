import { resolve } from 'node:path';

/** The compiler options that change what a source means. */
export interface Flags {
  readonly includeDirectories: readonly string[];
  readonly defines: ReadonlyMap<string, string>;
  readonly forcedIncludes: readonly string[];
}

export const NO_FLAGS: Flags = { includeDirectories: [], defines: new Map(), forcedIncludes: [] };

/** What one build file says about one source. */
export interface BuildEntry {
  /** The file that said it. */
  readonly origin: string;
  readonly flags: Flags;
  /** Each program that the source is linked into, with the flags of each of its sources. */
  readonly programs: readonly ReadonlyMap<string, Flags>[];
}

/** Folders are searched in the order given, and a later definition replaces an earlier one. */
export function mergeFlags(...all: readonly Flags[]): Flags {
  return {
    includeDirectories: [...new Set(all.flatMap((flags) => flags.includeDirectories))],
    defines: new Map(all.flatMap((flags) => [...flags.defines])),
    forcedIncludes: [...new Set(all.flatMap((flags) => flags.forcedIncludes))],
  };
}

/** Reads `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`; undefined for anything else. */
export function readDefine(text: string): [name: string, replacement: string] | undefined {
  const parts = /^([A-Za-z_$][\w$]*(?:\([^()]*\))?)(?:=(.*))?$/s.exec(text);
  return parts ? [parts[1], parts.at(2) ?? '1'] : undefined;
}

/** Picks `-I`, `-D`, `-U` and `-include` out of a command line that runs in `folder`. */
export function readFlags(words: readonly string[], folder: string): Flags {
  const includeDirectories: string[] = [];
  const forcedIncludes: string[] = [];
  const defines = new Map<string, string>();
  for (let index = 0; index < words.length; index++) {
    const match = /^-(I|D|U|isystem|iquote|idirafter|include)(.*)$/s.exec(words[index]);
    if (!match) continue;
    const value = match[2] || (words.at(++index) ?? '');
    if (match[1] === 'U') defines.delete(value);
    else if (match[1] === 'include') forcedIncludes.push(resolve(folder, value));
    else if (match[1] !== 'D') includeDirectories.push(resolve(folder, value));
    else {
      // An empty value is what a variable that only the user's shell knows turns into.
      const define = readDefine(value);
      if (define?.[1]) defines.set(...define);
    }
  }
  return { includeDirectories, defines, forcedIncludes };
}

/** Splits as a POSIX shell does, without expanding anything. A backslash before a letter stays, for Windows paths. */
export function splitWords(command: string): string[] {
  const words = command.match(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s"'\\])+/gs) ?? [];
  const unescape = (text: string): string => text.replace(/\\(\W)/g, '$1');
  return words.map((word) =>
    word.replace(
      /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\\W/gs,
      (piece, double?: string, single?: string) => single ?? unescape(double ?? piece),
    ),
  );
}
