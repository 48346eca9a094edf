/** Temporaries and destruction. */
import type { Expr, Stmt } from '../model/ir';
import { sizeOf, type Type } from '../model/types';
import * as build from './build';
import { classOf } from './class-symbol';
import type { FunctionSymbol } from './function-symbol';
import { initializerListElement } from './initializer-lists';
import { requireComplete } from './resolve-type';
import type { Scope } from './scope';
import { destructorOf, trivialityOf } from './special-members';
import { innermostElement, isCompound, pointerTo, ULONG, VOID } from './type-table';

/** The destructor that objects of a type, or its elements, need. */
export function nontrivialDestructor(type: Type): FunctionSymbol | undefined {
  const element = innermostElement(type);
  const destructor = element.kind === 'class' ? destructorOf(classOf(element)) : undefined;
  return destructor && trivialityOf(destructor) === 'nontrivial' ? destructor : undefined;
}

/** Destroys the object at a place; undefined when that takes no code. */
export function destroy(place: Expr, scope: Scope): Expr | undefined {
  const target = scope.unit.unevaluatedDepth > 0 ? undefined : nontrivialDestructor(place.type);
  if (!target) return undefined;
  const { span } = place;
  if (place.type.kind === 'array') {
    const element = innermostElement(place.type);
    return destroyEach(
      build.addressOf(place, pointerTo(element)),
      build.integer(sizeOf(place.type) / sizeOf(element), ULONG, span),
      target,
    );
  }
  target.markUsed(span);
  return build.prvalue(VOID, span, {
    kind: 'call',
    target,
    arguments: [build.addressOf(place)],
    site: { span, object: span, arguments: [] },
  });
}

export function destroyEach(first: Expr, count: Expr, destructor: FunctionSymbol): Expr {
  destructor.markUsed(first.span);
  return build.prvalue(VOID, first.span, {
    kind: 'destroyEach',
    first,
    count,
    strideBytes: sizeOf(build.deref(first).type),
    destructor,
  });
}

/** Gives a prvalue a place. */
export function materialize(value: Expr, scope: Scope): Expr {
  if (value.category !== 'prvalue') return value;
  const variable = build.hiddenVariable(requireComplete(value.type, value.span), value.span);
  const cleanup = isCompound(value.type) ? destroy(build.storageOf(variable), scope) : undefined;
  if (cleanup) scope.unit.cleanupCount++;
  return build.node(value.type, 'xvalue', value.span, { kind: 'temporary', variable, value, cleanup });
}

/** An expression whose result is not wanted. */
export function discard(expression: Expr, scope: Scope): Expr {
  return isCompound(expression.type) ? materialize(expression, scope) : expression;
}

/** Ends the lives of the temporaries that `check` makes, or that were made since `cleanupCount`. */
export function fullExpression(scope: Scope, check: () => Expr, cleanupCount = scope.unit.cleanupCount): Expr {
  const body = check();
  return scope.unit.cleanupCount === cleanupCount
    ? body
    : build.node(body.type, body.category, body.span, { kind: 'fullExpression', body });
}

type Temporary = Extract<Expr, { kind: 'temporary' }>;

/** Rewrites the temporary that an initializer binds a reference or an initializer_list to. */
function mapBoundTemporary(value: Expr, rewrite: (temporary: Temporary) => Expr): Expr {
  const inPlace = (place: Expr): Expr => {
    if (place.kind === 'temporary') return rewrite(place);
    return place.kind === 'field' ? { ...place, base: inPlace(place.base) } : place;
  };
  if (value.kind === 'addressOf') return { ...value, place: inPlace(value.place) };
  if (value.kind !== 'aggregate' || !initializerListElement(value.type)) return value;
  return { ...value, parts: value.parts.map((part) => ({ ...part, value: mapBoundTemporary(part.value, rewrite) })) };
}

/** Makes a bound temporary live to the end of the block, whose `defer` is added to `deferred`. */
export function extendLocally(value: Expr, deferred: Stmt[]): Expr {
  return mapBoundTemporary(value, (temporary) => {
    const extended = temporary.value.kind === 'aggregate' ? extendLocally(temporary.value, deferred) : temporary.value;
    if (temporary.cleanup) deferred.push({ kind: 'defer', span: temporary.span, action: temporary.cleanup });
    return { ...temporary, value: extended, cleanup: undefined };
  });
}

export function extendStatically(value: Expr): Expr {
  return mapBoundTemporary(value, (temporary) => {
    const variable = build.hiddenVariable(temporary.variable.type, temporary.span);
    variable.storage = 'static';
    variable.initializedAt = 'early';
    variable.initializer = () => build.zero(variable.type, temporary.span);
    return build.comma(build.initialize(build.storageOf(variable), temporary.value), build.storageOf(variable));
  });
}
