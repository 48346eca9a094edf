/**
 * A call of the kernel API, decoded once. Rules are functions of these records. In a run every field is known; while
 * code is only checked, any `Known` may be undefined, and a rule stays silent on what it does not know.
 */
import type { CallSite } from '../compiler/model/ir';
import type { Int64 } from '../numbers/int64';
import type { Api } from './api';
import type { ElementType } from './element-types';
import type { Footprint, LaneLayout } from './footprint';
import type { Pipe, Space } from './hardware';
import type { ActiveLanes } from './mask';
import type { Matrices } from './matrix';

export type Known<T = number> = T | undefined;

export interface Instruction {
  readonly api: Api;
  readonly pipe: Pipe;
  /** The destination first, if there is one. */
  readonly operands: readonly Operand[];
  /** What the API table's types are matched against. */
  readonly type?: ElementType;
  readonly sourceType?: ElementType;
  /** The API's own `RoundMode`, `CMPMODE`, `SELMODE` or the like. */
  readonly mode?: Known;
  /**
   * How results depend on sources. `lanewise`: each lane on the same lane of the sources. `reduce`: on many lanes.
   * `copy`: each burst on the same burst. `fill`: on no source. `other`: in a way of the API's own.
   */
  readonly flow: 'lanewise' | 'reduce' | 'copy' | 'fill' | 'other';
  readonly walk?: Walk;
  readonly bursts?: Bursts;
  /** How much the operand in the role `work` must hold: what is written to, and that rounded as the manual asks. */
  readonly workBytes?: Known<{ readonly used: number; readonly asked: number }>;
  /** It overwrites the library's scratch in UB. */
  readonly usesScratch?: boolean;
  readonly usesDeqScale?: boolean;
  readonly limits?: readonly Limit[];
  /** A vector core has its block's cube core do it. */
  readonly isDelegated?: boolean;
}

/** A size whose field in the instruction is narrower than the API's parameter. */
export interface Limit {
  readonly name: string;
  readonly value: Known;
  readonly max: number;
}

/** `update` reads and then writes. `reference` is `tensor(i)`, which may do either. */
export type Access = 'read' | 'write' | 'update' | 'atomic' | 'reference';

export type BufferState = 'free' | 'held' | 'enqueued';

/** One buffer of a queue, or that of a TBuf. */
export interface BufferInfo {
  readonly startBytes: number;
  /** Undefined for a TBuf, which has no states. */
  readonly state: BufferState | undefined;
  /** Its InitBuffer. */
  readonly createdAt: CallSite | undefined;
  /** The call that gave it its state. */
  readonly changedAt: CallSite | undefined;
}

export class Operand {
  /** `none` is a LocalTensor that was never given a buffer. */
  space: Known<Space | 'none'> = undefined;
  /** From the start of its on-chip memory or GM allocation. While checking, from the start of its buffer. */
  offsetBytes: Known = undefined;
  /** Where its buffer or allocation ends, counted like `offsetBytes`. */
  endBytes: Known = undefined;
  /** Tensors with different handles may lie anywhere while checking; 0 is a tensor placed by its address. */
  handle: Known = undefined;
  buffer: Known<BufferInfo> = undefined;
  /** In the machine's memory. 0 while checking. */
  address = 0;
  /** How many bytes from `address` can be touched without leaving the memory or the allocation. */
  safeBytes = 0;
  /** Why a GM address is no good at all. */
  fault: 'null' | 'wild' | 'freed' | 'host' | undefined = undefined;
  alignBytes = 1;
  /** Set on operands of vector instructions. */
  layout: Known<LaneLayout> = undefined;
  /** Set on operands of the cube. */
  matrices: Known<Matrices> = undefined;
  allowedSpaces: readonly Space[] | undefined = undefined;
  footprint: Known<Footprint> = undefined;
  /** A stride that did not fit its field. */
  cutStride: CutField | undefined = undefined;

  constructor(
    /** Its parameter: `dst`, `src0`, `work`. */
    readonly role: string,
    /** Its place among the call's arguments; -1 for the object of a member call. */
    readonly argumentIndex: number,
    readonly type: ElementType,
    public access: Access,
  ) {}
}

export interface CutField {
  readonly name: string;
  readonly written: number;
  readonly kept: number;
  readonly max: number;
  /** It separates repeats or bursts, so it has no effect when there is only one. */
  readonly isBetweenRepeats: boolean;
}

export type MaskArgument =
  | { readonly form: 'leading'; readonly low: Known<Int64>; readonly high: 0 }
  | { readonly form: 'bits'; readonly low: Known<Int64>; readonly high: Known<Int64> };

/** Which lanes a vector instruction works on, and how the call said so. */
export interface Walk {
  readonly form: 'count' | 'mask';
  readonly lanesPerRepeat: number;
  /** The type that sets `lanesPerRepeat`: that of the widest operand. */
  readonly laneType: ElementType;
  /** The count or the number of repeats as written, before any narrowing. */
  readonly amount: Known;
  readonly maxRepeats: number;
  readonly mask: MaskArgument | undefined;
  readonly isSetMask: boolean;
  readonly isCounterMode: Known<boolean>;
  /** Whether the kernel itself had set the mask register before this call. */
  readonly wasMaskSet: Known<boolean>;
  readonly lanes: Known<ActiveLanes>;
}

/** The shape of a copy, as the call gave it. */
export interface Bursts {
  /** Set in the count form only. */
  readonly countElements?: Known;
  readonly form: 'count' | 'blocks' | 'bytes';
  /** These two are as written, before any narrowing. */
  readonly blockCount: Known;
  readonly blockLength: Known;
  readonly maxBlockLength: number;
  /** The data of one burst, and the distances from the start of a burst to that of the next. */
  readonly lengthBytes: Known;
  readonly sourceStrideBytes: Known;
  readonly destinationStrideBytes: Known;
  readonly padding?: Padding;
}

export interface Padding {
  readonly usesValue: Known<boolean>;
  readonly leftElements: Known;
  readonly rightElements: Known;
  /** The bits of the value. */
  readonly value: Known<Int64>;
}

/** InitBuffer, InitBufPool, or a view of part of a TBuf. */
export interface Reservation {
  readonly api: 'InitBuffer' | 'InitBufPool' | 'Get';
  readonly space: Space;
  /** What is being divided up. */
  readonly source: 'memory' | 'pool' | 'buffer';
  readonly capacityBytes: Known;
  /** Taken before this call. While checking, at least this much is. */
  readonly usedBytes: Known;
  readonly usedBufferCount: Known;
  readonly bufferCount: Known;
  readonly lengthBytes: Known;
}

/** A call on a queue, with the queue's state before it. */
export interface QueueCall {
  readonly api: 'AllocTensor' | 'EnQue' | 'DeQue' | 'FreeTensor';
  readonly isInitialized: Known<boolean>;
  readonly bufferCount: Known;
  readonly depth: Known;
  /** Buffers that are not free, the enqueued ones included. */
  readonly heldCount: Known;
  readonly enqueuedCount: Known;
  /** The tensor's buffer, for EnQue and FreeTensor. */
  readonly buffer?: Known<BufferInfo>;
  readonly isOwnBuffer?: Known<boolean>;
}
