/** What the user gives a kernel or an operator that has no host program. */
import { translated } from '../../message';

export type Fill =
  | { readonly kind: 'random'; readonly range?: readonly [low: number, high: number] }
  /** Repeated to the end. */
  | { readonly kind: 'values'; readonly values: readonly number[] }
  | { readonly kind: 'arange' }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array };

export interface Layout {
  /** An `aclDataType`. */
  readonly typeCode: number;
  readonly shape: readonly number[];
}

export interface InputTensor extends Layout {
  readonly name: string;
  readonly fill: Fill;
}

export interface OutputTensor {
  readonly name: string;
  /** Undefined to have it inferred. */
  readonly layout?: Layout;
  readonly path?: string;
}

export interface Expectation {
  readonly name: string;
  readonly layout?: Layout;
  readonly bytes: Uint8Array;
}

export interface DirectRequest {
  /** A name may repeat, for a list of tensors. */
  readonly inputs: readonly InputTensor[];
  /** The text of scalars, attributes and tiling fields, by name. */
  readonly values: ReadonlyMap<string, string>;
  readonly outputs: readonly OutputTensor[];
  readonly expectations: readonly Expectation[];
  readonly kernel?: string;
  readonly blockCount?: number;
  readonly tilingKey?: bigint;
  readonly seed?: number;
  readonly tolerance?: number;
}

/** The request does not fit the code. The message is meant for the user. */
export class InputError extends Error {}

/** Reads `3`, `0.5`, `true` or `[1, 2]`. Integers stay exact. */
export function readNumbers(name: string, text: string): (number | bigint)[] {
  const words = text
    .replace(/^\s*\[|\]\s*$/g, '')
    .split(',')
    .map((word) => word.trim());
  if (words.length === 1 && words[0] === '' && text.includes('[')) return [];
  return words.map((word) => {
    if (/^(-?\d+|0x[\da-f]+)$/i.test(word)) return Number.isSafeInteger(Number(word)) ? Number(word) : BigInt(word);
    if (word === 'true' || word === 'false') return Number(word === 'true');
    const value = Number(word.replace(/^(-?)inf$/, '$1Infinity') || NaN);
    if (Number.isNaN(value) && word !== 'nan')
      throw new InputError(translated`${name} takes a number, and '${word}' is none.`);
    return value;
  });
}

export function requireKnownNames(request: DirectRequest, owner: string, names: readonly string[]): void {
  const given = [...request.inputs, ...request.outputs, ...request.expectations].map(({ name }) => name);
  const unknown = [...given, ...request.values.keys()].find((name) => !names.includes(name.replace(/\..*/, '')));
  if (unknown !== undefined)
    throw new InputError(translated`${owner} has no '${unknown}'. It has ${names.join(', ')}.`);
}
