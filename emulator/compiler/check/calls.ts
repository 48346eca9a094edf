/** Calls as written: finds the candidates and the object. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { hasEffects, memberPointerObject } from './built-in-operators';
import { checkBuiltinCall } from './builtins';
import { buildCall, buildIndirectCall } from './call-building';
import { applyCast, checkConstruction } from './casts';
import { classOf } from './class-symbol';
import { toScalar, toValue } from './conversions';
import { isTypeName, type Entity } from './entities';
import { fail, failSilently } from './errors';
import { checkExpression, checkOperand, checkOperands, type ExpressionOf } from './expressions';
import { FunctionSet } from './function-set';
import { discard } from './lifetimes';
import { findName, lookup, lookupByArguments, lookupMember } from './lookup';
import { checkName, implicitObject, memberOf, objectOf, resolveMember } from './names';
import { isExpr, settle, type Operand, type OverloadOperand } from './operands';
import { failNoOverload, findBestOverload, type Match } from './overloads';
import { requireClass, resolveType } from './resolve-type';
import type { Scope } from './scope';
import { isQualified, lastPart } from './syntax-queries';
import { expandArguments, type WrittenArgument } from './templates';
import * as types from './type-table';
import { failUnknownName } from './unknown-names';

export function checkCall(node: ExpressionOf<'call'>, scope: Scope): Expr {
  const { callee } = node;
  if (callee.kind === 'name') return callByName(callee.name, node, scope);
  if (callee.kind === 'member') return callThroughObject(callee, node, scope);
  const inner = callee.kind === 'parenthesized' ? callee.operand : callee;
  if (inner.kind === 'binary' && (inner.operator === '.*' || inner.operator === '->*')) {
    const pointer = toValue(checkExpression(inner.right, scope));
    if (pointer.type.kind === 'memberPointer' && pointer.type.target.kind === 'function') {
      const self = build.addressOf(
        memberPointerObject(inner.operator, checkExpression(inner.left, scope), pointer.type, scope),
      );
      return buildIndirectCall(pointer, pointer.type.target, checkOperands(node.arguments, scope), node, scope, self);
    }
  }
  return callOperand(checkOperand(callee, scope), checkOperands(node.arguments, scope), node, scope);
}

/** An unqualified call, with argument-dependent lookup. */
export function callFunction(
  name: string,
  operands: readonly Operand[],
  span: Span,
  scope: Scope,
  explicit?: readonly WrittenArgument[],
): Expr {
  const sets = freeFunctions(name, operands, scope);
  if (sets.length === 0) failUnknownName({ start: span.start, end: span.end, text: name }, undefined, scope);
  return callOverloads(
    { kind: 'overloads', span, name, set: FunctionSet.union(...sets), explicit },
    operands,
    span,
    scope,
  );
}

export function callMember(
  object: Expr,
  name: string,
  operands: readonly Operand[],
  span: Span,
  scope: Scope,
  explicit?: readonly WrittenArgument[],
): Expr {
  const set = resolveMember(
    classOf(requireClass(object.type, span)),
    { start: span.start, end: span.end, text: name },
    scope,
  );
  if (set.kind !== 'functions') fail(span, message`'${name}' is not a function.`);
  return callOverloads({ kind: 'overloads', span, name, set, explicit, object }, operands, span, scope);
}

/** The functions outside classes that a name finds from a scope and through its operands. */
export function freeFunctions(name: string, operands: readonly Operand[], scope: Scope): FunctionSet[] {
  let visible = lookup(scope, name);
  if (visible && isMemberSet(visible)) visible = lookup(scope.namespace, name);
  const sets = lookupByArguments(
    name,
    operands.filter(isExpr).map(({ type }) => type),
  );
  return visible?.kind === 'functions' && !sets.includes(visible) ? [visible, ...sets] : sets;
}

export function callOperand(callee: Operand, operands: readonly Operand[], span: Span, scope: Scope): Expr {
  if (callee.kind === 'overloads') return callOverloads(callee, operands, span, scope);
  const value = settle(callee);
  if (value.type.kind === 'class' && lookupMember(classOf(value.type), 'operator()'))
    return callMember(value, 'operator()', operands, span, scope);
  const pointer = toScalar(value, scope);
  if (pointer.type.kind === 'pointer' && pointer.type.target.kind === 'function')
    return buildIndirectCall(pointer, pointer.type.target, operands, span, scope);
  if (value.type.kind === 'class' && classOf(value.type).hasInvalidPart) failSilently(span);
  return fail(callee.span, message`'${typeName(value.type)}' is not a function.`);
}

export function resolveCall(callee: OverloadOperand, operands: readonly Operand[], span: Span, scope: Scope): Match {
  const { set, explicit, name } = callee;
  const candidates = set.overloads;
  const owner = candidates.find(({ isMethod }) => isMethod)?.declared.owner;
  const object = callee.object ?? (owner && implicitObject(owner, callee.span, scope));
  const request = { candidates, operands, span, explicit, object };
  return (
    findBestOverload(request, scope) ?? (set.isIncomplete ? failSilently(span) : failNoOverload(name, request, scope))
  );
}

function callOverloads(callee: OverloadOperand, operands: readonly Operand[], span: Span, scope: Scope): Expr {
  const match = resolveCall(callee, operands, span, scope);
  const call = buildCall(match, span, scope, callee.isQualified);
  // The object of a static member function is still evaluated.
  return callee.object && !match.symbol.isMethod && hasEffects(callee.object)
    ? build.comma(discard(callee.object, scope), call)
    : call;
}

function isMemberSet(entity: Entity): boolean {
  return entity.kind === 'functions' && entity.overloads.some(({ declared }) => declared.owner);
}

function callByName(name: ast.Name, node: ExpressionOf<'call'>, scope: Scope): Expr {
  const part = lastPart(name);
  const builtin = part.text.startsWith('__builtin_') ? checkBuiltinCall(part.text, node, scope) : undefined;
  if (builtin) return builtin;
  const entity = part.decltype ? undefined : findName(name, scope);
  if (part.decltype ?? (entity && isTypeName(entity))) {
    const type: ast.TypeNode = { kind: 'named', name, start: name.start, end: name.end };
    return checkConstruction(
      type,
      { style: 'parentheses', operands: checkOperands(node.arguments, scope) },
      node,
      scope,
    );
  }
  const operands = checkOperands(node.arguments, scope);
  const isFree = entity ? entity.kind === 'functions' && !isMemberSet(entity) : !part.text.startsWith('~');
  if (isQualified(name) || !isFree) return callOperand(checkName(name, scope), operands, node, scope);
  const sets = freeFunctions(part.text, operands, scope);
  if (sets.length === 0) failUnknownName(part, undefined, scope);
  const explicit = part.templateArguments && expandArguments(part.templateArguments, scope);
  return callOverloads(
    { kind: 'overloads', span: name, name: part.text, set: FunctionSet.union(...sets), explicit },
    operands,
    node,
    scope,
  );
}

function callThroughObject(callee: ExpressionOf<'member'>, node: ExpressionOf<'call'>, scope: Scope): Expr {
  const object = objectOf(callee, scope);
  const { text, conversionType } = lastPart(callee.name);
  if (text.startsWith('~') && object.type.kind !== 'class') return build.convert(object, types.VOID);
  if (conversionType) return applyCast('static', resolveType(conversionType, scope), object, node, scope);
  return callOperand(memberOf(object, callee, scope), checkOperands(node.arguments, scope), node, scope);
}
