/** The type and category of `condition ? a : b`. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import type { Span } from '../source';
import * as build from './build';
import { commonPointerType } from './built-in-operators';
import { classOf } from './class-symbol';
import { convertImplicitly, findConversion, relation, toBase, toScalar } from './conversions';
import { fail } from './errors';
import type { Scope } from './scope';
import * as types from './type-table';

export function choose(condition: Expr, first: Expr, second: Expr, span: Span, scope: Scope): Expr {
  const [whenTrue, whenFalse] =
    unify(first, second, scope) ??
    fail(
      span,
      message`The arms of '?:' have the unrelated types '${typeName(first.type)}' and '${typeName(second.type)}'.`,
    );
  if (condition.kind === 'integer' && whenTrue.kind === 'integer' && whenFalse.kind === 'integer')
    return { ...(condition.value === 0n ? whenFalse : whenTrue), span };
  return { ...build.conditional(condition, whenTrue, whenFalse), span };
}

function unify(first: Expr, second: Expr, scope: Scope): [Expr, Expr] | undefined {
  const arms = [first, second];
  const both = (convert: (arm: Expr) => Expr): [Expr, Expr] => [convert(first), convert(second)];
  if (arms.some(({ kind }) => kind === 'throw' || kind === 'rethrow') || arms.every(({ type }) => type.kind === 'void'))
    return [first, second];
  const base =
    relation(first.type, second.type) !== undefined
      ? second.type
      : relation(second.type, first.type) !== undefined
        ? first.type
        : undefined;
  if (
    base &&
    first.category !== 'prvalue' &&
    first.category === second.category &&
    !arms.some((arm) => arm.kind === 'field' && arm.bits)
  ) {
    const type = types.constIf(
      arms.some((arm) => types.isConstObject(arm.type)),
      base,
    );
    return both((arm) => ({ ...(type.kind === 'class' ? toBase(arm, classOf(type)) : arm), type }));
  }
  if (arms.some(({ type }) => type.kind === 'class')) {
    const type = [base, first.type, second.type].find(
      (candidate) => candidate && arms.every((arm) => findConversion(arm, types.decayed(candidate), scope)),
    );
    if (type) return both((arm) => convertImplicitly(arm, types.decayed(type), scope));
  }
  const [left, right] = both((arm) => toScalar(arm, scope));
  const areNumbers = types.isArithmetic(left.type) && types.isArithmetic(right.type);
  const type =
    left.type === right.type
      ? left.type
      : areNumbers
        ? types.commonArithmeticType(left.type, right.type)
        : commonPointerType(left, right, scope);
  return type && [convertImplicitly(left, type, scope), convertImplicitly(right, type, scope)];
}
