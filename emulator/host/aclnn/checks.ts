/** First-phase checks that several operators share. An unknown type or length is NaN. */
import { message } from '../../message';
import { dimsRange } from '../../rules/dims-range';
import { dtypeMismatch } from '../../rules/dtype-mismatch';
import { shapeMismatch } from '../../rules/shape-mismatch';
import { differ, refuse, type CallContext } from '../acl/api';
import { dataTypeName } from '../acl/data-types';
import { dtypeUnsupported } from '../acl/shared-rules';
import { ACLNN, describeShape, type TensorShape } from './tensors';

export type CheckContext = Pick<CallContext, 'chip' | 'report'>;

/** The twelve types of most operators. */
export const COMMON_TYPES: readonly string[] = [
  'FLOAT',
  'FLOAT16',
  'BF16',
  'DOUBLE',
  'INT8',
  'INT16',
  'INT32',
  'INT64',
  'UINT8',
  'BOOL',
  'COMPLEX64',
  'COMPLEX128',
].map((name) => `ACL_${name}`);

const MAX_DIMENSIONS = 8;

export function checkTensors(
  context: CheckContext,
  operator: string,
  types: readonly string[],
  tensors: Readonly<Record<string, TensorShape | undefined>>,
): void {
  const { hasSplitCores, socVersion } = context.chip;
  for (const [name, tensor] of Object.entries(tensors)) {
    if (!tensor) continue;
    const typeName = dataTypeName(tensor.typeCode);
    if (!Number.isNaN(tensor.typeCode) && (!types.includes(typeName) || (typeName === 'ACL_BF16' && !hasSplitCores))) {
      refuse(
        context,
        ACLNN.invalidParameter,
        dtypeUnsupported,
        message`${operator} does not take ${typeName} for ${name} on ${socVersion}.`,
      );
    }
    if (tensor.shape.length > MAX_DIMENSIONS) {
      refuse(
        context,
        ACLNN.invalidParameter,
        dimsRange,
        message`The tensor ${name} has ${tensor.shape.length} dimensions, but ${operator} takes at most ${MAX_DIMENSIONS}.`,
      );
    }
  }
}

export function checkOutputType(context: CheckContext, typeCode: number, output: TensorShape | undefined): void {
  if (output && differ(typeCode, output.typeCode)) {
    refuse(
      context,
      ACLNN.invalidParameter,
      dtypeMismatch,
      message`dtype is ${dataTypeName(typeCode)}, but the tensor out is ${dataTypeName(output.typeCode)}. They must be equal.`,
    );
  }
}

export function checkOutputShape(
  context: CheckContext,
  shape: readonly number[],
  output: TensorShape | undefined,
): void {
  if (!output) return;
  // Programs describe a scalar result as [1] as often as [], and the vendor's operators take both.
  const [expected, given] = [shape, output.shape].map((each) => (each.length === 0 ? [1] : each));
  if (expected.length !== given.length || expected.some((length, axis) => differ(length, given[axis]))) {
    refuse(
      context,
      ACLNN.invalidParameter,
      shapeMismatch,
      message`The result has the shape ${describeShape(shape)}, but the tensor out has ${describeShape(output.shape)}.`,
    );
  }
}

const WORKSPACE_GRANULE_BYTES = 512;

/** Room for one 8-byte partial result for each element. Hardware asks for other sizes. */
export function workspaceFor(elementCount: number): number {
  return Math.ceil((Math.max(elementCount, 1) * 8) / WORKSPACE_GRANULE_BYTES) * WORKSPACE_GRANULE_BYTES;
}
