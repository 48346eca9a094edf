import { combine, isFloat, readElement, writeElement } from '../../collectives/elements';
import type { Machine } from '../../machine/machine';
import type { Memory } from '../../machine/memory';
import type { Value } from '../../machine/values';
import { message } from '../../message';
import { dimsRange } from '../../rules/dims-range';
import { refuse } from '../acl/api';
import { DATA_TYPES } from '../acl/data-types';
import { elementCount } from '../acl/descriptors';
import { dtypeUnsupported } from '../acl/shared-rules';
import {
  checkOutputShape,
  checkOutputType,
  checkTensors,
  COMMON_TYPES,
  workspaceFor,
  type CheckContext,
} from './checks';
import type { Plan } from './executor';
import { ACLNN, denseStrides, INT_ARRAY, TENSOR, type Tensor, type TensorShape } from './tensors';
import { cursorOf, typeOf, walk } from './views';

/** Whatever is unknown is undefined or NaN. */
export interface ReduceSumCall {
  readonly self: TensorShape | undefined;
  readonly dims: readonly number[] | undefined;
  readonly keepDims: number;
  readonly typeCode: number;
  readonly out: TensorShape | undefined;
}

export function planReduceSum(
  machine: Machine,
  selfHandle: number,
  dimsHandle: number,
  keepDims: number,
  typeCode: number,
  outHandle: number,
): Plan {
  const self = TENSOR.resolve(machine, selfHandle);
  const dims = INT_ARRAY.resolve(machine, dimsHandle).map(Number);
  const out = TENSOR.resolve(machine, outHandle);
  const axes = checkReduceSum(machine, { self, dims, keepDims, typeCode, out }) ?? [];
  return {
    workspaceBytes: workspaceFor(elementCount(out.shape)),
    inputs: { self },
    output: out,
    compute: (memory, [input], output) => reduceSum(memory, input, axes, output),
  };
}

/** Returns the axes to reduce, if they are known. */
export function checkReduceSum(
  context: CheckContext,
  { self, dims, keepDims, typeCode, out }: ReduceSumCall,
): number[] | undefined {
  checkTensors(context, 'aclnnReduceSum', COMMON_TYPES, { self, out, dtype: { typeCode, shape: [] } });
  checkOutputType(context, typeCode, out);
  if (!self || !dims) return undefined;
  if (self.shape.includes(0) && DATA_TYPES.get(typeCode)?.isComplex) {
    refuse(
      context,
      ACLNN.invalidParameter,
      dtypeUnsupported,
      message`aclnnReduceSum cannot sum an empty tensor into a complex type.`,
    );
  }
  const axisCount = Math.max(self.shape.length, 1);
  const stray = dims.find((axis) => axis < -axisCount || axis >= axisCount);
  if (stray !== undefined) {
    const text = message`dims holds ${stray}, but the axes of a tensor of ${self.shape.length} dimensions run from ${-axisCount} to ${axisCount - 1}.`;
    refuse(context, ACLNN.invalidParameter, dimsRange, text);
  }
  const axes = dims.length === 0 ? [...self.shape.keys()] : dims.map((axis) => (axis + axisCount) % axisCount);
  const repeated = axes.find((axis, index) => axes.indexOf(axis) >= 0 && axes.indexOf(axis) < index);
  if (repeated !== undefined)
    refuse(
      context,
      ACLNN.invalidParameter,
      dimsRange,
      message`dims is {${dims.join(', ')}}, which names axis ${repeated} twice.`,
    );
  if (axes.includes(NaN) || Number.isNaN(keepDims)) return undefined;
  const keptShape = self.shape.flatMap((length, axis) => (axes.includes(axis) ? (keepDims ? [1] : []) : [length]));
  checkOutputShape(context, keptShape, out);
  return axes;
}

/** Floats are added in double precision and rounded once. The order of additions on hardware is not documented. */
function reduceSum(memory: Memory, input: Tensor, axes: readonly number[], output: Tensor): void {
  const [inputType, outputType] = [typeOf(input), typeOf(output)];
  const type = outputType.part;
  const sumStrides = denseStrides(input.shape.map((length, axis) => (axes.includes(axis) ? 1 : length)));
  const sumCursor = { start: 0, strides: sumStrides.map((stride, axis) => (axes.includes(axis) ? 0 : stride)) };
  const scratch = memory.allocate(8, 'host');
  const convert = (value: Value): Value => {
    writeElement(memory, type, scratch.address, value);
    return readElement(memory, type, scratch.address);
  };
  for (const part of outputType.isComplex ? [0, 1] : [0]) {
    const sums = new Array<Value>(elementCount(output.shape)).fill(convert(0));
    if (part === 0 || inputType.isComplex) {
      walk(input.shape, [cursorOf(input), sumCursor], ([address, index]) => {
        const sum = combine(
          type,
          'sum',
          sums[index],
          convert(readElement(memory, inputType.part, address + part * inputType.part.sizeBytes)),
        );
        sums[index] = isFloat(type) ? sum : convert(sum);
      });
    }
    let index = 0;
    walk(output.shape, [cursorOf(output)], ([address]) =>
      writeElement(memory, type, address + part * type.sizeBytes, sums[index++]),
    );
  }
  memory.free(scratch);
}
