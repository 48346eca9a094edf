/** `aclopExecuteV2`, which calls an operator by its type. It needs no model from `atc` here. */
import type { Task } from '../../machine/fiber';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Value } from '../../machine/values';
import { message } from '../../message';
import { returningStatus, returningValue, succeeding } from '../acl/api';
import { runtimeContext } from '../acl/buffers';
import { BUFFER, DESCRIPTION } from '../acl/descriptors';
import { streamForWork } from '../acl/devices';
import { HandleKind } from '../acl/handles';
import { ACL } from '../acl/status';
import type { Tensor } from '../aclnn/tensors';
import type { AttributeValue } from './context';
import type { Parameter } from './definition';
import { launchOperator } from './launch';
import { denseTensor, planOperator, type Operand } from './plan';
import { OperatorRegistry } from './registry';

const ATTRIBUTES = new HandleKind<Map<string, AttributeValue>>('attribute set', ACL.invalidParameter);
const UNDEFINED_TYPE = -1;

export const namedCallNatives: NativeTable = {
  ...succeeding('aclopSetModelDir'),
  ...returningValue(0, { aclopCreateAttr: (machine) => ATTRIBUTES.create(machine, new Map()) }),
  ...returningStatus({
    aclopDestroyAttr: (machine, handle) => void (handle && ATTRIBUTES.destroy(machine, handle)),
    aclopSetAttrBool: (machine, handle, name, value) => set(machine, handle, name, [value]),
    aclopSetAttrInt: (machine, handle, name, value) => set(machine, handle, name, [value]),
    aclopSetAttrFloat: (machine, handle, name, value) => set(machine, handle, name, [value]),
    aclopSetAttrString: (machine, handle, name, text) => set(machine, handle, name, machine.memory.readString(text)),
    aclopSetAttrListBool: listSetter(({ memory }, list, index) => memory.u8[list + index]),
    aclopSetAttrListInt: listSetter(({ memory }, list, index) => memory.readInt64(list + index * 8)),
    aclopSetAttrListFloat: listSetter(({ memory }, list, index) => memory.view.getFloat32(list + index * 4, true)),
    *aclopExecuteV2(machine, typeName, ...values): Task {
      const type = machine.memory.readString(typeName);
      const definition =
        machine.process.state(OperatorRegistry).definitions.find((known) => known.type === type) ??
        machine.fail(NOT_EMULATED, message`The operator ${type} is not part of this run. Name its folder too.`);
      const [handle, stream] = values.slice(6);
      const given = handle === 0 ? undefined : ATTRIBUTES.resolve(machine, handle);
      const operands = [
        ...share(definition.inputs, readTensors(machine, values.slice(0, 3))),
        ...share(definition.outputs, readTensors(machine, values.slice(3, 6))),
      ];
      const attributes = definition.attributes.map(({ name }) => given?.get(name));
      const plan = yield* planOperator(machine, { definition, operands, attributes });
      const { device } = streamForWork(machine, stream);
      const workspace =
        plan.workspaceBytes &&
        machine.memory.allocate(plan.workspaceBytes, 'global', { device, site: machine.site }).address;
      launchOperator(machine, plan, workspace, stream);
    },
  }),
};

function set(machine: Machine, handle: number, name: number, value: AttributeValue): void {
  ATTRIBUTES.resolve(machine, handle).set(machine.memory.readString(name), value);
}

function listSetter(
  read: (machine: Machine, list: number, index: number) => Value,
): (machine: Machine, ...values: number[]) => void {
  return (machine, handle, name, length, list) =>
    set(
      machine,
      handle,
      name,
      Array.from({ length }, (_, index) => read(machine, list, index)),
    );
}

/** An optional tensor that is left out keeps its place, with no type. */
function readTensors(machine: Machine, [count, descriptions, buffers]: readonly number[]): (Tensor | undefined)[] {
  const context = runtimeContext(machine, ACL.invalidParameter);
  const bufferHandles = context.readIntegers('buffers', buffers, count);
  return context.readIntegers('descriptions', descriptions, count).map((handle, index) => {
    const { typeCode, shape, format } = DESCRIPTION.resolve(machine, handle);
    return typeCode === UNDEFINED_TYPE
      ? undefined
      : denseTensor(typeCode, shape, BUFFER.resolve(machine, bufferHandles[index]).address, format);
  });
}

/** The tensors come in one flat list, so a dynamic parameter takes those that the others leave. */
function share(parameters: readonly Parameter[], tensors: (Tensor | undefined)[]): Operand[] {
  return parameters.map(({ presence }, index) => {
    const count = presence === 'dynamic' ? tensors.length - (parameters.length - index - 1) : 1;
    return { tensors: tensors.splice(0, count).flatMap((tensor) => tensor ?? []) };
  });
}
