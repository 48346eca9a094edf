/** Names and member accesses as operands. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { className, typeName } from '../model/type-names';
import type { Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { callMember } from './calls';
import { classOf, type ClassSymbol } from './class-symbol';
import { literalOf } from './constants';
import { toBase } from './conversions';
import type { Entity, FieldEntity } from './entities';
import { fail, failSilently } from './errors';
import { checkExpression, type ExpressionOf } from './expressions';
import { materialize } from './lifetimes';
import { findName, lookupMember, resolveName, resolveQualifier } from './lookup';
import type { Operand } from './operands';
import { applyUnary } from './operators';
import type { Scope } from './scope';
import { assignmentsOf, destructorOf } from './special-members';
import { fieldPlace } from './subobjects';
import { isQualified, lastPart, spellName } from './syntax-queries';
import { expandArguments, instantiateVariable, resolveTemplateArguments } from './templates';
import * as types from './type-table';
import { MAX_TEMPLATE_DEPTH } from './unit';
import { failUnknownName } from './unknown-names';
import type { VariableSymbol } from './variable-symbol';

const FUNCTION_NAMES: ReadonlySet<string> = new Set(['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__']);

export function checkName(name: ast.Name, scope: Scope): Operand {
  const part = lastPart(name);
  if (FUNCTION_NAMES.has(part.text)) {
    const symbol = scope.routine?.symbol;
    return build.text((part.text === '__PRETTY_FUNCTION__' ? symbol?.qualifiedName : symbol?.name) ?? '', name);
  }
  if (part.text === '__null') return build.integer(0, types.LONG, name);
  const qualifier =
    part.text === 'operator=' || part.text.startsWith('~') ? (resolveQualifier(name, scope) ?? scope).owner : undefined;
  return operandOf(
    qualifier ? resolveMember(qualifier, part, scope) : resolveName(name, scope),
    name,
    undefined,
    scope,
  );
}

export function checkMember(node: ExpressionOf<'member'>, scope: Scope): Operand {
  return memberOf(objectOf(node, scope), node, scope);
}

export function memberOf(object: Expr, node: ExpressionOf<'member'>, scope: Scope): Operand {
  const operand = operandOf(memberEntity(object, node, scope), node.name, object, scope);
  return { ...operand, span: node };
}

/** The object before `.`, or the one that `->` leads to. */
export function objectOf({ base, isArrow }: ExpressionOf<'member'>, scope: Scope): Expr {
  let object = checkExpression(base, scope);
  if (!isArrow) return object;
  for (let depth = 0; object.type.kind === 'class'; depth++) {
    if (!lookupMember(classOf(object.type), 'operator->') || depth > MAX_TEMPLATE_DEPTH) {
      if (classOf(object.type).hasInvalidPart) failSilently(base);
      fail(base, message`'${typeName(object.type)}' is not a pointer. Did you mean '.'?`);
    }
    object = callMember(object, 'operator->', [], base, scope);
  }
  return base.kind === 'this' ? build.deref(object) : applyUnary('*', object, base, scope);
}

/** What `decltype` gives for a name or a member access that is not in parentheses. */
export function declaredTypeOf(node: ast.Expression, scope: Scope): Type | undefined {
  if (node.kind !== 'name' && node.kind !== 'member') return undefined;
  const entity = node.kind === 'name' ? findName(node.name, scope) : memberEntity(objectOf(node, scope), node, scope);
  switch (entity?.kind) {
    case 'variable':
      return entity.declaredType ?? entity.variable().type;
    case 'field':
      return entity.type();
    case 'functions':
    case 'variableTemplate':
      return checkExpression(node, scope).type;
    default:
      return undefined;
  }
}

/** Only a plain case is reported: a private member of one of the user's classes that has no friends. */
export function checkAccess(
  name: string,
  access: ast.Access | undefined,
  owner: ClassSymbol,
  span: Span,
  from: Scope,
): void {
  if (access !== 'private' || !isUserCode(owner.span)) return;
  for (let outer: ClassSymbol | undefined = owner; outer; outer = outer.enclosing.owner) if (outer.hasFriends) return;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) if (scope.owner === owner) return;
  // Outside a function this may be part of the definition of a member.
  if (from.routine || from.unit.unevaluatedDepth > 0)
    fail(span, message`'${name}' is private in '${className(owner)}'.`);
}

/** `*this`, where a member of `owner` is named without an object. */
export function implicitObject(owner: ClassSymbol, span: Span, scope: Scope): Expr | undefined {
  const object = scope.self && build.deref(scope.self(span));
  return object?.type.kind === 'class' && classOf(object.type).pathTo(owner) ? object : undefined;
}

export function resolveMember(owner: ClassSymbol, part: ast.NamePart, scope: Scope): Entity {
  const members = owner.requireMembers(part);
  if (part.text === 'operator=') return assignmentsOf(owner);
  if (part.text.startsWith('~') && destructorOf(owner)) return owner.destructors;
  const entity = lookupMember(owner, part.text) ?? failUnknownName(part, members, scope);
  return entity.kind === 'invalid' ? failSilently(part) : entity;
}

function memberEntity({ type }: Expr, { name, base }: ExpressionOf<'member'>, scope: Scope): Entity {
  if (type.kind !== 'class') {
    fail(
      base,
      type.kind === 'pointer'
        ? message`'${typeName(type)}' is a pointer. Did you mean '->'?`
        : message`'${typeName(type)}' is not a class, so it has no members.`,
    );
  }
  const owner = classOf(type);
  if (!isQualified(name)) return resolveMember(owner, lastPart(name), scope);
  const isNamedInside = !name.parts[0].templateArguments && lookupMember(owner, name.parts[0].text, 'type');
  return resolveMember(
    resolveQualifier(name, isNamedInside ? owner.scope : scope)?.owner ?? owner,
    lastPart(name),
    scope,
  );
}

function operandOf(entity: Entity, name: ast.Name, object: Expr | undefined, scope: Scope): Operand {
  const part = lastPart(name);
  switch (entity.kind) {
    case 'variable':
      return useVariable(entity.variable(), name, scope);
    case 'variableTemplate':
      return useVariable(
        instantiateVariable(entity, resolveTemplateArguments(entity, part.templateArguments ?? [], scope, part)),
        name,
        scope,
      );
    case 'value':
      return entity.at(name);
    case 'field':
      return useField(entity, object ?? implicitObject(entity.owner, name, scope), name, scope);
    case 'functions': {
      const explicit = part.templateArguments && expandArguments(part.templateArguments, scope);
      return {
        kind: 'overloads',
        span: name,
        name: part.text,
        set: entity,
        explicit,
        object,
        isQualified: isQualified(name),
      };
    }
    case 'pack':
      return fail(name, message`'${part.text}' is a parameter pack, and needs '...'.`);
    case 'invalid':
      return failSilently(name);
    default:
      return fail(name, message`'${spellName(name)}' is not a value.`);
  }
}

function useField(field: FieldEntity, object: Expr | undefined, span: Span, scope: Scope): Expr {
  checkAccess(field.name, field.access, field.owner, span, scope);
  if (!object || field.owner.isBeingLaidOut) {
    if (scope.unit.unevaluatedDepth > 0) return build.placeholder(types.referenceTo(field.type()), span);
    fail(span, message`'${field.name}' is a field of '${className(field.owner)}', and needs an object.`);
  }
  return build.followReference(fieldPlace(toBase(materialize(object, scope), field.owner), field, span));
}

function useVariable(variable: VariableSymbol, span: Span, scope: Scope): Expr {
  if (scope.unit.unevaluatedDepth > 0) return build.named(variable, span);
  if (variable.storage !== 'local') {
    // Brings out a mistake in the initializer while it can still be reported.
    variable.initializer();
  } else if (variable.routine !== scope.routine) {
    // A constant needs no capture.
    const value = literalOf(variable) ?? (variable.isConstexpr ? variable.initializer() : undefined);
    if (!value) fail(span, message`'${variable.name}' belongs to the enclosing function, and is not captured.`);
    if (variable.type.kind === 'reference') return build.deref(value, 'lvalue', span);
    return {
      ...(types.isCompound(value.type)
        ? build.reinterpreted(materialize(value, scope), variable.type, 'lvalue')
        : value),
      span,
    };
  }
  return build.named(variable, span);
}
