/** Makes the prvalue that initialises an object; for a reference, the pointer that it holds. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { className, typeName } from '../model/type-names';
import { sizeOf, type ArrayType, type ClassType, type Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { stringInitializer } from './aggregates';
import * as build from './build';
import { buildArguments, requireUsable, siteOf } from './call-building';
import { classOf } from './class-symbol';
import { convertImplicitly } from './conversions';
import { fail, failSilently } from './errors';
import { checkOperand, checkOperands } from './expressions';
import { initializeFromList } from './list-initialization';
import { isExpr, type Operand } from './operands';
import { failNoOverload, findBestOverload, type Match } from './overloads';
import type { Scope } from './scope';
import { constructorsOf, trivialityOf } from './special-members';
import { inheritedConstruction } from './subobjects';
import * as types from './type-table';

export interface CheckedInitializer {
  readonly style: ast.Initializer['style'];
  /** One, except between parentheses. */
  readonly operands: readonly Operand[];
}

export function checkInitializer(node: ast.Initializer, scope: Scope): CheckedInitializer {
  return {
    style: node.style,
    operands: node.style === 'parentheses' ? checkOperands(node.arguments, scope) : [checkOperand(node.value, scope)],
  };
}

export function initialize(
  declared: Type,
  initializer: CheckedInitializer | undefined,
  span: Span,
  scope: Scope,
): Expr {
  const type = types.unqualified(declared);
  if (!initializer) return defaultInitialize(type, span, scope);
  const { style, operands } = initializer;
  if (operands.length === 0) return valueInitialize(type, span, scope);
  if (style === 'parentheses' && type.kind === 'class') return construct(type, operands, span, scope);
  if (operands.length > 1)
    fail(span, message`'${typeName(type)}' is initialised from one value, but is given ${operands.length}.`);
  return initializeFrom(operands[0], type, scope, style !== 'equals');
}

export function initializeFrom(operand: Operand, declared: Type, scope: Scope, allowsExplicit = false): Expr {
  const type = types.unqualified(declared);
  if (operand.kind === 'braces' && type.kind !== 'reference')
    return initializeFromList(operand, type, scope, { allowsExplicit });
  if (type.kind !== 'array') return convertImplicitly(operand, type, scope, { allowsExplicit });
  return stringInitializer(type, operand) ?? fail(operand.span, message`An array is initialised from a braced list.`);
}

export function defaultInitialize(type: Type, span: Span, scope: Scope): Expr {
  if (type.kind === 'class') return construct(types.unqualified(type), [], span, scope);
  if (type.kind === 'array') return repeated(type, defaultInitialize(type.element, span, scope));
  if (type.kind === 'reference') fail(span, message`A reference needs an initializer.`);
  return build.prvalue(types.unqualified(type), span, { kind: 'uninitialized' });
}

export function valueInitialize(declared: Type, span: Span, scope: Scope): Expr {
  const type = types.unqualified(declared);
  if (type.kind === 'array') return repeated(type, valueInitialize(type.element, span, scope));
  if (type.kind === 'reference') fail(span, message`A reference needs an initializer.`);
  if (type.kind !== 'class') return build.zero(type, span);
  const match = chooseConstructor(type, [], span, scope);
  const value = buildConstruction(type, match, span, scope);
  if (!match.symbol.isDefaulted || isEmpty(type, span)) return value;
  return build.aggregate(type, span, value.kind === 'uninitialized' ? [] : [{ offsetBytes: 0, value }], true);
}

/** An array whose elements are all initialised alike. */
export function repeated(
  type: ArrayType,
  element: Expr,
  count: Expr = build.integer(type.length ?? 0, types.ULONG, element.span),
): Expr {
  const isZero =
    (element.kind === 'integer' && element.value === 0n) ||
    (element.kind === 'real' && Object.is(element.value, 0)) ||
    (element.kind === 'aggregate' && element.parts.length === 0);
  if (element.kind === 'uninitialized') return { ...element, type };
  if (isZero && type.length !== undefined) return build.zero(type, element.span);
  return build.prvalue(type, element.span, { kind: 'repeat', count, element });
}

export function construct(type: ClassType, operands: readonly Operand[], span: Span, scope: Scope): Expr {
  const sole = operands.length === 1 ? operands[0] : undefined;
  if (sole && isExpr(sole) && sole.category === 'prvalue' && types.unqualified(sole.type) === type) return sole;
  return buildConstruction(type, chooseConstructor(type, operands, span, scope), span, scope);
}

export function buildConstruction(type: ClassType, match: Match, span: Span, scope: Scope): Expr {
  const { symbol } = match;
  requireUsable(symbol, span, scope);
  classOf(type).requireLayout(span);
  if (symbol.owner && symbol.owner !== classOf(type)) {
    return inheritedConstruction(
      classOf(type),
      symbol.owner,
      (base) => buildConstruction(base, match, span, scope),
      span,
    );
  }
  const values = buildArguments(match, span, scope);
  if (trivialityOf(symbol) === 'trivial') {
    const blank = build.prvalue(type, span, { kind: 'uninitialized' });
    if (values.length === 0) return blank;
    // An empty base shares its one byte with other data.
    return isEmpty(type, span)
      ? build.comma(values[0], blank)
      : build.prvalue(type, span, { kind: 'copy', source: build.deref(values[0]) });
  }
  symbol.markUsed(span);
  return build.prvalue(type, span, {
    kind: 'construct',
    target: symbol,
    arguments: values,
    site: siteOf(match.operands, span),
  });
}

/** A trivial assignment. It spares the padding at the end, where a derived class may keep fields. */
export function copyOver(target: Expr, source: Expr): Expr {
  const { type, span } = target;
  const layout = type.kind === 'class' ? classOf(type).requireLayout(span) : undefined;
  if (layout?.isEmpty) return build.comma(source, target);
  const copied = layout && layout.dataBytes < sizeOf(type) ? types.arrayOf(types.CHAR, layout.dataBytes) : type;
  const value = build.prvalue(copied, span, { kind: 'copy', source: build.reinterpreted(source, copied, 'lvalue') });
  const assigned = build.node(copied, 'lvalue', span, {
    kind: 'assign',
    target: build.reinterpreted(target, copied, 'lvalue'),
    value,
  });
  return build.reinterpreted(assigned, type, 'lvalue');
}

/** A copy of the object at a place, which may be an array. */
export function copyOf(source: Expr, scope: Scope): Expr {
  const { type, span } = source;
  if (type.kind !== 'array') return initializeFrom(source, type, scope, true);
  const elementBytes = sizeOf(type.element);
  const elementAt = (index: number): Expr => copyOf(build.field(source, index * elementBytes, type.element), scope);
  const first = elementAt(0);
  if (first.kind === 'copy' || !types.isCompound(first.type))
    return build.prvalue(types.unqualified(type), span, { kind: 'copy', source });
  const parts = Array.from({ length: type.length ?? 0 }, (_, index) => ({
    offsetBytes: index * elementBytes,
    value: elementAt(index),
  }));
  return build.aggregate(types.unqualified(type), span, parts);
}

function chooseConstructor(type: ClassType, operands: readonly Operand[], span: Span, scope: Scope): Match {
  const symbol = classOf(type);
  symbol.requireMembers(span);
  const request = { candidates: constructorsOf(symbol), operands, span };
  const match = findBestOverload(request, scope);
  if (!match && symbol.constructors.hasInvalid) failSilently(span);
  return match ?? failNoOverload(className(symbol), request, scope);
}

function isEmpty(type: ClassType, span: Span): boolean {
  return classOf(type).requireLayout(span).isEmpty;
}
