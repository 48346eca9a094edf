/** `aclTensor` and the other descriptors that aclnn operators take. */
import { ELEMENT_TYPES, readElement, type ElementType } from '../../collectives/elements';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Value } from '../../machine/values';
import { message } from '../../message';
import { shapeMismatch } from '../../rules/shape-mismatch';
import { output32, output64, refuse, returningStatus, returningValue, succeeding, type StatusCalls } from '../acl/api';
import { requireBuffer, runtimeContext } from '../acl/buffers';
import { DATA_TYPES } from '../acl/data-types';
import { HandleKind } from '../acl/handles';

/** Values of `aclnnStatus`. */
export const ACLNN = { nullPointer: 161001, invalidParameter: 161002 } as const;

export interface TensorShape {
  /** An `aclDataType`. */
  readonly typeCode: number;
  readonly shape: readonly number[];
}

export interface Tensor extends TensorShape {
  readonly format: number;
  readonly stridesElements: readonly number[];
  readonly offsetElements: number;
  readonly storageShape: readonly number[];
  address: number;
}

export interface Scalar {
  readonly typeCode: number;
  /** The real part. */
  readonly value: Value;
}

export const TENSOR = descriptor<Tensor>('tensor');
export const SCALAR = descriptor<Scalar>('scalar');
export const INT_ARRAY = descriptor<readonly Value[]>('integer array');
export const FLOAT_ARRAY = descriptor<readonly Value[]>('float array');
export const BOOL_ARRAY = descriptor<readonly Value[]>('bool array');
/** These hold the handles of their items. */
export const TENSOR_LIST = descriptor<readonly Value[]>('tensor list');
export const SCALAR_LIST = descriptor<readonly Value[]>('scalar list');

const ARRAYS: readonly [name: string, HandleKind<readonly Value[]>, ElementType, items?: HandleKind<unknown>][] = [
  ['IntArray', INT_ARRAY, ELEMENT_TYPES.int64],
  ['FloatArray', FLOAT_ARRAY, ELEMENT_TYPES.fp32],
  ['BoolArray', BOOL_ARRAY, ELEMENT_TYPES.bool],
  ['TensorList', TENSOR_LIST, ELEMENT_TYPES.uint64, TENSOR],
  ['ScalarList', SCALAR_LIST, ELEMENT_TYPES.uint64, SCALAR],
];

export const tensorNatives: NativeTable = {
  ...succeeding('aclnnInit', 'aclnnFinalize'),
  ...returningValue(0, {
    aclCreateTensor: createTensor,
    aclCreateScalar(machine, address, typeCode): number {
      const type = DATA_TYPES.get(typeCode);
      return type ? SCALAR.create(machine, { typeCode, value: readValues(machine, address, 1, type.part)[0] }) : 0;
    },
    ...Object.fromEntries(
      ARRAYS.map(([name, kind, type]) => [
        `aclCreate${name}`,
        (machine: Machine, address: number, count: number) =>
          kind.create(machine, readValues(machine, address, count, type)),
      ]),
    ),
  }),
  ...returningStatus({
    aclDestroyTensor: (machine, handle) => destroyIfLive(machine, TENSOR, handle),
    aclDestroyScalar: (machine, handle) => destroyIfLive(machine, SCALAR, handle),
    aclGetViewShape: (machine, handle, ...outputs) =>
      outputArray(machine, TENSOR.resolve(machine, handle).shape, outputs),
    aclGetStorageShape: (machine, handle, ...outputs) =>
      outputArray(machine, TENSOR.resolve(machine, handle).storageShape, outputs),
    aclGetViewStrides: (machine, handle, ...outputs) =>
      outputArray(machine, TENSOR.resolve(machine, handle).stridesElements, outputs),
    aclGetViewOffset: (machine, handle, output) =>
      output64(machine, output, TENSOR.resolve(machine, handle).offsetElements, ACLNN.nullPointer),
    aclGetFormat: (machine, handle, output) =>
      output32(machine, output, TENSOR.resolve(machine, handle).format, ACLNN.nullPointer),
    aclGetDataType: (machine, handle, output) =>
      output32(machine, output, TENSOR.resolve(machine, handle).typeCode, ACLNN.nullPointer),
    aclGetRawTensorAddr: (machine, handle, output) =>
      output64(machine, output, TENSOR.resolve(machine, handle).address, ACLNN.nullPointer),
    aclSetRawTensorAddr: (machine, handle, address) => void (TENSOR.resolve(machine, handle).address = address),
    ...(Object.assign(
      {},
      ...ARRAYS.map(([name, kind, , items]): StatusCalls => ({
        [`aclGet${name}Size`]: (machine, handle, output) =>
          output64(machine, output, kind.resolve(machine, handle).length, ACLNN.nullPointer),
        [`aclDestroy${name}`](machine: Machine, handle: number): void {
          const values = handle === 0 ? [] : kind.destroy(machine, handle);
          if (items) for (const item of values) destroyIfLive(machine, items, Number(item));
        },
      })),
    ) as StatusCalls),
  }),
};

export function denseStrides(shape: readonly number[]): number[] {
  return shape.map((_, axis) => shape.slice(axis + 1).reduce((product, length) => product * length, 1));
}

export function describeShape(shape: readonly number[]): string {
  return `[${shape.map((length) => (Number.isNaN(length) ? '?' : length)).join(', ')}]`;
}

function descriptor<Resource>(noun: string): HandleKind<Resource> {
  return new HandleKind(noun, ACLNN.nullPointer, ACLNN.invalidParameter);
}

function createTensor(machine: Machine, ...values: number[]): number {
  const [
    dimensions,
    dimensionCount,
    typeCode,
    strides,
    offsetElements,
    format,
    storageDimensions,
    storageCount,
    address,
  ] = values;
  const context = runtimeContext(machine, ACLNN.nullPointer);
  const shape = context.readIntegers('viewDims', dimensions, dimensionCount);
  const stridesElements = strides === 0 ? denseStrides(shape) : context.readIntegers('stride', strides, dimensionCount);
  const storageShape =
    storageDimensions === 0 ? shape : context.readIntegers('storageDims', storageDimensions, storageCount);
  if ([...shape, ...stridesElements, offsetElements].some((value) => value < 0)) {
    const text = message`The shape ${describeShape(shape)}, strides ${describeShape(stridesElements)} and offset ${offsetElements} of a tensor must not be negative.`;
    refuse(machine, ACLNN.invalidParameter, shapeMismatch, text);
  }
  return TENSOR.create(machine, { typeCode, shape, format, stridesElements, offsetElements, storageShape, address });
}

function readValues(machine: Machine, address: number, count: number, type: ElementType): Value[] {
  if (count > 0)
    requireBuffer(machine, ACLNN.nullPointer, { name: 'value', address, sizeBytes: count * type.sizeBytes });
  return Array.from({ length: count }, (_, index) =>
    readElement(machine.memory, type, address + index * type.sizeBytes),
  );
}

/** Programs often destroy both a list and its items, and null descriptors. */
function destroyIfLive<Resource>(machine: Machine, kind: HandleKind<Resource>, handle: number): void {
  if (kind.isLive(machine, handle)) kind.destroy(machine, handle);
}

function outputArray(machine: Machine, values: readonly number[], [arrayOutput, countOutput]: readonly number[]): void {
  const { address } = machine.memory.allocate(values.length * 8, 'host', { site: machine.site });
  values.forEach((value, index) => machine.memory.write64(address + index * 8, value));
  output64(machine, arrayOutput, address, ACLNN.nullPointer);
  output64(machine, countOutput, values.length, ACLNN.nullPointer);
}
