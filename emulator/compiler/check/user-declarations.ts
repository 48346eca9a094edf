/** Checks in full what the user declares outside templates, whether or not anything uses it. */
import { message } from '../../message';
import { className } from '../model/type-names';
import { isUserCode } from '../source';
import type * as ast from '../syntax/ast';
import { specialSet } from './class-members';
import { classOf, type ClassSymbol } from './class-symbol';
import { declare } from './declarations';
import { fail, failSilently } from './errors';
import type { FunctionSet } from './function-set';
import { FunctionSymbol } from './function-symbol';
import { FunctionTemplate } from './function-template';
import { findName, resolveName, resolveQualifier } from './lookup';
import { resolveType, resolveTypeName } from './resolve-type';
import type { Scope } from './scope';
import { resolveSignature } from './signatures';
import { lastPart } from './syntax-queries';
import { expandArguments } from './templates';
import { isVirtual } from './virtuals';

export function checkDeclaration(node: ast.Declaration, scope: Scope): void {
  if (node.kind === 'staticAssert' && !isUserCode(node) && !scope.routine) return;
  declare(node, scope);
  if (node.kind === 'explicitInstantiation') return instantiateExplicitly(node.declaration, scope);
  if (!isUserCode(node)) return;
  if (node.kind === 'function') return checkFunction(node, scope);
  if ('templateHeads' in node && node.templateHeads.length > 0) return;
  if (node.kind === 'variable') checkGlobal(node, scope);
  else checkTypeDeclaration(node, scope);
}

function checkTypeDeclaration(node: ast.Declaration, scope: Scope): void {
  if (node.kind === 'alias') {
    const entity = scope.names.get(node.name.text);
    if (entity?.kind === 'type') entity.type();
  } else if (node.kind === 'class' || node.kind === 'enum') {
    const type = scope.definedTypes?.get(node);
    if (type?.kind === 'enum') void type.info.enumerators;
    else if (type?.kind === 'class' && node.kind === 'class' && node.members) checkClass(classOf(type), node.members);
  }
}

function checkGlobal(node: ast.VariableDeclaration, scope: Scope): void {
  const entity = node.name && resolveName(node.name, scope);
  if (entity?.kind !== 'variable') return;
  const variable = entity.variable();
  if (variable.initializer() && !scope.unit.globals.includes(variable)) scope.unit.globals.push(variable);
}

function checkClass(symbol: ClassSymbol, members: readonly ast.Declaration[]): void {
  const scope = symbol.requireMembers(symbol.span);
  const { unit } = scope;
  symbol.requireLayout(symbol.span);
  for (const member of members) {
    if ('templateHeads' in member && member.templateHeads.length > 0) continue;
    const isStatic = member.kind === 'variable' && member.specifiers.isStatic;
    unit.guard(member, () => (isStatic ? checkGlobal(member, scope) : checkTypeDeclaration(member, scope)));
  }
  for (const method of methodsOf(symbol)) {
    if (method.node.isOverride && !symbol.hasInvalidPart && !isVirtual(method) && hasOnlyUserBases(symbol)) {
      unit.guard(method.span, () =>
        fail(method.span, message`'${method.name}' is marked 'override', but no base has it as a virtual function.`),
      );
    }
    if (method.node.body) checkBody(method);
  }
}

function hasOnlyUserBases(symbol: ClassSymbol): boolean {
  return symbol.bases.every((base) => isUserCode(base.symbol.span) && hasOnlyUserBases(base.symbol));
}

function methodsOf(symbol: ClassSymbol): FunctionSymbol[] {
  const named = [...symbol.scope.names.values()].filter((entity) => entity.kind === 'functions');
  const sets = [symbol.constructors, symbol.destructors, symbol.conversions, ...named, ...symbol.friends.values()];
  return sets.flatMap(plainFunctions).filter((method) => !method.isImplicit);
}

function plainFunctions(set: FunctionSet): FunctionSymbol[] {
  return set.own.filter((overload) => overload instanceof FunctionSymbol);
}

function checkBody(symbol: FunctionSymbol): void {
  const { scope } = symbol.declared;
  if (scope.isInTemplate && !symbol.isExplicitlyInstantiated && !symbol.source()?.isSpecialization) return;
  scope.unit.guard(symbol.span, () => symbol.definition());
  scope.unit.functions.push(symbol);
  if (symbol.side === 'kernel') scope.unit.kernels.push(symbol);
}

function checkFunction(node: ast.FunctionDeclaration, scope: Scope): void {
  if (node.templateHeads.some((head) => head.length > 0)) return;
  const within = resolveQualifier(node.name, scope) ?? scope;
  const owner = within.kind === 'class' ? within.owner : undefined;
  const set = setOf(node, within);
  if (node.templateHeads.length > 0) {
    const instance = set && findInstance(set, node, within);
    if (instance?.source()?.node === node) checkBody(instance);
    return;
  }
  const candidates = set ? plainFunctions(set) : [];
  if (!node.body && node.marker !== 'default') return;
  const symbol = candidates.find((candidate) =>
    owner ? candidate.hasSignatureOf(node, within) : candidate.source()?.node === node,
  );
  if (symbol) return symbol.source()?.node === node ? checkBody(symbol) : undefined;
  if (!owner) return;
  resolveSignature(node.type, within, owner);
  if (owner.hasInvalidPart || set?.hasInvalid) failSilently(node);
  fail(
    lastPart(node.name),
    message`'${className(owner)}' declares no '${lastPart(node.name).text}' with these parameters.`,
  );
}

function setOf(node: ast.FunctionDeclaration, scope: Scope): FunctionSet | undefined {
  const entity =
    (scope.owner && specialSet(scope.owner, node)) ??
    scope.names.get(lastPart(node.name).text) ??
    findName(node.name, scope);
  return entity?.kind === 'functions' ? entity : undefined;
}

function findInstance(set: FunctionSet, node: ast.FunctionDeclaration, scope: Scope): FunctionSymbol | undefined {
  const explicit = expandArguments(lastPart(node.name).templateArguments ?? [], scope);
  const type = node.type.returns.kind === 'auto' ? undefined : resolveType(node.type, scope);
  return set.overloads
    .map((overload) => (overload instanceof FunctionTemplate ? overload.instantiateForType(explicit, type) : overload))
    .find((instance) => instance?.declared.scope.isInTemplate && instance.hasSignatureOf(node, scope));
}

function instantiateExplicitly(
  node: ast.ClassDeclaration | ast.FunctionDeclaration | ast.VariableDeclaration,
  scope: Scope,
): void {
  let instances: (FunctionSymbol | undefined)[] = [];
  if (node.kind === 'class' && node.name) {
    const type = resolveTypeName(node.name, scope);
    if (type.kind === 'class' && classOf(type).members()) instances = methodsOf(classOf(type));
  } else if (node.kind === 'function') {
    const within = resolveQualifier(node.name, scope) ?? scope;
    const set = setOf(node, within);
    instances = [set && findInstance(set, node, within)];
  }
  for (const instance of instances) {
    if (!instance) continue;
    instance.isExplicitlyInstantiated = true;
    scope.unit.whenFinished(() => instance.source() && checkBody(instance));
  }
}
