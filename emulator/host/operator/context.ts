/** Lays out the contexts of exe_graph/runtime/tiling_context.h, and reads back what the user's function left there. */
import { ELEMENT_TYPES, writeElement, type ElementType } from '../../collectives/elements';
import type { Allocation, Memory } from '../../machine/memory';
import type { Value } from '../../machine/values';
import type { Tensor } from '../aclnn/tensors';
import { FORMAT_ND, tensorBytes } from './data-types';
import type { Attribute } from './definition';

export type AttributeValue = readonly Value[] | string;

export interface ContextContents {
  readonly type: string;
  /** The tensors of each input or output of the OpDef. */
  readonly inputs: readonly (readonly Tensor[])[];
  readonly outputs: readonly (readonly Tensor[])[];
  readonly attributes: readonly { readonly kind: Attribute['kind']; readonly value: AttributeValue }[];
  /** Addresses of values that follow those of the attributes. */
  readonly privateAttributes: readonly number[];
}

export interface TilingResult {
  readonly key: bigint;
  readonly blockCount: number;
  readonly workspaceBytes: number;
  readonly sizeBytes: number;
  readonly data: Uint8Array;
}

export const TILING_CAPACITY_BYTES = 256 << 10;
const MAX_DIMENSIONS = 25;
const ON_HOST = 1;

const TENSOR = {
  format: 0,
  storageFormat: 4,
  type: 8,
  placement: 12,
  data: 16,
  size: 24,
  shape: 32,
  storageShape: 240,
};
const TENSOR_BYTES = 448;
const CONTEXT = {
  type: 0,
  inputs: 8,
  outputs: 40,
  attributes: 72,
  compileInfo: 88,
  capacity: 96,
  dataSize: 104,
  data: 112,
  key: 120,
  blockCount: 128,
  workspaceCount: 144,
  workspaces: 152,
};
const CONTEXT_BYTES = 312;

const ELEMENT_TYPES_BY_KIND: Partial<Record<Attribute['kind'], ElementType>> = {
  Bool: ELEMENT_TYPES.bool,
  ListBool: ELEMENT_TYPES.bool,
  Float: ELEMENT_TYPES.fp32,
  ListFloat: ELEMENT_TYPES.fp32,
};

/** Serves as every kind of context. */
export class Context {
  readonly address: number;
  private readonly allocations: Allocation[] = [];

  constructor(
    private readonly memory: Memory,
    contents: ContextContents,
  ) {
    this.address = this.allocate(CONTEXT_BYTES);
    const attributes = contents.attributes.map(({ kind, value }) => this.storeAttribute(kind, value));
    attributes.push(...contents.privateAttributes);
    this.writeWords(this.address + CONTEXT.type, [this.storeText(contents.type)]);
    this.writeWords(this.address + CONTEXT.inputs, this.storeTensors(contents.inputs));
    this.writeWords(this.address + CONTEXT.outputs, this.storeTensors(contents.outputs));
    this.writeWords(this.address + CONTEXT.attributes, [attributes.length, this.storeWords(attributes)]);
    this.writeWords(this.address + CONTEXT.capacity, [TILING_CAPACITY_BYTES, 0, this.allocate(TILING_CAPACITY_BYTES)]);
  }

  setCompileInfo(address: number): void {
    this.memory.write64(this.address + CONTEXT.compileInfo, address);
  }

  readTiling(): TilingResult {
    const { memory } = this;
    const word = (offsetBytes: number): number => memory.readPointer(this.address + offsetBytes);
    const sizeBytes = word(CONTEXT.dataSize);
    return {
      key: BigInt(memory.readUint64(this.address + CONTEXT.key)),
      blockCount: word(CONTEXT.blockCount),
      workspaceBytes: word(CONTEXT.workspaceCount) > 0 ? word(CONTEXT.workspaces) : 0,
      sizeBytes,
      data: memory.bytes(word(CONTEXT.data), Math.min(sizeBytes, TILING_CAPACITY_BYTES)).slice(),
    };
  }

  /** Counts the output tensors that are present. */
  readOutput(index: number): Pick<Tensor, 'typeCode' | 'shape'> {
    const { memory } = this;
    const tensor = memory.readPointer(this.address + CONTEXT.outputs + 8) + index * TENSOR_BYTES;
    const length = Math.min(memory.readPointer(tensor + TENSOR.shape), MAX_DIMENSIONS);
    const shape = Array.from({ length }, (_, axis) => Number(memory.readInt64(tensor + TENSOR.shape + 8 + axis * 8)));
    return { typeCode: memory.readInt32(tensor + TENSOR.type), shape };
  }

  release(): void {
    for (const allocation of this.allocations) this.memory.free(allocation);
  }

  private storeTensors(groups: readonly (readonly Tensor[])[]): number[] {
    const { memory } = this;
    const tensors = groups.flat();
    const first = this.allocate(tensors.length * TENSOR_BYTES);
    tensors.forEach(({ typeCode, shape, storageShape, format, address: data }, index) => {
      const address = first + index * TENSOR_BYTES;
      // Callers often give the storage of an ND tensor as one flat length, which the tiling function does not see.
      const stored = isPlainFormat(format) ? shape : storageShape;
      memory.write32(address + TENSOR.format, isPlainFormat(format) ? format : FORMAT_ND);
      memory.write32(address + TENSOR.storageFormat, format);
      memory.write32(address + TENSOR.type, typeCode);
      memory.write32(address + TENSOR.placement, memory.find(data)?.kind === 'global' ? 0 : ON_HOST);
      this.writeWords(address + TENSOR.data, [data, tensorBytes(typeCode, stored)]);
      this.writeWords(address + TENSOR.shape, shapeWords(shape));
      this.writeWords(address + TENSOR.storageShape, shapeWords(stored));
    });
    let start = 0;
    const anchors = groups.flatMap(({ length }) => [(start += length) - length, length]);
    return [tensors.length, first, groups.length, this.storeWords(anchors)];
  }

  private storeAttribute(kind: Attribute['kind'], value: AttributeValue): number {
    if (typeof value === 'string') return this.storeText(value);
    const type = ELEMENT_TYPES_BY_KIND[kind] ?? ELEMENT_TYPES.int64;
    const data = this.allocate(Math.max(value.length, 1) * 8);
    value.forEach((item, index) => writeElement(this.memory, type, data + index * type.sizeBytes, item));
    return kind.startsWith('List') ? this.storeWords([value.length, data]) : data;
  }

  private storeText(text: string): number {
    const address = this.allocate(text.length * 3 + 1);
    this.memory.writeString(address, text);
    return address;
  }

  private storeWords(words: readonly number[]): number {
    const address = this.allocate(words.length * 8);
    this.writeWords(address, words);
    return address;
  }

  private writeWords(address: number, words: readonly number[]): void {
    words.forEach((word, index) => this.memory.write64(address + index * 8, word));
  }

  private allocate(sizeBytes: number): number {
    const allocation = this.memory.allocate(sizeBytes, 'static');
    this.allocations.push(allocation);
    return allocation.address;
  }
}

/** ND, or a format that only names the axes. */
export function isPlainFormat(format: number): boolean {
  return [0, 1, FORMAT_ND, 16, 27, 30, 31, 35, 47].includes(format);
}

function shapeWords(shape: readonly number[]): number[] {
  const kept = shape.slice(0, MAX_DIMENSIONS);
  return [kept.length, ...kept];
}
