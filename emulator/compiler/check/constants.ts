import { message } from '../../message';
import { isNarrowing } from '../interpret/cuts';
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Expr } from '../model/ir';
import type * as ast from '../syntax/ast';
import { folded, load, storageOf } from './build';
import { toCondition, toScalar } from './conversions';
import { fail } from './errors';
import { checkExpression } from './expressions';
import type { Scope } from './scope';
import type { VariableSymbol } from './variable-symbol';

export function constantInteger(node: ast.TypeOrExpression, scope: Scope): bigint {
  return integerValue(toScalar(checkExpression(node, scope), scope));
}

export function constantCondition(node: ast.Expression, scope: Scope): boolean {
  return integerValue(toCondition(checkExpression(node, scope), scope)) !== 0n;
}

export function integerValue(expression: Expr): bigint {
  const constant = evaluateConstant(expression);
  if (constant?.kind === 'integer') return constant.value;
  return fail(expression.span, message`A constant integer is needed here.`);
}

/** The value of a const number whose initializer is a constant. */
export function literalOf(variable: VariableSymbol): Expr | undefined {
  const { kind } = variable.type;
  if (!variable.isImmutable || (kind !== 'integer' && kind !== 'enum' && kind !== 'float')) return undefined;
  if (variable.literal === undefined) {
    if (!variable.initializer()) return undefined;
    variable.literal = null;
    const value = folded(load(storageOf(variable)));
    if (value.kind === 'integer' || value.kind === 'real') variable.literal = cutIn(variable.initializer()) ?? value;
  }
  return variable.literal ?? undefined;
}

/** A constant that did not fit its variable stays visible at each use, for the rules that look for narrowing. */
function cutIn(initializer: Expr | undefined): Expr | undefined {
  if (initializer?.kind === 'fullExpression') return cutIn(initializer.body);
  if (initializer?.kind !== 'convert' || initializer.operand.kind !== 'integer') return undefined;
  return isNarrowing(initializer) && initializer.operand.value > 0n ? initializer : undefined;
}
