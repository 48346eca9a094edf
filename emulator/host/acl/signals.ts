/** Ways to order streams in which the wait may be queued before the signal: notifies, and values in memory. */
import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { output32, output64, Refusal, returningStatus, statusOf } from './api';
import { requireBuffer } from './buffers';
import { currentContext, streamForWork } from './devices';
import { HandleKind } from './handles';
import { exportKey, importKey } from './sharing';
import { ACL } from './status';

interface Notify {
  readonly id: number;
  recordCount: number;
}

const NOTIFY = new HandleKind<Notify>('notify', ACL.invalidParameter);

class Notifies {
  count = 0;
}

/** By the flag of aclrtValueWait. */
const CONDITIONS: readonly ((held: bigint, value: bigint) => boolean)[] = [
  (held, value) => held >= value,
  (held, value) => held === value,
  (held, value) => (held & value) !== 0n,
  (held, value) => BigInt.asUintN(64, ~(held | value)) !== 0n,
];

export const signalNatives: NativeTable = {
  ...returningStatus({
    aclrtCreateNotify(machine, output): void {
      currentContext(machine);
      output64(machine, output, NOTIFY.create(machine, { id: machine.state(Notifies).count++, recordCount: 0 }));
    },
    aclrtDestroyNotify: (machine, handle) => void NOTIFY.destroy(machine, handle),
    aclrtGetNotifyId: (machine, handle, output) => output32(machine, output, NOTIFY.resolve(machine, handle).id),
    aclrtRecordNotify(machine, handle, streamHandle): void {
      const notify = NOTIFY.resolve(machine, handle);
      streamForWork(machine, streamHandle).submit((stream) =>
        stream.perform('aclrtRecordNotify', () => notify.recordCount++),
      );
    },
    aclrtWaitAndResetNotify(machine, handle, streamHandle): void {
      const notify = NOTIFY.resolve(machine, handle);
      streamForWork(machine, streamHandle).submit((stream) =>
        stream.enqueueGate('aclrtWaitAndResetNotify', function* (): Task {
          yield { isOver: () => notify.recordCount > 0, describe: () => message`notify ${notify.id} to be recorded` };
          notify.recordCount = 0;
        }),
      );
    },
    aclrtNotifyGetExportKey: (machine, handle, key, keyBytes) =>
      exportKey(machine, NOTIFY.create(machine, NOTIFY.resolve(machine, handle)), key, keyBytes),
    aclrtNotifyImportByKey: (machine, output, key) =>
      output64(machine, output, NOTIFY.create(machine, NOTIFY.resolve(machine, importKey(machine, key)))),
    aclrtNotifySetImportPid: (machine, handle) => void NOTIFY.resolve(machine, handle),
  }),
  aclrtValueWrite: withExactValue((machine, address, value, _flag, handle) =>
    streamForWork(machine, handle).submit((stream) =>
      stream.perform('aclrtValueWrite', () => {
        machine.memory.write64(address, value);
        machine.memory.markWritten(address, 8);
      }),
    ),
  ),
  aclrtValueWait: withExactValue((machine, address, value, flag, handle) => {
    const holds = CONDITIONS.at(flag);
    if (!holds) throw new Refusal(ACL.invalidParameter, message`There is no condition ${flag}.`);
    streamForWork(machine, handle).submit((stream) =>
      stream.enqueueGate('aclrtValueWait', function* (): Task {
        const isOver = (): boolean => holds(BigInt(machine.memory.readUint64(address)), value);
        yield { isOver, describe: () => message`a value in memory, in aclrtValueWait` };
      }),
    );
  }),
};

type ValueCall = (machine: Machine, address: number, value: bigint, flag: number, stream: number) => void;

/** Other status calls see their arguments rounded to numbers. */
function withExactValue(call: ValueCall): NativeTable[string] {
  return (machine: Machine, address: number, value: number | bigint, flag: number, stream: number): number => {
    try {
      requireBuffer(machine, ACL.invalidParameter, { name: 'devAddr', address, sizeBytes: 8 });
      call(machine, address, BigInt(value), flag, stream);
      return 0;
    } catch (error) {
      return statusOf(machine, error);
    }
  };
}
