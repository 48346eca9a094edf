import { MEMORY_LIMIT_BYTES } from '../../machine/allocator';
import type { FindingKind, Machine } from '../../machine/machine';
import { OutOfMemory, type Allocation } from '../../machine/memory';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { message } from '../../message';
import { OUT_OF_BOUNDS } from './access';
import { failWith } from './errno';

const DOUBLE_FREE: FindingKind = { id: 'double-free', severity: 'error' };
/** No real machine grants this much, so the program is to see the failure. A smaller one is Belay's limit. */
const IMPOSSIBLE_BYTES = 2 ** 46;
const MAX_ALIGN_BYTES = 1 << 16;

function allocate(machine: Machine, size: Int64, alignBytes?: number): number {
  const sizeBytes = Number(size);
  if (sizeBytes >= MEMORY_LIMIT_BYTES) throw new OutOfMemory(sizeBytes);
  return machine.memory.allocate(sizeBytes, 'host', { site: machine.site, alignBytes }).address;
}

function tryAllocate(machine: Machine, sizeBytes: Int64, alignBytes: Int64 = 0): number {
  if (sizeBytes >= IMPOSSIBLE_BYTES) return failWith(machine, 'ENOMEM') + 1;
  return allocate(machine, sizeBytes, Math.min(Number(alignBytes), MAX_ALIGN_BYTES));
}

function blockToFree(machine: Machine, address: number): Allocation {
  const block = machine.memory.find(address);
  if (block?.address !== address || block.kind !== 'host') {
    machine.fail(OUT_OF_BOUNDS, message`Frees 0x${address.toString(16)}, which did not come from malloc or new.`);
  }
  if (block.isFreed) machine.fail(DOUBLE_FREE, message`Frees a block of ${block.sizeBytes} bytes a second time.`);
  return block;
}

function free(machine: Machine, address: number): void {
  if (address !== 0) machine.memory.free(blockToFree(machine, address), machine.site);
}

export const heapNatives: NativeTable = {
  __belay_new: allocate,
  __belay_delete: free,
  malloc: tryAllocate,
  calloc: (machine, count: Int64, itemBytes: Int64) => tryAllocate(machine, Number(count) * Number(itemBytes)),
  aligned_alloc: (machine, alignBytes: Int64, sizeBytes: Int64) => tryAllocate(machine, sizeBytes, alignBytes),
  posix_memalign(machine, result: number, alignBytes: Int64, sizeBytes: Int64) {
    machine.memory.write64(result, allocate(machine, sizeBytes, Math.min(Number(alignBytes), MAX_ALIGN_BYTES)));
    return 0;
  },
  free,
  realloc(machine, address: number, sizeBytes: Int64) {
    if (address === 0) return tryAllocate(machine, sizeBytes);
    const keptBytes = Math.min(blockToFree(machine, address).sizeBytes, Number(sizeBytes));
    const moved = tryAllocate(machine, sizeBytes);
    if (moved === 0) return 0;
    machine.memory.u8.copyWithin(moved, address, address + keptBytes);
    free(machine, address);
    return moved;
  },
};
