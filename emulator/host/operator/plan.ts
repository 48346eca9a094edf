/** The first phase of a user's operator: match the types, run its tiling function, and load the kernel for the result. */
import { writeElement } from '../../collectives/elements';
import type { CompiledFunction } from '../../machine/compiled';
import type { Task } from '../../machine/fiber';
import type { FindingDetails, Machine } from '../../machine/machine';
import { relatedAt } from '../../machine/sites';
import type { Value } from '../../machine/values';
import { message, type Message } from '../../message';
import { canonicalInt64 } from '../../numbers/int64';
import { nullArgument } from '../../rules/null-argument';
import { tilingInvalid } from '../../rules/tiling-invalid';
import { tilingRefused } from '../../rules/tiling-refused';
import { refuse } from '../acl/api';
import { DATA_TYPES } from '../acl/data-types';
import { dtypeUnsupported } from '../acl/shared-rules';
import { ACLNN, denseStrides, describeShape, type Tensor } from '../aclnn/tensors';
import { Context, isPlainFormat, TILING_CAPACITY_BYTES, type AttributeValue, type TilingResult } from './context';
import { FORMAT_ND, graphTypeName, tensorBytes } from './data-types';
import { combinationsOf, parametersOf, type Combination, type OperatorDefinition } from './definition';
import { Operators } from './library';
import { OperatorRegistry } from './registry';
import { HostFunctionState } from './tiling-natives';

/** Tensors, or values that the caller has on the host. An absent argument has no tensors. */
export type Operand = { readonly tensors: readonly Tensor[] } | { readonly values: readonly Value[] };

export interface OperatorCall {
  readonly definition: OperatorDefinition;
  /** For each input, and then each output. */
  readonly operands: readonly Operand[];
  /** Undefined for one that takes its default. */
  readonly attributes: readonly (AttributeValue | undefined)[];
}

export interface OperatorPlan {
  readonly definition: OperatorDefinition;
  readonly tensors: readonly (readonly Tensor[])[];
  readonly workspaceBytes: number;
  /** Undefined when the outputs are empty, and nothing is launched. */
  readonly launch?: TilingResult & {
    readonly kernel: CompiledFunction;
    readonly tilingKey: Value;
    readonly place: FindingDetails;
    readonly hcclGroups: readonly string[];
  };
}

const TILING_FAILED = 561002;

class CompileInfos {
  readonly byType = new Map<string, number>();
}

export function* planOperator(machine: Machine, call: OperatorCall): Task<OperatorPlan> {
  const { definition } = call;
  const { type, inputs, launchesWhenEmpty } = definition;
  const combination = matchCombination(machine, call);
  const tensors = tensorsOf(machine, call, combination);
  const outputs = tensors.slice(inputs.length).flat();
  if (outputs.length > 0 && outputs.every(({ shape }) => shape.includes(0)) && !launchesWhenEmpty) {
    return { definition, tensors, workspaceBytes: 0 };
  }
  const context = createContext(machine, call, tensors);
  yield* parseCompileInfo(machine, call, tensors, context);
  const place = yield* callHostFunction(machine, call, 'tiling', context);
  if (!place)
    return machine.fail(
      tilingInvalid,
      message`The operator ${type} has no tiling function. Register one with SetTiling or IMPL_OP_OPTILING.`,
    );
  const tiling = context.readTiling();
  context.release();
  const reject = (text: Message): never => refuse(machine, TILING_FAILED, tilingInvalid, text, place);
  const { key, blockCount, sizeBytes, workspaceBytes } = tiling;
  if (blockCount === 0)
    reject(
      message`The tiling function leaves the block count at 0 for ${describeInputs(call)}. Call SetBlockDim with at least 1.`,
    );
  if (sizeBytes > TILING_CAPACITY_BYTES)
    reject(message`The tiling data takes ${sizeBytes} bytes, and the buffer holds ${TILING_CAPACITY_BYTES}.`);

  const operators = machine.state(Operators);
  const source = operators.sourceOf(type);
  const { keys, parameters } = source.outline(combination);
  if (parameters.length > 0 && !source.templateValues({ combination, key })) {
    reject(message`The tiling function sets the key ${key}, whose template arguments ASCENDC_TPL_SEL does not list.`);
  } else if (parameters.length === 0 && keys.length > 0 && !keys.includes(key)) {
    reject(
      message`The tiling function sets the key ${key} for ${describeInputs(call)}, but the kernel tests only for ${keys.join(', ')}.`,
    );
  }
  const { site } = machine;
  const kernel = yield* operators.loadKernel(source, { combination, key });
  machine.fiber.site = site;
  const hcclGroups = definition.groupAttributes.map((name) =>
    String(call.attributes[definition.attributes.findIndex((attribute) => attribute.name === name)] ?? ''),
  );
  const launch = { ...tiling, kernel, tilingKey: canonicalInt64(key), place, hcclGroups };
  return { definition, tensors, workspaceBytes, launch };
}

/** The first whose types the given tensors have, and if possible their formats too. */
export function matchCombination(machine: Machine, call: OperatorCall): Combination {
  const { definition, operands } = call;
  const given = operands.map((operand) => ('tensors' in operand ? operand.tensors.at(0) : undefined));
  const all = combinationsOf(definition);
  const typed = all.filter((row) => row.every(({ type }, index) => type === (given[index]?.typeCode ?? type)));
  const isAlike = (first: number, second: number): boolean =>
    first === second || (isPlainFormat(first) && isPlainFormat(second));
  const formatted = (fits: typeof isAlike): Combination | undefined =>
    typed.find((row) => row.every(({ format }, index) => fits(format, given[index]?.format ?? format)));
  const found = formatted(Object.is) ?? formatted(isAlike) ?? typed.at(0);
  if (found) return found;
  const present = parametersOf(definition).flatMap(({ name }, index) => (given[index] ? [{ name, index }] : []));
  const spell = (typeAt: (index: number) => number): string =>
    `(${present.map(({ index }) => graphTypeName(typeAt(index))).join(', ')})`;
  const allowed = [...new Set(all.map((row) => spell((index) => row[index].type)))];
  const names = present.map(({ name }) => name).join(', ');
  const text = message`${definition.type} does not take the types ${spell((index) => given[index]?.typeCode ?? 0)} for (${names}). Its OpDef lists ${allowed.slice(0, 8).join(', ')}${allowed.length > 8 ? ', ...' : ''}.`;
  return refuse(machine, ACLNN.invalidParameter, dtypeUnsupported, text);
}

export function tensorsOf(
  machine: Machine,
  { definition, operands }: OperatorCall,
  combination: Combination,
): (readonly Tensor[])[] {
  return parametersOf(definition).map(({ name, presence }, index) => {
    const operand = operands[index];
    if ('values' in operand) return [storeValues(machine, operand.values, combination[index].type)];
    if (operand.tensors.length > 0 || presence !== 'required') return operand.tensors;
    return refuse(machine, ACLNN.nullPointer, nullArgument, message`The argument ${name} is null.`);
  });
}

export function createContext(
  machine: Machine,
  { definition, attributes }: OperatorCall,
  tensors: OperatorPlan['tensors'],
): Context {
  const { type, inputs } = definition;
  return new Context(machine.memory, {
    type,
    inputs: tensors.slice(0, inputs.length),
    outputs: tensors.slice(inputs.length),
    attributes: definition.attributes.map(({ kind, defaultValue }, index) => ({
      kind,
      value: attributes[index] ?? defaultValue,
    })),
    privateAttributes: machine.process.state(OperatorRegistry).privateAttributes.get(type) ?? [],
  });
}

/** Refuses the call if the function fails. Returns where to report on its result, or nothing if the operator has none. */
export function* callHostFunction(
  machine: Machine,
  call: OperatorCall,
  role: string,
  context: Context,
): Task<FindingDetails | undefined> {
  const address = machine.process.state(OperatorRegistry).functions.get(call.definition.type)?.[role];
  const target = address === undefined ? undefined : machine.process.functionAt(address);
  if (!target) return undefined;
  const { site, fiber } = machine;
  const state = fiber.state(HostFunctionState);
  state.errors = [];
  state.buffers.clear();
  const status = yield* target.call([context.address]);
  fiber.site = site;
  const { name, span } = target.callable;
  const related = relatedAt(site?.span.start === span.start ? undefined : site, message`The operator is called here.`);
  if (status === 0) return { span, related };
  const error = state.errors.at(0);
  const text = error
    ? message`${name} refuses ${describeInputs(call)}: ${error.text}`
    : message`${name} refuses ${describeInputs(call)}, and logs no reason.`;
  return refuse(machine, TILING_FAILED, tilingRefused, text, { span: error?.site?.span ?? span, related });
}

export function denseTensor(typeCode: number, shape: readonly number[], address: number, format = FORMAT_ND): Tensor {
  return {
    typeCode,
    shape,
    storageShape: shape,
    stridesElements: denseStrides(shape),
    offsetElements: 0,
    format,
    address,
  };
}

function* parseCompileInfo(
  machine: Machine,
  call: OperatorCall,
  tensors: OperatorPlan['tensors'],
  tilingContext: Context,
): Task {
  const { type } = call.definition;
  const create = machine.process.state(OperatorRegistry).functions.get(type)?.createCompileInfo;
  if (create === undefined) return;
  const { byType } = machine.process.state(CompileInfos);
  let address = byType.get(type);
  if (address === undefined) {
    address = Number(yield* machine.call(create, []));
    const context = createContext(machine, call, tensors);
    context.setCompileInfo(address);
    yield* callHostFunction(machine, call, 'parse', context);
    context.release();
    byType.set(type, address);
  }
  tilingContext.setCompileInfo(address);
}

function storeValues({ memory }: Machine, values: readonly Value[], typeCode: number): Tensor {
  const { address } = memory.allocate(tensorBytes(typeCode, [values.length]), 'static');
  const type = DATA_TYPES.get(typeCode);
  if (type) values.forEach((value, index) => writeElement(memory, type.part, address + index * type.sizeBytes, value));
  return denseTensor(typeCode, [values.length], address);
}

function describeInputs({ definition, operands }: OperatorCall): string {
  const described = definition.inputs.flatMap(({ name }, index) => {
    const operand = operands[index];
    const tensor = 'tensors' in operand ? operand.tensors.at(0) : undefined;
    return tensor ? [`${name} = ${graphTypeName(tensor.typeCode)} ${describeShape(tensor.shape)}`] : [];
  });
  return `(${described.join(', ')})`;
}
