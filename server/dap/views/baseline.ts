import type { Memory } from '../../../emulator/machine/memory';
import type { ByteRange } from '../control/range-watch';
import type { Stop } from '../control/runner';
import { Scope } from '../values/scope';
import { isReadable } from '../values/value';
import { isDeviceMemory, tensorsInScope } from './tensor-list';

const MAX_KEPT_BYTES = 256 << 20;
const MAX_FRAMES = 16;

export interface Snapshot {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** For device memory with gaps: 1 for each byte that had been written. */
  readonly written: Uint8Array | undefined;
}

/** The tensors as they were at the previous stop, to tell which cells have changed since. */
export class Baseline {
  private snapshots: Snapshot[] = [];

  /** A device buffer is kept whole, so that a tensor that comes into scope later is covered too. */
  capture({ execution, fiber }: Stop): void {
    const { memory } = execution.machine;
    const frames = execution.framesOf(fiber).slice(-MAX_FRAMES).reverse();
    // Taking new memory from the system costs several times as much as filling it.
    const spare = this.snapshots.flatMap(({ bytes, written }) => (written ? [bytes, written] : [bytes]));
    const take = (sizeBytes: number): Uint8Array => {
      const index = spare.findIndex(({ length }) => length === sizeBytes);
      return index < 0 ? new Uint8Array(sizeBytes) : spare.splice(index, 1)[0];
    };
    this.snapshots = [];
    let roomBytes = MAX_KEPT_BYTES;
    for (const tensor of frames.flatMap((frame) => tensorsInScope(new Scope(execution, fiber, frame)))) {
      const allocation = memory.find(tensor.address);
      const isOnDevice = allocation !== undefined && isDeviceMemory(allocation);
      const { address, sizeBytes } = isOnDevice ? allocation : tensor;
      if (sizeBytes > roomBytes || this.of(tensor)) continue;
      roomBytes -= sizeBytes;
      const hasGaps = isOnDevice && memory.firstUnwrittenOffset(address, sizeBytes) >= 0;
      const written = hasGaps ? memory.writtenFlags(address, sizeBytes, take(sizeBytes)) : undefined;
      const bytes = take(sizeBytes);
      bytes.set(memory.bytes(address, sizeBytes));
      this.snapshots.push({ address, bytes, written });
    }
  }

  of({ address, sizeBytes }: ByteRange): Snapshot | undefined {
    const whole = this.snapshots.find(
      (kept) => kept.address <= address && address + sizeBytes <= kept.address + kept.bytes.length,
    );
    if (!whole) return undefined;
    const cut = (bytes: Uint8Array): Uint8Array => bytes.subarray(address - whole.address).subarray(0, sizeBytes);
    return { address, bytes: cut(whole.bytes), written: whole.written && cut(whole.written) };
  }

  hasChanged(memory: Memory, range: ByteRange): boolean {
    const { address, sizeBytes } = range;
    const before = isReadable(memory, address, sizeBytes) && this.of(range);
    if (!before) return false;
    if (Buffer.compare(before.bytes, memory.bytes(address, sizeBytes)) !== 0) return true;
    return !!before.written && Buffer.compare(before.written, memory.writtenFlags(address, sizeBytes)) !== 0;
  }
}
