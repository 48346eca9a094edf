/**
 * The build lists the declarations of Belay's headers with the names that each declares and mentions. A short run
 * then reads only those that its own code can reach, which is a small part.
 */
import { relative, sep } from 'node:path';
import type { PreprocessOptions } from '../preprocess/options';
import { preprocess, type PreprocessedUnit } from '../preprocess/preprocess';
import type { SourceFile, Span } from '../source';

/** Offsets in the file, then the names declared and those mentioned, each joined by spaces. */
export type OutlineEntry = readonly [start: number, end: number, names: string, mentions: string];

/** By the header's path in the library, with `/`. `entries` is JSON, so that a header that is not included costs nothing. */
export type Outline = Readonly<Partial<Record<string, { readonly length: number; readonly entries: string }>>>;

/** Names that the checker looks up for code that does not spell them. */
const IMPLIED_NAMES = [
  'initializer_list',
  'tuple_size',
  'get',
  'begin',
  'end',
  'type_info',
  'bad_cast',
  '__int128_t',
  '__uint128_t',
];

export function outlineKey(libraryRoot: string, file: SourceFile): string {
  return relative(libraryRoot, file.path).split(sep).join('/');
}

/** Preprocesses twice: without any listed declaration, to learn which are needed, and then with those. */
export function preprocessNeeded(options: PreprocessOptions, outline: Outline): PreprocessedUnit {
  const entriesByFile = new Map<SourceFile, readonly OutlineEntry[]>();
  const needed = new Set<OutlineEntry>();
  const omittedFrom = (file: SourceFile): Span[] => {
    if (!entriesByFile.has(file)) {
      const listed = outline[outlineKey(options.libraryRoot, file)];
      entriesByFile.set(
        file,
        listed?.length === file.text.length ? (JSON.parse(listed.entries) as OutlineEntry[]) : [],
      );
    }
    return (entriesByFile.get(file) ?? [])
      .filter((entry) => !needed.has(entry))
      .map(([start, end]) => ({ start, end }));
  };
  const bare = preprocess({ ...options, omittedFrom, report: () => undefined });

  const entriesByName = new Map<string, OutlineEntry[]>();
  for (const entry of [...entriesByFile.values()].flat()) {
    for (const name of entry[2].split(' ')) {
      if (!entriesByName.get(name)?.push(entry)) entriesByName.set(name, [entry]);
    }
  }
  const names = new Set(IMPLIED_NAMES);
  for (const { tokens } of [bare.stream, ...bare.library.map(({ section }) => section)])
    for (const { text } of tokens) names.add(text);
  // The set grows while it is worked through.
  for (const name of names) {
    for (const entry of entriesByName.get(name) ?? []) {
      if (needed.has(entry)) continue;
      needed.add(entry);
      for (const mention of entry[3].split(' ')) names.add(mention);
    }
  }
  return preprocess({ ...options, omittedFrom });
}
