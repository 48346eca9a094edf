/** The custom requests that feed the views. This file holds types only, so that the client may import it. */
import type { ScalarFormat } from '../../emulator/compiler/model/types';

export interface ViewRequests {
  'belay/tensors': { arguments: { frameId: number }; result: TensorList };
  'belay/tensorCells': { arguments: CellWindow; result: Cells };
  'belay/tensorOverview': { arguments: { tensor: TensorRange; elementsPerBin: number }; result: TensorOverview };
  /** The next cell with the mark after `index`, wrapping round. */
  'belay/findCell': { arguments: { tensor: TensorRange; mark: CellMark; index: number }; result: { index?: number } };
  /** The last write to the element and, as long as that was a copy, the write to what it copied. */
  'belay/writers': { arguments: { tensor: TensorRange; index: number }; result: { writers: Writer[] } };
  'belay/goToMoment': { arguments: { moment: number }; result: object };
  'belay/exportTensor': { arguments: { tensor: TensorRange; path: string }; result: object };
  'belay/onChipMemory': { arguments: { frameId: number }; result: OnChipMemory };
  /** Without `step`, the step that the program has reached. */
  'belay/ranks': { arguments: { step?: number }; result: RanksState };
  /** What one stretch of a rank's buffer holds after a step. */
  'belay/rankValues': { arguments: RankValuesQuery; result: { values: string[] } };
  /** The values of those names that are scalars in the frame. */
  'belay/inlineValues': {
    arguments: { frameId: number; names: string[] };
    result: { values: { name: string; text: string }[] };
  };
}

/** The collective explorer needs no program, so a worker of its own answers it. */
export interface ExplorerRequests {
  /** Also makes this the collective that `belay/rankValues` is about. */
  'explorer/step': { arguments: { setup: ExplorerSetup; step: number }; result: { collective: CollectiveStep } };
  'explorer/survey': { arguments: { setup: ExplorerSetup }; result: ExplorerSurvey };
}

export interface ExplorerSetup {
  readonly operation: string;
  readonly algorithm: string;
  readonly rankCount: number;
  readonly topology: string;
}

export interface ExplorerSurvey {
  readonly operations: readonly string[];
  readonly topologies: readonly string[];
  readonly sizesBytes: readonly number[];
  /** One for each algorithm that does the operation, with an estimate for each size. */
  readonly curves: readonly { readonly algorithm: string; readonly microseconds: readonly number[] }[];
}

export type ViewCommand = keyof ViewRequests;

export interface Place {
  readonly path: string;
  readonly line: number;
}

export type ElementFormat = Exclude<ScalarFormat, 'pointer'>;

/** Elements in a row in the machine's memory, and the file that they are compared with, if any. */
export interface TensorRange {
  readonly address: number;
  readonly sizeBytes: number;
  readonly format: ElementFormat;
  readonly goldenPath?: string;
}

export interface TensorSummary extends TensorRange {
  /** An expression that names the tensor in its frame. */
  readonly name: string;
  /** `UB`, `GM`, `L1`, `host` and so on. */
  readonly space: string;
  readonly hasChanged: boolean;
  /** What the next instruction does with it. */
  readonly nextAccess?: 'read' | 'write';
}

export interface TensorList {
  readonly threadName: string;
  readonly tensors: readonly TensorSummary[];
  /** The instruction of the current line, whose lanes the cells show. */
  readonly nextInstruction?: string;
}

export type CellMark = 'changed' | 'unwritten' | 'nonFinite' | 'differs' | 'willRead' | 'willWrite' | 'masked';

export interface CellWindow {
  readonly tensor: TensorRange;
  readonly firstIndex: number;
  readonly countElements: number;
  readonly isHex: boolean;
}

export interface Cell {
  readonly text: string;
  /** Missing for NaN and infinities. */
  readonly value?: number;
  readonly marks: readonly CellMark[];
  /** The value at the previous stop, when it has changed. */
  readonly before?: string;
  /** The golden value, when it differs. */
  readonly expected?: string;
}

export interface Cells {
  readonly firstIndex: number;
  readonly cells: readonly Cell[];
}

export interface TensorOverview {
  /** Over the written, finite elements; missing when there are none. */
  readonly statistics?: { readonly minimum: number; readonly maximum: number; readonly mean: number };
  readonly counts: Readonly<Partial<Record<CellMark, number>>>;
  /** The mean of each bin; null where it has no written, finite element. */
  readonly means: readonly (number | null)[];
  /** The most striking mark in each bin. */
  readonly marks: readonly (CellMark | null)[];
}

export interface Writer extends Place {
  readonly threadName: string;
  readonly sourceText: string;
  /** Of the element that it wrote. */
  readonly address: number;
  /** It copied the element from elsewhere. If no writer follows, nothing had been written there. */
  readonly isCopy: boolean;
  /** For `belay/goToMoment`: just before the write. */
  readonly moment: number;
}

export interface OnChipMemory {
  readonly threadName: string;
  readonly spaces: readonly MemorySpaceMap[];
}

export interface MemorySpaceMap {
  readonly name: string;
  readonly sizeBytes: number;
  readonly buffers: readonly NamedBuffer[];
}

export interface NamedBuffer {
  readonly name: string;
  readonly offsetBytes: number;
  readonly sizeBytes: number;
  /** `free`, `held` or `enqueued` in a queue; `scratch` for a TBuf; `placed` for a tensor with an address of its own. */
  readonly state: string;
}

export interface RanksState {
  readonly collective?: CollectiveStep;
  /** Those that the program could be restarted with. */
  readonly algorithms?: readonly string[];
  readonly deadlock?: readonly Waiter[];
}

/** The buffers of every rank after one step of a collective. Step 0 is the state before any transfer. */
export interface CollectiveStep {
  readonly operation: string;
  readonly algorithm: string;
  /** Type, count and reduction, as in `8 × float, sum`. */
  readonly details: string;
  readonly step: number;
  readonly stepCount: number;
  /** The step that the program has reached, if there is a program. */
  readonly reachedStep?: number;
  readonly phase: string;
  readonly movedBytes: number;
  readonly estimatedMicroseconds?: number;
  readonly rankCount: number;
  /** The rank of the thread that is stopped. */
  readonly focusedRank?: number;
  readonly buffers: readonly RankBuffer[];
  readonly transfers: readonly RankTransfer[];
}

export interface RankBuffer {
  readonly name: string;
  /** Of the longest rank's. */
  readonly countElements: number;
  readonly piecesByRank: readonly (readonly Piece[])[];
}

export interface Piece {
  readonly firstIndex: number;
  readonly countElements: number;
  /** The ranks whose input has gone into it, in order. Empty where nothing has arrived yet. */
  readonly sources: readonly number[];
  /** It holds what it will hold at the end. */
  readonly isFinal: boolean;
  /** The first few. */
  readonly values: readonly string[];
}

export interface BufferPosition {
  readonly rank: number;
  /** An index into `buffers`. */
  readonly buffer: number;
  readonly firstIndex: number;
}

export interface RankTransfer {
  readonly from: BufferPosition;
  readonly to: BufferPosition;
  readonly countElements: number;
  readonly reduces: boolean;
}

export interface RankValuesQuery extends BufferPosition {
  readonly step: number;
  readonly countElements: number;
}

export interface Waiter {
  readonly name: string;
  readonly waitsFor: string;
  /** Indices of the waiters that could release it. */
  readonly waitsOn: readonly number[];
  readonly place?: Place;
}
