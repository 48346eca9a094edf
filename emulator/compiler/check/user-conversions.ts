/** Conversions through a constructor or a conversion function. */
import type { Expr } from '../model/ir';
import type { Type } from '../model/types';
import { placeholder, prvalue } from './build';
import { buildCall } from './call-building';
import { classOf, type ClassSymbol } from './class-symbol';
import {
  compareConversions,
  EXACT,
  findConversion,
  USER,
  type Conversion,
  type ConversionOptions,
} from './conversions';
import type { Overload } from './function-set';
import type { FunctionSymbol } from './function-symbol';
import { FunctionTemplate } from './function-template';
import { buildConstruction } from './initialization';
import { findBestOverload, findObjectConversion, type Match } from './overloads';
import type { Scope } from './scope';
import { constructorsOf } from './special-members';
import { BOOL, withoutReference } from './type-table';

/** For a reference `target`, only conversion functions are considered. */
export function findUserConversion(
  source: Expr,
  target: Type,
  scope: Scope,
  options: ConversionOptions,
): Conversion | undefined {
  const { span } = source;
  const byFunction =
    source.type.kind === 'class'
      ? findConversionFunction(source, classOf(source.type), target, scope, options)
      : undefined;
  if (target.kind !== 'class' || !classOf(target).members()) return byFunction?.conversion;
  const candidates = constructorsOf(classOf(target)).filter(({ node }) => !node.specifiers.isExplicit);
  const match = findBestOverload({ candidates, operands: [source], span, withoutUserConversions: true }, scope);
  if (!match || (byFunction && compareConversions(byFunction.object, match.conversions[0]) > 0))
    return byFunction?.conversion;
  return { rank: USER, distance: 0, via: match.symbol, apply: () => buildConstruction(target, match, span, scope) };
}

/** The object converted to a scalar by its class, for a built-in operator. */
export function scalarConversion(source: Expr, scope: Scope, preferred?: Type): Expr | undefined {
  if (source.type.kind !== 'class') return undefined;
  const usable = conversionFunctions(classOf(source.type)).filter(
    (overload): overload is FunctionSymbol =>
      !(overload instanceof FunctionTemplate) &&
      !overload.node.specifiers.isExplicit &&
      withoutReference(overload.returnType).kind !== 'class',
  );
  const choice =
    usable.find((symbol) => symbol.returnType === preferred) ??
    usable.find((symbol) => symbol.returnType !== BOOL) ??
    usable.at(0);
  const candidates = usable.filter((symbol) => symbol.returnType === choice?.returnType);
  const match = findBestOverload({ candidates, object: source, operands: [], span: source.span }, scope);
  return match && buildCall(match, source.span, scope);
}

function conversionFunctions(symbol: ClassSymbol): Overload[] {
  if (!symbol.members()) return [];
  return [...symbol.conversions.own, ...symbol.bases.flatMap((base) => conversionFunctions(base.symbol))];
}

interface Candidate {
  readonly object: Conversion;
  readonly conversion: Conversion & { readonly after: Conversion };
}

function findConversionFunction(
  source: Expr,
  owner: ClassSymbol,
  target: Type,
  scope: Scope,
  options: ConversionOptions,
): Candidate | undefined {
  const { span } = source;
  let best: Candidate | undefined;
  for (const overload of conversionFunctions(owner)) {
    const symbol = overload instanceof FunctionTemplate ? overload.instantiateForConversion(target) : overload;
    const object = symbol && findObjectConversion(source, symbol, scope);
    if (!symbol || !object) continue;
    const { returnType } = symbol;
    const result =
      returnType.kind === 'reference'
        ? placeholder(returnType, span)
        : prvalue(returnType, span, { kind: 'uninitialized' });
    const convertResult = (value: Expr): Conversion | undefined =>
      findConversion(value, target, scope, { withoutUserConversions: true });
    const after = convertResult(result);
    if (!after || (symbol.node.specifiers.isExplicit && (!options.allowsExplicit || after.rank > EXACT))) continue;
    const match: Match = { symbol, object: { expression: source, conversion: object }, operands: [], conversions: [] };
    const apply = (): Expr => (convertResult(buildCall(match, span, scope)) ?? after).apply();
    const order = best
      ? compareConversions(after, best.conversion.after) || compareConversions(object, best.object)
      : 1;
    if (order > 0) best = { object, conversion: { rank: USER, distance: 0, via: symbol, after, apply } };
  }
  return best;
}
