import { translated } from '../../emulator/message';
import { writeFileSync } from 'node:fs';
import type { Sources } from '../../emulator/compiler/source';
import type { Finding } from '../../emulator/finding';
import { version } from '../../package.json';
import { type Project, ProjectError } from '../project/project';
import type { OutputOptions } from './options';
import { exitStatusOf, type Report } from './report';
import { toSarif } from './sarif-format';
import { formatFinding, formatSummary } from './text-format';
import { print, type Stream } from './terminal';

/** Text appears as it is found; the other formats wait for the whole report. */
export function showFinding(stream: Stream, options: OutputOptions, finding: Finding, sources: Sources): void {
  if (options.format === 'text') print(stream, formatFinding(finding, sources));
}

/** Returns the exit status. */
export function finishReport(stream: Stream, { format, report: file }: OutputOptions, report: Report): number {
  print(
    stream,
    format === 'text' ? formatSummary(report) : toJson(format === 'json' ? report : toSarif(report, version)),
  );
  try {
    if (file !== undefined) writeFileSync(file, toJson(report));
  } catch (error) {
    throw new ProjectError(
      translated`Cannot write the report to ${String(file)}: ${String((error as NodeJS.ErrnoException).code)}.`,
    );
  }
  return exitStatusOf(report);
}

function toJson(data: object): string {
  return `${JSON.stringify(data, undefined, 2)}\n`;
}

export function showNotes({ notes }: Project): void {
  for (const note of notes) print('stderr', `belay: ${note}\n`);
}
