/**
 * A routine is an API that is described by its result rather than by lanes and masks: which elements of each tensor it
 * touches, and a function from those that it reads to those that it writes. It counts as one vector instruction.
 */
import type { Chip } from '../../machine/chips';
import type { Message } from '../../message';
import type { Api } from '../api';
import { rawTypeOf, type ElementType } from '../element-types';
import { BLOCK_BYTES } from '../hardware';
import type { Runs } from '../mask';

/** The elements that a routine touches in one tensor: `rows` times the same runs, `stride` elements apart. */
export interface Region {
  readonly rows: number;
  readonly stride: number;
  readonly runs: Runs;
  readonly lastRuns?: Runs;
}

export interface TensorUse extends Region {
  readonly access: 'read' | 'write' | 'update';
  /** What the elements are taken as, where that is not the tensor's own type. */
  readonly type?: ElementType;
  readonly alignBytes?: number;
  /** One row, of which `Outcome.writtenCount` says how much is written. */
  readonly isUpperBound?: boolean;
}

export interface Call<Name extends string = string> {
  /** 0 for a tensor or an absent argument. A `bool` is 0 or 1. */
  readonly values: Readonly<Record<Name, number>>;
  /** The type of each tensor. Any other argument has the type of the first. */
  readonly types: Readonly<Record<Name, ElementType>>;
  readonly tensors: ReadonlySet<string>;
  readonly chip: Chip;
}

/**
 * The touched elements of each tensor, side by side. A number, and a tensor that is absent or unused, has
 * none. An element that holds no data is NaN.
 */
export type Elements<Name extends string = string> = Readonly<Record<Name, Float64Array>>;

export interface Outcome {
  readonly writtenCount?: number;
  /** For `__belay_routine_result`. */
  readonly results?: readonly number[];
}

export interface Routine<Name extends string = string> {
  readonly api: Api;
  /** In the order of the header's `BELAY_RUN`, which starts like the API's own parameters. */
  readonly parameters: readonly Name[];
  /** The parameter whose type is the source type in the API table. */
  readonly sourceType?: NoInfer<Name>;
  /** It is one instruction that ignores the mask. The others leave the mask register as a count form does. */
  readonly keepsMask?: boolean;
  /** Why the call cannot be carried out. */
  problem?(call: Call<NoInfer<Name>>): Message | undefined;
  uses(call: Call<NoInfer<Name>>): Partial<Record<NoInfer<Name>, TensorUse>>;
  compute(elements: Elements<NoInfer<Name>>, call: Call<NoInfer<Name>>): Outcome | void;
}

export function routine<const Name extends string>(definition: Routine<Name>): Routine {
  return definition;
}

export function matrix(rows: number, columns: number, stride = columns): Region {
  return stride === columns ? { rows: 1, stride: 0, runs: [0, rows * columns] } : { rows, stride, runs: [0, columns] };
}

function regionOf(size: Region | number): Region {
  return typeof size === 'number' ? matrix(1, size) : size;
}

export function reads(size: Region | number, type?: ElementType): TensorUse {
  return { ...regionOf(size), access: 'read', type };
}

export function writes(size: Region | number, type?: ElementType): TensorUse {
  return { ...regionOf(size), access: 'write', type };
}

export function updates(size: Region | number): TensorUse {
  return { ...regionOf(size), access: 'update' };
}

/** The uses of a routine that moves elements bit for bit. */
export function moves(type: ElementType, dst: Region | number, src: Region | number): Record<'dst' | 'src', TensorUse> {
  return { dst: writes(dst, rawTypeOf(type)), src: reads(src, rawTypeOf(type)) };
}

export function perBlock(type: ElementType): number {
  return Math.max(1, Math.floor((BLOCK_BYTES * 8) / type.bits));
}

export function rowOf(elements: Float64Array, row: number, columns: number): Float64Array {
  return elements.subarray(row * columns, (row + 1) * columns);
}

export function sumOf(elements: Float64Array): number {
  let sum = 0;
  for (const element of elements) sum += element;
  return sum;
}

export function maxOf(elements: Float64Array): number {
  let max = -Infinity;
  for (const element of elements) max = Math.max(max, element);
  return max;
}
