/** The toolkit builds an operator's kernel once for each combination of types and each tiling key. These are the units. */
import type { PreprocessOptions } from '../../compiler/preprocess/options';
import { preprocess } from '../../compiler/preprocess/preprocess';
import type { Token } from '../../compiler/preprocess/token';
import { Sources } from '../../compiler/source';
import { chipMacros } from '../../machine/chips';
import type { BuildContext, UnitOptions } from '../../module';
import { FORMAT_NAMES, GRAPH_TYPES, graphTypeName, kernelTypeOf } from './data-types';
import { combinationsOf, parametersOf, type Combination, type OperatorDefinition } from './definition';
import type { OperatorSummary } from './summary';
import { decodeKey, encodeKey, readDeclaration, readSelections, spellArguments } from './template-keys';
import type { Selection, TemplateParameter } from './template-keys';

export interface Variant {
  readonly combination: Combination;
  /** Undefined for a unit that tests the key as it runs. */
  readonly key: bigint | undefined;
}

/** What the preprocessed kernel shows, for one combination. */
export interface KernelOutline {
  readonly kernels: readonly { readonly name: string; readonly isTemplate: boolean }[];
  /** Those that `TILING_KEY_IS` tests. */
  readonly keys: readonly bigint[];
  readonly tilingType: string | undefined;
  readonly parameters: readonly TemplateParameter[];
  readonly selections: readonly Selection[];
  /** Of all the user's files that it reads. */
  readonly text: string;
}

const GENERATED_HEADER = '<operator types>';
const KEY_MACRO = 'TILING_KEY_VAR';
const NUMBERED_MACROS = [
  ...[...GRAPH_TYPES].map(([code, { name }]) => `#define ${name} ${code}`),
  ...[...FORMAT_NAMES].map(([code, name]) => `#define FORMAT_${name} ${code}`),
].join('\n');

export class KernelSource {
  private readonly outlines = new Map<string, KernelOutline>();

  constructor(
    private readonly context: BuildContext,
    private readonly summary: OperatorSummary,
    readonly definition: OperatorDefinition,
    readonly unit: UnitOptions,
  ) {}

  outline(combination: Combination): KernelOutline {
    const first = this.outlines.values().next().value;
    const macros = this.typeMacros(combination);
    const id = first && !/^\s*#\s*(el)?if.*(DTYPE|FORMAT)_/m.test(first.text) ? undefined : [...macros.values()].join();
    const known = id === undefined ? first : this.outlines.get(id);
    if (known) return known;
    const defines = new Map([...chipMacros(this.context.chip), ...macros, ...this.unit.defines]);
    const unit = withHeader(this.unit, NUMBERED_MACROS);
    const outline = readOutline({ ...this.context, ...unit, defines, sources: new Sources(), report: () => undefined });
    this.outlines.set(id ?? '', outline);
    return outline;
  }

  /** The template arguments that a key stands for, if the kernel is built for them. */
  templateValues({ combination, key = 0n }: Variant): number[] | undefined {
    const { parameters, selections } = this.outline(combination);
    const values = decodeKey(parameters, key);
    const allows = (selection: Selection): boolean =>
      parameters.every(({ name }, index) => selection.get(name)?.includes(values?.[index] ?? NaN) ?? true);
    return selections.length === 0 || selections.some(allows) ? values : undefined;
  }

  unitOf(variant: Variant): UnitOptions {
    const { combination, key } = variant;
    const { kernels, tilingType, parameters, text } = this.outline(combination);
    const { tilingClasses, tilingStructs } = this.summary;
    const { type } = this.definition;
    const struct =
      tilingClasses.get(`${type}_${key}`) ?? tilingType ?? tilingClasses.get(type) ?? tilingStructs.at(-1)?.name;
    const defines = this.typeMacros(combination);
    if (key !== undefined) defines.set(KEY_MACRO, `${key}UL`);
    if (struct) defines.set('GET_TILING_DATA(name, tiling)', `GET_TILING_DATA_WITH_STRUCT(${struct}, name, tiling)`);
    const generated = tilingStructs.filter(({ name }) => !isDefinedIn(text, name));
    const header = [NUMBERED_MACROS, '#include <stdint.h>', ...generated.map((each) => each.text)].join('\n');
    const values = this.templateValues(variant);
    const epilogue = kernels
      .filter(({ isTemplate }) => isTemplate && values && parameters.length > 0)
      .map(
        ({ name }, index) =>
          `void* __belay_entry${index} = (void*)&${name}${spellArguments(parameters, values ?? [])};\n`,
      );
    return {
      ...withHeader(this.unit, header),
      defines: new Map([...defines, ...this.unit.defines]),
      epilogue: epilogue.join(''),
    };
  }

  /** Equal for variants that compile to the same code. */
  identify({ combination, key }: Variant): string {
    const { text } = this.outline(combination);
    const used = [...this.typeMacros(combination)].filter(([name]) => text.includes(name) || text.includes('DTYPE_##'));
    return `${used.join()} ${key}`;
  }

  /** One variant for each type and key that makes a difference, with the most different first. */
  variants(needsKeys: boolean): Variant[] {
    const rounds = combinationsOf(this.definition).map((combination, shift) => {
      const keys = this.keysOf(combination, needsKeys);
      return keys.map((_, index) => ({ combination, key: keys[(index + shift) % keys.length] }));
    });
    const distinct = new Map<string, Variant>();
    for (let index = 0; rounds.some((round) => index < round.length); index++) {
      for (const variant of rounds.flatMap((round) => round.at(index) ?? [])) {
        const id = this.identify(variant);
        if (!distinct.has(id)) distinct.set(id, variant);
      }
    }
    return [...distinct.values()];
  }

  private keysOf(combination: Combination, needsKeys: boolean): (bigint | undefined)[] {
    const { parameters, selections, keys, text } = this.outline(combination);
    if (parameters.length > 0) {
      const groups = selections.length > 0 ? selections : [new Map<string, number[]>()];
      return groups.flatMap((selection) => this.keysOfSelection(combination, parameters, selection));
    }
    const hasKeyedStructs = keys.some((key) => this.summary.tilingClasses.has(`${this.definition.type}_${key}`));
    const isConstant = hasKeyedStructs || /constexpr\s*\(\s*TILING_KEY_IS|TILING_KEY_VAR/.test(text);
    if (!needsKeys && !isConstant) return [undefined];
    return keys.length > 0 ? [...keys] : [0n];
  }

  /** Not all products of the values, but enough for each value to appear. */
  private keysOfSelection(
    combination: Combination,
    parameters: readonly TemplateParameter[],
    selection: Selection,
  ): bigint[] {
    const lists = parameters.map(({ name, values, origin, kind }) => {
      const allowed = selection.get(name)?.filter((value) => values.includes(value)) ?? values;
      const tied = origin && combination.at(origin.index + (origin.isInput ? 0 : this.definition.inputs.length));
      return tied && kind === 'DATATYPE' ? allowed.filter((value) => value === tied.type) : allowed;
    });
    if (lists.some(({ length }) => length === 0)) return [];
    return Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, index) =>
      encodeKey(
        parameters,
        lists.map((list) => list[index % list.length]),
      ),
    );
  }

  private typeMacros(combination: Combination): Map<string, string> {
    const macros = new Map<string, string>();
    parametersOf(this.definition).forEach((parameter, index) => {
      const { type, format } = combination[index];
      const plain = parameter.name.replace(/\W/g, '_').toUpperCase();
      // An output with the name of an input is that input, changed in place.
      const name = macros.has(`DTYPE_${plain}`) ? `${plain}_REF` : plain;
      macros.set(`DTYPE_${name}`, kernelTypeOf(type)).set(`ORIG_DTYPE_${name}`, graphTypeName(type));
      macros.set(`FORMAT_${name}`, String(format));
    });
    return macros;
  }
}

function withHeader(unit: UnitOptions, text: string): UnitOptions {
  return {
    ...unit,
    generatedFiles: new Map([...(unit.generatedFiles ?? []), [GENERATED_HEADER, `${text}\n`]]),
    forcedIncludes: [GENERATED_HEADER, ...(unit.forcedIncludes ?? [])],
  };
}

/** Test builds define the struct by hand, under a macro of their own. */
function isDefinedIn(text: string, name: string): boolean {
  return new RegExp(`^(struct|class)\\s+${name}\\s*\\{`, 'm').test(text);
}

function readOutline(options: PreprocessOptions): KernelOutline {
  const { stream, record } = preprocess(options);
  const { tokens } = stream;
  const textUntil = (start: number, end: string): string => {
    let text = '';
    for (let index = start; index < tokens.length && tokens[index].text !== end; index++)
      text += ` ${tokens[index].text}`;
    return text.trim();
  };
  const kernels = new Map<string, boolean>();
  const keys = new Set<bigint>();
  const notes = new Map<string, string>();
  tokens.forEach(({ text }, index) => {
    if (text === '__global__') {
      const name = /\bvoid\b.*?(\w+) \((?! \()/.exec(
        textUntil(index, '{').replace(/__attribute__ \( \(.*?\) \)/g, ''),
      )?.[1];
      if (name) kernels.set(name, isInTemplate(tokens, index));
    } else if (text === KEY_MACRO) {
      const list = /^(?:==|,)[( ]*(\w+(?: , \w+)*) \)/.exec(textUntil(index + 1, '{'))?.[1].split(' , ') ?? [''];
      for (const word of list)
        keys.add(/^(\d+|0x[\da-f]+)[ul]*$/i.test(word) ? BigInt(word.replace(/[ul]+$/i, '')) : -1n);
    } else if (text.startsWith('__belay_') && !notes.has(text))
      notes.set(text, textUntil(index + 1, ';').replace(/^[^=]*=/, ''));
  });
  return {
    kernels: [...kernels].map(([name, isTemplate]) => ({ name, isTemplate })),
    // One key that is no literal leaves the list incomplete.
    keys: keys.has(-1n) ? [] : [...keys],
    tilingType: notes.get('__belay_registered_tiling'),
    parameters: readDeclaration(notes.get('__belay_template_declaration') ?? ''),
    selections: readSelections(notes.get('__belay_template_selection') ?? ''),
    text: record.files.map((file) => file.text).join('\n'),
  };
}

function isInTemplate(tokens: readonly Token[], position: number): boolean {
  for (let index = position; index >= 0 && !/^[;{}]$/.test(tokens[index].text); index--) {
    if (tokens[index].text === 'template') return true;
  }
  return false;
}
