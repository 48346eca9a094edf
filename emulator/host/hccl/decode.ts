/** Turns the arguments of a host HCCL call into a record, with every check that the arguments alone allow. */
import type { CollectiveCall, PeerCall } from '../../collectives/call';
import { ELEMENT_TYPES, REDUCTIONS, type ElementType, type Reduction } from '../../collectives/elements';
import { indexesBelow, packBlocks, type Range } from '../../collectives/schedule';
import { checkCallSupported, checkReductionSupported, checkTypeSupported } from '../../collectives/support';
import { message } from '../../message';
import { bufferAlias } from '../../rules/buffer-alias';
import { describeOverlap, displsOverlap } from '../../rules/displs-overlap';
import { dtypeMismatch } from '../../rules/dtype-mismatch';
import { rankRange } from '../../rules/rank-range';
import { recvCountsMismatch } from '../../rules/recv-counts-mismatch';
import { reservedArgument } from '../../rules/reserved-argument';
import { differ, refuse, type CallContext } from '../acl/api';
import { apiUnsupported, dtypeUnsupported, outOfBounds } from '../acl/shared-rules';
import { HCCL } from './status';

export interface HcclContext extends CallContext {
  /** The function being called. */
  readonly name: string;
  readonly rank: number;
  readonly rankCount: number;
  /** The number of ranks in each server; empty when unknown. */
  readonly cardCounts: readonly number[];
}

/** Takes the arguments that precede `comm` and `stream`. */
type Decoder = (context: HcclContext, ...values: number[]) => CollectiveCall | PeerCall;

const { int8, int16, int32, fp16, fp32, int64, uint64, uint8, uint16, uint32, fp64, bfp16 } = ELEMENT_TYPES;
/** By the value of `HcclDataType`. */
export const HCCL_TYPES: readonly ElementType[] = [
  int8,
  int16,
  int32,
  fp16,
  fp32,
  int64,
  uint64,
  uint8,
  uint16,
  uint32,
  fp64,
  bfp16,
];
const UNKNOWN_TYPE: ElementType = { name: '', sizeBytes: NaN, format: 'u8' };
const RESERVED = 255;
const HCCL_REDUCTION_COUNT = 4;
const MAX_COUNT = 0x7ffffffff;

const DECODERS: Readonly<Record<string, Decoder>> = {
  HcclAllReduce: (context, send, receive, count, type, op) => ({
    ...reducing(context, type, 3, op),
    send,
    receive,
    agreed: { count },
    shape: { ...common(context, type), operation: 'allreduce', countElements: checkCount(context, count) },
  }),
  HcclReduce: (context, send, receive, count, type, op, root) => ({
    ...reducing(context, type, 3, op),
    send,
    receive,
    agreed: { count, root },
    shape: { ...common(context, type, root), operation: 'reduce', countElements: checkCount(context, count) },
  }),
  HcclBroadcast: (context, buffer, count, type, root) => ({
    ...moving(context, type, 2),
    send: buffer,
    receive: buffer,
    agreed: { count, root },
    shape: { ...common(context, type, root), operation: 'broadcast', countElements: checkCount(context, count) },
  }),
  HcclScatter: (context, send, receive, recvCount, type, root) => ({
    ...moving(context, type, 3),
    send,
    receive,
    agreed: { recvCount, root },
    shape: { ...common(context, type, root), operation: 'scatter', blocks: equalBlocks(context, recvCount) },
  }),
  HcclAllGather: (context, send, receive, sendCount, type) => ({
    ...moving(context, type, 3),
    send,
    receive,
    agreed: { sendCount },
    shape: { ...common(context, type), operation: 'allgather', blocks: equalBlocks(context, sendCount) },
  }),
  HcclReduceScatter: (context, send, receive, recvCount, type, op) => ({
    ...reducing(context, type, 3, op),
    send,
    receive,
    agreed: { recvCount },
    shape: { ...common(context, type), operation: 'reducescatter', blocks: equalBlocks(context, recvCount) },
  }),
  HcclAllGatherV(context, send, sendCount, receive, counts, displacements, type): CollectiveCall {
    const [blocks, agreed] = readBlocks(context, 'recvCounts', counts, 'recvDispls', displacements);
    checkOwnCount(context, 'sendCount', sendCount, 'recvCounts', blocks);
    checkDisjoint(context, blocks);
    return {
      ...moving(context, type, 5),
      ...distinct(context, send, receive),
      agreed,
      shape: { ...common(context, type), operation: 'allgather', blocks },
    };
  },
  HcclReduceScatterV(context, send, counts, displacements, receive, recvCount, type, op): CollectiveCall {
    const [blocks, agreed] = readBlocks(context, 'sendCounts', counts, 'sendDispls', displacements);
    checkOwnCount(context, 'recvCount', recvCount, 'sendCounts', blocks);
    return {
      ...reducing(context, type, 5, op),
      ...distinct(context, send, receive),
      agreed,
      shape: { ...common(context, type), operation: 'reducescatter', blocks },
    };
  },
  HcclAlltoAll(context, send, sendCount, sendType, receive, recvCount, recvType): CollectiveCall {
    if (differ(sendCount, recvCount)) {
      refuse(
        context,
        HCCL.parameter,
        recvCountsMismatch,
        message`sendCount is ${sendCount} but recvCount is ${recvCount}. Both count the elements for one peer, and must be equal.`,
      );
    }
    const blocks = equalBlocks(context, sendCount);
    return {
      ...exchanging(context, sendType, 2, recvType),
      ...distinct(context, send, receive),
      agreed: { sendCount },
      shape: { operation: 'alltoall', sendBlocks: blocks, receiveBlocks: blocks },
    };
  },
  HcclAlltoAllV(context, send, sendCounts, sdispls, sendType, receive, recvCounts, rdispls, recvType): CollectiveCall {
    const [sendBlocks] = readBlocks(context, 'sendCounts', sendCounts, 'sdispls', sdispls);
    const [receiveBlocks] = readBlocks(context, 'recvCounts', recvCounts, 'rdispls', rdispls);
    checkDisjoint(context, receiveBlocks);
    return {
      ...exchanging(context, sendType, 3, recvType),
      ...distinct(context, send, receive),
      agreed: {},
      shape: { operation: 'alltoall', sendBlocks, receiveBlocks },
    };
  },
  HcclAlltoAllVC(context, send, matrix, sendType, receive, recvType): CollectiveCall {
    const { rank, rankCount } = context;
    const sendCountMatrix = context.readIntegers('sendCountMatrix', matrix, rankCount * rankCount || 0);
    const blocks = (indexOf: (peer: number) => number): Range[] =>
      packBlocks(indexesBelow(rankCount).map((peer) => checkCount(context, sendCountMatrix[indexOf(peer)] ?? NaN)));
    return {
      ...exchanging(context, sendType, 2, recvType),
      ...distinct(context, send, receive),
      agreed: { sendCountMatrix },
      shape: {
        operation: 'alltoall',
        sendBlocks: blocks((peer) => rank * rankCount + peer),
        receiveBlocks: blocks((peer) => peer * rankCount + rank),
      },
    };
  },
  HcclBarrier: ({ name }) => ({ name, type: int8, send: 0, receive: 0, agreed: {}, shape: { operation: 'barrier' } }),
  HcclSend: (context, address, count, type, peer) =>
    decodePeerCall(context, 'send', address, count, type, checkNotSelf(context, peer)),
  HcclRecv: (context, address, count, type, peer) =>
    decodePeerCall(context, 'receive', address, count, type, checkNotSelf(context, peer)),
};

/** The calls whose last two arguments are `comm` and `stream`, apart from `HcclBatchSendRecv`. */
export const HCCL_CALL_NAMES: readonly string[] = Object.keys(DECODERS);

export function decodeCall(context: HcclContext, values: readonly number[]): CollectiveCall | PeerCall {
  requireSupported(context);
  return DECODERS[context.name](context, ...values);
}

export function requireSupported(context: Pick<HcclContext, 'chip' | 'name' | 'report'> & Partial<HcclContext>): void {
  const problem = checkCallSupported(context.chip, context.name, context.cardCounts);
  if (problem) refuse(context, HCCL.unsupported, apiUnsupported, problem);
}

export function decodePeerCall(
  context: HcclContext,
  direction: PeerCall['direction'],
  address: number,
  count: number,
  type: number,
  peer: number,
): PeerCall {
  checkRank(context, direction === 'send' ? 'destination' : 'source', peer, context.rankCount);
  return { ...moving(context, type, 2), direction, peer, address, countElements: checkCount(context, count) };
}

export function checkRank(context: Pick<CallContext, 'report'>, role: string, rank: number, rankCount: number): void {
  if (rank >= 2 ** 31) {
    refuse(
      context,
      HCCL.parameter,
      rankRange,
      message`The ${role} rank is ${rank}, which is ${rank - 2 ** 32} as an unsigned number. Ranks start at 0, and an unsigned value is never below that.`,
    );
  }
  if (rank >= rankCount)
    refuse(
      context,
      HCCL.parameter,
      rankRange,
      message`The ${role} rank is ${rank}, but the communicator has only ranks 0 to ${rankCount - 1}.`,
    );
}

function checkNotSelf(context: HcclContext, peer: number): number {
  if (peer === context.rank)
    refuse(
      context,
      HCCL.unsupported,
      rankRange,
      message`Rank ${peer} names itself in ${context.name}. Use aclrtMemcpyAsync to copy within a device.`,
    );
  return peer;
}

function common(
  context: HcclContext,
  typeCode: number,
  root = 0,
): { rankCount: number; elementBytes: number; root: number } {
  checkRank(context, 'root', root, context.rankCount);
  return { rankCount: context.rankCount, elementBytes: HCCL_TYPES[typeCode]?.sizeBytes ?? NaN, root };
}

function moving(
  context: HcclContext,
  code: number,
  argumentIndex: number,
  reduces = false,
): { name: string; type: ElementType } {
  const { name, chip } = context;
  if (Number.isNaN(code)) return { name, type: UNKNOWN_TYPE };
  if (code === RESERVED)
    refuse(
      context,
      HCCL.parameter,
      reservedArgument,
      message`HCCL_DATA_TYPE_RESERVED is not a type. Pass the type of the elements.`,
    );
  const type = code >= 0 ? HCCL_TYPES.at(code) : undefined;
  const typeName = type?.name ?? `type ${code}`;
  const foreignName = /^\W*(?:static_cast)?\W*HcclDataType\W+(ACL_\w+)\W*$/.exec(
    context.argumentText(argumentIndex),
  )?.[1];
  if (foreignName) {
    context.report(
      dtypeMismatch,
      message`${foreignName} is an aclDataType. As an HcclDataType its number means ${typeName}. Use an HCCL_DATA_TYPE_ constant.`,
    );
  }
  const problem = checkTypeSupported(chip, name, typeName, reduces);
  if (problem) refuse(context, HCCL.unsupported, dtypeUnsupported, problem);
  return { name, type: type ?? UNKNOWN_TYPE };
}

function reducing(
  context: HcclContext,
  typeCode: number,
  argumentIndex: number,
  op: number,
): { name: string; type: ElementType; reduction?: Reduction } {
  const { name, type } = moving(context, typeCode, argumentIndex, true);
  if (op >= HCCL_REDUCTION_COUNT || op < 0) {
    refuse(
      context,
      HCCL.parameter,
      reservedArgument,
      message`${op === RESERVED ? 'HCCL_REDUCE_RESERVED' : op} is not a reduction. HCCL has SUM, PROD, MAX and MIN.`,
    );
  }
  if (Number.isNaN(op)) return { name, type };
  const problem = type.name ? checkReductionSupported(context.chip, name, type.name, REDUCTIONS[op]) : undefined;
  if (problem) refuse(context, HCCL.unsupported, dtypeUnsupported, problem);
  return { name, type, reduction: REDUCTIONS[op] };
}

function exchanging(
  context: HcclContext,
  sendType: number,
  argumentIndex: number,
  receiveType: number,
): { name: string; type: ElementType } {
  const [sent, received] = [moving(context, sendType, argumentIndex), moving(context, receiveType, argumentIndex)];
  if (differ(sendType, receiveType)) {
    refuse(
      context,
      HCCL.parameter,
      dtypeMismatch,
      message`${context.name} sends ${sent.type.name} but receives ${received.type.name}. It converts nothing, so the types must be equal.`,
    );
  }
  return sent;
}

function distinct(context: HcclContext, send: number, receive: number): { send: number; receive: number } {
  if (send === receive && send !== 0)
    refuse(
      context,
      HCCL.parameter,
      bufferAlias,
      message`${context.name} cannot work in place: sendBuf and recvBuf must be different buffers.`,
    );
  return { send, receive };
}

function checkCount(context: HcclContext, count: number): number {
  if (count > MAX_COUNT || count < 0)
    refuse(
      context,
      HCCL.parameter,
      outOfBounds,
      message`${count} is more elements than HCCL's limit of ${MAX_COUNT}. Counts and displacements must be uint64_t.`,
    );
  return count;
}

function equalBlocks(context: HcclContext, count: number): Range[] {
  checkCount(context, count);
  return packBlocks(indexesBelow(context.rankCount).map(() => count));
}

function readBlocks(
  context: HcclContext,
  countsName: string,
  countsAddress: number,
  offsetsName: string,
  offsetsAddress: number,
): [Range[], CollectiveCall['agreed']] {
  const counts = context.readIntegers(countsName, countsAddress, context.rankCount || 0);
  const offsets = context.readIntegers(offsetsName, offsetsAddress, context.rankCount || 0);
  const blocks = counts.map((count, rank) => ({
    countElements: checkCount(context, count),
    offsetElements: count === 0 ? 0 : checkCount(context, offsets[rank]),
  }));
  return [blocks, { [countsName]: counts, [offsetsName]: offsets }];
}

function checkOwnCount(
  context: HcclContext,
  countName: string,
  count: number,
  arrayName: string,
  blocks: readonly Range[],
): void {
  const { rank } = context;
  const expected = blocks[rank]?.countElements ?? NaN;
  if (differ(count, expected)) {
    refuse(
      context,
      HCCL.parameter,
      recvCountsMismatch,
      message`On rank ${rank}, ${countName} is ${count} but ${arrayName}[${rank}] is ${expected}. They must be equal.`,
    );
  }
}

export function checkDisjoint(context: Pick<CallContext, 'report'>, blocks: readonly Range[]): void {
  const problem = describeOverlap(blocks);
  if (problem) context.report(displsOverlap, problem);
}
