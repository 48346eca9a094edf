/** What the main thread and the helpers of `SimdThreads` share. */
import type { SharedLoop } from '../../emulator/simd/parallel';

export interface CallBatch {
  readonly calls: readonly (readonly number[])[];
  /** Shared: the index of the next call, and how many are done. */
  readonly state: Int32Array;
}

/** A loop is sent when it differs from that of the batch before. */
export type HelperMessage = SharedLoop | CallBatch;

export const [NEXT_CALL, DONE_COUNT] = [0, 1];

export function takeCalls({ calls, state }: CallBatch, run: (...values: number[]) => number): void {
  for (let index; (index = Atomics.add(state, NEXT_CALL, 1)) < calls.length;) {
    try {
      run(...calls[index]);
    } finally {
      if (Atomics.add(state, DONE_COUNT, 1) === calls.length - 1) Atomics.notify(state, DONE_COUNT);
    }
  }
}
