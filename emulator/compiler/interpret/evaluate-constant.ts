import type { Expr } from '../model/ir';
import type { Callable, Variable } from '../model/program';
import { scalarFormat, sizeOf } from '../model/types';
import { isFloatFormat, type Value } from './arithmetic';
import { build, isObjectType, valueOf } from './expressions';
import { Interpreter } from './interpreter';
import { CONSTANT_STEP_LIMIT, constantValueOf, functionAt, unlessNotConstant } from './variables';

export { EvaluationLimitError } from './interpreter';

export type Constant =
  /** Null and other pointers made from numbers too. */
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'real'; readonly value: number }
  | { readonly kind: 'address'; readonly target: Variable | Callable; readonly offsetBytes: number }
  /** Any other constant: a class, an array, or a pointer into a string. */
  | { readonly kind: 'object' };

/**
 * Undefined when the expression is not a constant. A place yields its address. Throws `EvaluationLimitError` when the
 * evaluation runs too long or too deep.
 */
export function evaluateConstant(expr: Expr): Constant | undefined {
  // Most template arguments and bounds are one of these two, and need no interpreter.
  if (expr.kind === 'integer') return { kind: 'integer', value: expr.value };
  if (expr.kind === 'load' && expr.place.kind === 'variable' && expr.type.kind === 'integer') {
    const value = expr.place.variable.isImmutable ? constantValueOf(expr.place.variable) : undefined;
    return value === undefined ? undefined : { kind: 'integer', value: BigInt(value) };
  }
  return unlessNotConstant(() => interpret(new Interpreter(CONSTANT_STEP_LIMIT), expr));
}

function interpret(run: Interpreter, expr: Expr): Constant | undefined {
  if (expr.category === 'prvalue' && isObjectType(expr.type)) {
    build(run, expr, run.memory.stack.allocate(sizeOf(expr.type)));
    return { kind: 'object' };
  }
  const format = expr.category === 'prvalue' ? scalarFormat(expr.type) : 'pointer';
  const value = valueOf(run, expr);
  if (!format) return { kind: 'object' };
  if (value === undefined) return undefined;
  if (format === 'pointer') return describePointer(run, value);
  return isFloatFormat(format) ? { kind: 'real', value: Number(value) } : { kind: 'integer', value: BigInt(value) };
}

function describePointer(run: Interpreter, pointer: NonNullable<Value>): Constant | undefined {
  const target = functionAt(run, pointer);
  if (target) return { kind: 'address', target, offsetBytes: 0 };
  const segment = typeof pointer === 'number' ? run.memory.segmentOf(pointer, 0) : undefined;
  if (!segment) return { kind: 'integer', value: BigInt(pointer) };
  if (segment === run.memory.stack) return undefined;
  const offset = Number(pointer) - segment.base;
  const [start] = segment.objectAround(offset);
  const owner = segment.owners.get(start);
  if (!owner) return { kind: 'object' };
  return owner.storage === 'static' ? { kind: 'address', target: owner, offsetBytes: offset - start } : undefined;
}
