/** Explicit conversions. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import type { Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { completeArrayType } from './aggregates';
import * as build from './build';
import { callPrelude } from './call-building';
import { deduceClassArguments, templateWithoutArguments } from './class-deduction';
import { classOf } from './class-symbol';
import { findConversion, offsetPointer, relation, toScalar, toValue } from './conversions';
import { fail, failSilently } from './errors';
import { checkExpression } from './expressions';
import { construct, initialize, initializeFrom, type CheckedInitializer } from './initialization';
import { discard, materialize } from './lifetimes';
import { lookupStd } from './lookup';
import { describeOperand, isExpr, settle, type Operand } from './operands';
import { requireComplete, resolveType } from './resolve-type';
import type { Scope } from './scope';
import { namedType } from './syntax-queries';
import * as types from './type-table';
import { completeObject, findSubobject } from './virtuals';

export function applyCast(style: ast.CastStyle, declared: Type, operand: Operand, span: Span, scope: Scope): Expr {
  const type = types.unqualified(declared);
  const cast = findCast(style, type, operand, span, scope);
  if (cast) return { ...cast, span };
  if (isExpr(operand) && operand.type.kind === 'class' && classOf(operand.type).hasInvalidPart) failSilently(span);
  return fail(span, message`'${describeOperand(operand)}' cannot be cast to '${typeName(type)}' in this way.`);
}

/** `T(a)`, `T(a, b)` and `T{a}`. */
export function checkConstruction(node: ast.TypeNode, initializer: CheckedInitializer, span: Span, scope: Scope): Expr {
  const template = templateWithoutArguments(node, scope);
  const { style, operands } = initializer;
  let type = template ? deduceClassArguments(template, initializer, span, scope) : resolveType(node, scope);
  if (style === 'parentheses' && operands.length === 1 && type.kind !== 'class')
    return applyCast('c', type, operands[0], span, scope);
  if (type.kind === 'void') return build.nothing(span);
  if (type.kind === 'array' && type.length === undefined && operands.length > 0)
    type = completeArrayType(type, operands[0], scope);
  return { ...asResult(initialize(requireComplete(type, span), initializer, span, scope), type), span };
}

function asResult(value: Expr, type: Type): Expr {
  return type.kind === 'reference'
    ? build.deref(value, type.isRvalue && type.target.kind !== 'function' ? 'xvalue' : 'lvalue')
    : value;
}

function findCast(style: ast.CastStyle, type: Type, operand: Operand, span: Span, scope: Scope): Expr | undefined {
  if (operand.kind === 'braces') return asResult(initializeFrom(operand, type, scope, true), type);
  if (operand.kind === 'overloads') {
    const conversion = findConversion(operand, type, scope);
    return conversion ? asResult(conversion.apply(), type) : findCast(style, type, settle(operand), span, scope);
  }
  if (style === 'dynamic') return dynamicCast(type, operand, scope);
  if (style === 'static') return staticCast(type, operand, span, scope, false);
  if (style === 'c') return staticCast(type, operand, span, scope, true) ?? reinterpret(type, operand, scope);
  return reinterpret(type, operand, scope);
}

/** How far a cast between a class and its base moves an address. */
function shiftBetween(from: Type, to: Type): number | undefined {
  if (from.kind !== 'class' || to.kind !== 'class') return relation(from, to);
  if (relation(from, to) !== undefined) return classOf(from).offsetOf(classOf(to));
  return relation(to, from) === undefined ? undefined : -classOf(to).offsetOf(classOf(from));
}

function staticCast(type: Type, operand: Expr, span: Span, scope: Scope, dropsConst: boolean): Expr | undefined {
  if (type.kind === 'void') return build.convert(discard(operand, scope), type);
  if (type.kind === 'class') return construct(type, [operand], span, scope);
  const keepsConst = (from: Type, to: Type): boolean =>
    dropsConst || !types.isConstObject(from) || types.isConstObject(to);
  if (type.kind === 'reference') {
    const shiftBytes = keepsConst(operand.type, type.target) ? shiftBetween(operand.type, type.target) : undefined;
    if (shiftBytes !== undefined && !(operand.kind === 'field' && operand.bits)) {
      const pointer = build.addressOf(materialize(operand, scope), types.pointerTo(type.target));
      return asResult(shiftBytes === 0 ? pointer : build.pointerAdd(pointer, shiftBytes, 1), type);
    }
  } else if (operand.type.kind !== 'class') {
    const value = toScalar(operand, scope);
    const isNumber = ({ kind }: Type): boolean => kind === 'integer' || kind === 'float' || kind === 'enum';
    if (isNumber(value.type) && isNumber(type)) return build.convert(value, type, true);
    if (value.type.kind === 'pointer' && type.kind === 'pointer' && keepsConst(value.type.target, type.target)) {
      const shiftBytes = value.type.target.kind === 'void' ? 0 : shiftBetween(value.type.target, type.target);
      if (shiftBytes !== undefined) return offsetPointer(value, shiftBytes, type);
    }
  }
  const conversion = findConversion(operand, type, scope, { allowsExplicit: true });
  return conversion && asResult(conversion.apply(), type);
}

function reinterpret(type: Type, operand: Expr, scope: Scope): Expr | undefined {
  if (type.kind === 'reference')
    return build.reinterpreted(materialize(operand, scope), type.target, type.isRvalue ? 'xvalue' : 'lvalue');
  const value = toScalar(operand, scope);
  const isAddress = (end: Type): boolean => types.isPointerLike(end) || end.kind === 'integer' || end.kind === 'enum';
  const isAllowed = value.type === type || (isAddress(value.type) && isAddress(type));
  return isAllowed ? build.convert(value, type, true) : undefined;
}

function dynamicCast(type: Type, operand: Expr, scope: Scope): Expr | undefined {
  if (type.kind !== 'pointer' && type.kind !== 'reference') return undefined;
  const pointer = type.kind === 'reference' ? build.addressOf(materialize(operand, scope)) : toValue(operand);
  const source = pointer.type.kind === 'pointer' ? pointer.type.target : undefined;
  const { target } = type;
  if (source?.kind !== 'class') return undefined;
  if (relation(source, target) !== undefined) return staticCast(type, operand, operand.span, scope, false);
  if (!classOf(source).isPolymorphic || (target.kind !== 'class' && target.kind !== 'void')) return undefined;
  const found = build.unlessNull(pointer, (self) =>
    build.convert(
      target.kind === 'void' ? completeObject(self) : findSubobject(self, classOf(target), scope),
      types.pointerTo(target),
    ),
  );
  if (type.kind === 'pointer') return found;
  const { start, end } = operand.span;
  const badCast: ast.Expression = {
    kind: 'construct',
    start,
    end,
    type: namedType('bad_cast', operand.span),
    initializer: { style: 'parentheses', arguments: [] },
  };
  const home = lookupStd(scope, 'bad_cast') && scope.unit.global.names.get('std');
  const otherwise =
    home?.kind === 'namespace'
      ? checkExpression({ kind: 'throw', start, end, operand: badCast }, home.scope)
      : build.comma(callPrelude('__builtin_trap', [], operand.span, scope), build.zero(found.type, operand.span));
  return asResult(
    build.withValue(found, (result) => build.conditional(build.convert(result, types.BOOL), result, otherwise)),
    type,
  );
}
