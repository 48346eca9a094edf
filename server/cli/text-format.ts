import { lineStarts, type Sources, type Span } from '../../emulator/compiler/source';
import type { Finding, Severity } from '../../emulator/finding';
import type { Machine } from '../../emulator/machine/machine';
import { spanOf } from '../../emulator/machine/sites';
import { message } from '../../emulator/message';
import { toReported, type Report, type ReportedPlace } from './report';

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'hint'];
const MOST_QUOTED_CHARACTERS = 200;
const WIDE_CHARACTER = /[\p{Script=Han}\u3000-\u30ff\uac00-\ud7af\uff01-\uff60]/gu;

export function formatFinding(finding: Finding, sources: Sources): string {
  const reported = toReported(finding, sources);
  const notes = (finding.related ?? []).map(
    ({ span }, index) => heading(reported.related[index], 'note', '') + quote(span, sources),
  );
  return heading(reported, reported.severity, ` [${reported.rule}]`) + quote(finding.span, sources) + notes.join('');
}

export function formatInterruption({ fiber, site }: Machine, sources: Sources): string {
  const span = spanOf(site);
  const text = message`Interrupted. ${fiber.name} was in this call, or in the code after it.`;
  return (
    heading(toReported({ rule: '', severity: 'hint', span, message: text }, sources), 'note', '') + quote(span, sources)
  );
}

/** Empty when there are no findings. */
export function formatSummary({ findings }: Report): string {
  const parts = SEVERITIES.flatMap((severity) => {
    const matching = findings.filter((finding) => finding.severity === severity);
    const total = matching.reduce((sum, { count }) => sum + count, 0);
    const repeats = total > matching.length ? ` (seen ${total} times)` : '';
    return matching.length > 0 ? [`${matching.length} ${severity}${matching.length === 1 ? '' : 's'}${repeats}`] : [];
  });
  return parts.length > 0 ? `${parts.join(', ')}.\n` : '';
}

function heading({ file, line, column, message }: ReportedPlace, label: string, suffix: string): string {
  return `${printable(`${file}:${line}:${column}: ${label}: ${message}${suffix}`)}\n`;
}

function quote(span: Span, sources: Sources): string {
  const { file, line, column } = sources.locate(span.start);
  const starts = lineStarts(file);
  const whole = file.text.slice(starts[line - 1], starts.at(line)).trimEnd();
  const skipped = column > MOST_QUOTED_CHARACTERS ? column - MOST_QUOTED_CHARACTERS / 2 : 0;
  const text = printable(whole.slice(skipped, skipped + MOST_QUOTED_CHARACTERS));
  const start = column - 1 - skipped;
  const indent = text.slice(0, start).replace(WIDE_CHARACTER, '  ').replace(/[^\t]/g, ' ');
  const marked = text.slice(start + 1, start + span.end - span.start).replace(WIDE_CHARACTER, '~~');
  const gutter = String(line).padStart(5);
  return `${gutter} | ${text}\n${' '.repeat(gutter.length)} | ${indent}^${'~'.repeat(marked.length)}\n`;
}

/** A control character in the user's text would be a command to the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}
