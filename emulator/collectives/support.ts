/** Which calls, types and reductions HCCL has on each chip. Calls go by their host names, types by hccl_test's. */
import type { Chip, ChipFamily } from '../machine/chips';
import { message, type Message } from '../message';
import type { Reduction } from './elements';

interface Support {
  readonly reducedTypes: readonly string[];
  readonly reduceScatterVTypes: readonly string[];
  readonly missingCalls: readonly string[];
}

const MOVED_TYPES = ['int8', 'int16', 'int32', 'int64', 'uint8', 'uint16', 'uint32', 'uint64', 'fp16', 'fp32', 'fp64'];
const A2_TYPES = ['int8', 'int16', 'int32', 'fp16', 'fp32', 'bfp16'];

/** 310B has no HCCL. */
const SUPPORT: Readonly<Partial<Record<ChipFamily, Support>>> = {
  '910': {
    reducedTypes: ['int8', 'int32', 'int64', 'fp16', 'fp32'],
    reduceScatterVTypes: [],
    missingCalls: ['HcclAllGatherV', 'HcclReduceScatterV', 'HcclAlltoAllVC', 'HcclGroupStart'],
  },
  '310P': {
    reducedTypes: ['int8', 'int16', 'int32', 'fp16', 'fp32'],
    reduceScatterVTypes: ['int16', 'fp16', 'fp32'],
    missingCalls: [
      'HcclBroadcast',
      'HcclReduce',
      'HcclScatter',
      'HcclSend',
      'HcclRecv',
      'HcclBatchSendRecv',
      'HcclAlltoAllVC',
      'HcclBarrier',
      'HcclCreateSubCommConfig',
      'HcclGroupStart',
    ],
  },
  A2: { reducedTypes: [...A2_TYPES, 'int64'], reduceScatterVTypes: A2_TYPES, missingCalls: [] },
  A3: { reducedTypes: [...A2_TYPES, 'int64'], reduceScatterVTypes: [...A2_TYPES, 'int64'], missingCalls: [] },
};

const MAX_310P_UNEVEN_RANKS = 4;

/** `cardCounts` has the number of ranks in each server, where that is known. */
export function checkCallSupported(chip: Chip, call: string, cardCounts: readonly number[] = []): Message | undefined {
  if (SUPPORT[chip.family]?.missingCalls.includes(call) ?? true)
    return message`${call} is not available on ${chip.socVersion}.`;
  const isUneven = call === 'HcclAllGatherV' || call === 'HcclReduceScatterV';
  const rankCount = cardCounts.reduce((sum, count) => sum + count, 0);
  if (chip.family === '310P' && (isUneven || call.startsWith('HcclAlltoAll')) && rankCount > MAX_310P_UNEVEN_RANKS) {
    return message`On ${chip.socVersion}, ${call} takes at most ${MAX_310P_UNEVEN_RANKS} ranks, and this communicator has ${rankCount}.`;
  }
  if (isUneven && chip.family === 'A2' && new Set(cardCounts).size > 1) {
    return message`On ${chip.socVersion}, ${call} needs equally many ranks in each server, and these have ${cardCounts.join(', ')}.`;
  }
  if (isUneven && chip.family === 'A3' && cardCounts.length > 1)
    return message`On ${chip.socVersion}, ${call} works only within one server.`;
  return undefined;
}

export function checkTypeSupported(chip: Chip, call: string, type: string, reduces: boolean): Message | undefined {
  const support = SUPPORT[chip.family];
  const reducedTypes = call === 'HcclReduceScatterV' ? support?.reduceScatterVTypes : support?.reducedTypes;
  const types = reduces ? (reducedTypes ?? []) : [...MOVED_TYPES, ...(chip.hasSplitCores ? ['bfp16'] : [])];
  return types.includes(type)
    ? undefined
    : message`${call} does not take ${type} on ${chip.socVersion}. It takes ${types.join(', ')}.`;
}

export function checkReductionSupported(
  chip: Chip,
  call: string,
  type: string,
  reduction: Reduction,
): Message | undefined {
  const isUneven = call === 'HcclReduceScatterV';
  const isMissing =
    chip.family === '310P'
      ? reduction !== 'sum' && (isUneven || type === 'int16')
      : reduction === 'prod' && (isUneven || type === 'int16' || type === 'bfp16');
  return isMissing ? message`${call} cannot take the ${reduction} of ${type} on ${chip.socVersion}.` : undefined;
}
