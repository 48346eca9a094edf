/** Clearing more would touch many pages that no run needs. */
const MOST_KEPT_BYTES = 256 << 20;

/**
 * Lets a run take over the memory of one that has ended. The system is many times slower to supply fresh pages than
 * used ones are to clear, which is much of the cost of a short run.
 */
export class MemoryPool {
  private readonly spares: WebAssembly.Memory[] = [];

  /** A used memory is not yet cleared. */
  take(): WebAssembly.Memory | undefined {
    return this.spares.pop();
  }

  giveBack(wasm: WebAssembly.Memory): void {
    if (wasm.buffer.byteLength <= MOST_KEPT_BYTES) this.spares.push(wasm);
  }
}
