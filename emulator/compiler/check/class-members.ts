/** Enters a class's bases and member names. No member's type is worked out here. */
import { message } from '../../message';
import type * as ast from '../syntax/ast';
import { classOf, type ClassSymbol } from './class-symbol';
import { declare, declareName, declareTag } from './declarations';
import { typeEntity, type FieldEntity } from './entities';
import { fail, lazy } from './errors';
import { FunctionSet } from './function-set';
import { lookup, resolveQualifier } from './lookup';
import { expansionScopes } from './packs';
import { requireClass, resolveType } from './resolve-type';
import type { Scope } from './scope';
import { isQualified, lastPart, mentionsOf } from './syntax-queries';

export function declareMembers(symbol: ClassSymbol, node: ast.ClassDeclaration): void {
  const { scope } = symbol;
  const orMarkInvalid = (part: ast.BaseSpecifier | ast.Declaration, check: () => void): void =>
    scope.unit.recover(part, check, () => void (symbol.hasInvalidPart = true));
  let access: ast.Access = node.key === 'class' ? 'private' : 'public';
  if (node.name) declareTag(scope, symbol.name, { ...typeEntity(symbol.type, node.name), template: symbol.template });
  for (const base of node.bases) orMarkInvalid(base, () => declareBase(symbol, base, base.access ?? access));
  for (const member of node.members ?? []) {
    if (member.kind === 'access') access = member.access;
    else orMarkInvalid(member, () => declareMember(symbol, member, access));
  }
}

function declareBase(symbol: ClassSymbol, node: ast.BaseSpecifier, access: ast.Access): void {
  const outer = symbol.scope.parent ?? symbol.enclosing;
  const isDependent = mentionsOf(node.type).all.some((name) => isTemplateParameter(name, outer));
  for (const scope of node.isPack ? expansionScopes(node.type, outer) : [outer]) {
    const base = classOf(requireClass(resolveType(node.type, scope), node));
    base.requireMembers(node);
    if (base.pathTo(symbol)) fail(node, message`A class cannot be its own base.`);
    symbol.hasInvalidPart ||= base.hasInvalidPart;
    symbol.bases.push({ symbol: base, access, isVirtual: node.isVirtual, isDependent, offsetBytes: 0 });
  }
}

function isTemplateParameter(name: string, scope: Scope | undefined): boolean {
  return (
    scope !== undefined &&
    ((scope.kind === 'template' && scope.names.has(name)) || isTemplateParameter(name, scope.parent))
  );
}

function declareMember(symbol: ClassSymbol, node: ast.Declaration, access: ast.Access): void {
  const { scope } = symbol;
  if (node.kind === 'function') declareMethod(symbol, node, access);
  else if (node.kind === 'variable' && !node.specifiers.isStatic) declareField(symbol, node, access);
  else if (node.kind === 'staticAssert') symbol.assertions.push(node);
  else if (node.kind === 'friendClass') symbol.hasFriends = true;
  else if (node.kind !== 'using' || node.isPack || !inheritsConstructors(symbol, node.target)) declare(node, scope);
  if (node.kind === 'invalid') symbol.hasInvalidPart = true;
  const anonymous = node.kind === 'class' && node.isAnonymous ? scope.definedTypes?.get(node) : undefined;
  if (anonymous?.kind === 'class') declareAnonymous(symbol, classOf(anonymous), access);
}

function declareField(owner: ClassSymbol, node: ast.VariableDeclaration, access: ast.Access): void {
  const name = node.name ? lastPart(node.name).text : '';
  const type = lazy(node, () => resolveType(node.type, owner.scope));
  const field: FieldEntity = {
    kind: 'field',
    span: node.name ?? node,
    name,
    owner,
    access,
    node,
    type,
    offsetBytes: 0,
  };
  if (name) declareName(owner.scope, name, field);
  owner.fields.push(field);
}

function declareAnonymous(owner: ClassSymbol, inner: ClassSymbol, access: ast.Access): void {
  const holder: FieldEntity = {
    kind: 'field',
    span: inner.span,
    name: '',
    owner,
    access,
    type: () => inner.type,
    offsetBytes: 0,
  };
  owner.fields.push(holder);
  for (const [name, member] of inner.requireMembers(inner.span).names) {
    if (member.kind === 'field')
      declareName(owner.scope, name, { ...member, owner, access, nested: { holder, member } });
  }
}

function declareMethod(symbol: ClassSymbol, node: ast.FunctionDeclaration, access: ast.Access): void {
  const { scope } = symbol;
  const part = lastPart(node.name);
  if (node.specifiers.isFriend) {
    symbol.hasFriends = true;
    const namesAnother =
      isQualified(node.name) || part.templateArguments !== undefined || node.templateHeads.length > 0;
    if (node.body || (!namesAnother && !(scope.isInTemplate && lookup(scope.namespace, part.text)))) {
      const friends = symbol.friends.get(part.text) ?? new FunctionSet(part);
      symbol.friends.set(part.text, friends);
      friends.add({ node, scope });
    }
    return;
  }
  symbol.hasVirtualMethods ||= node.specifiers.isVirtual ?? false;
  (specialSet(symbol, node) ?? FunctionSet.in(scope, part)).add({ node, scope, owner: symbol, access });
}

/** Where a class keeps the member functions that have no name of their own. */
export function specialSet(symbol: ClassSymbol, { role }: ast.FunctionDeclaration): FunctionSet | undefined {
  if (role === 'ordinary') return undefined;
  return role === 'constructor' ? symbol.constructors : role === 'destructor' ? symbol.destructors : symbol.conversions;
}

function inheritsConstructors(symbol: ClassSymbol, target: ast.Name): boolean {
  const { text } = lastPart(target);
  const base = resolveQualifier(target, symbol.scope)?.owner;
  if (!base || (text !== base.name && text !== target.parts.at(-2)?.text)) return false;
  symbol.constructorSources.push(base);
  return true;
}
