/** Turns a type as written into a type. */
import { message } from '../../message';
import { typeName } from '../model/type-names';
import { alignOf, type ClassType, type Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { classOf, ClassSymbol } from './class-symbol';
import { constantInteger } from './constants';
import { declareTag } from './declarations';
import { isTypeName, typeEntity, type Entity } from './entities';
import { fail, failSilently, notEmulated } from './errors';
import { checkExpression } from './expressions';
import { findName, resolveName } from './lookup';
import { declaredTypeOf } from './names';
import type { Scope } from './scope';
import { resolveSignature } from './signatures';
import { bareName, isQualified, isTypeNode, lastPart, simpleName } from './syntax-queries';
import { instantiateAlias, instantiateClass, resolveTemplateArguments } from './templates';
import * as types from './type-table';

export function resolveType(node: ast.TypeOrExpression, scope: Scope): Type {
  switch (node.kind) {
    case 'builtin':
      return (
        types.BUILTIN_TYPES.get(node.name) ??
        resolveTypeName(simpleName(node.name === '__int128' ? '__int128_t' : '__uint128_t', node), scope)
      );
    case 'named':
      return node.elaborated ? resolveElaborated(node.name, node.elaborated, scope) : resolveTypeName(node.name, scope);
    case 'name':
      return resolveTypeName(node.name, scope);
    case 'auto':
      return fail(node, message`'auto' needs an initializer to take its type from.`);
    case 'decltype': {
      const type = decltypeOf(node.operand, scope);
      return node.isTypeof ? types.withoutReference(type) : type;
    }
    case 'const':
      return types.constOf(resolveType(node.inner, scope));
    case 'pointer': {
      const target = resolveType(node.inner, scope);
      return target.kind === 'reference'
        ? fail(node, message`A pointer cannot point to a reference.`)
        : types.pointerTo(target);
    }
    case 'reference': {
      const target = resolveType(node.inner, scope);
      return target.kind === 'void'
        ? fail(node, message`A reference cannot refer to 'void'.`)
        : types.referenceTo(target, node.isRvalue);
    }
    case 'array':
      return resolveArray(node, scope);
    case 'memberPointer':
      return types.memberPointerTo(
        requireClass(resolveTypeName(node.owner, scope), node),
        resolveType(node.inner, scope),
      );
    case 'function': {
      const { parameters, returns } = resolveSignature(node, scope);
      const parameterTypes = parameters.map((parameter) => parameter.type);
      return types.functionOf(
        returns ?? resolveType(node.returns, scope),
        parameterTypes,
        node.isVariadic,
        node.isConst,
      );
    }
    case 'defined':
      return definedType(node.declaration, scope);
    case 'invalid':
      return failSilently(node);
    default:
      return fail(node, message`A type is needed here, not a value.`);
  }
}

export function resolveTypeName(name: ast.Name, scope: Scope): Type {
  const part = lastPart(name);
  if (part.decltype) return decltypeOf(part.decltype, scope);
  return typeOfEntity(findName(name, scope, 'type') ?? resolveName(name, scope), part, scope);
}

export function typeOfEntity(entity: Entity, part: ast.NamePart, scope: Scope): Type {
  const template = entity.kind === 'type' && part.templateArguments ? entity.template : entity;
  if (template?.kind === 'type') return template.type();
  if (entity.kind === 'invalid') failSilently(part);
  if (!template) fail(part, message`'${part.text}' is not a template.`);
  if (template.kind !== 'classTemplate' && template.kind !== 'aliasTemplate')
    fail(part, message`'${part.text}' is not a type.`);
  if (!part.templateArguments) fail(part, message`'${part.text}' is a template, and needs arguments in <>.`);
  const list = resolveTemplateArguments(template, part.templateArguments, scope, part);
  return template.kind === 'classTemplate' ? instantiateClass(template, list).type : instantiateAlias(template, list);
}

/** The type, where a node that may be a type or an expression is a type. */
export function resolveIfType(node: ast.TypeOrExpression, scope: Scope): Type | undefined {
  const name = node.kind === 'named' && node.elaborated ? undefined : bareName(node);
  if (!name) return isTypeNode(node) ? resolveType(node, scope) : undefined;
  const entity = findName(name, scope);
  return entity && isTypeName(entity) ? typeOfEntity(entity, lastPart(name), scope) : undefined;
}

export function decltypeOf(operand: ast.Expression, scope: Scope): Type {
  return scope.unit.unevaluated(() => {
    if (operand.kind === 'trait' && operand.name === '__underlying_type') {
      const type = resolveType(operand.operands[0], scope);
      return type.kind === 'enum' ? type.info.underlying : fail(operand, message`'${typeName(type)}' is not an enum.`);
    }
    const declared = declaredTypeOf(operand, scope);
    if (declared) return declared;
    const { type, category } = checkExpression(operand, scope);
    return category === 'prvalue' ? type : types.referenceTo(type, category === 'xvalue');
  });
}

export function requireClass(type: Type, span: Span): ClassType {
  return type.kind === 'class' ? types.unqualified(type) : fail(span, message`'${typeName(type)}' is not a class.`);
}

/** Fails unless objects of the type can exist. */
export function requireComplete(type: Type, span: Span): Type {
  if (type.kind === 'class') classOf(type).requireLayout(span);
  else if (type.kind === 'array') requireComplete(type.element, span);
  else if (type.kind === 'void') fail(span, message`An object cannot have the type 'void'.`);
  return type;
}

/** The alignment that `alignas` and `aligned` ask for; 1 without them. */
export function requestedAlignBytes(attributes: readonly ast.Attribute[], scope: Scope): number {
  let alignBytes = 1;
  for (const attribute of attributes) {
    if (attribute.name !== 'alignas' && attribute.name !== 'aligned') continue;
    const operand = attribute.arguments.at(0);
    const type = operand && resolveIfType(operand, scope);
    alignBytes = Math.max(alignBytes, type ? alignOf(type) : operand ? Number(constantInteger(operand, scope)) : 16);
  }
  return alignBytes;
}

function resolveArray(node: Extract<ast.TypeNode, { kind: 'array' }>, scope: Scope): Type {
  const element = resolveType(node.inner, scope);
  if (element.kind === 'void' || element.kind === 'reference' || element.kind === 'function') {
    fail(node, message`An array cannot hold '${typeName(element)}'.`);
  }
  const length = node.length && Number(constantInteger(node.length, scope));
  if (length !== undefined && length < 0) fail(node, message`An array cannot have ${length} elements.`);
  return types.arrayOf(element, length);
}

/** `struct X` declares X when nothing else has. */
function resolveElaborated(name: ast.Name, key: ast.ClassKey | 'enum', scope: Scope): Type {
  const part = lastPart(name);
  const entity = findName(name, scope, 'tag');
  if (entity) return typeOfEntity(entity, part, scope);
  if (key === 'enum' || isQualified(name)) return resolveTypeName(name, scope);
  const { type } = new ClassSymbol(part.text, key, part, scope.namespace);
  declareTag(scope.namespace, part.text, typeEntity(type, part));
  return type;
}

function definedType(declaration: ast.ClassDeclaration | ast.EnumDeclaration, from: Scope): Type {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const type = scope.definedTypes?.get(declaration);
    if (type) return type;
  }
  return notEmulated(declaration, message`a type that is defined in this position`);
}
