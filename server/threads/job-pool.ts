/** Shares independent jobs between this thread and helpers. Each takes the next job that nobody has taken. */
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { bundlePath } from './bundles';

/** What a helper needs to do jobs. Setups, jobs and results are plain data. Each kind is listed in job-worker.ts. */
export interface JobKind<Setup, Job, Result> {
  readonly name: string;
  prepare(setup: Setup): (job: Job) => Result;
  /** The jobs after one with such a result are not wanted. */
  endsBatch?(result: Result): boolean;
}

export interface ThreadOptions {
  /** This thread included. */
  readonly threadCount?: number;
  /** How long this thread works alone. A helper needs about that long to load Belay and warm up. */
  readonly aloneMilliseconds?: number;
}

export interface Batch<Job> {
  readonly jobs: readonly Job[];
  /** Shared: the index of the next job, and whether the batch has ended. */
  readonly state: Int32Array;
}

export interface Done<Result> {
  readonly index: number;
  readonly result: Result | undefined;
}

const [NEXT, HAS_ENDED] = [0, 1];
const ALONE_MILLISECONDS = 1500;

export function* takeJobs<Job, Result>(
  { jobs, state }: Batch<Job>,
  kind: Pick<JobKind<unknown, Job, Result>, 'endsBatch'>,
  run: (job: Job) => Result | undefined,
): Generator<Done<Result>> {
  for (let index; (index = Atomics.add(state, NEXT, 1)) < jobs.length;) {
    const result = Atomics.load(state, HAS_ENDED) ? undefined : run(jobs[index]);
    if (result !== undefined && kind.endsBatch?.(result)) Atomics.store(state, HAS_ENDED, 1);
    yield { index, result };
  }
}

export class JobPool<Setup, Job, Result> {
  private readonly startedAt = performance.now();
  private helpers: Worker[] | undefined;
  private hasLostHelper = false;
  private onNews: (done?: Done<Result>) => void = () => undefined;

  constructor(
    private readonly kind: JobKind<Setup, Job, Result>,
    private readonly setup: Setup,
    private readonly runHere: (job: Job) => Result,
    private readonly options: ThreadOptions,
  ) {}

  /**
   * A result is missing if the batch ended before its job, or if a helper failed. The caller does such a job itself
   * when it needs the result, so that an error is thrown where it can be handled.
   */
  async map(jobs: readonly Job[], onProgress?: (doneCount: number) => void): Promise<(Result | undefined)[]> {
    const batch = { jobs, state: new Int32Array(new SharedArrayBuffer(8)) };
    const results = new Map<number, Result | undefined>();
    let wake = (): void => undefined;
    this.onNews = (done) => {
      if (done) results.set(done.index, done.result);
      onProgress?.(results.size);
      wake();
    };
    for (const helper of this.helpers ?? []) helper.postMessage(batch);
    for (const done of takeJobs(batch, this.kind, this.runHere)) {
      this.onNews(done);
      if (results.size + 1 < jobs.length) this.startHelpersIfDue(batch);
      await setImmediate();
    }
    while (results.size < jobs.length && !this.hasLostHelper) await new Promise<void>((resolve) => (wake = resolve));
    return jobs.map((_, index) => results.get(index));
  }

  close(): void {
    for (const helper of this.helpers ?? []) void helper.removeAllListeners('message').terminate();
    this.helpers = [];
  }

  private startHelpersIfDue(batch: Batch<Job>): void {
    const { threadCount = 1, aloneMilliseconds = ALONE_MILLISECONDS } = this.options;
    if (this.helpers || performance.now() - this.startedAt < aloneMilliseconds) return;
    const workerData = { name: this.kind.name, setup: this.setup };
    this.helpers = Array.from({ length: threadCount - 1 }, () =>
      new Worker(bundlePath('job-worker'), { workerData })
        .on('message', (done: Done<Result>) => this.onNews(done))
        .on('error', () => {
          // Answers from the others could arrive during a later batch.
          this.close();
          this.hasLostHelper = true;
          this.onNews();
        }),
    );
    for (const helper of this.helpers) helper.postMessage(batch);
  }
}
