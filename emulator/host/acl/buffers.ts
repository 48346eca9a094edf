/** Run-time checks of the memory that a call is given. */
import type { Machine } from '../../machine/machine';
import type { Allocation } from '../../machine/memory';
import { relatedAt, spanOf } from '../../machine/sites';
import { reportStoredGaps, uninitializedRead } from '../../rules/uninitialized-read';
import { message, type Message } from '../../message';
import { checkSameDevice, crossDevice, hostMemoryAsBuffer } from '../../rules/cross-device';
import { useAfterDestroy } from '../../rules/use-after-destroy';
import { Refusal, refuse, requirePointers, type CallContext } from './api';
import { outOfBounds } from './shared-rules';
import { ACL } from './status';
import type { Action, Stream } from './stream';

export interface BufferArgument {
  /** The parameter's name. */
  readonly name: string;
  readonly address: number;
  readonly sizeBytes: number;
}

/** Allocations that the program has freed while a kernel could still be using them. */
export class PendingFrees {
  readonly allocations = new Map<Allocation, Action>();
}

/** Allocations that other processes may map, and so use from their own devices. */
export class SharedAllocations {
  readonly all = new WeakSet<Allocation>();
}

export function runtimeContext(machine: Machine, status: number): CallContext {
  return {
    chip: machine.chip,
    report: (kind, text, details) => machine.report(kind, text, details),
    readIntegers: (name, address, count) => {
      if (count > 0) requireBuffer(machine, status, { name, address, sizeBytes: count * 8 });
      return Array.from({ length: count }, (_, index) => Number(machine.memory.readInt64(address + index * 8)));
    },
    argumentText: (index) => {
      const span = machine.site?.arguments.at(index);
      return (span && machine.options.sources?.textOf(span)) ?? '';
    },
  };
}

/** The live allocation that the buffer starts in. */
export function findAllocation(machine: Machine, status: number, name: string, address: number): Allocation {
  requirePointers(machine, status, { [name]: address });
  const allocation = machine.memory.find(address);
  if (!allocation)
    return refuse(machine, status, outOfBounds, message`The argument ${name} points to no allocated memory.`);
  const pendingFree = machine.state(PendingFrees).allocations.get(allocation);
  if (allocation.isFreed || pendingFree) {
    refuse(machine, status, useAfterDestroy, message`The argument ${name} points to memory that has been freed.`, {
      related: relatedAt(pendingFree?.site ?? allocation.freedAt, message`It was freed here.`),
    });
  }
  return allocation;
}

export function bytesLeft(allocation: Allocation, address: number): number {
  return Math.max(0, allocation.address + allocation.sizeBytes - address);
}

/** Reports an overrun, which hardware would not notice, and returns how many of the bytes exist. */
export function clipToAllocation(
  machine: Machine,
  status: number,
  { name, address, sizeBytes }: BufferArgument,
): number {
  const allocation = findAllocation(machine, status, name, address);
  const availableBytes = bytesLeft(allocation, address);
  if (sizeBytes <= availableBytes) return sizeBytes;
  machine.report(outOfBounds, overrunsAllocation(name, sizeBytes, availableBytes), {
    related: relatedAt(allocation.site, message`${allocation.sizeBytes} bytes were allocated here.`),
  });
  return availableBytes;
}

export function overrunsAllocation(name: string, sizeBytes: number, availableBytes: number): Message {
  return message`The call uses ${sizeBytes} bytes of ${name}, but its allocation has only ${availableBytes} from there on.`;
}

/** `maxBytes` is the size that the caller gives for the target of a copy or a fill. */
export function checkCountFits(
  context: Pick<CallContext, 'report'>,
  name: string,
  maxBytes: number,
  sizeBytes: number,
): void {
  if (!(sizeBytes > maxBytes)) return;
  const text = message`The count of ${sizeBytes} bytes is more than the ${maxBytes} given as the size of ${name}, so the call fails.`;
  refuse(context, ACL.invalidParameter, outOfBounds, text);
}

export function requireBuffer(machine: Machine, status: number, buffer: BufferArgument): void {
  if (clipToAllocation(machine, status, buffer) < buffer.sizeBytes)
    throw new Refusal(status, message`${buffer.name} is too short.`);
}

/** The buffer must lie wholly in the memory of the stream's device. */
export function requireDeviceBuffer(
  machine: Machine,
  status: number,
  buffer: BufferArgument,
  stream: Pick<Stream, 'device'>,
): void {
  if (buffer.sizeBytes === 0) return;
  const allocation = findAllocation(machine, status, buffer.name, buffer.address);
  const { kind, site } = allocation;
  const device = machine.state(SharedAllocations).all.has(allocation) ? NaN : (allocation.device ?? NaN);
  const problem =
    kind === 'global' ? checkSameDevice(buffer.name, device, stream.device) : hostMemoryAsBuffer(buffer.name);
  if (problem)
    refuse(machine, status, crossDevice, problem, { related: relatedAt(site, message`It was allocated here.`) });
  requireBuffer(machine, status, buffer);
}

/** Reports device memory that `action` reads although it holds no data. */
export function checkWritten(machine: Machine, action: Action, { name, address, sizeBytes }: BufferArgument): void {
  const { memory } = machine;
  const allocation = memory.find(address);
  if (allocation?.kind !== 'global') return;
  const gaps = reportStoredGaps(machine, address, sizeBytes, action.site);
  if (gaps.length === 0) return;
  const offsetBytes = gaps[0].start - address;
  const isPartlyWritten = gaps[0].end - gaps[0].start < sizeBytes;
  const text = isPartlyWritten
    ? message`${action.name} reads ${sizeBytes} bytes of ${name}, but some from byte ${offsetBytes} on were never written. On hardware they hold stale data.`
    : message`${action.name} reads ${sizeBytes} bytes of ${name} that were never written. On hardware they hold stale data, not zeros.`;
  machine.report(uninitializedRead, text, {
    // Padding that travels along with real data is common, and harmless as long as nobody looks at it.
    severity: isPartlyWritten && action.name.startsWith('aclrtMemcpy') ? 'hint' : 'warning',
    span: spanOf(action.site),
    related: relatedAt(allocation.site, message`The memory was allocated here.`),
  });
}
