/** Runs an operator over many types and shapes, and keeps the smallest case of each fault. */
import type { Sources } from '../../emulator/compiler/source';
import type { CountedFinding } from '../../emulator/finding';
import { driveOperator } from '../../emulator/host/direct/drive-operator';
import type { OperatorDefinition } from '../../emulator/host/operator/definition';
import { createIsolatedHost } from '../../emulator/machine/isolated-host';
import { LIMIT } from '../../emulator/machine/machine';
import { spanOf } from '../../emulator/machine/sites';
import { message, translated } from '../../emulator/message';
import { tilingRefused } from '../../emulator/rules/tiling-refused';
import { runProgram } from '../../emulator/run';
import { readDirectRequest } from '../direct-request';
import { chooseOperator, prepareLaunch, type Launch, type LaunchRequest } from '../launch';
import { ProjectError } from '../project/project';
import { runFor } from '../project/time-limit';
import { BASE_LENGTH, familiesOf, hardLengths, variablesOf, withLengths, type Family, type Lengths } from './cases';
import { askReference } from './reference';

export interface SweepRequest extends LaunchRequest {
  /** A Python script that computes the expected outputs. */
  readonly reference?: string;
  readonly mostElements?: number;
  readonly onProgress?: (line: string) => void;
}

export interface Failure {
  readonly finding: CountedFinding;
  /** The entries of the smallest case. Empty for a mistake in the code, which needs no run. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export interface SweepResult {
  readonly sources: Sources;
  readonly failures: readonly Failure[];
}

/** Tried in turn, until the tiling function takes one. */
const DEFAULT_SHAPES = ['n', 'm,n', '2,m,n', '2,2,m,n'];
const DEFAULT_MOST_ELEMENTS = 1 << 20;
const CASE_MILLISECONDS = 30_000;
/** A failure need not hold for all larger lengths, so bisection alone can miss the smallest. */
const SCANNED_LENGTH = 16;

export function sweepOperator(request: SweepRequest): SweepResult {
  const launch = prepareLaunch({ ...request, inputs: [], outputs: [], isDrivenLater: true });
  const { project, program } = launch;
  if (project.programOperators.length === 0) {
    throw new ProjectError(translated`belay sweep needs an operator project: a folder with op_host and op_kernel.`);
  }
  const failures = program.canRun
    ? new Sweep(request, launch, chooseOperator(project, request.kernel)).run()
    : program.findings.map((finding) => ({ finding, inputs: [], outputs: [] }));
  return { sources: program.sources, failures };
}

class Sweep {
  private readonly failures = new Map<string, Failure>();
  private readonly outcomes = new Map<string, readonly CountedFinding[]>();

  constructor(
    private readonly request: SweepRequest,
    private readonly launch: Launch,
    private readonly definition: OperatorDefinition,
  ) {}

  run(): Failure[] {
    const { inputs = [], outputs = [] } = this.request;
    const choices = DEFAULT_SHAPES.map((shape) => familiesOf(this.definition, inputs, outputs, shape));
    const families = choices.find(([first]) => !this.findingsOf(first, new Map()).some(isRefusal)) ?? choices[0];
    if (families.map((family) => this.sweepFamily(family)).includes(true)) return [...this.failures.values()];
    // A sweep that launched nothing must not pass.
    return this.findingsOf(families[0], new Map()).map((finding) => failureOf(finding, families[0], new Map()));
  }

  /** Returns whether the tiling function took any case that is not empty. */
  private sweepFamily(family: Family): boolean {
    const { mostElements = DEFAULT_MOST_ELEMENTS, onProgress } = this.request;
    const variables = variablesOf(family);
    const most = mostElements / BASE_LENGTH ** Math.max(variables.length - 1, 0);
    const lengths = variables.length > 0 ? hardLengths(this.launch.program.chip, family.elementBytes, most) : [0];
    const counts = { passed: 0, failed: 0, refused: 0 };
    let isTaken = false;
    for (const variable of variables.length > 0 ? variables : ['']) {
      for (const [index, length] of lengths.entries()) {
        const findings = this.findingsOf(family, new Map([[variable, length]]));
        isTaken ||= (length > 0 || variable === '') && !findings.some(isRefusal);
        counts[findings.some(isRefusal) ? 'refused' : findings.length > 0 ? 'failed' : 'passed']++;
        for (const finding of findings.some(isRefusal) ? [] : findings) {
          const id = identify(finding);
          if (!this.failures.has(id))
            this.failures.set(id, this.shrink(family, finding, variable, index > 0 ? lengths[index - 1] : 0, length));
        }
        // Each further case of a kernel that hangs would take the whole time limit.
        if (findings.some(({ rule }) => rule === LIMIT.id)) break;
      }
    }
    onProgress?.(
      `${family.inputs.join(' ')}: ${counts.passed} passed, ${counts.failed} failed, ${counts.refused} refused by the tiling function`,
    );
    return isTaken;
  }

  private shrink(family: Family, found: CountedFinding, variable: string, passing: number, failing: number): Failure {
    let smallest = failureOf(found, family, new Map([[variable, failing]]));
    const failsAt = (lengths: Lengths): boolean => {
      const finding =
        found.rule === LIMIT.id
          ? undefined
          : this.findingsOf(family, lengths).find((each) => identify(each) === identify(found));
      if (finding) smallest = failureOf(finding, family, lengths);
      return finding !== undefined;
    };
    let [low, high] = [passing, failing];
    for (let length = 1; length < Math.min(high, SCANNED_LENGTH); length++) {
      if (failsAt(new Map([[variable, length]]))) high = length;
    }
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (failsAt(new Map([[variable, middle]]))) high = middle;
      else low = middle;
    }
    const others = variablesOf(family).filter((other) => other !== variable);
    failsAt(new Map([...others.map((other) => [other, 1] as const), [variable, high]]));
    return smallest;
  }

  /** Errors and warnings. */
  private findingsOf(family: Family, lengths: Lengths): readonly CountedFinding[] {
    const [inputs, outputs] = [withLengths(family.inputs, lengths), withLengths(family.outputs, lengths)];
    const id = [...inputs, ...outputs].join(' ');
    const findings =
      this.outcomes.get(id) ?? this.runCase(inputs, outputs).filter(({ severity }) => severity !== 'hint');
    this.outcomes.set(id, findings);
    return findings;
  }

  private runCase(inputs: readonly string[], outputs: readonly string[]): readonly CountedFinding[] {
    const { definition, launch, request } = this;
    const data = readDirectRequest({ ...request, inputs, outputs });
    const runWith = (expectations: typeof data.expectations): readonly CountedFinding[] => {
      const driver = driveOperator(definition, { ...data, expectations });
      const result = runFor(CASE_MILLISECONDS, () =>
        runProgram(launch.program, { ...launch.runOptions, driver, host: createIsolatedHost() }),
      );
      const text = message`The run takes more than ${CASE_MILLISECONDS / 1000} seconds. A loop may never end.`;
      return (
        result?.findings ?? [
          { rule: LIMIT.id, severity: LIMIT.severity, message: text, span: spanOf(undefined), count: 1 },
        ]
      );
    };
    const findings = runWith([]);
    const isRun = !findings.some(({ severity }) => severity === 'error');
    return isRun && request.reference !== undefined
      ? runWith(askReference(request.reference, definition, data))
      : findings;
  }
}

function failureOf(finding: CountedFinding, family: Family, lengths: Lengths): Failure {
  return { finding, inputs: withLengths(family.inputs, lengths), outputs: withLengths(family.outputs, lengths) };
}

function identify({ rule, span }: CountedFinding): string {
  return `${rule} ${span.start}`;
}

function isRefusal({ rule }: CountedFinding): boolean {
  return rule === tilingRefused.id;
}
