/** Makes the tensors of a launch without a host program, and shows, saves and compares its results. */
import { isFloat, readElement, writeElement, type ElementType } from '../../collectives/elements';
import type { ScalarFormat } from '../../compiler/model/types';
import { EventKind } from '../../machine/events';
import { isHostError } from '../../machine/host-interface';
import { LIMIT, type Machine } from '../../machine/machine';
import { message } from '../../message';
import { wrongResult } from '../../rules/wrong-result';
import type { Tensor } from '../aclnn/tensors';
import { typeOf } from '../aclnn/views';
import { tensorBytes } from '../operator/data-types';
import { denseTensor } from '../operator/plan';
import { isNpyPath, writeNpyHeader } from './npy';
import type { DirectRequest, Expectation, Fill, InputTensor, Layout } from './request';

export interface ReadyOutput {
  readonly name: string;
  readonly address: number;
  readonly format: ScalarFormat;
  readonly count: number;
}

/** No variable of the program names these results, so a debugger learns of them here. */
export const OUTPUT_READY = new EventKind<ReadyOutput>();

/** As options spell them, by `aclDataType`. The first of each is the one that Belay prints. */
export const TYPE_NAMES: ReadonlyMap<number, readonly string[]> = new Map([
  [0, ['float', 'float32', 'fp32']],
  [1, ['half', 'float16', 'fp16']],
  [27, ['bfloat16', 'bf16']],
  [11, ['double', 'float64', 'fp64']],
  [2, ['int8']],
  [6, ['int16']],
  [3, ['int32', 'int']],
  [9, ['int64']],
  [4, ['uint8']],
  [7, ['uint16']],
  [8, ['uint32']],
  [10, ['uint64']],
  [12, ['bool']],
  [33, ['complex32']],
  [16, ['complex64']],
  [17, ['complex128']],
]);

const SHOWN_COUNT = 8;
const DEFAULT_TOLERANCES: Partial<Record<ElementType['format'], number>> = {
  f16: 1e-3,
  bf16: 8e-3,
  f32: 1e-4,
  f64: 1e-4,
};

export function spellLayout({ typeCode, shape }: Layout): string {
  return `${TYPE_NAMES.get(typeCode)?.[0] ?? typeCode}[${shape.join(',')}]`;
}

export function createTensor({ memory, site }: Machine, { typeCode, shape }: Layout): Tensor {
  const { address } = memory.allocate(tensorBytes(typeCode, shape), 'global', { device: 0, site });
  return denseTensor(typeCode, shape, address);
}

export function createInput(machine: Machine, input: InputTensor, seed: number | undefined): Tensor {
  const tensor = createTensor(machine, input);
  const bytes = bytesOfInput(input, seed);
  machine.memory.u8.set(bytes, tensor.address);
  machine.memory.markWritten(tensor.address, bytes.length);
  return tensor;
}

/** Random values depend on the seed and on the input's name, so adding an input changes no other. */
export function bytesOfInput(input: InputTensor, seed = 0): Uint8Array {
  const { fill, typeCode, shape } = input;
  if (fill.kind === 'bytes') return fill.bytes;
  const { part } = typeOf(input);
  const buffer = { view: new DataView(new ArrayBuffer(tensorBytes(typeCode, shape))) };
  const count = buffer.view.byteLength / part.sizeBytes;
  const valueAt = generatorOf(fill, part, `${seed} ${input.name}`);
  for (let index = 0; index < count; index++) writeElement(buffer, part, index * part.sizeBytes, valueAt(index));
  return new Uint8Array(buffer.view.buffer);
}

/** `results` are by name, in order. The n-th `--output` or `--expect` of a name goes with its n-th tensor. */
export function finishOutputs(
  machine: Machine,
  request: DirectRequest,
  results: ReadonlyMap<string, readonly Tensor[]>,
): void {
  for (const [name, tensors] of results) {
    const own = <Item extends { readonly name: string }>(items: readonly Item[]): Item[] =>
      items.filter((item) => item.name === name);
    tensors.forEach((tensor, index) => {
      const { format, sizeBytes } = typeOf(tensor).part;
      const count = tensorBytes(tensor.typeCode, tensor.shape) / sizeBytes;
      machine.events.emit(OUTPUT_READY, {
        name: index > 0 ? `${name}_${index}` : name,
        address: tensor.address,
        format,
        count,
      });
      show(machine, name, tensor);
      const path = own(request.outputs).at(index)?.path;
      if (path !== undefined) save(machine, tensor, path);
      const expectation = own(request.expectations).at(index);
      if (expectation) compare(machine, tensor, expectation, request.tolerance);
    });
  }
}

function generatorOf(
  fill: Exclude<Fill, { kind: 'bytes' }>,
  type: ElementType,
  seedText: string,
): (index: number) => number {
  if (fill.kind === 'values') return (index) => fill.values[index % fill.values.length];
  if (fill.kind === 'arange') return (index) => index;
  const [low, high] = fill.range ?? (isFloat(type) ? [-1, 1] : type.format === 'bool' ? [0, 2] : [1, 10]);
  let state = 0;
  for (let index = 0; index < seedText.length; index++)
    state = Math.imul(state ^ seedText.charCodeAt(index), 0x01000193);
  // SplitMix32.
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    const value = low + (((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * (high - low);
    return isFloat(type) ? value : Math.floor(value);
  };
}

function show({ memory, host }: Machine, name: string, tensor: Tensor): void {
  const { part } = typeOf(tensor);
  const count = tensorBytes(tensor.typeCode, tensor.shape) / part.sizeBytes;
  const shown = Array.from({ length: Math.min(count, SHOWN_COUNT) }, (_, index) =>
    spellValue(readElement(memory, part, tensor.address + index * part.sizeBytes)),
  );
  const text = `${name} = ${spellLayout(tensor)}: ${shown.join(', ')}${count > SHOWN_COUNT ? ', ...' : ''}\n`;
  host.writeOutput('stdout', new TextEncoder().encode(text));
}

function spellValue(value: number | bigint): string {
  return String(typeof value === 'bigint' || Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

function save(machine: Machine, tensor: Tensor, path: string): void {
  const { host, memory } = machine;
  const header = isNpyPath(path) ? writeNpyHeader(tensor) : new Uint8Array();
  const data = memory.bytes(tensor.address, tensorBytes(tensor.typeCode, tensor.shape));
  // One write, so that Ctrl+C cannot leave a header without its data.
  const bytes = new Uint8Array(header.length + data.length);
  bytes.set(header);
  bytes.set(data, header.length);
  const handle = host.openFile(path, { reads: false, writes: true, creates: true, truncates: true });
  const error = isHostError(handle) ? handle : host.writeFile(handle, 0, bytes);
  if (!isHostError(handle)) host.closeFile(handle);
  if (error) machine.report(LIMIT, message`Cannot write ${path}: ${error.errorCode}.`);
}

function compare(machine: Machine, tensor: Tensor, expectation: Expectation, givenTolerance: number | undefined): void {
  const { memory } = machine;
  const { name, bytes, layout = tensor } = expectation;
  const [{ part, isComplex }, { part: expectedPart }] = [typeOf(tensor), typeOf(layout)];
  const count = tensorBytes(tensor.typeCode, tensor.shape) / part.sizeBytes;
  if (bytes.length !== count * expectedPart.sizeBytes) {
    const text = message`${name} is ${spellLayout(tensor)}, which has ${count} values, but the expected data has ${bytes.length / expectedPart.sizeBytes}.`;
    return machine.report(wrongResult, text);
  }
  const { address } = memory.allocate(bytes.length, 'static');
  memory.u8.set(bytes, address);
  const actualAt = (index: number): number | bigint =>
    readElement(memory, part, tensor.address + index * part.sizeBytes);
  const expectedAt = (index: number): number | bigint =>
    readElement(memory, expectedPart, address + index * expectedPart.sizeBytes);
  const tolerance = givenTolerance ?? DEFAULT_TOLERANCES[part.format] ?? 0;
  let [wrongCount, first, worst, worstError] = [0, 0, 0, 0];
  for (let index = 0; index < count; index++) {
    const error = errorOf(actualAt(index), expectedAt(index));
    if (error <= tolerance) continue;
    if (wrongCount++ === 0) first = index;
    if (error > worstError) [worst, worstError] = [index, error];
  }
  if (wrongCount === 0) {
    return machine.host.writeOutput('stdout', new TextEncoder().encode(`${name} matches within ${tolerance}.\n`));
  }
  const [[firstPlace, firstActual, firstExpected], [worstPlace, worstActual, worstExpected]] = [first, worst].map(
    (index) => [
      `${name}[${coordinatesOf(isComplex ? index >> 1 : index, tensor.shape).join(',')}]`,
      spellValue(actualAt(index)),
      spellValue(expectedAt(index)),
    ],
  );
  machine.report(
    wrongResult,
    message`${wrongCount} of the ${count} values of ${name} are off by more than ${tolerance}. The first is ${firstPlace} = ${firstActual}, expected ${firstExpected}. The worst is ${worstPlace} = ${worstActual}, expected ${worstExpected}.`,
  );
}

/** Absolute up to 1, and relative beyond. */
function errorOf(actual: number | bigint, expected: number | bigint): number {
  if (actual === expected || Object.is(actual, expected)) return 0;
  const difference =
    typeof actual === 'bigint' && typeof expected === 'bigint'
      ? Number(actual - expected)
      : Number(actual) - Number(expected);
  const error = Math.abs(difference) / Math.max(1, Math.abs(Number(expected)));
  return Number.isNaN(error) ? Infinity : error;
}

function coordinatesOf(index: number, shape: readonly number[]): number[] {
  return shape.map(
    (length, axis) => Math.floor(index / shape.slice(axis + 1).reduce((product, inner) => product * inner, 1)) % length,
  );
}
