import { type Diagnostic, DiagnosticSeverity, type Location, type Range } from 'vscode-languageserver/node';
import type { Sources, Span } from '../../emulator/compiler/source';
import type { Finding } from '../../emulator/finding';
import { formatMessage } from '../../emulator/message';

export type DiagnosticsByUri = ReadonlyMap<string, readonly Diagnostic[]>;

const SOURCE = 'belay';

// The protocol's own hint is three faint dots that the list of problems leaves out, so few would ever see it.
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Information,
} as const;

export function toDiagnostics(
  findings: readonly Finding[],
  sources: Sources,
  uriOf: (path: string) => string,
): Map<string, Diagnostic[]> {
  const locate = (span: Span): Location => ({
    uri: uriOf(sources.fileAt(span.start).path),
    range: rangeOfSpan(sources, span),
  });
  const byUri = new Map<string, Diagnostic[]>();
  for (const { rule, severity, message, span, related = [] } of findings) {
    const { uri, range } = locate(span);
    const diagnostics = byUri.get(uri) ?? [];
    byUri.set(uri, diagnostics);
    diagnostics.push({
      range,
      severity: SEVERITIES[severity],
      source: SOURCE,
      code: rule,
      message: formatMessage(message),
      relatedInformation: related.map((note) => ({
        location: locate(note.span),
        message: formatMessage(note.message),
      })),
    });
  }
  return byUri;
}

export function rangeOfSpan(sources: Sources, span: Span): Range {
  const start = sources.locate(span.start);
  const last = sources.locate(Math.max(span.start, span.end));
  const end = last.file === start.file ? last : start;
  return {
    start: { line: start.line - 1, character: start.column - 1 },
    end: { line: end.line - 1, character: end.column - 1 },
  };
}

/** Says at the top of a file why it could not be checked. */
export function uncheckedDiagnostic(message: string): Diagnostic {
  const start = { line: 0, character: 0 };
  return { range: { start, end: start }, severity: DiagnosticSeverity.Warning, source: SOURCE, code: 'limit', message };
}

/** Folds what several units say about one place of a header. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, range }: Diagnostic): string => `${code} ${range.start.line} ${range.start.character}`;
  return [...new Map(diagnostics.map((diagnostic) => [keyOf(diagnostic), diagnostic])).values()];
}
