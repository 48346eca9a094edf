/** The inputs that a sweep tries: each declared type, at lengths on both sides of every boundary of the hardware. */
import { translated } from '../../emulator/message';
import { InputError } from '../../emulator/host/direct/request';
import { TYPE_NAMES } from '../../emulator/host/direct/tensor-data';
import { vectorCoreCount } from '../../emulator/host/acl/platform';
import { tensorBytes } from '../../emulator/host/operator/data-types';
import { combinationsOf, type OperatorDefinition } from '../../emulator/host/operator/definition';
import type { Chip } from '../../emulator/machine/chips';

/** `--input` entries whose shapes may hold letters, for one combination of types. */
export interface Family {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly elementBytes: number;
}

export type Lengths = ReadonlyMap<string, number>;

const ENTRY = /^(\w+)=([a-z]\w*)\[([^\]]*)\]/i;
const VARIABLE = /\b[a-z_]\w*/gi;
const DATABLOCK_BYTES = 32;
const REPEAT_BYTES = 256;
const MAX_REPEATS = 255;
const PRIMES = [2, 251, 1021, 65537, 262147];

/** The length of the axes that are not being swept. */
export const BASE_LENGTH = 16;

/** An input that the user leaves out gets `shape`. The type `any` stands for each that the OpDef declares. */
export function familiesOf(
  definition: OperatorDefinition,
  inputs: readonly string[],
  outputs: readonly string[],
  shape: string,
): Family[] {
  const isGiven = (name: string): boolean => inputs.some((entry) => entry.startsWith(`${name}=`));
  const added = definition.inputs.flatMap(({ name, presence }) =>
    presence === 'optional' || isGiven(name) ? [] : [`${name}=any[${shape}]`],
  );
  const families = new Map<string, Family>();
  for (const combination of combinationsOf(definition)) {
    const typed = (entry: string, parameters: OperatorDefinition['inputs'], start: number): string | undefined => {
      const [, name, written] = ENTRY.exec(entry) ?? [];
      const index = parameters.findIndex((parameter) => parameter.name === name);
      const names = index < 0 ? undefined : (TYPE_NAMES.get(combination[start + index].type) ?? []);
      if (!names || names.includes(written.replace(/_t$/, ''))) return entry;
      return written === 'any' && names.length > 0 ? entry.replace('=any[', `=${names[0]}[`) : undefined;
    };
    const ownInputs = [...inputs, ...added].map((entry) => typed(entry, definition.inputs, 0));
    const ownOutputs = outputs.map((entry) => typed(entry, definition.outputs, definition.inputs.length));
    if (!ownInputs.every(isDefined) || !ownOutputs.every(isDefined)) continue;
    const elementBytes = Math.max(1, tensorBytes(combination[0].type, [1]));
    families.set([...ownInputs, ...ownOutputs].join(), { inputs: ownInputs, outputs: ownOutputs, elementBytes });
  }
  if (families.size === 0)
    throw new InputError(translated`The OpDef of ${definition.type} declares no such combination of types.`);
  return [...families.values()];
}

export function variablesOf({ inputs, outputs }: Family): string[] {
  return [...new Set([...inputs, ...outputs].flatMap((entry) => ENTRY.exec(entry)?.[3].match(VARIABLE) ?? []))];
}

export function withLengths(entries: readonly string[], lengths: Lengths): string[] {
  const fillIn = (shape: string): string => shape.replace(VARIABLE, (name) => String(lengths.get(name) ?? BASE_LENGTH));
  return entries.map((entry) =>
    entry.replace(ENTRY, (_whole, name: string, type: string, shape: string) => `${name}=${type}[${fillIn(shape)}]`),
  );
}

/** In rising order. */
export function hardLengths(chip: Chip, elementBytes: number, most: number): number[] {
  const [datablock, repeat, cores] = [
    DATABLOCK_BYTES / elementBytes,
    REPEAT_BYTES / elementBytes,
    vectorCoreCount(chip),
  ];
  const edges = [datablock, repeat, cores, cores * datablock, 2048, MAX_REPEATS * repeat, chip.ubBytes / elementBytes];
  const all = [0, 1, 16384, ...PRIMES, ...edges.flatMap((edge) => [edge - 1, edge, edge + 1])];
  return [...new Set(all)].filter((length) => length <= most).sort((first, second) => first - second);
}

function isDefined(entry: string | undefined): entry is string {
  return entry !== undefined;
}
