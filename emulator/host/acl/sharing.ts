/** Keys by which the processes of `--ranks` share memory and notifies. They have one address space anyway. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { output32, output64, Refusal, requirePointers, returningStatus } from './api';
import { findAllocation, requireBuffer, SharedAllocations } from './buffers';
import { ACL } from './status';

const FIRST_PROCESS_ID = 1000;

class Keys {
  readonly addresses = new Map<string, number>();
}

export const sharingNatives: NativeTable = returningStatus({
  aclrtDeviceGetBareTgid: (machine, output) => output32(machine, output, FIRST_PROCESS_ID + machine.process.rank),
  aclrtIpcMemGetExportKey(machine, address, sizeBytes, key, keyBytes): void {
    requireBuffer(machine, ACL.invalidParameter, { name: 'devPtr', address, sizeBytes });
    machine.state(SharedAllocations).all.add(findAllocation(machine, ACL.invalidParameter, 'devPtr', address));
    exportKey(machine, address, key, keyBytes);
  },
  aclrtIpcMemImportByKey: (machine, output, key) => output64(machine, output, importKey(machine, key)),
  aclrtIpcMemSetImportPid: (machine, key) => void importKey(machine, key),
  aclrtIpcMemClose: (machine, key) => void importKey(machine, key),
});

export function exportKey(machine: Machine, address: number, output: number, outputBytes: number): void {
  const { addresses } = machine.state(Keys);
  const key = `belay-key-${addresses.size}`;
  requireBuffer(machine, ACL.invalidParameter, { name: 'key', address: output, sizeBytes: key.length + 1 });
  if (outputBytes <= key.length) throw new Refusal(ACL.invalidParameter, message`The key's buffer is too short.`);
  addresses.set(key, address);
  machine.memory.writeString(output, key);
}

export function importKey(machine: Machine, key: number): number {
  requirePointers(machine, ACL.invalidParameter, { key });
  const address = machine.state(Keys).addresses.get(machine.memory.readString(key));
  if (address === undefined) throw new Refusal(ACL.runtimeParameter, message`No process has exported this key.`);
  return address;
}
