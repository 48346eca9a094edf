/** Positions mean nothing outside their own `Sources`, so findings travel between threads with their files. */
import { isUserCode, type SourceFile, type Sources, type Span } from '../../emulator/compiler/source';
import type { CountedFinding } from '../../emulator/finding';

export interface PortableFindings {
  readonly findings: readonly CountedFinding[];
  /** Those that the findings point into, in the order of their positions. */
  readonly files: readonly SourceFile[];
}

export function exportFindings(findings: readonly CountedFinding[], sources: Sources): PortableFindings {
  const spans = findings.flatMap(({ span, related = [] }) => [span, ...related.map((other) => other.span)]);
  const files = new Set(spans.map(({ start }) => sources.fileAt(start)));
  return { findings, files: [...files].sort((first, second) => first.start - second.start) };
}

export function importFindings({ findings, files }: PortableFindings, sources: Sources): CountedFinding[] {
  const shifts = files.map(({ path, text, start }) => {
    const isUsers = isUserCode({ start, end: start });
    return (isUsers ? sources.addUserFile(path, text) : sources.addLibraryFile(path, text)).start - start;
  });
  const move = ({ start, end }: Span): Span => {
    const shift = shifts[files.findLastIndex((file) => file.start <= start)];
    return { start: start + shift, end: end + shift };
  };
  return findings.map((finding) => ({
    ...finding,
    span: move(finding.span),
    related: finding.related?.map((other) => ({ ...other, span: move(other.span) })),
  }));
}
