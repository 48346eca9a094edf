/** Runs an operator on the user's data, as a caller of its aclnn functions would. */
import type { Task } from '../../machine/fiber';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import { spanOf } from '../../machine/sites';
import { message, translated } from '../../message';
import { shapeMismatch } from '../../rules/shape-mismatch';
import { refuse } from '../acl/api';
import { ACLNN, describeShape, type Tensor } from '../aclnn/tensors';
import type { AttributeValue } from '../operator/context';
import { graphTypeName } from '../operator/data-types';
import { combinationsOf, parametersOf, type OperatorDefinition, type Parameter } from '../operator/definition';
import { launchOperator } from '../operator/launch';
import {
  callHostFunction,
  createContext,
  denseTensor,
  matchCombination,
  planOperator,
  tensorsOf,
} from '../operator/plan';
import type { Operand, OperatorCall } from '../operator/plan';
import { OperatorRegistry } from '../operator/registry';
import { finishWork, onDevice, type Driver } from './driver';
import { InputError, readNumbers, requireKnownNames, type DirectRequest, type Layout } from './request';
import { createInput, createTensor, finishOutputs, spellLayout, TYPE_NAMES } from './tensor-data';

/** Throws an `InputError` if the request does not fit the definition. */
export function driveOperator(definition: OperatorDefinition, request: DirectRequest): Driver {
  const { type, inputs, outputs } = definition;
  requireKnownNames(
    request,
    type,
    [...parametersOf(definition), ...definition.attributes].map(({ name }) => name),
  );
  if (request.blockCount !== undefined || request.tilingKey !== undefined) {
    throw new InputError(translated`The tiling function of ${type} chooses the block count and the tiling key.`);
  }
  requireInputs(definition, request);
  const valuesOf = (name: string): (number | bigint)[] | undefined => {
    const text = request.values.get(name);
    return text === undefined ? undefined : readNumbers(name, text);
  };
  const attributes = definition.attributes.map(({ name, kind }): AttributeValue | undefined =>
    kind === 'String' ? request.values.get(name) : valuesOf(name),
  );
  const hostValues = inputs.map(({ name }) => valuesOf(name));

  function* run(machine: Machine): Task {
    const given = inputs.map(({ name }, index): Operand => {
      const own = request.inputs.filter((input) => input.name === name);
      const values = hostValues[index];
      return values
        ? { values }
        : {
            tensors: own.map((input, place) =>
              createInput(machine, { ...input, name: name + "'".repeat(place) }, request.seed),
            ),
          };
    });
    const results = yield* createOutputs(machine, { definition, operands: given, attributes }, request);
    const operands = [...given, ...results.map((tensors) => ({ tensors }))];
    const plan = yield* planOperator(machine, { definition, operands, attributes });
    const span = plan.launch?.kernel.callable.span ?? spanOf(machine.site);
    machine.fiber.site = { span, arguments: [] };
    const workspace =
      plan.workspaceBytes && createTensor(machine, { typeCode: 4, shape: [plan.workspaceBytes] }).address;
    if (launchOperator(machine, plan, workspace, 0) !== 0) return;
    yield* finishWork(machine);
    finishOutputs(machine, request, new Map(outputs.map(({ name }, index) => [name, results[index]])));
  }
  return (machine) => {
    const tiling = machine.process.state(OperatorRegistry).functions.get(type)?.tiling;
    const span = machine.process.functionAt(tiling ?? 0)?.callable.span ?? spanOf(undefined);
    return onDevice(machine, span, () => run(machine));
  };
}

function requireInputs(definition: OperatorDefinition, request: DirectRequest): void {
  const isGiven = (name: string): boolean =>
    request.values.has(name) || request.inputs.some((input) => input.name === name);
  const [combination] = combinationsOf(definition);
  const missing = [
    ...definition.inputs.flatMap(({ name, presence }, index) =>
      presence === 'optional' || isGiven(name)
        ? []
        : [`'${name}=${spellLayout({ typeCode: combination[index].type, shape: [8, 2048] })}'`],
    ),
    ...definition.attributes.flatMap(({ name, isOptional, defaultValue }) =>
      isOptional || isGiven(name) || defaultValue.length > 0 ? [] : [`${name}=VALUE`],
    ),
  ];
  if (missing.length > 0)
    throw new InputError(
      translated`${definition.type} needs data. Add, for example: --input ${missing.join(' --input ')}`,
    );
}

/** What the user gave wins. Otherwise the operator's own inference decides, starting from the first input's shape. */
function* createOutputs(machine: Machine, partial: OperatorCall, request: DirectRequest): Task<(readonly Tensor[])[]> {
  const { definition, operands } = partial;
  const { inputs, outputs } = definition;
  const inputNamed = (name: string | undefined): readonly Tensor[] | undefined => {
    const operand = operands.at(inputs.findIndex((input) => input.name === name) >>> 0);
    return operand && 'tensors' in operand ? operand.tensors : undefined;
  };
  const stated = outputs.map(
    ({ name }) =>
      inputNamed(name) ?? request.outputs.flatMap((output) => (output.name === name && output.layout) || []),
  );
  const callWith = (layouts: readonly (readonly Layout[])[]): OperatorCall => ({
    ...partial,
    operands: [
      ...operands,
      ...layouts.map((list) => ({ tensors: list.map(({ typeCode, shape }) => denseTensor(typeCode, shape, 0)) })),
    ],
  });
  const combination = matchCombination(machine, callWith(stated));
  const guess = ({ name, presence, shapeFollows }: Parameter, index: number): readonly Layout[] => {
    const expected = request.expectations.flatMap(
      (expectation) => (expectation.name === name && expectation.layout) || [],
    );
    const model = expected.length > 0 ? expected : (inputNamed(shapeFollows) ?? inputNamed(inputs.at(0)?.name) ?? []);
    const shapes = presence === 'dynamic' ? model.map(({ shape }) => shape) : [model.at(0)?.shape ?? []];
    return shapes.map((shape) => ({ typeCode: combination[inputs.length + index].type, shape }));
  };
  let layouts = outputs.map((output, index) => (stated[index].length > 0 ? stated[index] : guess(output, index)));
  if (stated.some(({ length }) => length === 0)) {
    const call = callWith(layouts);
    const context = createContext(machine, call, tensorsOf(machine, call, combination));
    yield* callHostFunction(machine, call, 'inferShape', context);
    yield* callHostFunction(machine, call, 'inferDataType', context);
    let next = 0;
    const inferred = layouts.map((list) => list.map(() => context.readOutput(next++)));
    context.release();
    layouts = layouts.map((list, index) => {
      if (stated[index].length > 0) return list;
      const isDeclared = (typeCode: number): boolean =>
        combinationsOf(definition).some((row) =>
          row.every(
            ({ type }, at) =>
              type === (at === inputs.length + index ? typeCode : at < inputs.length ? combination[at].type : type),
          ),
        );
      // aclnn never runs the inference, so a project may well carry a generated one that disagrees with its OpDef.
      return inferred[index].map(({ typeCode, shape }, at) => ({
        typeCode: isDeclared(typeCode) ? typeCode : list[at].typeCode,
        shape,
      }));
    });
  }
  return outputs.map(
    ({ name }, index) => inputNamed(name) ?? layouts[index].map((layout) => createOutput(machine, name, layout)),
  );
}

function createOutput(machine: Machine, name: string, layout: Layout): Tensor {
  if (!TYPE_NAMES.has(layout.typeCode))
    machine.fail(NOT_EMULATED, message`Belay cannot show an output of the type ${graphTypeName(layout.typeCode)}.`);
  if (layout.shape.every((length) => length >= 0)) return createTensor(machine, layout);
  const text = message`Shape inference gives ${describeShape(layout.shape)} for ${name}. Give its type and shape with --output.`;
  return refuse(machine, ACLNN.invalidParameter, shapeMismatch, text);
}
