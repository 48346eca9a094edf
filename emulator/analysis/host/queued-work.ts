/** Follows which buffers queued work uses, and checks the streams and buffers that it is given. */
import type { CallSite } from '../../compiler/model/ir';
import { differ, refuse } from '../../host/acl/api';
import { overrunsAllocation, type BufferArgument } from '../../host/acl/buffers';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { checkSameDevice, crossDevice, foreignStream, hostMemoryAsBuffer } from '../../rules/cross-device';
import { missingSynchronize, unorderedAccessMessage, type AccessKind } from '../../rules/missing-synchronize';
import { outOfBounds } from '../../rules/out-of-bounds';
import { certainties, type HostCall } from './host-call';

interface Use {
  readonly name: string;
  readonly site: CallSite;
  readonly stream: number;
  readonly address: number;
  readonly sizeBytes: number;
  readonly kind: AccessKind;
}

const UNFINISHED = certainties<Use>();
const MAX_UNFINISHED = 64;

/** Returns the stream's device. */
export function checkStream(call: HostCall, handle: number): number {
  if (handle === 0) return call.device;
  const device = call.use('stream', handle)?.device ?? NaN;
  if (differ(device, call.device)) refuse(call, 0, crossDevice, foreignStream(device, call.device));
  return device;
}

export function checkExtent(call: HostCall, { name, address, sizeBytes }: BufferArgument): void {
  const buffer = call.use('buffer', address);
  if (!buffer || !(sizeBytes > bytesLeft(call, address))) return;
  refuse(call, 0, outOfBounds, overrunsAllocation(name, sizeBytes, bytesLeft(call, address)), {
    related: relatedAt(buffer.site, message`${buffer.sizeBytes} bytes were allocated here.`),
  });
}

export function bytesLeft(call: HostCall, address: number): number {
  const buffer = call.peek('buffer', address);
  return buffer ? Math.max(0, buffer.address + buffer.sizeBytes - address) : NaN;
}

export function checkDeviceBuffer(call: HostCall, argument: BufferArgument, device: number): void {
  const buffer = argument.sizeBytes === 0 ? undefined : call.use('buffer', argument.address);
  if (!buffer) return;
  const problem = buffer.isPinned
    ? hostMemoryAsBuffer(argument.name)
    : checkSameDevice(argument.name, buffer.device, device);
  if (problem) {
    refuse(call, 0, crossDevice, problem, { related: relatedAt(buffer.site, message`It was allocated here.`) });
  }
  checkExtent(call, argument);
}

/** Without a size, the work is taken to use the byte at `address` and no other. */
export function queueUse(call: HostCall, stream: number, kind: AccessKind, address: number, sizeBytes = NaN): void {
  if (!call.peek('buffer', address) || sizeBytes === 0) return;
  const use = { name: call.name, site: call.twin.site, stream, address, sizeBytes: sizeBytes || 1, kind };
  call.twin.set(UNFINISHED, [...call.twin.get(UNFINISHED), use].slice(-MAX_UNFINISHED));
}

/** Only work on a stream that is known to be another stays unfinished. */
export function finishStream(call: HostCall, stream = NaN): void {
  const unfinished = call.twin.get(UNFINISHED);
  const left = unfinished.filter((use) => differ(use.stream, stream));
  if (left.length < unfinished.length) call.twin.set(UNFINISHED, left);
}

/** After a stream has waited for an event, waiting for that stream may wait for any other. */
export function entangleStreams(call: HostCall): void {
  const unfinished = call.twin.get(UNFINISHED);
  if (unfinished.every((use) => Number.isNaN(use.stream))) return;
  call.twin.set(
    UNFINISHED,
    unfinished.map((use) => ({ ...use, stream: NaN })),
  );
}

/** A warning, because another thread may do the waiting. */
export function checkHostAccess(call: HostCall, kind: AccessKind, address: number, sizeBytes: number): void {
  const end = address + (Number.isNaN(sizeBytes) ? 1 : sizeBytes);
  const rival = call.twin
    .get(UNFINISHED)
    .findLast(
      (use) =>
        (kind !== 'reads' || use.kind !== 'reads') &&
        Math.max(address, use.address) < Math.min(end, use.address + use.sizeBytes),
    );
  if (!rival) return;
  call.report(missingSynchronize, unorderedAccessMessage(rival, { name: call.name, kind }, false), {
    severity: 'warning',
    related: relatedAt(rival.site, message`${rival.name} was queued here.`),
  });
}
