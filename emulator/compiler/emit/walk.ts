import type { Expr, Stmt } from '../model/ir';
import { scalarFormat } from '../model/types';

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;
export type CompoundExpr = ExprOf<'conditional' | 'comma' | 'let' | 'fullExpression'>;

export function isCompound(expr: Expr): expr is CompoundExpr {
  return expr.kind === 'conditional' || expr.kind === 'comma' || expr.kind === 'let' || expr.kind === 'fullExpression';
}

/** Sees through `*&place`, so that a scalar that is only used that way can stay out of memory. */
export function directPlace(place: Expr): Expr {
  while (place.kind === 'deref' && place.pointer.kind === 'addressOf') {
    const inner = place.pointer.place;
    const format = scalarFormat(place.type);
    if (format === undefined || format !== scalarFormat(inner.type)) break;
    place = inner;
  }
  return place;
}

export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'variable':
    case 'string':
    case 'integer':
    case 'real':
    case 'functionAddress':
    case 'current':
    case 'uninitialized':
    case 'rethrow':
      return [];
    case 'deref':
      return [expr.pointer];
    case 'field':
      return [expr.base];
    case 'temporary':
      return expr.cleanup ? [expr.value, expr.cleanup] : [expr.value];
    case 'assign':
    case 'update':
    case 'initialize':
      return [expr.target, expr.value];
    case 'addressOf':
    case 'load':
      return [expr.place];
    case 'convert':
    case 'unary':
      return [expr.operand];
    case 'binary':
    case 'compare':
    case 'logical':
    case 'pointerDifference':
    case 'comma':
      return [expr.left, expr.right];
    case 'pointerAdd':
      return [expr.pointer, expr.index];
    case 'copy':
      return [expr.source];
    case 'construct':
    case 'call':
      return expr.arguments;
    case 'aggregate':
      return expr.parts.map((part) => part.value);
    case 'repeat':
      return [expr.count, expr.element];
    case 'destroyEach':
      return [expr.first, expr.count];
    case 'throw':
      return [expr.value];
    case 'indirectCall':
      return [expr.pointer, ...expr.arguments];
    case 'launch':
      return [expr.blockCount, expr.stream, ...expr.arguments];
    case 'conditional':
      return [expr.condition, expr.whenTrue, expr.whenFalse];
    case 'let':
      return [expr.value, expr.body];
    case 'fullExpression':
      return [expr.body];
  }
}

export function substatementsOf(statement: Stmt): readonly Stmt[] {
  switch (statement.kind) {
    case 'block':
      return statement.statements;
    case 'if':
      return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
    case 'loop':
      return [statement.body];
    case 'switch':
      return statement.sections.flatMap((section) => section.statements);
    case 'try':
      return [statement.body, ...statement.handlers.map((handler) => handler.body)];
    default:
      return [];
  }
}

export function someExpression(expr: Expr, test: (expr: Expr) => boolean): boolean {
  return test(expr) || operandsOf(expr).some((operand) => someExpression(operand, test));
}
