/** What aclnn/generated_operator.h calls. */
import type { Task } from '../../machine/fiber';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Value } from '../../machine/values';
import { message } from '../../message';
import { output64, Refusal, returningStatus } from '../acl/api';
import { ACLNN, BOOL_ARRAY, FLOAT_ARRAY, INT_ARRAY, SCALAR, SCALAR_LIST, TENSOR, TENSOR_LIST } from '../aclnn/tensors';
import type { AttributeValue } from './context';
import { launchOperator } from './launch';
import { namedCallNatives } from './named-calls';
import { planOperator, type Operand, type OperatorPlan } from './plan';
import { OperatorRegistry, registryNatives } from './registry';
import { tilingNatives } from './tiling-natives';

type Argument = Operand | { readonly text: string };

const ARGUMENT_BYTES = 16;
const ABSENT: Argument = { tensors: [] };

/** By `OperatorArgument::Kind`, for those that are handles or pointers. */
const READERS: readonly ((machine: Machine, handle: number) => Argument)[] = [
  (machine, handle) => ({ tensors: [TENSOR.resolve(machine, handle)] }),
  (machine, handle) => ({
    tensors: TENSOR_LIST.resolve(machine, handle).map((item) => TENSOR.resolve(machine, Number(item))),
  }),
  (machine, handle) => ({ values: [scalarValue(machine, handle)] }),
  (machine, handle) => ({
    values: SCALAR_LIST.resolve(machine, handle).map((item) => scalarValue(machine, Number(item))),
  }),
  (machine, handle) => ({ values: INT_ARRAY.resolve(machine, handle) }),
  (machine, handle) => ({ values: FLOAT_ARRAY.resolve(machine, handle) }),
  (machine, handle) => ({ values: BOOL_ARRAY.resolve(machine, handle) }),
  (machine, address) => ({ text: machine.memory.readString(address) }),
];
const INTEGER_KIND = READERS.length;

class Plans {
  readonly all: OperatorPlan[] = [];
}

export const operatorNatives: NativeTable = {
  ...registryNatives,
  ...tilingNatives,
  ...namedCallNatives,
  ...returningStatus({
    *__belay_plan_operator(machine, typeName, list, sizeOutput, planOutput): Task {
      const type = machine.memory.readString(typeName);
      const definition =
        machine.process.state(OperatorRegistry).definitions.find((known) => known.type === type) ??
        machine.fail(NOT_EMULATED, message`The operator ${type} is not part of this run. Name its folder too.`);
      let next = list;
      const read = (): Argument => readArgument(machine, (next += ARGUMENT_BYTES) - ARGUMENT_BYTES);
      const inputs = definition.inputs.map(read);
      const attributes = definition.attributes.map(read).map(asAttribute);
      const operands = [...inputs, ...definition.outputs.map(read)].map((each) =>
        'text' in each ? { tensors: [] } : each,
      );
      const plan = yield* planOperator(machine, { definition, operands, attributes });
      output64(machine, sizeOutput, plan.workspaceBytes, ACLNN.nullPointer);
      output64(machine, planOutput, machine.state(Plans).all.push(plan));
    },
    __belay_launch_operator(machine, plan, workspace, stream): void {
      const status = launchOperator(machine, machine.state(Plans).all[plan - 1], workspace, stream);
      if (status !== 0) throw new Refusal(status, message`The kernel could not be launched.`);
    },
  }),
};

function readArgument(machine: Machine, address: number): Argument {
  const { memory } = machine;
  const kind = memory.readInt32(address);
  if (kind === INTEGER_KIND) return { values: [memory.readInt64(address + 8)] };
  if (kind > INTEGER_KIND) return { values: [memory.view.getFloat64(address + 8, true)] };
  const handle = memory.readPointer(address + 8);
  return handle === 0 ? ABSENT : READERS[kind](machine, handle);
}

function asAttribute(argument: Argument): AttributeValue | undefined {
  return 'text' in argument ? argument.text : 'values' in argument ? argument.values : undefined;
}

function scalarValue(machine: Machine, handle: number): Value {
  return SCALAR.resolve(machine, handle).value;
}
