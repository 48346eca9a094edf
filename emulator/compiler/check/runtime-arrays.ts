/** GNU arrays whose lengths are known only at run time. Each lives on the heap, and its variable is a pointer. */
import type { Expr } from '../model/ir';
import { sizeOf } from '../model/types';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { constantInteger } from './constants';
import { convertImplicitly, toValue } from './conversions';
import { attempt } from './errors';
import { checkExpression } from './expressions';
import { findName } from './lookup';
import { applyBinary } from './operators';
import type { Scope } from './scope';
import { bareName, isQualified } from './syntax-queries';
import * as types from './type-table';

/** A whole array or one of its rows. */
export interface RuntimeArray {
  readonly first: Expr;
  /** Outermost first. Constant lengths after the last variable one are part of the element's type. */
  readonly lengths: readonly Expr[];
}

/** Splits a declared type; `lengths` is empty for any other type than such an array. */
export function splitRuntimeArray(
  type: ast.TypeNode,
  scope: Scope,
): { lengths: ast.Expression[]; element: ast.TypeNode } {
  const length = type.kind === 'array' ? type.length : undefined;
  if (type.kind !== 'array' || !length) return { lengths: [], element: type };
  const { lengths, element } = splitRuntimeArray(type.inner, scope);
  const isConstant = lengths.length === 0 && attempt(() => constantInteger(length, scope)) !== undefined;
  return isConstant ? { lengths, element: type } : { lengths: [length, ...lengths], element };
}

export function asRuntimeArray(node: ast.TypeOrExpression, scope: Scope): RuntimeArray | undefined {
  if (node.kind === 'parenthesized') return asRuntimeArray(node.operand, scope);
  if (node.kind === 'subscript') {
    const whole = asRuntimeArray(node.base, scope);
    if (!whole || whole.lengths.length === 1) return undefined;
    const lengths = whole.lengths.slice(1);
    const skipped = product(
      [convertImplicitly(checkExpression(node.index, scope), types.LONG, scope), ...lengths],
      scope,
    );
    return { first: applyBinary('+', whole.first, skipped, node, scope), lengths };
  }
  const name = bareName(node);
  const entity = name && !isQualified(name) ? findName(name, scope) : undefined;
  return entity?.kind === 'variable' && entity.runtimeLengths
    ? { first: toValue(checkExpression(node, scope)), lengths: entity.runtimeLengths }
    : undefined;
}

export function runtimeSize({ first, lengths }: RuntimeArray, scope: Scope): Expr {
  return product([build.integer(sizeOf(build.deref(first).type), types.ULONG, first.span), ...lengths], scope);
}

export function product(factors: readonly Expr[], scope: Scope): Expr {
  return factors.reduce((total, factor) => applyBinary('*', total, factor, total.span, scope));
}
