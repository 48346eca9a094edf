/** `ASCENDC_TPL_*`: tiling keys that pack a kernel's template arguments. The texts have had their macros expanded. */
import { kernelTypeOf } from './data-types';

export interface TemplateParameter {
  readonly name: string;
  /** A `UINT` goes into the key as its place among `values`, and the others as they are. */
  readonly kind: string;
  readonly bits: number;
  readonly values: readonly number[];
  /** For a type that is that of an input or an output. */
  readonly origin?: { readonly isInput: boolean; readonly index: number };
}

/** The values that one `ASCENDC_TPL_ARGS_SEL` allows, by parameter name. */
export type Selection = ReadonlyMap<string, readonly number[]>;

const ENTRY = /ASCENDC_TPL_(\w+?)_(?:DECL|SEL)\s*\(((?:[^()]|\([^()]*\))*)\)/g;
const MAX_RANGE_LENGTH = 65536;

export function readDeclaration(text: string): TemplateParameter[] {
  return [...text.matchAll(ENTRY)].map(([, kind, list]) => {
    const [name, ...words] = wordsOf(list);
    if (kind === 'UINT') return { name, kind, bits: numberOf(words[0]), values: valuesOf(words.slice(1)) };
    const origin = /ASCENDC_TPL_(IN|OUT)PUT\s*\(\s*(\d+)/.exec(list);
    return {
      name,
      kind,
      bits: kind === 'BOOL' ? 1 : 8,
      values: valuesOf(words),
      origin: origin ? { isInput: origin[1] === 'IN', index: Number(origin[2]) } : undefined,
    };
  });
}

export function readSelections(text: string): Selection[] {
  const groups = text.split(/\bASCENDC_TPL_ARGS_SEL\b/).slice(1);
  return groups.map((group) => {
    const entries = [...group.matchAll(ENTRY)].map(([, , list]) => wordsOf(list));
    return new Map(entries.map(([name, ...words]) => [name, valuesOf(words)]));
  });
}

/** Every value must be among those of its parameter. */
export function encodeKey(parameters: readonly TemplateParameter[], values: readonly number[]): bigint {
  return parameters.reduceRight((key, { kind, bits, values: allowed }, index) => {
    return (key << BigInt(bits)) | BigInt(kind === 'UINT' ? allowed.indexOf(values[index]) : values[index]);
  }, 0n);
}

/** Undefined if the key stands for no declared values. */
export function decodeKey(parameters: readonly TemplateParameter[], key: bigint): number[] | undefined {
  const decoded: number[] = [];
  let rest = key;
  for (const { kind, bits, values } of parameters) {
    const field = Number(BigInt.asUintN(bits, rest));
    const value = kind === 'UINT' ? values.at(field) : field;
    if (value === undefined || !values.includes(value)) return undefined;
    decoded.push(value);
    rest >>= BigInt(bits);
  }
  return rest === 0n ? decoded : undefined;
}

export function spellArguments(parameters: readonly TemplateParameter[], values: readonly number[]): string {
  const spelt = parameters.map(({ kind }, index) =>
    kind === 'DATATYPE' ? kernelTypeOf(values[index]) : values[index],
  );
  return `<${spelt.join(', ')}>`;
}

function wordsOf(list: string): string[] {
  return list.split(',').map((word) => word.trim());
}

/** A number may stand in parentheses, or carry a suffix. */
function numberOf(word = ''): number {
  const bare = word.replace(/^[(\s]+|[)\s]+$/g, '');
  if (bare === 'true' || bare === 'false') return Number(bare === 'true');
  return Number(/^ASCENDC_TPL_(\d+)_BW$/.exec(bare)?.[1] ?? (bare.replace(/[ul]+$/i, '') || NaN));
}

function valuesOf(words: readonly string[]): number[] {
  const numbers = words.map(numberOf).filter((value) => !Number.isNaN(value));
  if (!/^ASCENDC_TPL_UI_(RANGE|MIX)$/.test(words[0])) return numbers;
  const [rangeCount, ...rest] = numbers;
  const values: number[] = [];
  for (let range = 0; range < rangeCount && rest.length >= 2; range++) {
    const [first, last] = rest.splice(0, 2);
    for (let value = first; value <= last && value - first < MAX_RANGE_LENGTH; value++) values.push(value);
  }
  return [...values, ...rest];
}
