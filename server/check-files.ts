/** Checks a project file by file, on several threads if it is large. The findings do not depend on their number. */
import type { CheckResult } from '../emulator/check';
import { Sources } from '../emulator/compiler/source';
import { FindingList } from '../emulator/finding';
import { checkProject, type CheckedParts } from './check-project';
import { JobPool, type JobKind, type ThreadOptions } from './threads/job-pool';
import { exportFindings, importFindings, type PortableFindings } from './threads/portable-findings';

interface Setup extends Pick<CheckedParts, 'chip' | 'severities'> {
  readonly autoSync: boolean | undefined;
}

type FileJob = Partial<Pick<CheckedParts, 'units' | 'scripts' | 'rankTables'>>;

interface FileResult extends PortableFindings {
  /** Faults in Belay itself. */
  readonly errors: readonly unknown[];
}

export interface CheckFilesOptions extends ThreadOptions {
  readonly autoSync?: boolean;
  readonly onProgress?: (doneCount: number, fileCount: number) => void;
}

export const CHECK_FILE: JobKind<Setup, FileJob, FileResult> = {
  name: 'check',
  prepare: (setup) => (job) => {
    const errors: unknown[] = [];
    const { findings, sources } = checkProject(
      { ...setup, units: [], scripts: [], rankTables: [], ...job },
      { autoSync: setup.autoSync, onInternalError: (error) => errors.push(error) },
    );
    return { ...exportFindings(findings, sources), errors };
  },
};

export async function checkFiles(
  project: CheckedParts,
  options: CheckFilesOptions,
): Promise<CheckResult & Pick<FileResult, 'errors'>> {
  const jobs = jobsOf(project);
  const setup = { chip: project.chip, severities: project.severities, autoSync: options.autoSync };
  const checkFile = CHECK_FILE.prepare(setup);
  const pool = new JobPool(CHECK_FILE, setup, checkFile, options);
  const done = await pool.map(jobs, (count) => options.onProgress?.(count, jobs.length)).finally(() => pool.close());
  const results = jobs.map((job, index) => done[index] ?? checkFile(job));

  const [sources, list] = [new Sources(), new FindingList()];
  for (const finding of results.flatMap((result) => importFindings(result, sources))) list.add(finding, finding.count);
  const findings = list.all.sort((first, second) => first.span.start - second.span.start);
  return { sources, findings, errors: results.flatMap(({ errors }) => errors) };
}

/** The builds of one kernel stay together, since they share their tokens. */
function jobsOf({ units, scripts, rankTables }: CheckedParts): FileJob[] {
  const paths = new Set(units.map(({ path }) => path));
  return [
    ...[...paths].map((path) => ({ units: units.filter((unit) => unit.path === path) })),
    ...scripts.map((path) => ({ scripts: [path] })),
    ...rankTables.map((path) => ({ rankTables: [path] })),
  ];
}
