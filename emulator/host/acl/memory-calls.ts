import { EventKind } from '../../machine/events';
import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { crossDevice } from '../../rules/cross-device';
import { nullArgument } from '../../rules/null-argument';
import { output32, output64, Refusal, refuse, returningStatus } from './api';
import {
  checkCountFits,
  checkWritten,
  clipToAllocation,
  findAllocation,
  PendingFrees,
  requireBuffer,
  requireDeviceBuffer,
} from './buffers';
import { currentContext, findStream, streamForWork, streamsOfDevice } from './devices';
import { Hazards } from './hazards';
import { CpuLaunchSettings, releasePendingFrees } from './launch';
import { outOfBounds } from './shared-rules';
import { ACL } from './status';
import { Streams, type Action } from './stream';
import { synchronize } from './stream-calls';

/** `height` rows of `widthBytes`. A plain copy is one row. */
interface Copy {
  readonly target: number;
  readonly targetPitchBytes: number;
  readonly source: number;
  readonly sourcePitchBytes: number;
  readonly widthBytes: number;
  readonly height: number;
}

/** One row of a copy or a fill is done. A fill has no source. */
export const BYTES_MOVED = new EventKind<{
  readonly target: number;
  readonly source?: number;
  readonly sizeBytes: number;
}>();

/** Kernels pass this address to SetSyncBaseAddr, and never read it. */
class SyncBase {
  readonly address: number;

  constructor({ memory }: Machine) {
    this.address = memory.allocate(32, 'static').address;
  }
}

const KERNEL_MODES = ['mix', 'cube', 'vector', 'mixOneToOne'] as const;

export const memoryNatives: NativeTable = {
  ...returningStatus({
    aclrtMalloc: allocateOnDevice,
    aclrtMallocAlign32: allocateOnDevice,
    aclrtMallocCached: allocateOnDevice,
    aclrtMallocWithCfg: allocateOnDevice,
    aclrtMemAllocManaged(machine, output, sizeBytes): void {
      checkSize(machine, sizeBytes);
      output64(machine, output, allocateShared(machine, sizeBytes, undefined));
    },
    aclrtMallocHost: allocatePinned,
    aclrtMallocHostWithCfg: allocatePinned,
    *aclrtFreeWithDevSync(machine, address): Task {
      yield* synchronize(machine, streamsOfDevice(machine, currentContext(machine).device));
      free(machine, 'aclrtFree', 'global', address);
    },
    aclrtMemFlush: checkRange,
    aclrtMemInvalidate: checkRange,
    aclrtCmoAsync: checkRange,
    aclrtPointerGetAttributes(machine, address, output): void {
      const { kind, device = 0 } = findAllocation(machine, ACL.invalidParameter, 'ptr', address);
      output32(machine, output, device);
      output32(machine, output + 4, kind === 'pinned' ? 0 : kind === 'global' ? 1 : 2);
    },
    aclrtGetHardwareSyncAddr: (machine, output) => output64(machine, output, machine.state(SyncBase).address),
    aclrtFree: (machine, address) => free(machine, 'aclrtFree', 'global', address),
    aclrtFreeHost: (machine, address) => free(machine, 'aclrtFreeHost', 'pinned', address),
    __belay_gm_free: (machine, address) => free(machine, 'GmFree', 'global', address),
    aclrtGetMemInfo(machine, _attribute, freeOutput, totalOutput): void {
      const { device } = currentContext(machine);
      const usedBytes = machine.memory
        .liveAllocations()
        .reduce((sum, each) => sum + (each.kind === 'global' && each.device === device ? each.sizeBytes : 0), 0);
      output64(machine, freeOutput, machine.chip.globalMemoryBytes - usedBytes);
      output64(machine, totalOutput, machine.chip.globalMemoryBytes);
    },

    aclrtMemcpy: (machine, target, targetBytes, source, sizeBytes) =>
      copyNow(machine, 'aclrtMemcpy', oneRow(machine, target, targetBytes, source, sizeBytes)),
    *aclrtMemcpyAsync(machine, target, targetBytes, source, sizeBytes, _kind, stream): Task {
      yield* queueCopy(machine, 'aclrtMemcpyAsync', oneRow(machine, target, targetBytes, source, sizeBytes), stream);
    },
    aclrtMemcpy2d: (machine, target, targetPitchBytes, source, sourcePitchBytes, widthBytes, height) =>
      copyNow(
        machine,
        'aclrtMemcpy2d',
        rows(machine, { target, targetPitchBytes, source, sourcePitchBytes, widthBytes, height }),
      ),
    *aclrtMemcpy2dAsync(
      machine,
      target,
      targetPitchBytes,
      source,
      sourcePitchBytes,
      widthBytes,
      height,
      _kind,
      stream,
    ): Task {
      const copy = rows(machine, { target, targetPitchBytes, source, sourcePitchBytes, widthBytes, height });
      yield* queueCopy(machine, 'aclrtMemcpy2dAsync', copy, stream);
    },

    aclrtMemset(machine, address, maxBytes, value, requestedBytes): void {
      const sizeBytes = checkTarget(machine, 'devPtr', address, maxBytes, requestedBytes);
      machine
        .state(Hazards)
        .record(machine.state(Streams).hostAction('aclrtMemset'), 'writes', [{ address, sizeBytes }]);
      fill(machine, address, sizeBytes, value);
    },
    aclrtMemsetAsync(machine, address, maxBytes, value, requestedBytes, handle): void {
      const sizeBytes = checkTarget(machine, 'devPtr', address, maxBytes, requestedBytes);
      const stream = streamForWork(machine, handle);
      if (machine.memory.find(address)?.kind === 'global') {
        requireDeviceBuffer(machine, ACL.invalidParameter, { name: 'devPtr', address, sizeBytes }, stream);
      }
      stream.submit((target) => {
        const work = target.perform('aclrtMemsetAsync', () => fill(machine, address, sizeBytes, value));
        machine.state(Hazards).record(work, 'writes', [{ address, sizeBytes }]);
      });
    },

    __belay_set_kernel_mode: (machine, mode) =>
      void (machine.process.state(CpuLaunchSettings).mode = KERNEL_MODES.at(mode)),
    *__belay_finish_cpu_launch(machine): Task {
      yield* machine.state(Streams).waitFor(findStream(machine, 0).latest);
    },
  }),

  __belay_set_tiling_key: (machine, key: number | bigint) =>
    void (machine.process.state(CpuLaunchSettings).tilingKey = key),
  __belay_gm_allocate: (machine, sizeBytes: number | bigint) =>
    allocateShared(machine, Number(sizeBytes), machine.fiber.device ?? 0),
};

/** Global memory that the host fills with plain stores, which leave no mark. */
function allocateShared(machine: Machine, sizeBytes: number, device: number | undefined): number {
  const { address } = machine.memory.allocate(sizeBytes, 'global', { device, site: machine.site });
  machine.memory.markWritten(address, sizeBytes);
  return address;
}

function allocatePinned(machine: Machine, output: number, sizeBytes: number): void {
  checkSize(machine, sizeBytes);
  output64(machine, output, machine.memory.allocate(sizeBytes, 'pinned', { site: machine.site }).address);
}

/** For the calls that manage caches, of which Belay has none. */
function checkRange(machine: Machine, address: number, sizeBytes: number): void {
  requireBuffer(machine, ACL.invalidParameter, { name: 'devPtr', address, sizeBytes });
}

function allocateOnDevice(machine: Machine, output: number, sizeBytes: number): void {
  const { device } = currentContext(machine);
  checkSize(machine, sizeBytes);
  output64(machine, output, machine.memory.allocate(sizeBytes, 'global', { device, site: machine.site }).address);
}

function checkSize({ chip }: Machine, sizeBytes: number): void {
  if (sizeBytes === 0) throw new Refusal(ACL.invalidParameter, message`The size is 0.`);
  if (sizeBytes > chip.globalMemoryBytes)
    throw new Refusal(ACL.outOfMemory, message`The device has only ${chip.globalMemoryBytes} bytes.`);
}

function free(machine: Machine, name: string, kind: 'global' | 'pinned', address: number): void {
  if (address === 0) {
    refuse(
      machine,
      ACL.invalidParameter,
      nullArgument,
      message`${name} returns an error for a null pointer, unlike free.`,
      { severity: 'hint' },
    );
  }
  const allocation = findAllocation(machine, ACL.runtimeParameter, `of ${name}`, address);
  const related = relatedAt(allocation.site, message`It was allocated here.`);
  if (allocation.kind !== kind) {
    const text = message`${name} frees only memory from ${kind === 'global' ? 'aclrtMalloc' : 'aclrtMallocHost'}.`;
    refuse(machine, ACL.runtimeParameter, crossDevice, text, { related });
  }
  if (allocation.address !== address) {
    const text = message`${name} is given a pointer ${address - allocation.address} bytes into an allocation, not its start.`;
    refuse(machine, ACL.runtimeParameter, outOfBounds, text, { related });
  }
  const action = machine.state(Streams).hostAction(name);
  machine.state(Hazards).record(action, 'frees', [allocation]);
  machine.state(PendingFrees).allocations.set(allocation, action);
  releasePendingFrees(machine);
}

function checkTarget(machine: Machine, name: string, address: number, maxBytes: number, sizeBytes: number): number {
  checkCountFits(machine, name, maxBytes, sizeBytes);
  return sizeBytes && clipToAllocation(machine, ACL.invalidParameter, { name, address, sizeBytes });
}

function oneRow(machine: Machine, target: number, targetBytes: number, source: number, requestedBytes: number): Copy {
  const sizeBytes = checkTarget(machine, 'dst', target, targetBytes, requestedBytes);
  const widthBytes =
    sizeBytes && clipToAllocation(machine, ACL.invalidParameter, { name: 'src', address: source, sizeBytes });
  return { target, targetPitchBytes: 0, source, sourcePitchBytes: 0, widthBytes, height: 1 };
}

function rows(machine: Machine, copy: Copy): Copy {
  const { widthBytes, height } = copy;
  if (widthBytes === 0 || height === 0) return { ...copy, height: 0 };
  for (const [name, address, pitchBytes] of [
    ['dst', copy.target, copy.targetPitchBytes],
    ['src', copy.source, copy.sourcePitchBytes],
  ] as const) {
    if (widthBytes > pitchBytes) {
      refuse(
        machine,
        ACL.invalidParameter,
        outOfBounds,
        message`Rows of ${widthBytes} bytes do not fit the pitch of ${name}, which is ${pitchBytes}.`,
      );
    }
    requireBuffer(machine, ACL.invalidParameter, { name, address, sizeBytes: (height - 1) * pitchBytes + widthBytes });
  }
  return copy;
}

function copyNow(machine: Machine, name: string, copy: Copy): void {
  const action = machine.state(Streams).hostAction(name);
  const isOrdered = recordCopy(machine, action, copy);
  // While a kernel is still queued its output is unwritten, but the mistake is then the missing synchronise.
  const isSettled = isOrdered && machine.state(Streams).isSettled(machine.memory.find(copy.source)?.device);
  moveRows(machine, isSettled ? action : undefined, copy);
}

function* queueCopy(machine: Machine, name: string, copy: Copy, handle: number): Task {
  const stream = streamForWork(machine, handle);
  stream.submit((target) => {
    const work = target.perform(name, (self) => moveRows(machine, isOrdered ? self : undefined, copy));
    const isOrdered: boolean = recordCopy(machine, work, copy);
  });
  const kinds = [copy.target, copy.source].map((address) => machine.memory.find(address)?.kind);
  const isPageable = kinds.some((kind) => kind !== 'global' && kind !== 'pinned');
  if (isPageable && !stream.capture) yield* machine.state(Streams).waitFor(stream.latest);
}

function recordCopy(machine: Machine, action: Action, copy: Copy): boolean {
  const record = (kind: 'reads' | 'writes', address: number, pitchBytes: number): boolean =>
    machine.state(Hazards).record(
      action,
      kind,
      Array.from({ length: copy.height }, (_, row) => ({
        address: address + row * pitchBytes,
        sizeBytes: copy.widthBytes,
      })),
    );
  return record('reads', copy.source, copy.sourcePitchBytes) && record('writes', copy.target, copy.targetPitchBytes);
}

/** With a `reader`, reports it if it brings unwritten device memory to the host. */
function moveRows(machine: Machine, reader: Action | undefined, copy: Copy): void {
  const { memory } = machine;
  const [isToDevice, isFromDevice] = [copy.target, copy.source].map(
    (address) => memory.find(address)?.kind === 'global',
  );
  const sizeBytes = copy.widthBytes;
  for (let row = 0; row < copy.height; row++) {
    const target = copy.target + row * copy.targetPitchBytes;
    const source = copy.source + row * copy.sourcePitchBytes;
    if (reader && !isToDevice) checkWritten(machine, reader, { name: 'src', address: source, sizeBytes });
    memory.copy(target, source, sizeBytes);
    if (isToDevice && isFromDevice) memory.unwritten.copy(target, source, sizeBytes);
    else if (isToDevice) memory.markWritten(target, sizeBytes);
    machine.events.emit(BYTES_MOVED, { target, source, sizeBytes });
  }
}

function fill({ memory, events }: Machine, address: number, sizeBytes: number, value: number): void {
  memory.fill(address, value, sizeBytes);
  memory.markWritten(address, sizeBytes);
  events.emit(BYTES_MOVED, { target: address, sizeBytes });
}
