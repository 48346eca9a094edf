/** Declarations inside functions. */
import { message } from '../../message';
import type { Expr, Stmt } from '../model/ir';
import { className, typeName } from '../model/type-names';
import { sizeOf, type Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import { allocateArray, deleteArray } from './allocation';
import * as build from './build';
import { callFunction, callMember } from './calls';
import { classOf, type ClassSymbol } from './class-symbol';
import { literalOf } from './constants';
import { convertImplicitly, toBase } from './conversions';
import { declareInvalid, declareName } from './declarations';
import { variableEntity } from './entities';
import { fail } from './errors';
import { checkExpression } from './expressions';
import { copyOf } from './initialization';
import { destroy, extendLocally, fullExpression, materialize } from './lifetimes';
import { lookupMember, lookupStd } from './lookup';
import { requestedAlignBytes, resolveType } from './resolve-type';
import { product, splitRuntimeArray } from './runtime-arrays';
import type { Scope } from './scope';
import { isConstantData, staticInitializer } from './static-variables';
import { fieldPlace } from './subobjects';
import { lastPart } from './syntax-queries';
import { instantiateClass } from './templates';
import { isConstObject, referenceTo, ULONG, unqualified } from './type-table';
import { checkDeclaration } from './user-declarations';
import { VariableSymbol } from './variable-symbol';
import { resolveVariable, type ResolvedVariable } from './variable-types';
import { isAbstract } from './virtuals';

export function checkLocalDeclaration(node: ast.Declaration, scope: Scope): Stmt[] {
  const statements: Stmt[] = [];
  try {
    if (node.kind === 'bindings') declareBindings(node, scope, statements);
    else if (node.kind === 'variable' && !node.specifiers.isExtern) declareLocal(node, scope, statements);
    else checkDeclaration(node, scope);
  } catch (error) {
    const names =
      node.kind === 'bindings' ? node.names : node.kind === 'variable' && node.name ? [lastPart(node.name)] : [];
    for (const name of names) declareInvalid(scope, name.text, name);
    throw error;
  }
  const anonymous = node.kind === 'class' && node.isAnonymous ? scope.definedTypes?.get(node) : undefined;
  if (anonymous?.kind === 'class') declareAnonymousUnion(classOf(anonymous), scope, statements);
  return statements;
}

export function declareLocal(node: ast.VariableDeclaration, scope: Scope, statements: Stmt[]): VariableSymbol {
  const { specifiers } = node;
  const { lengths, element } = splitRuntimeArray(node.type, scope);
  if (lengths.length > 0 && !specifiers.isStatic)
    return declareRuntimeArray(node, lengths, resolveType(element, scope), scope, statements);
  const resolved = resolveVariable(node, scope);
  if (resolved.type.kind === 'class' && isUserCode(node) && isAbstract(classOf(resolved.type))) {
    fail(
      node.type,
      message`'${className(classOf(resolved.type))}' has pure virtual functions, so it cannot have objects.`,
    );
  }
  const variable = createLocal(node, resolved.type, scope);
  variable.isConstexpr = specifiers.isConstexpr === true;
  variable.isImmutable = isConstObject(variable.type) || variable.isConstexpr;
  variable.requestedAlignBytes = requestedAlignBytes(node.attributes, scope);
  if (specifiers.isStatic ?? specifiers.isThreadLocal) {
    defineStaticLocal(variable, node, resolved, scope);
    statements.push({ kind: 'declare', span: node, variable });
    return variable;
  }
  const deferred: Stmt[] = [];
  defineLocal(
    variable,
    fullExpression(scope, () => extendLocally(resolved.initialize(), deferred), resolved.cleanupCount),
    node,
    scope,
    statements,
    deferred,
  );
  const literal = specifiers.isConstexpr ? literalOf(variable) : undefined;
  if (literal) variable.initializer = () => literal;
  return variable;
}

/** Declares a variable whose initializer is checked, and defers its destruction. */
export function defineLocal(
  variable: VariableSymbol,
  value: Expr,
  span: Span,
  scope: Scope,
  statements: Stmt[],
  deferred: readonly Stmt[] = [],
): VariableSymbol {
  variable.routine = scope.routine;
  variable.initializer = () => value;
  statements.push({ kind: 'declare', span, variable }, ...deferred);
  const action = destroy(build.storageOf(variable), scope);
  if (action) statements.push({ kind: 'defer', span, action });
  return variable;
}

/** A reference to the result of an expression, which lives as long as it does. */
export function bindReference(
  name: string,
  check: () => Expr,
  span: Span,
  scope: Scope,
  statements: Stmt[],
): VariableSymbol {
  const deferred: Stmt[] = [];
  const pointer = fullExpression(scope, () => extendLocally(build.addressOf(materialize(check(), scope)), deferred));
  return defineLocal(
    new VariableSymbol(name, referenceTo(build.deref(pointer).type), span),
    pointer,
    span,
    scope,
    statements,
    deferred,
  );
}

/** As a reference, but `decltype` gives the type of the object. */
export function declareAlternateName(
  name: string,
  place: () => Expr,
  span: Span,
  scope: Scope,
  statements: Stmt[],
): void {
  const variable = bindReference(name, place, span, scope, statements);
  declareName(scope, name, { ...variableEntity(variable), declaredType: build.named(variable).type });
}

function createLocal(node: ast.VariableDeclaration, type: Type, scope: Scope): VariableSymbol {
  const name = node.name && lastPart(node.name);
  const variable = new VariableSymbol(name?.text ?? '', type, name ?? node);
  variable.routine = scope.routine;
  if (name) declareName(scope, name.text, variableEntity(variable));
  return variable;
}

function declareRuntimeArray(
  node: ast.VariableDeclaration,
  written: readonly ast.Expression[],
  element: Type,
  scope: Scope,
  statements: Stmt[],
): VariableSymbol {
  const runtimeLengths = written.map((length) => {
    const value = fullExpression(scope, () => convertImplicitly(checkExpression(length, scope), ULONG, scope));
    return build.load(
      build.storageOf(defineLocal(build.hiddenVariable(ULONG, length), value, node, scope, statements)),
    );
  });
  const pointer = fullExpression(scope, () =>
    allocateArray(element, product(runtimeLengths, scope), node.initializer, node, scope),
  );
  const variable = defineLocal(createLocal(node, pointer.type, scope), pointer, node, scope, statements);
  scope.names.set(variable.name, { ...variableEntity(variable), runtimeLengths });
  statements.push({
    kind: 'defer',
    span: node,
    action: deleteArray(build.load(build.storageOf(variable)), node, scope),
  });
  return variable;
}

function defineStaticLocal(
  variable: VariableSymbol,
  node: ast.VariableDeclaration,
  resolved: ResolvedVariable,
  scope: Scope,
): void {
  const value = staticInitializer(resolved, scope);
  const finalizer = destroy(build.storageOf(variable), scope);
  const home = scope.routine?.symbol;
  variable.storage = node.specifiers.isThreadLocal ? 'thread' : 'static';
  variable.qualifiedName = scope.prefix + variable.name;
  variable.initializer = () => value;
  variable.finalizer = () => finalizer;
  if (isConstantData(value) && !finalizer) variable.initializedAt = 'early';
  // The copies that units make of an inline function share its variables.
  const isShared =
    !variable.isImmutable && !scope.isInternal && (home?.owner !== undefined || !home?.hasSpecifier('isStatic'));
  if (isShared) variable.linkName = `${variable.qualifiedName} ${node.start}`;
}

function declareAnonymousUnion(symbol: ClassSymbol, scope: Scope, statements: Stmt[]): void {
  const { span, type } = symbol;
  const holder = defineLocal(build.hiddenVariable(type, span), build.zero(type, span), span, scope, statements);
  for (const [name, member] of symbol.requireMembers(span).names) {
    if (member.kind === 'field')
      declareAlternateName(
        name,
        () => fieldPlace(build.storageOf(holder), member, span),
        member.span,
        scope,
        statements,
      );
  }
}

function declareBindings(node: ast.BindingDeclaration, scope: Scope, statements: Stmt[]): void {
  const { start, end, names, initializer } = node;
  // An array would decay if it were taken by value.
  const isArray =
    node.type.kind !== 'reference' &&
    initializer?.style === 'equals' &&
    scope.unit.unevaluated(() => checkExpression(initializer.value, scope)).type.kind === 'array';
  const whole = isArray
    ? bindReference('', () => copyOf(checkExpression(initializer.value, scope), scope), node, scope, statements)
    : declareLocal(
        {
          kind: 'variable',
          start,
          end,
          type: node.type,
          initializer,
          specifiers: {},
          templateHeads: [],
          attributes: [],
        },
        scope,
        statements,
      );
  const parts = partsOf(build.named(whole, node), names.length, scope);
  if (parts.length !== names.length)
    fail(
      node,
      message`'${typeName(build.named(whole).type)}' has ${parts.length} parts, but ${names.length} names are given.`,
    );
  names.forEach((name, index) => declareAlternateName(name.text, parts[index], name, scope, statements));
}

function partsOf(object: Expr, count: number, scope: Scope): (() => Expr)[] {
  const { type, span } = object;
  if (type.kind === 'array')
    return Array.from(
      { length: type.length ?? 0 },
      (_, index) => () => build.field(object, index * sizeOf(type.element), type.element),
    );
  if (type.kind !== 'class') return [];
  const sizeTemplate = lookupStd(scope, 'tuple_size');
  if (
    sizeTemplate?.kind === 'classTemplate' &&
    lookupMember(instantiateClass(sizeTemplate, [{ kind: 'type', type: unqualified(type) }]), 'value')
  ) {
    return Array.from({ length: count }, (_, index) => () => {
      const explicit = [
        {
          scope,
          node: {
            kind: 'integer',
            start: span.start,
            end: span.end,
            value: BigInt(index),
            suffix: '',
            isDecimal: true,
          } as const,
        },
      ];
      return lookupMember(classOf(type), 'get')
        ? callMember(object, 'get', [], span, scope, explicit)
        : callFunction('get', [object], span, scope, explicit);
    });
  }
  let holder = classOf(type);
  while (holder.fields.length === 0 && holder.bases.length > 0) holder = holder.bases[0].symbol;
  return holder.fields.map((field) => () => {
    const place = build.followReference(fieldPlace(toBase(object, holder), field, span));
    return field.bits ? build.load(place) : place;
  });
}
