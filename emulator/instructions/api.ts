import type { Chip } from '../machine/chips';
import type { ElementType } from './element-types';

export type Architecture = Chip['architecture'];

export const ARCHITECTURES: readonly Architecture[] = ['910', '310P', 'A2', '310B'];

/** A row of the API table, which feeds the rules, hover and the reference page. */
export interface Api {
  readonly name: string;
  /** One sentence. */
  readonly summary: string;
  readonly chips: readonly Architecture[];
  /** For each chip, `half` or, where source and destination differ, `int32_t->half`. Absent when any type will do. */
  readonly types: Readonly<Record<Architecture, readonly string[]>> | undefined;
  /** `exact` follows the vendor's documents bit for bit; `approximate` may differ from a device in the last digits. */
  readonly exactness: 'exact' | 'approximate';
  /** The alignment of `dst` in elements, where that is less than a datablock. */
  readonly dstAlignElements: number | undefined;
  /** Later repeats may read what earlier ones wrote, if that is `src1` and a repeat stride is 0. */
  readonly accumulates: boolean;
  /** The chips on which it overwrites the library's scratch in UB. */
  readonly usesScratchOn: readonly Architecture[];
}

export interface ApiRow extends Partial<Omit<Api, 'name' | 'summary' | 'types'>> {
  readonly summary: string;
  /** Separated by spaces. */
  readonly types?: string;
  /** The chips whose types differ from `types`. */
  readonly typesOn?: Partial<Record<Architecture, string>>;
}

export function defineApis<Name extends string>(rows: Record<Name, ApiRow>): Record<Name, Api> {
  const apis = Object.entries<ApiRow>(rows).map(([name, row]): [string, Api] => {
    const { summary, types, typesOn, chips = ARCHITECTURES, exactness = 'exact' } = row;
    const { dstAlignElements, accumulates = false, usesScratchOn = [] } = row;
    const lists = ARCHITECTURES.map((chip) => [chip, (typesOn?.[chip] ?? types ?? '').split(' ')]);
    const typesByChip = types === undefined ? undefined : (Object.fromEntries(lists) as Api['types']);
    return [
      name,
      { name, summary, chips, types: typesByChip, exactness, dstAlignElements, accumulates, usesScratchOn },
    ];
  });
  return Object.fromEntries(apis) as Record<Name, Api>;
}

/** An entry of `Api.types`. */
export function signatureOf(type: ElementType, sourceType: ElementType = type): string {
  return sourceType === type ? type.name : `${sourceType.name}->${type.name}`;
}
