/**
 * Virtual functions. Each polymorphic subobject starts with a pointer to a table: the header that prelude.h calls
 * `__belay_table`, then one function pointer for each slot.
 */
import type { Expr, Part } from '../model/ir';
import { className } from '../model/type-names';
import type { Span } from '../source';
import * as build from './build';
import { callPrelude, directCall, forwardingFunction, preludeFunction } from './call-building';
import type { ClassSymbol } from './class-symbol';
import { FunctionSymbol } from './function-symbol';
import { POINTER_BYTES, primaryBase } from './layout';
import type { Scope } from './scope';
import { destructorOf } from './special-members';
import { arrayOf, CHAR_POINTER, LONG, pointerTo, VOID_POINTER } from './type-table';
import type { VariableSymbol } from './variable-symbol';

const OFFSET_TO_TOP = 0;
const TYPE_NAME = 1;
const FIRST_SLOT = 3;

export function isVirtual(method: FunctionSymbol): boolean {
  if (!method.isMethod || method.instantiation || method.node.role === 'constructor' || !method.owner?.isPolymorphic)
    return false;
  const overridesIn = (symbol: ClassSymbol): boolean =>
    symbol.bases.some(
      (base) => findLike(method, base.symbol)?.node.specifiers.isVirtual === true || overridesIn(base.symbol),
    );
  return method.node.specifiers.isVirtual === true || overridesIn(method.owner);
}

export function isAbstract(symbol: ClassSymbol): boolean {
  const hasPure = (path: readonly ClassSymbol[], last: ClassSymbol): boolean =>
    slotsOf(last).some((slot) => finalOverrider(slot, path).node.marker === 'pure') ||
    last.bases.some((base) => hasPure([...path, base.symbol], base.symbol));
  return symbol.isPolymorphic && hasPure([symbol], symbol);
}

/** The function that a call of `method` reaches. `self` points to the class that declares it. */
export function virtualTarget(method: FunctionSymbol, self: Expr): Expr {
  const index = method.owner ? slotsOf(method.owner).indexOf(method) : 0;
  return tableEntry(self, FIRST_SLOT + index, pointerTo(method.type));
}

export function completeObject(self: Expr): Expr {
  return build.pointerAdd(self, tableEntry(self, OFFSET_TO_TOP, LONG), 1, VOID_POINTER);
}

export function dynamicTypeName(self: Expr): Expr {
  return tableEntry(self, TYPE_NAME, CHAR_POINTER);
}

export function findSubobject(self: Expr, target: ClassSymbol, scope: Scope): Expr {
  return callPrelude(
    '__belay_dynamic_cast',
    [self, build.addressOf(build.text(className(target), self.span), CHAR_POINTER)],
    self.span,
    scope,
  );
}

/** What a pointer to a virtual member points to. */
export function virtualCallThunk(method: FunctionSymbol): FunctionSymbol {
  return (method.thunk ??= forwardingFunction(method, method.owner, ([self, ...rest], type, span) =>
    build.prvalue(type, span, {
      kind: 'indirectCall',
      pointer: virtualTarget(method, self),
      arguments: [self, ...rest],
      site: { span, arguments: [] },
    }),
  ));
}

/** The stores that make an object behave as the class. */
export function tablePointers(symbol: ClassSymbol, span: Span): Part[] {
  if (!symbol.isPolymorphic) return [];
  if (!symbol.tables) {
    const tables = (symbol.tables = new Map<number, VariableSymbol>());
    visitSubobjects([symbol], 0, (path, offsetBytes) => {
      if (path[path.length - 1].isPolymorphic && !tables.has(offsetBytes))
        tables.set(
          offsetBytes,
          staticTable(symbol, () => tableEntries(path, offsetBytes)),
        );
    });
  }
  return [...symbol.tables].map(([offsetBytes, table]) => ({
    offsetBytes,
    value: build.addressOf(build.storageOf(table, span), VOID_POINTER),
  }));
}

function tableEntry(self: Expr, index: number, type: Expr['type']): Expr {
  const table = build.load(build.deref(build.convert(self, pointerTo(pointerTo(type)))));
  return build.load(build.field(build.deref(table), index * POINTER_BYTES, type));
}

/** The class's own function that would override `method`, or be overridden by it. */
function findLike(method: FunctionSymbol, symbol: ClassSymbol): FunctionSymbol | undefined {
  if (method.node.role === 'destructor') return destructorOf(symbol);
  const set = method.node.role === 'conversion' ? symbol.conversions : symbol.members()?.names.get(method.name);
  if (set?.kind !== 'functions') return undefined;
  return set.own.find((other): other is FunctionSymbol => other instanceof FunctionSymbol && other.key === method.key);
}

function slotsOf(symbol: ClassSymbol): FunctionSymbol[] {
  if (symbol.slots) return symbol.slots;
  if (!symbol.isPolymorphic) return [];
  const primary = primaryBase(symbol);
  const inherited = primary ? slotsOf(primary.symbol).map((slot) => findLike(slot, symbol) ?? slot) : [];
  const named = [...symbol.scope.names.values()].flatMap((entity) => (entity.kind === 'functions' ? entity.own : []));
  const added = [destructorOf(symbol), ...named, ...symbol.conversions.own].filter(
    (method): method is FunctionSymbol =>
      method instanceof FunctionSymbol && isVirtual(method) && !inherited.includes(method),
  );
  return (symbol.slots = [...inherited, ...added]);
}

/** `path` leads from the complete class to the subobject that has the slot. */
function finalOverrider(slot: FunctionSymbol, path: readonly ClassSymbol[]): FunctionSymbol {
  return path.map((symbol) => findLike(slot, symbol)).find(Boolean) ?? slot;
}

function visitSubobjects(
  path: readonly ClassSymbol[],
  offsetBytes: number,
  visit: (path: readonly ClassSymbol[], offsetBytes: number) => void,
): void {
  const last = path[path.length - 1];
  last.requireLayout(last.span);
  visit(path, offsetBytes);
  for (const base of last.bases) visitSubobjects([...path, base.symbol], offsetBytes + base.offsetBytes, visit);
}

function staticTable({ span }: ClassSymbol, entries: () => Expr[]): VariableSymbol {
  const values = entries();
  const table = build.hiddenVariable(arrayOf(VOID_POINTER, values.length), span);
  const value = build.aggregate(
    table.type,
    span,
    values.map((entry, index) => ({ offsetBytes: index * POINTER_BYTES, value: entry })),
  );
  table.storage = 'static';
  table.isImmutable = true;
  table.initializedAt = 'early';
  table.initializer = () => value;
  return table;
}

function tableEntries(path: readonly ClassSymbol[], offsetBytes: number): Expr[] {
  const [complete] = path;
  const { span, scope } = complete;
  const nameOf = (symbol: ClassSymbol): Expr => build.addressOf(build.text(className(symbol), span), CHAR_POINTER);
  const bases: Expr[] = [];
  visitSubobjects([complete], 0, (steps, baseOffsetBytes) =>
    bases.push(nameOf(steps[steps.length - 1]), build.integer(baseOffsetBytes, LONG, span)),
  );
  const baseTable = staticTable(complete, () => [...bases, build.zero(VOID_POINTER, span)]);
  const functions = slotsOf(path[path.length - 1]).map((slot) => {
    const overrider = finalOverrider(slot, path);
    if (overrider.node.marker === 'pure') return preludeFunction('__belay_pure_virtual', span, scope);
    overrider.markUsed(span);
    const shiftBytes =
      overrider.owner && path.includes(overrider.owner) ? complete.offsetOf(overrider.owner) - offsetBytes : 0;
    if (shiftBytes === 0) return overrider;
    return forwardingFunction(overrider, slot.owner, ([self, ...rest], type) =>
      directCall(overrider, [build.pointerAdd(self, shiftBytes, 1), ...rest], type, span),
    );
  });
  return [
    build.integer(-offsetBytes, LONG, span),
    nameOf(complete),
    build.addressOf(build.storageOf(baseTable), VOID_POINTER),
    ...functions.map((target) => build.prvalue(VOID_POINTER, span, { kind: 'functionAddress', target })),
  ];
}
