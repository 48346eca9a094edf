/** Records what `OP_ADD` and `IMPL_OP` say, as the static initialisers of an operator's host code run. */
import { findChip } from '../../machine/chips';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { ATTRIBUTE_KINDS, type Attribute, type OperatorDefinition, type Parameter } from './definition';

/** Addresses of the user's functions. */
export type HostFunctions = Partial<Record<string, number>>;

/** The operator itself, or one `OpAICoreConfig`. */
type Scope = Pick<OperatorDefinition, 'inputs' | 'outputs' | 'attributes' | 'settings'>;

const PRESENCES = ['optional', 'optional', 'required', 'dynamic', 'optional'] as const;
const OPTION = { optional: 1, required: 2 };
const FOLLOW = { all: 0, type: 1, format: 2, shape: 3 };

/** One for each process. */
export class OperatorRegistry {
  readonly functions = new Map<string, HostFunctions>();
  /** The addresses of their values. */
  readonly privateAttributes = new Map<string, number[]>();
  private readonly declared: OperatorDefinition[] = [];
  private readonly configurations = new Map<number, Scope>();
  private readonly chosen = new Map<OperatorDefinition, Scope>();
  private parameter: Parameter | undefined;
  private attribute: Attribute | undefined;

  /** As they apply to the machine's chip. */
  get definitions(): OperatorDefinition[] {
    return this.declared.map((definition) => {
      const own = this.chosen.get(definition);
      if (!own) return definition;
      const merge = (general: readonly Parameter[], special: readonly Parameter[]): Parameter[] =>
        general.map((parameter) => ({ ...parameter, ...special.find(({ name }) => name === parameter.name) }));
      const [inputs, outputs] = [merge(definition.inputs, own.inputs), merge(definition.outputs, own.outputs)];
      return { ...definition, inputs, outputs, settings: own.settings };
    });
  }

  begin(type: string): void {
    this.declared.push({ type, ...emptyScope(), chips: [], groupAttributes: [], launchesWhenEmpty: false });
  }

  /** `Input`, `Output` and `Attr` choose what the next method applies to. */
  hear(machine: Machine, scopeAddress: number, method: string, text: string, values: readonly number[]): void {
    const definition = this.declared.at(-1);
    if (!definition) return;
    const scope = scopeAddress === 0 ? definition : (this.configurations.get(scopeAddress) ?? emptyScope());
    if (scopeAddress !== 0) this.configurations.set(scopeAddress, scope);
    const { parameter, attribute } = this;
    this.parameter = this.attribute = undefined;
    if (parameter) describeParameter(parameter, method, text, values);
    else if (attribute) describeAttribute(attribute, method, text, values);
    else if (method === 'Input' || method === 'Output') {
      const fresh: Parameter = { name: text, presence: 'required', types: [], formats: [], version: 0 };
      this.parameter = findOrAdd(method === 'Input' ? scope.inputs : scope.outputs, fresh);
    } else if (method === 'Attr') {
      const fresh: Attribute = { name: text, kind: 'Int', isOptional: false, defaultValue: [], version: 0 };
      this.attribute = findOrAdd(scope.attributes, fresh);
    } else if (method === 'AddConfig') {
      definition.chips.push(text);
      const chip = findChip(text);
      const isNearest = chip?.architecture === machine.chip.architecture && !this.chosen.has(definition);
      if (isNearest || chip?.family === machine.chip.family) this.chosen.set(definition, copyScope(scope));
    } else if (method === 'LaunchWithZeroEleOutputTensors') definition.launchesWhenEmpty = values[0] !== 0;
    else if (method === 'HcclGroup') definition.groupAttributes.push(text);
    else scope.settings.set(method, text);
  }
}

export const registryNatives: NativeTable = {
  __belay_begin_operator(machine: Machine, type: number): void {
    machine.process.state(OperatorRegistry).begin(machine.memory.readString(type));
  },
  __belay_define_operator(
    machine: Machine,
    scope: number,
    method: number,
    text: number,
    values: number,
    count: number,
  ): void {
    const { memory } = machine;
    const list = Array.from({ length: count }, (_, index) => memory.view.getFloat64(values + index * 8, true));
    const registry = machine.process.state(OperatorRegistry);
    registry.hear(machine, scope, memory.readString(method), text === 0 ? '' : memory.readString(text), list);
  },
  __belay_register_operator_function({ process, memory }: Machine, type: number, role: number, address: number): void {
    const { functions } = process.state(OperatorRegistry);
    const name = memory.readString(type);
    if (address !== 0) functions.set(name, { ...functions.get(name), [memory.readString(role)]: address });
  },
  __belay_register_private_attribute(
    { process, memory }: Machine,
    type: number,
    value: number,
    sizeBytes: number,
  ): void {
    const { privateAttributes } = process.state(OperatorRegistry);
    const name = memory.readString(type);
    const { address } = memory.allocate(sizeBytes, 'static');
    memory.u8.copyWithin(address, value, value + sizeBytes);
    privateAttributes.set(name, [...(privateAttributes.get(name) ?? []), address]);
  },
};

function emptyScope(): Scope {
  return { inputs: [], outputs: [], attributes: [], settings: new Map() };
}

/** The user may go on to change the configuration for another chip. */
function copyScope({ inputs, outputs, settings }: Scope): Scope {
  const copy = (list: readonly Parameter[]): Parameter[] => list.map((parameter) => ({ ...parameter }));
  return { inputs: copy(inputs), outputs: copy(outputs), attributes: [], settings: new Map(settings) };
}

function findOrAdd<Item extends { readonly name: string }>(list: Item[], fresh: Item): Item {
  const known = list.find(({ name }) => name === fresh.name);
  if (!known) list.push(fresh);
  return known ?? fresh;
}

function describeParameter(parameter: Parameter, method: string, text: string, values: readonly number[]): void {
  const [value] = values;
  const changes: Partial<Record<string, Partial<Parameter>>> = {
    ParamType: { presence: PRESENCES[value] },
    DataType: { types: values },
    Format: { formats: values },
    DataTypeList: { anyTypes: values },
    FormatList: { anyFormats: values },
    Follow: {
      ...((value === FOLLOW.all || value === FOLLOW.type) && { typeFollows: text }),
      ...((value === FOLLOW.all || value === FOLLOW.format) && { formatFollows: text }),
      ...((value === FOLLOW.all || value === FOLLOW.shape) && { shapeFollows: text }),
    },
    ValueDepend: value === OPTION.optional || value === OPTION.required ? { hostForm: 'array' } : {},
    Scalar: { hostForm: 'scalar' },
    ScalarList: { hostForm: 'scalarList' },
    To: text ? { typeFollows: text } : { types: [value] },
    InitValue: { initialValue: value },
    AutoContiguous: { isMadeContiguous: true },
    OutputShapeDependOnCompute: { hasComputedShape: true },
    Version: { version: value },
  };
  Object.assign(parameter, changes[method]);
}

function describeAttribute(attribute: Attribute, method: string, text: string, values: readonly number[]): void {
  const kind = ATTRIBUTE_KINDS.find((name) => name === method);
  if (kind) Object.assign(attribute, { kind, defaultValue: kind === 'String' ? text : values });
  else if (method === 'AttrType') attribute.isOptional = values[0] === OPTION.optional;
  else if (method === 'Version') attribute.version = values[0];
}
