/** A SIMD loop and the memory that it works on. */
export interface SharedLoop {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

/** Other threads, for calls of one loop that touch different bytes. The emulator starts none itself. */
export interface LoopThreads {
  /** Returns when all calls are done. `runHere` is this thread's instance of the loop. */
  run(loop: SharedLoop, calls: readonly (readonly number[])[], runHere: (...values: number[]) => number): void;
}
