import { readElement, writeElement } from '../../collectives/elements';
import type { Machine } from '../../machine/machine';
import type { Memory } from '../../machine/memory';
import { message } from '../../message';
import { shapeMismatch } from '../../rules/shape-mismatch';
import { refuse } from '../acl/api';
import { elementCount } from '../acl/descriptors';
import { checkOutputShape, checkTensors, workspaceFor } from './checks';
import type { Plan, Planner } from './executor';
import { ACLNN, denseStrides, describeShape, TENSOR, type Tensor } from './tensors';
import { broadcastShapes, cursorOf, typeOf, walk, type Cursor } from './views';

const FLOAT_TYPES = ['ACL_FLOAT', 'ACL_FLOAT16', 'ACL_BF16'];

export const MATMUL_PLANNERS: Readonly<Record<string, Planner>> = {
  aclnnMatmul: (machine, ...handles) => planMatmul(machine, 'aclnnMatmul', FLOAT_TYPES, handles),
  aclnnDot: (machine, ...handles) =>
    planMatmul(machine, 'aclnnDot', [...FLOAT_TYPES, 'ACL_INT8', 'ACL_UINT8', 'ACL_INT32'], handles),
};

function planMatmul(machine: Machine, name: string, types: readonly string[], handles: readonly number[]): Plan {
  const [self, mat2, out] = handles.slice(0, 3).map((handle) => TENSOR.resolve(machine, handle));
  checkTensors(machine, name, types, { self, mat2, out });
  // A vector counts as one row on the left and as one column on the right, and that axis is dropped from the result.
  const rows = self.shape.slice(-2, -1);
  const columns = mat2.shape.length > 1 ? mat2.shape.slice(-1) : [];
  const depth = self.shape.at(-1);
  const batch = broadcastShapes(self.shape.slice(0, -2), mat2.shape.slice(0, -2));
  if (!batch || depth === undefined || depth !== mat2.shape.at(-1 - columns.length)) {
    return refuse(
      machine,
      ACLNN.invalidParameter,
      shapeMismatch,
      message`${name} cannot multiply the shapes ${describeShape(self.shape)} and ${describeShape(mat2.shape)}.`,
    );
  }
  checkOutputShape(machine, [...batch, ...rows, ...columns], out);
  const [rowCount, columnCount] = [elementCount(rows), elementCount(columns)];
  const batchCursor = (tensor: Tensor, matrixElements: number): Cursor => {
    const own = tensor.shape.slice(0, -2);
    const shape = [...batch.slice(own.length).fill(1), ...own];
    return {
      start: 0,
      strides: denseStrides(shape).map((stride, axis) => (shape[axis] === 1 ? 0 : stride * matrixElements)),
    };
  };
  return {
    workspaceBytes: workspaceFor(columnCount),
    inputs: { self, mat2 },
    output: out,
    compute: (memory, inputs, output) => {
      const [left, right] = inputs.map((tensor) => readDense(memory, tensor));
      const result = new Float64Array(elementCount(output.shape));
      let target = 0;
      walk(
        batch,
        [batchCursor(self, rowCount * depth), batchCursor(mat2, depth * columnCount)],
        ([leftStart, rightStart]) => {
          for (let row = 0; row < rowCount; row++, target += columnCount) {
            for (let inner = 0; inner < depth; inner++) {
              const factor = left[leftStart + row * depth + inner];
              const source = rightStart + inner * columnCount;
              for (let column = 0; column < columnCount; column++)
                result[target + column] += factor * right[source + column];
            }
          }
        },
      );
      let index = 0;
      walk(output.shape, [cursorOf(output)], ([address]) =>
        writeElement(memory, typeOf(output).part, address, result[index++]),
      );
    },
  };
}

function readDense(memory: Memory, tensor: Tensor): Float64Array {
  const values = new Float64Array(elementCount(tensor.shape));
  const { part } = typeOf(tensor);
  let index = 0;
  walk(
    tensor.shape,
    [cursorOf(tensor)],
    ([address]) => void (values[index++] = Number(readElement(memory, part, address))),
  );
  return values;
}
