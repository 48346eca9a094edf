/** One rank's side of a collective or of a send or receive, whichever API it came through. */
import { message, type Message } from '../message';
import { describeCountMismatch } from '../rules/recv-counts-mismatch';
import { heldRange } from './build-schedule';
import type { ElementType, Reduction } from './elements';
import type { BlockProblem, VectorProblem } from './problem';
import type { Range } from './schedule';

export interface CollectiveCall {
  /** As called: `HcclAllReduce`. */
  readonly name: string;
  readonly type: ElementType;
  readonly reduction?: Reduction;
  readonly send: number;
  readonly receive: number;
  /** Arguments that must be the same on all ranks, besides the type and the reduction. */
  readonly agreed: Readonly<Record<string, number | readonly number[]>>;
  readonly shape: VectorProblem | BlockProblem | Exchange | { readonly operation: 'barrier' };
}

/** One rank's blocks in an all-to-all, by peer. */
export interface Exchange {
  readonly operation: 'alltoall';
  readonly sendBlocks: readonly Range[];
  readonly receiveBlocks: readonly Range[];
}

export interface PeerCall {
  readonly name: string;
  readonly direction: 'send' | 'receive';
  readonly peer: number;
  readonly address: number;
  readonly countElements: number;
  readonly type: ElementType;
}

/** The elements of one of its buffers that a rank's call reads or writes. */
export function usedRanges({ shape }: CollectiveCall, rank: number, buffer: 'send' | 'receive'): readonly Range[] {
  if (shape.operation === 'barrier') return [];
  if (shape.operation === 'alltoall') return buffer === 'send' ? shape.sendBlocks : shape.receiveBlocks;
  const isWhole =
    (shape.operation === 'allgather' && buffer === 'receive') ||
    (shape.operation === 'reducescatter' && buffer === 'send');
  if (isWhole) return shape.blocks;
  if ('blocks' in shape && !(rank < shape.blocks.length)) return [];
  return [{ offsetElements: 0, countElements: heldRange(shape, rank, buffer).countElements }];
}

/** HCCL returns at once from such a call. In an uneven all-to-all a rank cannot know it, and so still takes part. */
export function movesNothing(call: CollectiveCall | PeerCall): boolean {
  if (!('shape' in call)) return call.countElements === 0;
  const counts = Object.entries(call.agreed).filter(([name]) => /counts?$/i.test(name));
  return counts.length > 0 && counts.flatMap(([, value]) => value).every((count) => count === 0);
}

/** `HcclReduce(fp32, sum, count 8, root 0)` */
export function describeCall(call: CollectiveCall): string {
  const types = call.shape.operation === 'barrier' ? [] : [call.type.name, call.reduction];
  const values = Object.entries(call.agreed).map(([name, value]) => `${name} ${describeValue(value)}`);
  return `${call.name}(${[...types, ...values].filter(Boolean).join(', ')})`;
}

/** The first thing in which two ranks' calls differ. Values that are unknown (NaN, or no name) differ from nothing. */
export function describeDifference(first: CollectiveCall, second: CollectiveCall): Message | undefined {
  if (first.name !== second.name) return message`the kind of call`;
  if (first.type.name && second.type.name && first.type.name !== second.type.name) return message`the type`;
  if (first.reduction && second.reduction && first.reduction !== second.reduction) return message`the reduction`;
  for (const [name, value] of Object.entries(first.agreed)) {
    const others = [second.agreed[name]].flat();
    if ([value].flat().some((item, index) => item < others[index] || item > others[index])) return message`${name}`;
  }
  return undefined;
}

/** What one rank sends another in an all-to-all, against what that expects. */
export function compareCounts(
  from: number,
  sender: CollectiveCall,
  to: number,
  receiver: CollectiveCall,
): Message | undefined {
  if (sender.shape.operation !== 'alltoall' || receiver.shape.operation !== 'alltoall') return undefined;
  const [sent, expected] = [
    sender.shape.sendBlocks[to].countElements,
    receiver.shape.receiveBlocks[from].countElements,
  ];
  return describeCountMismatch(from, sent, to, expected);
}

export function describePeerCall(rank: number, call: PeerCall): Message {
  const [count, type] = [describeValue(call.countElements), call.type.name || '?'];
  return call.direction === 'send'
    ? message`rank ${rank} sends ${count} ${type} to rank ${call.peer}`
    : message`rank ${rank} receives ${count} ${type} from rank ${call.peer}`;
}

const MAX_VALUES_SHOWN = 16;

function describeValue(value: number | readonly number[]): string {
  if (typeof value === 'number') return Number.isNaN(value) ? '?' : String(value);
  return `{${value.slice(0, MAX_VALUES_SHOWN).map(describeValue).join(', ')}${value.length > MAX_VALUES_SHOWN ? ', ...' : ''}}`;
}
