/** What an `OpDef` says about an operator. It is plain data, so it outlives the machine that ran the constructor. */
import { FORMAT_ND } from './data-types';

export interface Parameter {
  readonly name: string;
  presence: 'required' | 'optional' | 'dynamic';
  /** The n-th of each parameter go together. */
  types: readonly number[];
  formats: readonly number[];
  /** Each of these goes with everything else. */
  anyTypes?: readonly number[];
  anyFormats?: readonly number[];
  typeFollows?: string;
  formatFollows?: string;
  shapeFollows?: string;
  /** aclnn takes values from the host in place of a tensor. */
  hostForm?: 'array' | 'scalar' | 'scalarList';
  initialValue?: number;
  isMadeContiguous?: boolean;
  hasComputedShape?: boolean;
  version: number;
}

export const ATTRIBUTE_KINDS = [
  'Bool',
  'Int',
  'Float',
  'String',
  'ListBool',
  'ListInt',
  'ListFloat',
  'ListListInt',
] as const;

export interface Attribute {
  readonly name: string;
  kind: (typeof ATTRIBUTE_KINDS)[number];
  isOptional: boolean;
  defaultValue: readonly number[] | string;
  version: number;
}

export interface OperatorDefinition {
  readonly type: string;
  readonly inputs: Parameter[];
  readonly outputs: Parameter[];
  readonly attributes: Attribute[];
  /** The soc versions of its `AddConfig` calls. */
  readonly chips: string[];
  /** From `ExtendCfgInfo`, for the chip in use. */
  readonly settings: Map<string, string>;
  /** The attributes that name the kernel's communicators. */
  readonly groupAttributes: string[];
  launchesWhenEmpty: boolean;
}

/** A type and a format for each input, and then for each output. */
export type Combination = readonly { readonly type: number; readonly format: number }[];

const MAX_COMBINATIONS = 4096;

export function parametersOf({ inputs, outputs }: OperatorDefinition): Parameter[] {
  return [...inputs, ...outputs];
}

export function combinationsOf(definition: OperatorDefinition): Combination[] {
  const parameters = parametersOf(definition);
  const count = Math.max(1, ...parameters.map(({ types }) => types.length));
  const all = Array.from({ length: count }, (_, index) => {
    let rows: Combination[] = [[]];
    for (const { types, formats, anyTypes, anyFormats } of parameters) {
      const choices = (anyTypes ?? [types.at(index) ?? types.at(-1) ?? 0]).flatMap((type) =>
        (anyFormats ?? [formats.at(index) ?? formats.at(-1) ?? FORMAT_ND]).map((format) => ({ type, format })),
      );
      rows = rows.flatMap((row) => choices.map((choice) => [...row, choice])).slice(0, MAX_COMBINATIONS);
    }
    return rows;
  });
  const followed = (name: string | undefined, own: number): number => {
    const index = definition.inputs.findIndex((input) => input.name === name);
    return index < 0 ? own : index;
  };
  return all.flat().map((row) =>
    parameters.map(({ typeFollows, formatFollows }, index) => ({
      type: row[followed(typeFollows, index)].type,
      format: row[followed(formatFollows, index)].format,
    })),
  );
}

/** `AddCustom`, `add_custom` and `Add_Custom` are one name. */
export function foldName(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}
