/** Runs one case of a sweep, on whichever thread takes it. */
import type { CountedFinding } from '../../emulator/finding';
import { driveOperator } from '../../emulator/host/direct/drive-operator';
import { createIsolatedHost } from '../../emulator/machine/isolated-host';
import { LIMIT } from '../../emulator/machine/machine';
import { MemoryPool } from '../../emulator/machine/memory-pool';
import { spanOf } from '../../emulator/machine/sites';
import { message } from '../../emulator/message';
import { runProgram } from '../../emulator/run';
import { readDirectRequest } from '../direct-request';
import { chooseOperator, prepareLaunch, type Launch, type LaunchRequest } from '../launch';
import { runFor } from '../project/time-limit';
import type { JobKind } from '../threads/job-pool';
import { exportFindings, type PortableFindings } from '../threads/portable-findings';
import { askReference } from './reference';

export interface SweepRequest extends LaunchRequest {
  /** A Python script that computes the expected outputs. */
  readonly reference?: string;
  readonly mostElements?: number;
}

/** Entries as `--input` and `--output` take them. */
export interface Case {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const CASE_MILLISECONDS = 30_000;
const memoryPool = new MemoryPool();

export const SWEEP_CASE: JobKind<SweepRequest, Case, PortableFindings> = {
  name: 'sweep',
  prepare(request) {
    const launch = prepareSweep(request);
    return (each) => runCase(request, launch, each);
  },
  endsBatch: ({ findings }) => hasReachedLimit(findings),
};

export function prepareSweep(request: SweepRequest): Launch {
  return prepareLaunch({ ...request, inputs: [], outputs: [], isDrivenLater: true });
}

/** Each further case of a kernel that hangs would take the whole time limit. */
export function hasReachedLimit(findings: readonly CountedFinding[]): boolean {
  return findings.some(({ rule }) => rule === LIMIT.id);
}

/** Returns errors and warnings. */
export function runCase(request: SweepRequest, launch: Launch, { inputs, outputs }: Case): PortableFindings {
  const definition = chooseOperator(launch.project, request.kernel);
  const data = readDirectRequest({ ...request, inputs, outputs });
  const runWith = (expectations: typeof data.expectations): readonly CountedFinding[] => {
    const driver = driveOperator(definition, { ...data, expectations });
    const result = runFor(CASE_MILLISECONDS, () =>
      runProgram(launch.program, { ...launch.runOptions, driver, memoryPool, host: createIsolatedHost() }),
    );
    const text = message`The run takes more than ${CASE_MILLISECONDS / 1000} seconds. A loop may never end.`;
    const timeout = { rule: LIMIT.id, severity: LIMIT.severity, message: text, span: spanOf(undefined), count: 1 };
    return result?.findings.filter(({ severity }) => severity !== 'hint') ?? [timeout];
  };
  let findings = runWith([]);
  if (request.reference !== undefined && !findings.some(({ severity }) => severity === 'error'))
    findings = runWith(askReference(request.reference, definition, data));
  return exportFindings(findings, launch.program.sources);
}
