/** Runs an operator over many types and shapes, and keeps the smallest case of each fault. */
import type { Sources } from '../../emulator/compiler/source';
import type { CountedFinding } from '../../emulator/finding';
import { translated } from '../../emulator/message';
import { tilingRefused } from '../../emulator/rules/tiling-refused';
import { chooseOperator, type Launch } from '../launch';
import { ProjectError } from '../project/project';
import { JobPool, type ThreadOptions } from '../threads/job-pool';
import { importFindings, type PortableFindings } from '../threads/portable-findings';
import { BASE_LENGTH, familiesOf, hardLengths, variablesOf, withLengths, type Family, type Lengths } from './cases';
import { chooseShape, type Verdict } from './default-shape';
import { hasReachedLimit, prepareSweep, runCase, SWEEP_CASE, type Case, type SweepRequest } from './run-case';

export interface SweepOptions extends ThreadOptions {
  /** One line for each combination of types. */
  readonly onSummary?: (line: string) => void;
  readonly onProgress?: (doneCount: number, caseCount: number) => void;
}

/** The smallest case of a finding. It has no entries for a mistake in the code, which needs no run. */
export interface Failure extends Case {
  readonly finding: CountedFinding;
}

export interface SweepResult {
  readonly sources: Sources;
  readonly failures: readonly Failure[];
}

const DEFAULT_MOST_ELEMENTS = 1 << 20;
/** A failure need not hold for all larger lengths, so bisection alone can miss the smallest. */
const SCANNED_LENGTH = 16;

export async function sweepOperator(request: SweepRequest, options: SweepOptions = {}): Promise<SweepResult> {
  const launch = prepareSweep(request);
  const { project, program } = launch;
  if (project.programOperators.length === 0) {
    throw new ProjectError(translated`belay sweep needs an operator project: a folder with op_host and op_kernel.`);
  }
  const { sources } = program;
  if (!program.canRun)
    return { sources, failures: program.findings.map((finding) => ({ finding, inputs: [], outputs: [] })) };
  const pool = new JobPool(SWEEP_CASE, request, (each) => runCase(request, launch, each), options);
  return { sources, failures: await new Sweep(request, options, launch, pool).run().finally(() => pool.close()) };
}

class Sweep {
  private readonly failures = new Map<string, Failure>();
  private readonly outcomes = new Map<string, PortableFindings>();

  constructor(
    private readonly request: SweepRequest,
    private readonly options: SweepOptions,
    private readonly launch: Launch,
    private readonly pool: JobPool<SweepRequest, Case, PortableFindings>,
  ) {}

  async run(): Promise<Failure[]> {
    const { inputs = [], outputs = [], kernel } = this.request;
    const definition = chooseOperator(this.launch.project, kernel);
    const familiesAt = (shape: string): Family[] => familiesOf(definition, inputs, outputs, shape);
    const families = familiesAt(chooseShape((shape) => this.verdictOn(familiesAt(shape)[0])));
    let isTaken = false;
    for (const family of families) if (await this.sweepFamily(family)) isTaken = true;
    if (isTaken) return [...this.failures.values()];
    // A sweep that launched nothing must not pass.
    return this.findingsOf(families[0], new Map()).map((finding) => failureOf(finding, families[0], new Map()));
  }

  private verdictOn(family: Family): Verdict {
    const findings = this.findingsOf(family, new Map());
    if (findings.some(isRefusal)) return 'refused';
    return findings.some(({ severity }) => severity === 'error') ? 'failed' : 'passed';
  }

  /** Returns whether the tiling function took any case that is not empty. */
  private async sweepFamily(family: Family): Promise<boolean> {
    const { mostElements = DEFAULT_MOST_ELEMENTS } = this.request;
    const variables = variablesOf(family);
    const most = mostElements / BASE_LENGTH ** Math.max(variables.length - 1, 0);
    const lengths = variables.length > 0 ? hardLengths(this.launch.program.chip, family.elementBytes, most) : [0];
    const counts = { passed: 0, failed: 0, refused: 0 };
    let isTaken = false;
    for (const variable of variables.length > 0 ? variables : ['']) {
      await this.runAhead(lengths.map((length) => caseOf(family, new Map([[variable, length]]))));
      for (const [index, length] of lengths.entries()) {
        const findings = this.findingsOf(family, new Map([[variable, length]]));
        isTaken ||= (length > 0 || variable === '') && !findings.some(isRefusal);
        counts[findings.some(isRefusal) ? 'refused' : findings.length > 0 ? 'failed' : 'passed']++;
        for (const finding of findings.some(isRefusal) ? [] : findings) {
          const id = identify(finding);
          if (this.failures.has(id)) continue;
          // Each try at shrinking a case that hangs could take the whole time limit.
          const failure = hasReachedLimit(findings)
            ? failureOf(finding, family, new Map([[variable, length]]))
            : this.shrink(family, finding, variable, index > 0 ? lengths[index - 1] : 0, length);
          this.failures.set(id, failure);
        }
        if (hasReachedLimit(findings)) break;
      }
    }
    this.options.onSummary?.(
      translated`${family.inputs.join(' ')}: ${counts.passed} passed, ${counts.failed} failed, ${counts.refused} refused by the tiling function`,
    );
    return isTaken;
  }

  private shrink(family: Family, found: CountedFinding, variable: string, passing: number, failing: number): Failure {
    let smallest = failureOf(found, family, new Map([[variable, failing]]));
    const failsAt = (lengths: Lengths): boolean => {
      const finding = this.findingsOf(family, lengths).find((each) => identify(each) === identify(found));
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

  /** Lets the helper threads run the cases that are about to be looked at. */
  private async runAhead(cases: readonly Case[]): Promise<void> {
    const unknown = cases.filter((each) => !this.outcomes.has(keyOf(each)));
    const results = await this.pool.map(unknown, (count) => this.options.onProgress?.(count, unknown.length));
    for (const [index, result] of results.entries()) if (result) this.outcomes.set(keyOf(unknown[index]), result);
  }

  private findingsOf(family: Family, lengths: Lengths): readonly CountedFinding[] {
    const wanted = caseOf(family, lengths);
    const outcome = this.outcomes.get(keyOf(wanted)) ?? runCase(this.request, this.launch, wanted);
    this.outcomes.set(keyOf(wanted), outcome);
    return importFindings(outcome, this.launch.program.sources);
  }
}

function caseOf(family: Family, lengths: Lengths): Case {
  return { inputs: withLengths(family.inputs, lengths), outputs: withLengths(family.outputs, lengths) };
}

function keyOf({ inputs, outputs }: Case): string {
  return [...inputs, ...outputs].join(' ');
}

function failureOf(finding: CountedFinding, family: Family, lengths: Lengths): Failure {
  return { finding, ...caseOf(family, lengths) };
}

function identify({ rule, span }: CountedFinding): string {
  return `${rule} ${span.start}`;
}

function isRefusal({ rule }: CountedFinding): boolean {
  return rule === tilingRefused.id;
}
