/** Reserved addresses and physical memory. Belay has no page tables, so mapping and unmapping copy the contents. */
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { Allocation } from '../../machine/memory';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { output64, Refusal, returningStatus } from './api';
import { findAllocation, requireBuffer } from './buffers';
import { currentContext } from './devices';
import { HandleKind } from './handles';
import { ACL } from './status';

interface Physical {
  readonly sizeBytes: number;
  /** Holds the contents between two mappings. */
  saved?: Allocation;
}

const PHYSICAL = new HandleKind<Physical>('handle', ACL.invalidParameter);
const PAGE_BYTES = 2 << 20;

class Mappings {
  readonly byAddress = new Map<number, { readonly physical: Physical; readonly sizeBytes: number }>();
}

export const virtualMemoryNatives: NativeTable = returningStatus({
  aclrtMemGetAllocationGranularity: (machine, _properties, _option, output) => output64(machine, output, PAGE_BYTES),
  aclrtReserveMemAddress: (machine, output, sizeBytes) =>
    output64(machine, output, allocate(machine, sizeBytes).address),
  aclrtReleaseMemAddress: (machine, address) =>
    machine.memory.free(findAllocation(machine, ACL.invalidParameter, 'virPtr', address), machine.site),
  aclrtMallocPhysical(machine, output, sizeBytes): void {
    output64(machine, output, PHYSICAL.create(machine, { sizeBytes: Math.ceil(sizeBytes / PAGE_BYTES) * PAGE_BYTES }));
  },
  aclrtFreePhysical(machine, handle): void {
    const { saved } = PHYSICAL.destroy(machine, handle);
    if (saved) machine.memory.free(saved);
  },
  aclrtMapMem(machine, address, sizeBytes, offsetBytes, handle): void {
    const physical = PHYSICAL.resolve(machine, handle);
    const { byAddress } = machine.state(Mappings);
    requireBuffer(machine, ACL.invalidParameter, { name: 'virPtr', address, sizeBytes });
    if (offsetBytes !== 0 || sizeBytes > physical.sizeBytes || byAddress.has(address)) {
      const text = message`The offset must be 0, the size within the physical memory, and the address unmapped.`;
      throw new Refusal(ACL.runtimeParameter, text);
    }
    if ([...byAddress.values()].some((mapping) => mapping.physical === physical)) {
      machine.fail(NOT_EMULATED, message`Belay cannot map one piece of physical memory at two addresses at once.`);
    }
    byAddress.set(address, { physical, sizeBytes });
    if (physical.saved) move(machine, address, physical.saved.address, sizeBytes);
  },
  aclrtUnmapMem(machine, address): void {
    const { byAddress } = machine.state(Mappings);
    const mapping = byAddress.get(address);
    if (!mapping) throw new Refusal(ACL.runtimeParameter, message`Nothing is mapped at this address.`);
    byAddress.delete(address);
    const { physical, sizeBytes } = mapping;
    physical.saved ??= allocate(machine, physical.sizeBytes);
    move(machine, physical.saved.address, address, sizeBytes);
    machine.memory.unwritten.set(address, address + sizeBytes, { cause: 'allocated', site: machine.site });
  },
  aclrtMemSetAccess: (machine, address, sizeBytes) =>
    requireBuffer(machine, ACL.invalidParameter, { name: 'virPtr', address, sizeBytes }),
});

function allocate(machine: Machine, sizeBytes: number): Allocation {
  if (sizeBytes === 0) throw new Refusal(ACL.invalidParameter, message`The size is 0.`);
  return machine.memory.allocate(sizeBytes, 'global', { device: currentContext(machine).device, site: machine.site });
}

function move({ memory }: Machine, target: number, source: number, sizeBytes: number): void {
  memory.u8.copyWithin(target, source, source + sizeBytes);
  memory.unwritten.copy(target, source, sizeBytes);
}
