/** Builds and runs source text in this process. Nothing touches the disk, apart from reading Belay's headers. */
import path from 'node:path';
import { checkProgram } from '../../emulator/check';
import type { Sources } from '../../emulator/compiler/source';
import type { CountedFinding } from '../../emulator/finding';
import { createIsolatedHost } from '../../emulator/machine/isolated-host';
import { buildProgram, runProgram, type Program, type RunOptions, type UnitOptions } from '../../emulator/run';
import { toReported, type ReportedFinding } from '../../server/cli/report';
import { parseDefine, requireChip } from '../../server/launch';
import { LIBRARY_ROOT } from '../../server/library-root';
import { readSource } from '../../server/project/source-text';

/** The text of one `main.asc`, or texts by file name. Each file that is not a header is a unit. */
export type TestSource = string | Readonly<Record<string, string>>;

export interface TestOptions extends Partial<RunOptions> {
  readonly chip?: string;
  /** `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly isDebug?: boolean;
}

export interface TestRun {
  /** Both are empty when the options give a host. */
  readonly stdout: string;
  readonly stderr: string;
  /** Undefined when a finding ended the run or kept it from starting. */
  readonly exitCode: number | undefined;
  readonly findings: readonly ReportedFinding[];
}

export function buildSource(source: TestSource, options: TestOptions = {}): Program {
  return buildProgram({ ...describeProgram(source, options), isDebug: options.isDebug });
}

export function runSource(source: TestSource, options: TestOptions = {}): TestRun {
  const program = buildSource(source, options);
  const host = createIsolatedHost();
  const { exitCode, findings } = runProgram(program, { host, ...options });
  return { ...host.output, exitCode, findings: describeFindings(findings, program.sources) };
}

/** The static findings. A fault in Belay itself is thrown. */
export function checkSource(source: TestSource, options: TestOptions = {}): ReportedFinding[] {
  const { units, chip, ...files } = describeProgram(source, options);
  const { findings, sources } = checkProgram({
    ...files,
    units: units.map((unit) => ({ ...unit, chip, autoSync: options.autoSync })),
    onInternalError(error) {
      throw error;
    },
  });
  return describeFindings(findings, sources);
}

/** `rule@line` for each finding, which is all that most tests compare. */
export function brief(findings: readonly ReportedFinding[]): string[] {
  return findings.map(({ rule, line }) => `${rule}@${line}`);
}

function describeFindings(findings: readonly CountedFinding[], sources: Sources): ReportedFinding[] {
  return findings.map((finding) => toReported(finding, sources));
}

function describeProgram(source: TestSource, options: TestOptions): Parameters<typeof buildProgram>[0] {
  const texts = Object.entries(typeof source === 'string' ? { 'main.asc': source } : source);
  const files = new Map(texts.map(([name, text]) => [path.resolve(name), text]));
  const defines = new Map(options.defines?.map(parseDefine));
  return {
    units: [...files.keys()]
      .filter((file) => !/\.h(pp)?$/.test(file))
      .map((file): UnitOptions => ({ path: file, includeDirectories: [], defines })),
    chip: requireChip(options.chip ?? 'Ascend910B1'),
    readFile: (file) => files.get(path.resolve(file)) ?? readSource(file),
    libraryRoot: LIBRARY_ROOT,
  };
}
