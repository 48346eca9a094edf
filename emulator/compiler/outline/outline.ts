/**
 * The build lists the declarations of Belay's headers with the names that each declares and mentions. A short run
 * then reads only those that its own code can reach, which is a small part.
 */
import { join, sep } from 'node:path';
import type { PreprocessOptions } from '../preprocess/options';
import { preprocess, type PreprocessedUnit } from '../preprocess/preprocess';
import type { SourceFile, Span } from '../source';

/** Offsets in the file, then the names declared and those mentioned, each joined by spaces, then those of its methods. */
export type OutlineEntry = readonly [
  start: number,
  end: number,
  names: string,
  mentions: string,
  ...methods: OutlineEntry[],
];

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
  return file.path.slice(join(libraryRoot, sep).length).replaceAll(sep, '/');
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
    return spansWithout(entriesByFile.get(file) ?? [], needed);
  };
  const bare = preprocess({ ...options, omittedFrom, report: () => undefined });
  const reach = new Reach(needed);
  for (const name of IMPLIED_NAMES) reach.mention(name);
  for (const { tokens } of [bare.stream, ...bare.library.map(({ section }) => section)])
    for (const { text } of tokens) reach.mention(text);
  for (const entries of entriesByFile.values()) for (const entry of entries) reach.offer(entry);
  return preprocess({ ...options, omittedFrom });
}

function spansWithout(entries: readonly OutlineEntry[], needed: ReadonlySet<OutlineEntry>, spans: Span[] = []): Span[] {
  for (const entry of entries) {
    if (needed.has(entry)) spansWithout(methodsOf(entry), needed, spans);
    else spans.push({ start: entry[0], end: entry[1] });
  }
  return spans;
}

function methodsOf(entry: OutlineEntry): OutlineEntry[] {
  return entry.slice(4) as OutlineEntry[];
}

/** An entry is needed once a name of it has been mentioned; a method, only if its class is needed too. */
class Reach {
  private readonly mentioned = new Set<string>();
  private readonly waitingByName = new Map<string, OutlineEntry[]>();

  constructor(private readonly needed: Set<OutlineEntry>) {}

  mention(name: string): void {
    if (this.mentioned.has(name)) return;
    this.mentioned.add(name);
    this.waitingByName.get(name)?.forEach((entry) => this.need(entry));
  }

  offer(entry: OutlineEntry): void {
    for (const name of entry[2].split(' ')) {
      if (this.mentioned.has(name)) return this.need(entry);
      if (!this.waitingByName.get(name)?.push(entry)) this.waitingByName.set(name, [entry]);
    }
  }

  private need(entry: OutlineEntry): void {
    if (this.needed.has(entry)) return;
    this.needed.add(entry);
    for (const name of entry[3].split(' ')) this.mention(name);
    for (const method of methodsOf(entry)) this.offer(method);
  }
}
