/** What constructors, destructors and defaulted assignments do with a class's bases and fields. */
import { message } from '../../message';
import type { Expr, Part, Stmt } from '../model/ir';
import { className } from '../model/type-names';
import { sizeOf, type ClassType, type Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { classOf, type ClassSymbol } from './class-symbol';
import type { FieldEntity, Scoped } from './entities';
import { fail, failSilently } from './errors';
import { checkInitializer, copyOf, copyOver, defaultInitialize, initialize } from './initialization';
import { destroy, fullExpression } from './lifetimes';
import { applyBinary } from './operators';
import { expansionScopes } from './packs';
import { resolveTypeName } from './resolve-type';
import type { Scope } from './scope';
import { isTriviallyCopyable } from './special-members';
import { checkedStatement } from './statements';
import { isQualified, lastPart } from './syntax-queries';
import { constIf, pointerTo, unqualified } from './type-table';
import type { VariableSymbol } from './variable-symbol';
import { tablePointers } from './virtuals';

type Self = (span: Span) => Expr;

/** The `this` of an object that is built without a constructor. It gets a variable only if something uses it. */
export class SelfPointer {
  variable: VariableSymbol | undefined;

  constructor(
    private readonly symbol: ClassSymbol,
    private readonly span: Span,
  ) {}

  readonly at: Self = (span) =>
    build.load(build.storageOf((this.variable ??= build.hiddenVariable(pointerTo(this.symbol.type), this.span)), span));
}

export function partOf({ offsetBytes, bits }: FieldEntity, value: Expr): Part {
  return { offsetBytes, bits, value };
}

/** The `= value` that a field is declared with. */
export function memberInitializer(field: FieldEntity, self: Self): Expr | undefined {
  if (!field.node?.initializer) return undefined;
  const scope = field.owner.scope.child();
  scope.self = self;
  return initialize(field.type(), checkInitializer(field.node.initializer, scope), field.span, scope);
}

/** Builds an object with a constructor that it inherits from `source`. */
export function inheritedConstruction(
  symbol: ClassSymbol,
  source: ClassSymbol,
  constructBase: (base: ClassType) => Expr,
  span: Span,
): Expr {
  const self = new SelfPointer(symbol, span);
  const parts = [
    ...symbol.bases.map(({ symbol: base, offsetBytes }) => ({
      offsetBytes,
      value: base.pathTo(source) ? constructBase(base.type) : defaultInitialize(base.type, span, symbol.scope),
    })),
    ...tablePointers(symbol, span),
    ...symbol.usableFields.map((field) =>
      partOf(field, memberInitializer(field, self.at) ?? defaultInitialize(field.type(), span, symbol.scope)),
    ),
  ];
  return build.aggregate(symbol.type, span, parts, false, self.variable);
}

interface Subobject {
  readonly type: Type;
  readonly offsetBytes: number;
  readonly field?: FieldEntity;
}

function subobjectsOf(symbol: ClassSymbol): Subobject[] {
  symbol.requireLayout(symbol.span);
  return [
    ...symbol.bases.map(({ symbol: base, offsetBytes }) => ({ type: base.type, offsetBytes })),
    ...symbol.usableFields.map((field) => ({ type: field.type(), offsetBytes: field.offsetBytes, field })),
  ];
}

function placeOf(object: Expr, { type, offsetBytes, field }: Subobject): Expr {
  return build.field(
    object,
    offsetBytes,
    constIf(object.type.isConst && !field?.node?.specifiers.isMutable, type),
    object.span,
    field?.bits,
  );
}

function storeTables(symbol: ClassSymbol, object: Expr): Stmt[] {
  return tablePointers(symbol, object.span).map(({ offsetBytes, value }) =>
    build.evaluate(build.initialize(build.field(object, offsetBytes, value.type), value)),
  );
}

/** `source` is the object that a defaulted constructor copies or moves. */
export function constructorPrologue(
  symbol: ClassSymbol,
  nodes: readonly ast.MemberInitializer[],
  self: Self,
  source: Expr | undefined,
  span: Span,
  scope: Scope,
): Stmt[] {
  const object = build.deref(self(span));
  const written = new Map<FieldEntity | Type, Scoped<ast.MemberInitializer>>();
  const statements = nodes.flatMap((node) =>
    checkedStatement(node, scope, () => {
      for (const element of node.isPack ? expansionScopes(node, scope) : [scope])
        written.set(initializedBy(node, symbol, element), { node, scope: element });
      return [];
    }),
  );
  const store = (place: Expr, key: FieldEntity | Type, otherwise: () => Expr | undefined): Stmt[] => {
    const given = written.get(key);
    const at = given?.node ?? span;
    return checkedStatement(at, scope, () => {
      const { cleanupCount } = scope.unit;
      const value = given
        ? initialize(place.type, checkInitializer(given.node.initializer, given.scope), at, scope)
        : otherwise();
      if (!value || value.kind === 'uninitialized') return [];
      return [
        build.evaluate(
          fullExpression(scope, () => build.initialize(place, value), cleanupCount),
          at,
        ),
      ];
    });
  };
  if (written.has(symbol.type)) return [...statements, ...store(object, symbol.type, () => undefined)];
  const parts = subobjectsOf(symbol).map((subobject) => {
    const { field, type } = subobject;
    const action = symbol.key === 'union' ? undefined : destroy(placeOf(object, subobject), scope);
    const undo: Stmt[] = action ? [{ kind: 'defer', span, action, isOnlyOnThrow: true }] : [];
    const stored = store(placeOf(object, subobject), field ?? type, () => {
      if (source)
        return type.kind === 'reference'
          ? build.load(placeOf(source, subobject))
          : copyOf(placeOf(source, subobject), scope);
      if (symbol.key === 'union') return field && written.size === 0 ? memberInitializer(field, self) : undefined;
      return (field && memberInitializer(field, self)) ?? defaultInitialize(type, span, scope);
    });
    return [...stored, ...undo];
  });
  parts.splice(symbol.bases.length, 0, storeTables(symbol, object));
  for (const key of written.keys()) {
    if (key.kind === 'field' && key.nested) parts.push(store(fieldPlace(object, key, span), key, () => undefined));
  }
  return [...statements, ...parts.flat()];
}

/** The field's own storage, within an object of the class that declares it. */
export function fieldPlace(object: Expr, field: FieldEntity, span: Span): Expr {
  if (field.nested) return fieldPlace(fieldPlace(object, field.nested.holder, span), field.nested.member, span);
  field.owner.requireLayout(span);
  if (field.isInvalid) failSilently(span);
  return { ...placeOf(object, { type: field.type(), offsetBytes: field.offsetBytes, field }), span };
}

function initializedBy({ name }: ast.MemberInitializer, symbol: ClassSymbol, scope: Scope): FieldEntity | Type {
  const member = isQualified(name) ? undefined : symbol.scope.names.get(lastPart(name).text);
  if (member?.kind === 'field') return member;
  const byName = lastPart(name).templateArguments
    ? undefined
    : symbol.bases.find((base) => base.symbol.name === lastPart(name).text);
  const type = byName?.symbol.type ?? unqualified(resolveTypeName(name, scope));
  if (type.kind === 'class' && symbol.pathTo(classOf(type))) return type;
  return symbol.hasInvalidPart
    ? failSilently(name)
    : fail(name, message`'${lastPart(name).text}' is neither a field nor a base of '${className(symbol)}'.`);
}

/** Defers the destruction of the subobjects, which so follows the body in reverse order. */
export function destructorPrologue(symbol: ClassSymbol, object: Expr, scope: Scope): Stmt[] {
  const actions =
    symbol.key === 'union'
      ? []
      : subobjectsOf(symbol).flatMap((subobject) => destroy(placeOf(object, subobject), scope) ?? []);
  return [
    ...storeTables(symbol, object),
    ...actions.map((action): Stmt => ({ kind: 'defer', span: object.span, action })),
  ];
}

export function memberwiseAssignment(symbol: ClassSymbol, object: Expr, source: Expr, scope: Scope): Stmt[] {
  const assign = (target: Expr, value: Expr): Expr[] => {
    const { type } = target;
    if (type.kind !== 'array')
      return [fullExpression(scope, () => applyBinary('=', target, value, target.span, scope, true))];
    if (isTriviallyCopyable(type)) return [copyOver(target, value)];
    const elementOf = (array: Expr, index: number): Expr =>
      build.field(array, index * sizeOf(type.element), constIf(source.type.isConst && array === value, type.element));
    return Array.from({ length: type.length ?? 0 }, (_, index) =>
      assign(elementOf(target, index), elementOf(value, index)),
    ).flat();
  };
  return subobjectsOf(symbol).flatMap((subobject) =>
    assign(placeOf(object, subobject), placeOf(source, subobject)).map((step) => build.evaluate(step)),
  );
}
