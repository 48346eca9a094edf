import { message } from '../../message';
import type { Expr } from '../model/ir';
import { sizeOf, type Type } from '../model/types';
import type { Span } from '../source';
import * as build from './build';
import { classOf } from './class-symbol';
import { fail } from './errors';
import { POINTER_BYTES } from './layout';
import { materialize } from './lifetimes';
import { lookupStd } from './lookup';
import type { Scope } from './scope';
import { instantiateClass } from './templates';
import { arrayOf, constOf, pointerTo, ULONG } from './type-table';

export function initializerListOf(element: Type, scope: Scope, span: Span): Type {
  const template = lookupStd(scope, 'initializer_list');
  if (template?.kind !== 'classTemplate') fail(span, message`This braced list needs <initializer_list>.`);
  return instantiateClass(template, [{ kind: 'type', type: element }]).type;
}

export function initializerListElement(type: Type): Type | undefined {
  const argument =
    type.kind === 'class' && type.info.qualifiedName === 'std::initializer_list'
      ? classOf(type).templateArguments.at(0)
      : undefined;
  return argument?.kind === 'type' ? argument.type : undefined;
}

export function buildInitializerList(
  type: Type,
  element: Type,
  values: readonly Expr[],
  span: Span,
  scope: Scope,
): Expr {
  if (values.length === 0) return build.zero(type, span);
  const parts = values.map((value, index) => ({ offsetBytes: index * sizeOf(element), value }));
  const array = materialize(build.aggregate(arrayOf(element, values.length), span, parts), scope);
  return build.aggregate(type, span, [
    { offsetBytes: 0, value: build.addressOf(array, pointerTo(constOf(element))) },
    { offsetBytes: POINTER_BYTES, value: build.integer(values.length, ULONG, span) },
  ]);
}
