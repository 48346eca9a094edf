/** Findings as the JSON report gives them. The other formats are made from this one. */
import path from 'node:path';
import type { Sources, Span } from '../../emulator/compiler/source';
import type { Finding, Severity } from '../../emulator/finding';
import { formatMessage } from '../../emulator/message';

/** Lines and columns start at 1. The end is one past the last character. */
export interface ReportedPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
}

export interface ReportedFinding extends ReportedPlace {
  readonly rule: string;
  readonly severity: Severity;
  readonly count: number;
  readonly related: readonly ReportedPlace[];
}

export interface Report {
  readonly findings: readonly ReportedFinding[];
  /** What the program returned, if it ran to its end. */
  readonly programExitCode?: number;
}

export const EXIT_CLEAN = 0;
export const EXIT_FAULTY = 1;
export const EXIT_UNABLE = 2;
/** What a shell gives for Ctrl+C. */
export const EXIT_INTERRUPTED = 130;

export function toReported(finding: Finding & { readonly count?: number }, sources: Sources): ReportedFinding {
  const { rule, severity, count = 1, related = [] } = finding;
  return {
    rule,
    severity,
    message: formatMessage(finding.message),
    ...locate(finding.span, sources),
    count,
    related: related.map((other) => ({ ...locate(other.span, sources), message: formatMessage(other.message) })),
  };
}

export function exitStatusOf({ findings, programExitCode }: Report): number {
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.some(({ rule }) => rule === 'limit' || rule === 'not-emulated')) return EXIT_UNABLE;
  return errors.length > 0 || programExitCode ? EXIT_FAULTY : EXIT_CLEAN;
}

function locate(span: Span, sources: Sources): Omit<ReportedPlace, 'message'> {
  const { file, line, column } = sources.locate(span.start);
  const end = sources.locate(Math.min(Math.max(span.start, span.end), file.start + file.text.length));
  return { file: displayPath(file.path), line, column, endLine: end.line, endColumn: end.column };
}

/** Relative to the current directory for a file below it, as compilers print them. */
function displayPath(file: string): string {
  const relative = path.relative('', file);
  return relative.startsWith(`..${path.sep}`) || path.isAbsolute(relative) ? file : relative;
}
