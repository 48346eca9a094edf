import { someRange } from '../../instructions/footprint';
import { GLOBAL_ACCESS, type GlobalAccess, type KernelLaunch } from '../../machine/compiled';
import type { Fiber, Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { Allocation } from '../../machine/memory';
import { message } from '../../message';
import { checkMemoryUsed } from '../../rules/unused-memory';
import { POINTER_ACCESS } from '../../runtime/process-events';
import { statusOf } from './api';
import { PendingFrees } from './buffers';
import { streamForWork } from './devices';
import { Hazards, type ByteRange } from './hazards';
import { areOrdered, isDone, Streams, type Work } from './stream';

/** Runs a kernel to its end, from the fiber of its stream. */
export type ExecuteKernel = (machine: Machine, launch: KernelLaunch) => Task;

/** What tikicpulib.h has chosen for the launches that follow. */
export class CpuLaunchSettings {
  mode: KernelLaunch['mode'];
  tilingKey: KernelLaunch['tilingKey'];
}

/** Nominal. It keeps programs that divide by an elapsed time from dividing by zero. */
const LAUNCH_NANOSECONDS = 10_000;
/** Beyond this, a kernel's scattered accesses to one allocation are not compared with other streams' and the host's. */
const MAX_RANGES = 512;

/** `kernel<<<...>>>(...)`. Returns an `aclError`. */
export function enqueueKernelLaunch(machine: Machine, launch: KernelLaunch, execute: ExecuteKernel): number {
  try {
    const request = { ...machine.process.state(CpuLaunchSettings), ...launch };
    machine.fiber.site = launch.site;
    streamForWork(machine, launch.stream).submit((stream) =>
      stream.enqueue(launch.kernel.callable.name, (work) => watchKernel(machine, work, execute(machine, request))),
    );
    return 0;
  } catch (error) {
    return statusOf(machine, error);
  }
}

/** Lets the work of the current process finish, as it ends. */
export function* drainStreams(machine: Machine): Task {
  const streams = machine.state(Streams).all.filter((stream) => stream.fiber.process === machine.process);
  const isOver = (): boolean => streams.every(({ latest }) => !latest || isDone(latest));
  if (!isOver()) yield { isOver, describe: () => message`its streams, at the end of the program`, isIdle: true };
}

/** Really frees what the program has freed, unless queued work that it did not wait for has yet to run. */
export function releasePendingFrees(machine: Machine, finishing?: Work): void {
  const { allocations } = machine.state(PendingFrees);
  const { all } = machine.state(Streams);
  for (const [allocation, free] of allocations) {
    const isBusy = all.some(
      ({ latest, device }) =>
        latest &&
        latest !== finishing &&
        !isDone(latest) &&
        (allocation.device ?? device) === device &&
        !areOrdered(latest, free),
    );
    if (isBusy) continue;
    allocations.delete(allocation);
    checkMemoryUsed(machine, allocation);
    machine.memory.free(allocation, free.site);
  }
}

/** Hears of the copies and the plain loads and stores of all cores. Returns a function that ends that. */
export function onKernelAccess({ events }: Machine, listener: (access: GlobalAccess) => void): () => void {
  const stops = [events.on(GLOBAL_ACCESS, listener), events.on(POINTER_ACCESS, listener)];
  return () => stops.forEach((stop) => stop());
}

/** Which memory a kernel uses shows only as it runs, so its hazards are found when it ends. */
function* watchKernel(machine: Machine, work: Work, kernel: Task): Task {
  const rangesByKind = { reads: new Map<Allocation, ByteRange[]>(), writes: new Map<Allocation, ByteRange[]>() };
  const isOurs = (fiber: Fiber | undefined): boolean =>
    fiber !== undefined && (fiber === work.stream.fiber || (fiber.kind === 'core' && isOurs(fiber.parent)));
  const stopListening = onKernelAccess(machine, (access) => {
    const allocation = isOurs(machine.fiber) ? machine.memory.find(access.address) : undefined;
    if (allocation) noteAccess(access.isWrite ? rangesByKind.writes : rangesByKind.reads, allocation, access);
  });
  yield* kernel;
  stopListening();
  for (const kind of ['writes', 'reads'] as const) {
    for (const ranges of rangesByKind[kind].values()) machine.state(Hazards).record(work, kind, ranges);
  }
  yield* machine.scheduler.sleep(LAUNCH_NANOSECONDS);
  releasePendingFrees(machine, work);
}

function noteAccess(
  rangesByAllocation: Map<Allocation, ByteRange[]>,
  allocation: Allocation,
  { address, sizeBytes, footprint }: GlobalAccess,
): void {
  const ranges = rangesByAllocation.get(allocation) ?? [];
  if (ranges.length === 0) rangesByAllocation.set(allocation, ranges);
  if (footprint) someRange(footprint, (offset, length) => !addRange(ranges, address + offset, length));
  else addRange(ranges, address, sizeBytes);
}

/** Returns false when there is no room for it. */
function addRange(ranges: ByteRange[], address: number, sizeBytes: number): boolean {
  const last = ranges.at(-1);
  if (last && address >= last.address && address <= last.address + last.sizeBytes) {
    last.sizeBytes = Math.max(last.sizeBytes, address + sizeBytes - last.address);
  } else if (ranges.length < MAX_RANGES) ranges.push({ address, sizeBytes });
  else return false;
  return true;
}
