/** Runs one case of a sweep, on whichever thread takes it. */
import type { CountedFinding, Finding } from '../../emulator/finding';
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
  readonly caseSeconds?: number;
}

/** Entries as `--input` and `--output` take them. */
export interface Case {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const DEFAULT_CASE_SECONDS = 30;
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

/** Returns errors and warnings, also those made before the time ran out. */
export function runCase(request: SweepRequest, launch: Launch, { inputs, outputs }: Case): PortableFindings {
  const { caseSeconds = DEFAULT_CASE_SECONDS } = request;
  const definition = chooseOperator(launch.project, request.kernel);
  const data = readDirectRequest({ ...request, inputs, outputs });
  const runWith = (expectations: typeof data.expectations): readonly CountedFinding[] => {
    const driver = driveOperator(definition, { ...data, expectations });
    const soFar: CountedFinding[] = [];
    const onFinding = (finding: Finding): void => void soFar.push({ ...finding, count: 1 });
    const result = runFor(caseSeconds * 1000, () =>
      runProgram(launch.program, { ...launch.runOptions, driver, memoryPool, onFinding, host: createIsolatedHost() }),
    );
    return (result?.findings ?? [...soFar, timeoutAfter(caseSeconds)]).filter(({ severity }) => severity !== 'hint');
  };
  let findings = runWith([]);
  if (request.reference !== undefined && !findings.some(({ severity }) => severity === 'error'))
    findings = runWith(askReference(request.reference, definition, data));
  return exportFindings(findings, launch.program.sources);
}

function timeoutAfter(seconds: number): CountedFinding {
  const text = message`The run takes more than ${seconds} seconds. A loop may never end.`;
  return { rule: LIMIT.id, severity: LIMIT.severity, message: text, span: spanOf(undefined), count: 1 };
}
