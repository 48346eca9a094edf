/** Add, Sub, Mul and Div in their tensor, scalar and in-place forms, and Cast. */
import { isFloat, readElement, toBigInt, writeElement } from '../../collectives/elements';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { Value } from '../../machine/values';
import { message } from '../../message';
import { dtypeMismatch } from '../../rules/dtype-mismatch';
import { shapeMismatch } from '../../rules/shape-mismatch';
import { refuse } from '../acl/api';
import { checkOutputShape, checkOutputType, checkTensors, COMMON_TYPES } from './checks';
import type { Plan, Planner } from './executor';
import { ACLNN, describeShape, SCALAR, TENSOR, type Scalar, type Tensor } from './tensors';
import { broadcastShapes, cursorOf, typeOf, walk } from './views';

interface Arithmetic {
  readonly hasAlpha?: boolean;
  readonly real: (left: number, right: number, alpha: number) => number;
  /** Without it, integers are computed as floats. */
  readonly integer?: (left: bigint, right: bigint, alpha: bigint) => bigint;
}

const ARITHMETIC: Readonly<Record<string, Arithmetic>> = {
  Add: { hasAlpha: true, real: (a, b, alpha) => a + alpha * b, integer: (a, b, alpha) => a + alpha * b },
  Sub: { hasAlpha: true, real: (a, b, alpha) => a - alpha * b, integer: (a, b, alpha) => a - alpha * b },
  Mul: { real: (a, b) => a * b, integer: (a, b) => a * b },
  Div: { real: (a, b) => a / b },
};

const CAST_TYPES = [...COMMON_TYPES, 'ACL_UINT16', 'ACL_UINT32', 'ACL_UINT64'];

export const ELEMENTWISE_PLANNERS: Readonly<Record<string, Planner>> = {
  aclnnCast: planCast,
  ...Object.fromEntries(
    Object.entries(ARITHMETIC).flatMap(([base, arithmetic]) =>
      [`aclnn${base}`, `aclnn${base}s`, `aclnnInplace${base}`, `aclnnInplace${base}s`].map(
        (name): [string, Planner] => [
          name,
          (machine, selfHandle, otherHandle, ...rest) => {
            const self = TENSOR.resolve(machine, selfHandle);
            const other = name.endsWith('s')
              ? SCALAR.resolve(machine, otherHandle)
              : TENSOR.resolve(machine, otherHandle);
            const alpha = arithmetic.hasAlpha ? SCALAR.resolve(machine, rest[0]).value : 1;
            const out = name.includes('Inplace') ? self : TENSOR.resolve(machine, rest[rest.length - 1]);
            return planArithmetic(machine, name, arithmetic, { self, other, alpha, out });
          },
        ],
      ),
    ),
  ),
};

interface Operands {
  readonly self: Tensor;
  readonly other: Tensor | Scalar;
  readonly alpha: Value;
  readonly out: Tensor;
}

function planArithmetic(
  machine: Machine,
  name: string,
  { real, integer }: Arithmetic,
  { self, other, alpha, out }: Operands,
): Plan {
  const inputs: Record<string, Tensor> = 'shape' in other ? { self, other } : { self };
  checkTensors(machine, name, COMMON_TYPES, { ...inputs, out });
  const types = [self, other, out].map(typeOf);
  if (types.some((type) => type.isComplex))
    machine.fail(NOT_EMULATED, message`${name} is not emulated for complex types.`);
  const otherShape = 'shape' in other ? other.shape : [];
  const shape =
    broadcastShapes(self.shape, otherShape) ??
    refuse(
      machine,
      ACLNN.invalidParameter,
      shapeMismatch,
      message`The shapes ${describeShape(self.shape)} and ${describeShape(otherShape)} do not broadcast.`,
    );
  checkOutputShape(machine, shape, out);
  const [selfType, otherType, outType] = types.map((type) => type.part);
  const exact = isFloat(selfType) || isFloat(otherType) ? undefined : integer;
  if (integer && !exact && !isFloat(outType)) {
    refuse(
      machine,
      ACLNN.invalidParameter,
      dtypeMismatch,
      message`The result of ${name} is a float, which it will not put in ${types[2].name}.`,
    );
  }
  const apply = (left: Value, right: Value): Value =>
    exact ? exact(toBigInt(left), toBigInt(right), toBigInt(alpha)) : real(Number(left), Number(right), Number(alpha));
  return {
    workspaceBytes: 0,
    inputs,
    output: out,
    compute: (memory, tensors, output) => {
      const dimensionCount = Math.max(shape.length, output.shape.length);
      const cursors = [output, ...tensors].map((tensor) => cursorOf(tensor, dimensionCount));
      walk(shape, cursors, ([target, left, right]) => {
        const rightValue = 'value' in other ? other.value : readElement(memory, otherType, right);
        writeElement(memory, outType, target, apply(readElement(memory, selfType, left), rightValue));
      });
    },
  };
}

function planCast(machine: Machine, selfHandle: number, typeCode: number, outHandle: number): Plan {
  const [self, out] = [TENSOR.resolve(machine, selfHandle), TENSOR.resolve(machine, outHandle)];
  checkTensors(machine, 'aclnnCast', CAST_TYPES, { self, out });
  checkOutputType(machine, typeCode, out);
  checkOutputShape(machine, self.shape, out);
  const [from, to] = [typeOf(self), typeOf(out)];
  return {
    workspaceBytes: 0,
    inputs: { self },
    output: out,
    compute: (memory, [input], output) =>
      walk(
        input.shape,
        [output, input].map((tensor) => cursorOf(tensor, Math.max(input.shape.length, 1))),
        ([target, source]) => {
          writeElement(memory, to.part, target, readElement(memory, from.part, source));
          if (!to.isComplex) return;
          writeElement(
            memory,
            to.part,
            target + to.part.sizeBytes,
            from.isComplex ? readElement(memory, from.part, source + from.part.sizeBytes) : 0,
          );
        },
      ),
  };
}
