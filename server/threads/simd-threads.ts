/** Helper threads for the SIMD loops of one run. This thread works too, so it never waits for one to start. */
import { Worker } from 'node:worker_threads';
import type { LoopThreads, SharedLoop } from '../../emulator/simd/parallel';
import { bundlePath } from './bundles';
import { DONE_COUNT, takeCalls, type CallBatch, type HelperMessage } from './simd-calls';

export class SimdThreads implements LoopThreads {
  private helpers: Worker[] | undefined;
  private loop: SharedLoop | undefined;

  constructor(private readonly helperCount: number) {}

  run(loop: SharedLoop, calls: CallBatch['calls'], runHere: (...values: number[]) => number): void {
    if (loop.module !== this.loop?.module || loop.memory !== this.loop.memory) this.send((this.loop = loop));
    const batch = { calls, state: new Int32Array(new SharedArrayBuffer(8)) };
    this.send(batch);
    takeCalls(batch, runHere);
    for (let doneCount; (doneCount = Atomics.load(batch.state, DONE_COUNT)) < calls.length;)
      Atomics.wait(batch.state, DONE_COUNT, doneCount);
  }

  /** A helper takes as long to start as a large product takes to compute. */
  start(): Worker[] {
    return (this.helpers ??= Array.from({ length: this.helperCount }, startHelper));
  }

  close(): void {
    for (const helper of this.helpers ?? []) void helper.terminate();
  }

  private send(message: HelperMessage): void {
    for (const helper of this.start()) helper.postMessage(message);
  }
}

function startHelper(): Worker {
  const helper = new Worker(bundlePath('simd-worker'));
  // A run that throws is not closed, and must still let the process end.
  helper.unref();
  return helper;
}
