/** Finds what a name denotes. */
import { message } from '../../message';
import { typeName } from '../model/type-names';
import type { Type } from '../model/types';
import type { Name, NamePart } from '../syntax/ast';
import { classOf, type ClassSymbol } from './class-symbol';
import { isTypeName, type Entity } from './entities';
import { enumOf } from './enums';
import { fail, failSilently } from './errors';
import { FunctionSet } from './function-set';
import { decltypeOf, typeOfEntity } from './resolve-type';
import type { Scope } from './scope';
import { lastPart } from './syntax-queries';
import { failUnknownName } from './unknown-names';

/** `type` passes over variables and functions, `qualifier` also accepts namespaces, and `tag` wants a class or enum. */
export type Wanted = 'any' | 'type' | 'qualifier' | 'tag';

export function resolveName(name: Name, scope: Scope, wanted: Wanted = 'any'): Entity {
  const part = lastPart(name);
  const within = resolveQualifier(name, scope);
  const entity = within ? lookupIn(within, part.text, wanted) : lookup(scope, part.text, wanted);
  if (!entity) failUnknownName(part, within, scope);
  return entity.kind === 'invalid' ? failSilently(part) : entity;
}

export function findName(name: Name, scope: Scope, wanted: Wanted = 'any'): Entity | undefined {
  const within = resolveQualifier(name, scope);
  return within ? lookupIn(within, lastPart(name).text, wanted) : lookup(scope, lastPart(name).text, wanted);
}

/** The scope that all but the last part of a name denote; undefined for an unqualified name. */
export function resolveQualifier(name: Name, scope: Scope): Scope | undefined {
  let within = name.isGlobal ? scope.unit.global : undefined;
  for (let index = 0; index < name.parts.length - 1; index++) within = enter(name.parts[index], within, scope);
  return within;
}

function enter(part: NamePart, within: Scope | undefined, scope: Scope): Scope {
  if (part.decltype) return scopeOfType(decltypeOf(part.decltype, scope), part);
  const entity = within ? lookupIn(within, part.text, 'qualifier') : lookup(scope, part.text, 'qualifier');
  if (!entity) failUnknownName(part, within, scope);
  return entity.kind === 'namespace' ? entity.scope : scopeOfType(typeOfEntity(entity, part, scope), part);
}

function scopeOfType(type: Type, part: NamePart): Scope {
  if (type.kind === 'enum') return enumOf(type).scope;
  if (type.kind !== 'class') fail(part, message`'${typeName(type)}' is not a class, so it has no members.`);
  return classOf(type).requireMembers(part);
}

export function lookup(from: Scope, text: string, wanted: Wanted = 'any'): Entity | undefined {
  let nominated: Scope[] | undefined;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (scope.usings) nominated = withNominated(scope, nominated ?? []);
    let found =
      scope.kind === 'class' && scope.owner ? lookupMember(scope.owner, text, wanted, true) : own(scope, text, wanted);
    if (nominated && scope.kind === 'namespace') {
      for (const other of nominated) {
        const entity = own(other, text, wanted);
        if (entity && scope.encloses(other)) found = merge(found, entity);
      }
    }
    if (found) return found;
  }
  // Some compilers also look into bases that depend on a template parameter.
  return from.owner && lookupMember(from.owner, text, wanted);
}

export function lookupIn(scope: Scope, text: string, wanted: Wanted = 'any'): Entity | undefined {
  if (scope.kind === 'class' && scope.owner) return lookupMember(scope.owner, text, wanted);
  let found = own(scope, text, wanted);
  if (scope.usings && (!found || found.kind === 'functions')) {
    const isDeclaredHere = found !== undefined;
    for (const other of withNominated(scope, [])) {
      const entity = own(other, text, wanted);
      if (entity && (!isDeclaredHere || other.prefix === scope.prefix)) found = merge(found, entity);
    }
  }
  return found;
}

export function lookupMember(
  owner: ClassSymbol,
  text: string,
  wanted: Wanted = 'any',
  skipsDependentBases = false,
): Entity | undefined {
  const members = owner.members();
  if (!members) return undefined;
  const entity = own(members, text, wanted);
  if (entity) return entity;
  for (const base of owner.bases) {
    const inherited = skipsDependentBases && base.isDependent ? undefined : lookupMember(base.symbol, text, wanted);
    if (inherited) return inherited;
  }
  return undefined;
}

export function lookupStd(scope: Scope, text: string): Entity | undefined {
  const std = scope.unit.global.names.get('std');
  return std?.kind === 'namespace' ? lookupIn(std.scope, text) : undefined;
}

function own(scope: Scope, text: string, wanted: Wanted): Entity | undefined {
  const entity = scope.names.get(text);
  if (!entity) return undefined;
  if (wanted === 'tag') return scope.tags?.get(text) ?? own(scope, text, 'type');
  // In `using T = T;` the right side means the outer T.
  if (entity.kind === 'type' && 'isRunning' in entity.type && entity.type.isRunning) return scope.tags?.get(text);
  if (wanted === 'any' || isTypeName(entity)) return entity;
  switch (entity.kind) {
    case 'invalid':
    case 'pack':
    case 'slot':
    case 'pattern':
      return entity;
    case 'namespace':
      return wanted === 'qualifier' ? entity : undefined;
    default:
      return scope.tags?.get(text);
  }
}

function withNominated(scope: Scope, list: Scope[]): Scope[] {
  for (const other of scope.usings ?? []) {
    if (list.includes(other)) continue;
    list.push(other);
    withNominated(other, list);
  }
  return list;
}

/** Of two meanings the user's own wins: Belay's headers may declare names that the toolkit's do not. */
function merge(first: Entity | undefined, second: Entity): Entity {
  if (!first || first === second) return second;
  if (first.kind === 'functions' && second.kind === 'functions') return FunctionSet.union(first, second);
  return second.span.start > first.span.start ? second : first;
}

/** The functions of a name that argument-dependent lookup finds. */
export function lookupByArguments(text: string, types: readonly Type[]): FunctionSet[] {
  const sets = new Set<FunctionSet>();
  const seen = new Set<ClassSymbol>();
  const searchNamespace = (scope: Scope): void => {
    for (let namespace: Scope | undefined = scope.namespace; namespace; namespace = namespace.parent) {
      const entity = namespace.names.get(text);
      if (entity?.kind === 'functions') sets.add(entity);
      if (namespace.parent?.prefix !== namespace.prefix) break;
    }
  };
  const searchClass = (symbol: ClassSymbol): void => {
    if (seen.has(symbol)) return;
    seen.add(symbol);
    symbol.members();
    for (const befriending of [symbol, symbol.enclosing.owner]) {
      const friends = befriending?.friends.get(text);
      if (friends) sets.add(friends);
    }
    searchNamespace(symbol.enclosing);
    for (const base of symbol.bases) searchClass(base.symbol);
    for (const argument of symbol.flatArguments) if (argument.kind === 'type') search(argument.type);
  };
  const search = (type: Type): void => {
    if (type.kind === 'class') searchClass(classOf(type));
    else if (type.kind === 'enum') searchNamespace(enumOf(type).scope);
    else if (type.kind === 'array') search(type.element);
    else if (type.kind === 'pointer' || type.kind === 'reference') search(type.target);
  };
  types.forEach(search);
  return [...sets];
}
