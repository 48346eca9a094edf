/** What a Prepare call asks for, with every check that its arguments allow. An unknown number is NaN. */
import { differ, type CallContext } from '../../host/acl/api';
import { HCCL_TYPES } from '../../host/hccl/decode';
import type { FindingDetails, FindingKind } from '../../machine/machine';
import { message, type Message } from '../../message';
import { apiUnsupported } from '../../rules/api-unsupported';
import { describeOverlap, displsOverlap } from '../../rules/displs-overlap';
import { dtypeMismatch } from '../../rules/dtype-mismatch';
import { dtypeUnsupported } from '../../rules/dtype-unsupported';
import { hcclRepeatMismatch } from '../../rules/hccl-repeat-mismatch';
import { hcclStrideOverlap } from '../../rules/hccl-stride-overlap';
import { nullArgument } from '../../rules/null-argument';
import type { CollectiveCall } from '../call';
import { REDUCTIONS, type ElementType, type Reduction } from '../elements';
import { indexesBelow, type Range } from '../schedule';

export type TaskContext = Pick<CallContext, 'chip' | 'report' | 'readIntegers'> & { readonly rankCount: number };

export interface TaskRequest {
  /** A value of `HcclCMDType`. */
  readonly opType: number;
  readonly name: string;
  readonly repeat: number;
  readonly send: number;
  /** How far each round moves `send` on. */
  readonly roundBytes: number;
  /** Undefined when the type is unknown. */
  readonly callOfRound?: (round: number) => CollectiveCall;
}

const NAMES: Readonly<Record<number, string>> = {
  2: 'AllReduce',
  6: 'AllGather',
  7: 'ReduceScatter',
  8: 'AlltoAllV',
  10: 'AlltoAll',
};
const REDUCED_TYPES = ['fp32', 'fp16', 'bfp16', 'int8', 'int16', 'int32'];
const MAX_REPEAT = 255;

/** Takes the arguments of either Prepare native from `opType` on. Undefined when no task comes of the call. */
export function decodeTask(context: TaskContext, values: readonly number[]): TaskRequest | undefined {
  const [opType, , repeat, send, receive, typeCode, ...rest] = values;
  const name = NAMES[opType];
  const reject = (kind: FindingKind, text: Message, details?: FindingDetails): undefined =>
    void context.report(kind, text, details);
  const { family, hasSplitCores, socVersion } = context.chip;
  if (!hasSplitCores || (name === 'AlltoAllV' && family !== 'A3')) {
    return reject(apiUnsupported, message`A kernel cannot call Hccl::${name} on ${socVersion}.`);
  }
  const isEmpty = name !== 'AlltoAllV' && rest[1] === 0;
  if (repeat < 1 || repeat > MAX_REPEAT) {
    const text = message`The repeat of ${name} is ${repeat}, but must be 1 to ${MAX_REPEAT}. No task is prepared.`;
    // Tiling code gives an absent tail no elements and no rounds.
    return reject(hcclRepeatMismatch, text, repeat === 0 && isEmpty ? { severity: 'hint' } : {});
  }
  if (!isEmpty && (send === 0 || receive === 0)) {
    return reject(nullArgument, message`The argument ${send === 0 ? 'sendBuf' : 'recvBuf'} is null.`);
  }
  const isReducing = name === 'AllReduce' || name === 'ReduceScatter';
  const problem = checkType(name, typeCode, isReducing ? rest[0] : undefined);
  if (problem) return reject(dtypeUnsupported, problem);
  const type = HCCL_TYPES[typeCode] as ElementType | undefined;
  if (name === 'AlltoAllV' && differ(typeCode, rest[0])) {
    return reject(dtypeMismatch, message`AlltoAllV converts nothing, so sendType and recvType must be equal.`);
  }
  const reduction = isReducing ? REDUCTIONS[rest[0]] : undefined;
  const buffers = { name, send, receive, reduction, repeat };
  const describe = name === 'AlltoAllV' ? describeUneven : describeEven;
  const callOfRound = describe(context, buffers, rest.slice(1));
  const roundBytes = name === 'AlltoAllV' ? NaN : rest[1] * (type?.sizeBytes ?? NaN);
  return { opType, name, repeat, send, roundBytes, callOfRound: type && ((round) => callOfRound(round, type)) };
}

interface Buffers {
  readonly name: string;
  readonly send: number;
  readonly receive: number;
  readonly reduction: Reduction | undefined;
  readonly repeat: number;
}

type Rounds = (round: number, type: ElementType) => CollectiveCall;

/** `op` is undefined for a call that only moves data. */
function checkType(name: string, typeCode: number, op: number | undefined): Message | undefined {
  if (op !== undefined && (op === 1 || op > 3)) {
    return message`In a kernel, ${name} can take only the sum, the maximum or the minimum.`;
  }
  if (Number.isNaN(typeCode)) return undefined;
  const types = op === undefined ? HCCL_TYPES.map((type) => type.name) : REDUCED_TYPES;
  const typeName = HCCL_TYPES.at(typeCode)?.name ?? String(typeCode);
  return types.includes(typeName)
    ? undefined
    : message`In a kernel, ${name} does not take ${typeName}. It takes ${types.join(', ')}.`;
}

function describeEven(context: TaskContext, buffers: Buffers, [count, strideCount]: readonly number[]): Rounds {
  const { name, send, receive, reduction, repeat } = buffers;
  const { rankCount } = context;
  const stride = strideCount === 0 ? count : strideCount;
  const overlaps = strideCount === 0 ? repeat > 1 && count !== 0 : stride < count * repeat;
  if (name !== 'AllReduce' && overlaps && rankCount !== 1) {
    context.report(
      hcclStrideOverlap,
      strideCount === 0
        ? message`With a strideCount of 0 the ranks' blocks lie one count apart, so each of the ${repeat} rounds runs into the next rank's block. Pass the count times ${repeat}.`
        : message`The ranks' blocks lie ${stride} elements apart, but ${repeat} rounds of ${count} need ${count * repeat}. Pass a strideCount of at least that.`,
    );
  }
  return (round, type) => {
    const common = { rankCount, elementBytes: type.sizeBytes, root: 0 };
    const blocks = indexesBelow(rankCount).map((rank) => ({ offsetElements: rank * stride, countElements: count }));
    const skipBytes = round * count * type.sizeBytes;
    const call = { name, type, reduction, send: send + skipBytes, receive: receive + skipBytes };
    if (name === 'AllReduce') {
      return { ...call, agreed: { count }, shape: { ...common, operation: 'allreduce', countElements: count } };
    }
    const agreed = { count, strideCount: stride };
    return name === 'AlltoAll'
      ? { ...call, agreed, shape: { operation: 'alltoall', sendBlocks: blocks, receiveBlocks: blocks } }
      : {
          ...call,
          agreed,
          shape: { ...common, operation: name === 'AllGather' ? 'allgather' : 'reducescatter', blocks },
        };
  };
}

function describeUneven(context: TaskContext, { name, send, receive }: Buffers, arrays: readonly number[]): Rounds {
  const [sendCounts, sdispls, recvCounts, rdispls] = ['sendCounts', 'sdispls', 'recvCounts', 'rdispls'].map(
    (arrayName, index) => context.readIntegers(arrayName, arrays[index], context.rankCount || 0),
  );
  const blocks = (counts: readonly number[], offsets: readonly number[], round: number): Range[] =>
    counts.map((countElements, rank) => ({ countElements, offsetElements: offsets[rank] + round * countElements }));
  const problem = describeOverlap(blocks(recvCounts, rdispls, 0));
  if (problem) context.report(displsOverlap, problem);
  return (round, type) => ({
    name,
    type,
    send,
    receive,
    agreed: {},
    shape: {
      operation: 'alltoall',
      sendBlocks: blocks(sendCounts, sdispls, round),
      receiveBlocks: blocks(recvCounts, rdispls, round),
    },
  });
}
