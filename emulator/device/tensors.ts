/** What tensors keep outside themselves, and printing them. */
import { putText } from '../host/libc/stdio';
import { STANDARD_OUTPUT } from '../host/libc/open-file';
import { BASIC_APIS } from '../instructions/basic-apis';
import { globalOperand, LOCAL_TENSOR, localOperand } from '../instructions/decode/context';
import { elementTypeOf, UINT8, type ElementType } from '../instructions/element-types';
import { contiguousFootprint } from '../instructions/footprint';
import { POSITIONS } from '../instructions/hardware';
import type { Operand } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import type { Memory } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import { outOfBounds } from '../rules/out-of-bounds';
import { sizeUnset } from '../rules/size-unset';
import { bufferOf, describeBuffer } from './buffers';
import { coreOf } from './core';
import { loadLanes, readElement } from './elements';

/** Offsets in bytes within `ShapeInfo`. */
const SHAPE_INFO = { dimensionCount: 0, sizes: 4 } as const;
const MAX_SHAPE_ID = 0xffff;
const PRINTED_TYPE_NAMES: Readonly<Partial<Record<string, string>>> = { half: 'float16', float: 'float32' };

/** Equal shapes share an id. 0 is no shape. */
class Shapes {
  readonly idsByText = new Map<string, number>();
  readonly bytesById: (Uint8Array | undefined)[] = [];
  latestId = 0;
}

function formatElements(memory: Memory, { address, type }: Operand, count: number): string[] {
  const { format, bits, isFloat } = type;
  if (format && !isFloat)
    return Array.from({ length: count }, (_, i) => String(readElement(memory, address + (i * bits) / 8, format)));
  const values = new Float64Array(count);
  loadLanes(memory, type, address, count, values);
  return [...values].map((value) =>
    Number.isNaN(value) ? 'nan' : Number.isFinite(value) ? formatFinite(value, type) : value > 0 ? 'inf' : '-inf',
  );
}

function formatFinite(value: number, { isFloat }: ElementType): string {
  return isFloat ? value.toFixed(6) : String(value);
}

/** Elements that the shape asks for beyond the count print as a dash. */
function nest(texts: readonly string[], sizes: readonly number[], first = 0): string {
  const [length, ...inner] = sizes;
  const stride = inner.reduce((product, size) => product * size, 1);
  const items = Array.from({ length }, (_, i) =>
    inner.length > 0 ? nest(texts, inner, first + i * stride) : (texts[first + i] ?? '-'),
  );
  return `[${items.join(inner.length > 0 ? ',\n' : ', ')}]`;
}

function readShape({ view }: Memory, shape: number): number[] {
  const length = view.getUint8(shape + SHAPE_INFO.dimensionCount);
  return Array.from({ length }, (_, axis) => view.getUint32(shape + SHAPE_INFO.sizes + 4 * axis, true));
}

export const tensorNatives: NativeTable = {
  /** What is done through a raw pointer cannot be followed, so the rest of the buffer now counts as data. */
  __belay_local_address(machine: Machine, tensor: number): number {
    const core = coreOf(machine);
    const {
      address,
      offsetBytes = 0,
      endBytes = 0,
      safeBytes,
    } = localOperand(core, tensor, 'tensor', -1, UINT8, 'reference');
    core.memory.markWritten(address, Math.min(endBytes - offsetBytes, safeBytes));
    return address;
  },

  /** A raw pointer says nothing about its buffer, so only the end of the memory bounds the tensor. */
  __belay_tensor_at(machine: Machine, tensor: number, pointer: number, usualPosition: number): void {
    const core = coreOf(machine);
    const space = core.spaceAt(pointer);
    const isUsual = !space || space === core.spaceOfPosition(usualPosition);
    const position = isUsual ? usualPosition : POSITIONS.findIndex((_, code) => core.spaceOfPosition(code) === space);
    const startBytes = space ? pointer - core.baseOf(space) : pointer;
    describeBuffer(core.memory, tensor, { handle: 0, position, startBytes, sizeBytes: 0 });
    core.memory.write32(tensor + LOCAL_TENSOR.end, 0);
  },

  __belay_size_unset: (machine: Machine) => sizeUnset.check(false, coreOf(machine)),

  __belay_keep_shape(machine: Machine, shape: number, sizeBytes: number): number {
    const shapes = machine.state(Shapes);
    const bytes = machine.memory.bytes(shape, sizeBytes).slice();
    let id = shapes.idsByText.get(bytes.join());
    if (id === undefined) {
      id = shapes.latestId = (shapes.latestId % MAX_SHAPE_ID) + 1;
      shapes.idsByText.delete(shapes.bytesById[id]?.join() ?? '');
      shapes.idsByText.set(bytes.join(), id);
      shapes.bytesById[id] = bytes;
    }
    return id;
  },

  __belay_recall_shape(machine: Machine, id: number, shape: number): void {
    machine.memory.u8.set(machine.state(Shapes).bytesById[id] ?? [], shape);
  },

  __belay_set_user_tag(machine: Machine, tensor: number, tag: number): void {
    const buffer = bufferOf(coreOf(machine), tensor);
    if (buffer) buffer.userTag = tag;
  },

  __belay_user_tag: (machine: Machine, tensor: number) => bufferOf(coreOf(machine), tensor)?.userTag ?? 0,

  /** The library orders itself against every pipe, and may print unwritten data, so only bounds are checked. */
  __belay_DumpTensor(
    machine: Machine,
    code: number,
    tensor: number,
    isGlobal: number,
    label: number,
    count: number,
    shape: number,
  ): void {
    const core = coreOf(machine);
    const type = elementTypeOf(code);
    const operand = (isGlobal ? globalOperand : localOperand)(core, tensor, 'tensor', 0, type, 'read');
    if (operand.space === 'UB' && core.kind === 'cube') return;
    operand.footprint = contiguousFootprint(Math.ceil((count * type.bits) / 8));
    outOfBounds.check({ api: BASIC_APIS.DumpTensor, pipe: 'MTE3', operands: [operand], flow: 'other' }, core);
    core.order('ALL');
    const texts = formatElements(
      core.memory,
      operand,
      Math.max(0, Math.min(count, Math.floor((operand.safeBytes * 8) / type.bits))),
    );
    const sizes = shape === 0 ? [] : readShape(core.memory, shape);
    const address = (isGlobal ? operand.address : (operand.offsetBytes ?? 0)).toString(16);
    const typeName = PRINTED_TYPE_NAMES[type.name] ?? type.name.replace(/_t$/, '');
    const heading = `DumpTensor: desc=${label}, addr=${address}, data_type=${typeName}, position=${operand.space ?? ''}, dump_size=${count}`;
    putText(machine, STANDARD_OUTPUT, `${heading}\n${nest(texts, sizes.length > 0 ? sizes : [texts.length])}\n`);
  },
};
