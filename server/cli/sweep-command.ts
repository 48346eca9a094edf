import type { CountedFinding } from '../../emulator/finding';
import { message, translated } from '../../emulator/message';
import { wrongResult } from '../../emulator/rules/wrong-result';
import { sweepOperator, type Failure } from '../sweep/sweep';
import { threadCountOf, toLaunchRequest, type ProgramOptions } from './options';
import { finishReport, showFinding } from './output';
import { toReported } from './report';
import { print, showProgress } from './terminal';

export interface SweepOptions extends ProgramOptions {
  readonly reference?: string;
  readonly maxElements?: number;
}

/** Returns the exit status. */
export async function sweepCommand(path: string, options: SweepOptions): Promise<number> {
  const { sources, failures } = await sweepOperator(
    { ...toLaunchRequest([path], options), reference: options.reference, mostElements: options.maxElements },
    {
      threadCount: threadCountOf(options),
      onSummary: (line) => print('stderr', `${line}\n`),
      onProgress: (doneCount, caseCount) => showProgress(() => translated`${doneCount} of ${caseCount} shapes run`),
    },
  );
  const findings = failures.map((failure): CountedFinding => {
    const { finding, inputs } = failure;
    if (inputs.length === 0) return finding;
    return { ...finding, message: message`${finding.message} To repeat it: ${commandFor(path, options, failure)}` };
  });
  for (const finding of findings) showFinding('stdout', options, finding, sources);
  return finishReport('stdout', options, { findings: findings.map((finding) => toReported(finding, sources)) });
}

function commandFor(path: string, options: SweepOptions, { finding, inputs, outputs }: Failure): string {
  // Only a sweep asks the reference script, and one without letters in its shapes has one case.
  const reference = finding.rule === wrongResult.id ? options.reference : undefined;
  const { chip, kernel, seed, tolerance, overflow, autoSync, D, I } = options;
  const settings = {
    chip,
    kernel,
    seed,
    tolerance,
    overflow,
    'auto-sync': autoSync,
    reference,
    input: inputs,
    output: outputs,
    D,
    I,
  };
  const words = Object.entries(settings).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [name.length > 1 ? `--${name}` : `-${name}`, String(each)]),
  );
  return ['belay', reference === undefined ? 'run' : 'sweep', ...[path, ...words].map(quote)].join(' ');
}

function quote(word: string): string {
  if (/^[\w./=:-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
