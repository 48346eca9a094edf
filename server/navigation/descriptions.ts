/** The value and the comment of a name. */
import { evaluateConstant, EvaluationLimitError } from '../../emulator/compiler/interpret/evaluate-constant';
import type { Expr } from '../../emulator/compiler/model/ir';
import { isUserCode, type Sources } from '../../emulator/compiler/source';
import type { Occurrence } from './name-walk';
import type { CodeSymbol } from './symbols';
import type { UnitIndex } from './unit-index';

export type ConstantValue = bigint | number | boolean;

const MAX_VALUES = 6;

/** Of a constant; within a template, one for each instantiation that differs. */
export function valuesOf({ symbols: [symbol], span, role }: Occurrence, index: UnitIndex): ConstantValue[] {
  const { facts } = index;
  if (!symbol.isConstant && (symbol.kind !== 'macro' || symbol.details.macro?.parameters)) return [];
  const initializers = (facts?.variablesNamedAt(symbol.site.name) ?? []).flatMap((item) => item.initializer() ?? []);
  // The checker folds a constant where it is used, and may keep nothing of its declaration.
  const names = index.namesIn(index.sources.fileAt(span.start)).filter(({ symbols }) => symbols.includes(symbol));
  const uses = (role === 'declaration' ? names.filter((name) => name.role === 'read') : [{ span }]).flatMap(
    (name) => facts?.expressionsOfName(name.span) ?? [],
  );
  // All that a macro writes has one span, and only the outermost expression is the whole of it.
  const expressions = initializers.length > 0 ? initializers : symbol.kind === 'macro' ? uses.slice(0, 1) : uses;
  const values: (ConstantValue | undefined)[] = symbol.kind === 'enumerator' ? [enumeratorValue(symbol)] : [];
  if (values[0] === undefined) values.push(...expressions.map(valueOf));
  return [...new Set(values)].filter((value) => value !== undefined).slice(0, MAX_VALUES);
}

function valueOf(expr: Expr): ConstantValue | undefined {
  try {
    const constant = expr.category === 'prvalue' ? evaluateConstant(expr) : undefined;
    if (constant?.kind !== 'integer' && constant?.kind !== 'real') return undefined;
    if (expr.type.kind === 'integer' && expr.type.name === 'bool') return constant.value !== 0n;
    const isFloat = expr.type.kind === 'float' && expr.type.sizeBytes <= 4;
    return isFloat ? Number(Number(constant.value).toPrecision(7)) : constant.value;
  } catch (error) {
    if (error instanceof EvaluationLimitError) return undefined;
    throw error;
  }
}

/** Counts on from the last literal. Undefined after any other expression. */
function enumeratorValue(symbol: CodeSymbol): bigint | undefined {
  const node = symbol.scope.owner?.details.node;
  let value: bigint | undefined = -1n;
  for (const enumerator of (node?.kind === 'enum' && node.enumerators) || []) {
    if (enumerator.value) value = enumerator.value.kind === 'integer' ? enumerator.value.value : undefined;
    else if (value !== undefined) value++;
    if (enumerator.name.text === symbol.name) return value;
  }
  return undefined;
}

const MAX_COMMENT_CHARACTERS = 2000;
const COMMENT_BEFORE =
  /(?:^|\n)((?:[ \t]*\/\/.*\r?\n)+|[ \t]*\/\*(?:[^*]|\*(?!\/))*\*\/[ \t]*\r?\n)[ \t]*(?:#\s*define\s+)?$/;
const COMMENT_AFTER = /^[;,]?[ \t]*\/\/(.*)/;

/** The comment on the lines before a declaration, or after it on its line. */
export function commentOf(symbol: CodeSymbol, sources: Sources): string | undefined {
  if (symbol.kind === 'namespace' || symbol.kind === 'parameter') return undefined;
  for (const { whole, name } of symbol.sites) {
    // A comment on one of our macros is about the macro, and not about each function that it declares.
    if (!isUserCode(name) && (symbol.kind === 'macro' || !sources.textOf(name).startsWith(symbol.name))) continue;
    const { text, start } = sources.fileAt(whole.start);
    const before = text.slice(Math.max(0, whole.start - start - MAX_COMMENT_CHARACTERS), whole.start - start);
    const after = text.slice(whole.end - start, whole.end - start + MAX_COMMENT_CHARACTERS);
    const comment = COMMENT_AFTER.exec(after)?.[1] ?? COMMENT_BEFORE.exec(before)?.[1];
    const lines = comment?.split('\n').map((line) => line.replace(/\*+\/\s*$|^\s*(\/\/+|\/?\*+|\/)?[!<]?/g, '').trim());
    if (lines) return lines.filter(Boolean).join(' ');
  }
  return undefined;
}
