/** Initialisation from a braced list. Narrowing is let through: compilers differ on it, and the rules watch the values. */
import type { Expr } from '../model/ir';
import type { ClassType, Type } from '../model/types';
import { buildAggregate, isAggregate } from './aggregates';
import * as build from './build';
import { classOf } from './class-symbol';
import {
  compareConversions,
  EXACT,
  failToConvert,
  findConversion,
  relation,
  toValue,
  USER,
  type Conversion,
  type ConversionOptions,
} from './conversions';
import { attempt } from './errors';
import type { Overload } from './function-set';
import { FunctionTemplate } from './function-template';
import { buildConstruction, construct, valueInitialize } from './initialization';
import { buildInitializerList, initializerListElement } from './initializer-lists';
import { isExpr, type BracedOperand, type Operand } from './operands';
import { acceptsCount, findBestOverload } from './overloads';
import type { Scope } from './scope';
import { constructorsOf } from './special-members';
import { mentionsInitializerList } from './syntax-queries';
import { isIntegral, withoutReference } from './type-table';

/** As the conversion, but a failure is explained. */
export function initializeFromList(list: BracedOperand, type: Type, scope: Scope, options: ConversionOptions): Expr {
  if (isAggregate(type) && !soleOfClass(list, type)) return buildAggregate(type, list, scope);
  const conversion = findListConversion(list, type, scope, options);
  if (conversion) return conversion.apply();
  return type.kind === 'class' && !initializerListElement(type)
    ? construct(type, list.elements, list.span, scope)
    : failToConvert(list, type);
}

export function findListConversion(
  list: BracedOperand,
  type: Type,
  scope: Scope,
  options: ConversionOptions,
): Conversion | undefined {
  const { elements, span } = list;
  const element = initializerListElement(type);
  const sole = soleOfClass(list, type);
  if (sole && (element ?? isAggregate(type))) return findConversion(sole, type, scope);
  if (element) {
    const conversions = convertEach(elements, element, scope);
    const apply = (): Expr =>
      buildInitializerList(type, element, conversions?.map((conversion) => conversion.apply()) ?? [], span, scope);
    return conversions && { ...worstOf(conversions), isToInitializerList: true, apply };
  }
  if (type.kind === 'class' && (options.withoutUserConversions === true || !classOf(type).members())) return undefined;
  if (isAggregate(type)) {
    const value = attempt(() => buildAggregate(type, list, scope));
    const conversions = value && type.kind === 'array' ? convertEach(elements, type.element, scope) : undefined;
    return (
      value && { ...(conversions ? worstOf(conversions) : { rank: USER, distance: 0, via: type }), apply: () => value }
    );
  }
  if (type.kind === 'class') return findConstructor(list, type, scope);
  if (elements.length === 0) return { rank: EXACT, distance: 0, apply: () => build.zero(type, span) };
  const [first] = elements;
  if (elements.length > 1 || first.kind === 'braces') return undefined;
  if (options.allowsExplicit && type.kind === 'enum' && isExpr(first) && isIntegral(first.type)) {
    return { rank: EXACT, distance: 0, apply: () => build.convert(toValue(first), type, true) };
  }
  return findConversion(first, type, scope, options);
}

function soleOfClass({ elements, designators }: BracedOperand, type: Type): Expr | undefined {
  const [first] = elements;
  return type.kind === 'class' &&
    elements.length === 1 &&
    !designators &&
    isExpr(first) &&
    relation(first.type, type) !== undefined
    ? first
    : undefined;
}

function convertEach(elements: readonly Operand[], type: Type, scope: Scope): Conversion[] | undefined {
  const conversions: Conversion[] = [];
  for (const element of elements) {
    const conversion = findConversion(element, type, scope);
    if (!conversion) return undefined;
    conversions.push(conversion);
  }
  return conversions;
}

function worstOf(conversions: readonly Conversion[]): Pick<Conversion, 'rank' | 'distance' | 'via'> {
  if (conversions.length === 0) return { rank: EXACT, distance: 0 };
  const { rank, distance, via } = conversions.reduce((worst, next) =>
    compareConversions(next, worst) < 0 ? next : worst,
  );
  return { rank, distance, via };
}

function takesList(overload: Overload): boolean {
  if (overload instanceof FunctionTemplate) return mentionsInitializerList(overload.node.type.parameters.at(0)?.type);
  const first = overload.parameters.at(0);
  return (
    first !== undefined &&
    initializerListElement(withoutReference(first.type)) !== undefined &&
    acceptsCount(overload, 1)
  );
}

function findConstructor(list: BracedOperand, type: ClassType, scope: Scope): Conversion | undefined {
  const { elements, span } = list;
  if (list.designators) return undefined;
  const candidates = constructorsOf(classOf(type));
  const byDefault = elements.length === 0 ? findBestOverload({ candidates, operands: [], span }, scope) : undefined;
  if (byDefault)
    return { rank: USER, distance: 0, via: byDefault.symbol, apply: () => valueInitialize(type, span, scope) };
  const byList = findBestOverload({ candidates: candidates.filter(takesList), operands: [list], span }, scope);
  const sole = byList ? undefined : soleOfClass(list, type);
  if (sole) return findConversion(sole, type, scope);
  const operands =
    elements.length === 1 && elements[0].kind === 'braces' ? [{ ...elements[0], isInnerList: true }] : elements;
  const match = byList ?? findBestOverload({ candidates, operands, span }, scope);
  return (
    match && { rank: USER, distance: 0, via: match.symbol, apply: () => buildConstruction(type, match, span, scope) }
  );
}
