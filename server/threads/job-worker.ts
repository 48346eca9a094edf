/** A helper of a `JobPool`. */
import { parentPort, workerData } from 'node:worker_threads';
import { CHECK_FILE } from '../check-files';
import { useLanguage } from '../language';
import { SWEEP_CASE } from '../sweep/run-case';
import { takeJobs, type Batch, type JobKind } from './job-pool';

const KINDS: readonly JobKind<never, never, unknown>[] = [CHECK_FILE, SWEEP_CASE];

useLanguage();
const [kind] = KINDS.filter(({ name }) => name === workerData.name);
const run = kind.prepare(workerData.setup as never);

function attempt(job: never): unknown {
  try {
    return run(job);
  } catch {
    // The main thread repeats the job, and reports the error.
    return undefined;
  }
}

parentPort?.on('message', (batch: Batch<never>) => {
  for (const done of takeJobs(batch, kind, attempt)) parentPort?.postMessage(done);
});
