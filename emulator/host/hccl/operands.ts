/** The buffers of a decoded call, and the checks on them that running and checking share. */
import { usedRanges, type CollectiveCall, type PeerCall } from '../../collectives/call';
import type { ElementType } from '../../collectives/elements';
import type { Range } from '../../collectives/schedule';
import { message } from '../../message';
import { countUnit } from '../../rules/count-unit';
import { nullArgument } from '../../rules/null-argument';
import { refuse, type CallContext } from '../acl/api';
import type { ByteRange } from '../acl/hazards';
import { HCCL } from './status';

export interface Operand {
  readonly name: string;
  readonly kind: 'reads' | 'writes';
  readonly address: number;
  readonly type: ElementType;
  readonly ranges: readonly Range[];
}

export function operandsOf(call: CollectiveCall | PeerCall, rank: number): Operand[] {
  if (!('shape' in call)) return [peerOperand(call)];
  const { type, shape, send, receive } = call;
  const isBroadcast = shape.operation === 'broadcast';
  const received = isBroadcast && shape.root === rank ? [] : usedRanges(call, rank, 'receive');
  return [
    {
      name: isBroadcast ? 'buf' : 'sendBuf',
      kind: 'reads',
      address: send,
      type,
      ranges: usedRanges(call, rank, 'send'),
    },
    { name: isBroadcast ? 'buf' : 'recvBuf', kind: 'writes', address: receive, type, ranges: received },
  ];
}

export function peerOperand({ direction, address, type, countElements }: PeerCall): Operand {
  const ranges = [{ offsetElements: 0, countElements }];
  return direction === 'send'
    ? { name: 'sendBuf', kind: 'reads', address, type, ranges }
    : { name: 'recvBuf', kind: 'writes', address, type, ranges };
}

export function toByteRanges({ address, type, ranges }: Operand): ByteRange[] {
  return ranges
    .filter((range) => range.countElements > 0)
    .map((range) => ({
      address: address + range.offsetElements * type.sizeBytes,
      sizeBytes: range.countElements * type.sizeBytes,
    }));
}

export function requireStream(context: Pick<CallContext, 'report'>, handle: number): void {
  if (handle !== 0) return;
  const text = message`The stream is null. Unlike the runtime, HCCL has no default stream: create one with aclrtCreateStream.`;
  refuse(context, HCCL.pointer, nullArgument, text);
}

export function checkCountIsElements(
  context: Pick<CallContext, 'report'>,
  name: string,
  type: ElementType,
  countElements: number,
  availableBytes: number,
): void {
  if (!(type.sizeBytes > 1 && countElements === availableBytes)) return;
  const text = message`The count comes to ${countElements}, which is the size of ${name} in bytes. HCCL counts elements: divide by ${type.sizeBytes}.`;
  context.report(countUnit, text);
}
