/** Writes the `aclnn<Op>` functions that the toolkit's build generates from an OpDef. */
import { foldName, parametersOf, type Attribute, type OperatorDefinition, type Parameter } from './definition';

/** A parameter of `aclnn<Op>GetWorkspaceSize`. */
export interface Declared {
  readonly type: string;
  readonly name: string;
}

const TENSOR = 'const aclTensor*';
const ATTRIBUTE_TYPES: Readonly<Record<Attribute['kind'], string>> = {
  Bool: 'bool',
  Int: 'int64_t',
  Float: 'double',
  String: 'const char*',
  ListBool: 'const aclBoolArray*',
  ListInt: 'const aclIntArray*',
  ListFloat: 'const aclFloatArray*',
  ListListInt: 'const aclIntArray*',
};
const ARRAY_TYPES: Partial<Record<number, string>> = { 0: ATTRIBUTE_TYPES.ListFloat, 12: ATTRIBUTE_TYPES.ListBool };
const PREAMBLE = '#pragma once\n#include "aclnn/generated_operator.h"\n';

export function writeAclnnHeader(definition: OperatorDefinition): string {
  const versions = [...parametersOf(definition), ...definition.attributes].map(({ version }) => version);
  const functions = [...new Set([0, ...versions])].map((version) => {
    const slots = slotsOf(definition, version);
    const declared = slots.flatMap((slot, index) =>
      slot && !slot.isInPlace ? [{ ...slot, name: `argument${index}` }] : [],
    );
    const passed = slots.map((slot, index) => {
      const source = slot?.isInPlace ? slots.findIndex((other) => other?.name === slot.name) : index;
      return slot ? `argument${source}` : 'nullptr';
    });
    return writeFunctions(
      definition,
      `aclnn${definition.type}${version > 0 ? `V${version}` : ''}`,
      declared,
      passed,
      'inline ',
    );
  });
  return PREAMBLE + functions.join('');
}

/**
 * For a project that writes its own aclnn layer, which Belay goes past. Parameters are matched by name, and then in
 * order by kind. Undefined when the layer takes something that the OpDef does not, and so must do more than call it.
 */
export function writeAclnnBridge(
  definition: OperatorDefinition,
  name: string,
  declared: readonly Declared[],
): string | undefined {
  const slots = slotsOf(definition, Infinity).flatMap((slot) => slot ?? []);
  const unused = new Set(declared);
  const take = (fits: (parameter: Declared) => boolean): string | undefined => {
    const found = [...unused].find(fits);
    if (found) unused.delete(found);
    return found?.name;
  };
  const bare = (word: string): string => foldName(word).replace(/(optional|ref|out)$/, '');
  const passed = slots.map((slot) =>
    slot.isInPlace ? undefined : take((parameter) => bare(parameter.name) === bare(slot.name)),
  );
  const tensorsLeft = (): number => [...unused].filter(({ type }) => type.includes('aclTensor')).length;
  slots.forEach((slot, index) => {
    const isTensor = slot.type.includes('aclTensor');
    const neededCount = slots.filter(
      (other, at) => at > index && !passed[at] && other.isNeeded && other.type.includes('aclTensor'),
    ).length;
    if (slot.isInPlace) passed[index] = passed[slots.findIndex((other) => other.name === slot.name)];
    else if (slot.isNeeded || !isTensor || tensorsLeft() > neededCount)
      passed[index] ??= take(({ type }) => type.includes('aclTensor') === isTensor);
  });
  if (unused.size > 0 || slots.some(({ isNeeded }, index) => isNeeded && !passed[index])) return undefined;
  return (
    PREAMBLE +
    writeFunctions(
      definition,
      name,
      declared,
      passed.map((word) => word ?? 'nullptr'),
      'extern "C" inline ',
    )
  );
}

interface Slot extends Declared {
  readonly isNeeded: boolean;
  readonly isInPlace?: boolean;
}

/** Inputs, attributes and outputs, with gaps for what a later version added. */
function slotsOf({ inputs, attributes, outputs }: OperatorDefinition, version: number): (Slot | undefined)[] {
  const ofParameter = (parameter: Parameter): Slot => ({
    name: parameter.name,
    type: typeOfParameter(parameter),
    isNeeded: parameter.presence !== 'optional',
  });
  const slots = [
    ...inputs.map(ofParameter),
    ...attributes.map(({ name, kind, isOptional }) => ({ name, type: ATTRIBUTE_TYPES[kind], isNeeded: !isOptional })),
    ...outputs.map((output) => ({
      ...ofParameter(output),
      isInPlace: inputs.some(({ name }) => name === output.name),
    })),
  ];
  return [...inputs, ...attributes, ...outputs].map((item, index) =>
    item.version <= version ? slots[index] : undefined,
  );
}

function typeOfParameter({ presence, hostForm, types, anyTypes = types }: Parameter): string {
  if (hostForm === 'scalar') return 'const aclScalar*';
  if (hostForm === 'scalarList') return 'const aclScalarList*';
  // Callers of different toolkit versions pass an array or a tensor.
  if (hostForm === 'array') return `belay::TensorOr<${ARRAY_TYPES[anyTypes[0]] ?? ATTRIBUTE_TYPES.ListInt}>`;
  return presence === 'dynamic' ? 'const aclTensorList*' : TENSOR;
}

function writeFunctions(
  { type }: OperatorDefinition,
  name: string,
  declared: readonly Declared[],
  passed: readonly string[],
  specifier: string,
): string {
  const parameters = declared.map((parameter) => `${parameter.type} ${parameter.name}, `).join('');
  return `${specifier}aclnnStatus ${name}GetWorkspaceSize(${parameters}uint64_t* workspaceSize, aclOpExecutor** executor)
{
    const belay::OperatorArgument arguments[] = {${[...passed, 'nullptr'].join(', ')}};
    return belay::PlanOperator("${name}", ${JSON.stringify(type)}, arguments, workspaceSize, executor);
}
${specifier}aclnnStatus ${name}(void* workspace, uint64_t workspaceSize, aclOpExecutor* executor, aclrtStream stream)
{
    return belay::RunOperator("${name}", workspace, workspaceSize, executor, stream);
}
`;
}
