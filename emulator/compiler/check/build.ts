/** Constructors of IR nodes. They check nothing. */
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Block, Category, Expr, Operation, Part, Stmt } from '../model/ir';
import { scalarFormat, type BitRange, type Type } from '../model/types';
import type { Span } from '../source';
import {
  arrayOf,
  BOOL,
  CHAR,
  constOf,
  isCompound,
  LONG,
  pointerTo,
  unqualified,
  VOID,
  withoutReference,
} from './type-table';
import { VariableSymbol } from './variable-symbol';

export function node(type: Type, category: Category, span: Span, operation: Operation): Expr {
  return { type, category, span, ...operation };
}

export function prvalue(type: Type, span: Span, operation: Operation): Expr {
  return node(type, 'prvalue', span, operation);
}

export function integer(value: bigint | number, type: Type, span: Span): Expr {
  return { kind: 'integer', type, category: 'prvalue', span, value: BigInt(value) };
}

export function boolean(value: boolean, span: Span): Expr {
  return integer(value ? 1 : 0, BOOL, span);
}

export function zero(type: Type, span: Span): Expr {
  if (isCompound(type)) return aggregate(type, span, [], true);
  return type.kind === 'float' ? prvalue(type, span, { kind: 'real', value: 0 }) : integer(0, type, span);
}

export function nothing(span: Span): Expr {
  return convert(boolean(false, span), VOID);
}

export function text(content: string, span: Span): Expr {
  const bytes = [...new TextEncoder().encode(content), 0];
  return node(arrayOf(constOf(CHAR), bytes.length), 'lvalue', span, { kind: 'string', bytes });
}

/** The variable's own storage, even for a reference. */
export function storageOf(variable: VariableSymbol, span: Span = variable.span): Expr {
  return { kind: 'variable', type: variable.type, category: 'lvalue', span, variable };
}

/** The object that a variable names. */
export function named(variable: VariableSymbol, span: Span = variable.span): Expr {
  return followReference(storageOf(variable, span));
}

export function followReference(place: Expr): Expr {
  return place.type.kind === 'reference' ? deref(load(place)) : place;
}

export function load(place: Expr): Expr {
  const type = place.type.kind === 'reference' ? pointerTo(place.type.target) : unqualified(place.type);
  return { kind: 'load', type, category: 'prvalue', span: place.span, place };
}

export function deref(pointer: Expr, category: Category = 'lvalue', span: Span = pointer.span): Expr {
  const type = pointer.type.kind === 'pointer' ? pointer.type.target : VOID;
  if (pointer.kind === 'addressOf' && unqualified(pointer.place.type) === unqualified(type)) {
    return { ...pointer.place, type, category, span };
  }
  return { kind: 'deref', type, category, span, pointer };
}

export function addressOf(place: Expr, type: Type = pointerTo(place.type)): Expr {
  if (place.kind === 'deref') return convert(place.pointer, type);
  return { kind: 'addressOf', type, category: 'prvalue', span: place.span, place };
}

export function field(base: Expr, offsetBytes: number, type: Type, span: Span = base.span, bits?: BitRange): Expr {
  return { kind: 'field', type, category: base.category, span, base, offsetBytes, bits };
}

/** The same place, seen as another type or category. */
export function reinterpreted(place: Expr, type: Type, category: Category): Expr {
  if (unqualified(place.type) === unqualified(type)) return { ...place, type, category };
  return { kind: 'deref', type, category, span: place.span, pointer: addressOf(place, pointerTo(type)) };
}

export function convert(operand: Expr, type: Type, isExplicit = false): Expr {
  if (operand.type === type && operand.category === 'prvalue') return operand;
  if (operand.kind === 'addressOf' && type.kind === 'pointer') return { ...operand, type };
  const converted: Expr = { kind: 'convert', type, category: 'prvalue', span: operand.span, operand, isExplicit };
  if (type.kind === 'void' || (operand.kind !== 'integer' && operand.kind !== 'real')) return converted;
  const result = folded(converted);
  // An implicit conversion that changes a value stays visible, for the rules that look for narrowing.
  const isNarrowed =
    !isExplicit && operand.kind === 'integer' && result.kind === 'integer' && result.value !== operand.value;
  return isNarrowed && scalarFormat(type) !== 'bool' ? converted : result;
}

/** A literal in place of a scalar constant; anything else as it is. */
export function folded(expression: Expr): Expr {
  const constant = evaluateConstant(expression);
  if (constant?.kind === 'integer') return integer(constant.value, expression.type, expression.span);
  if (constant?.kind === 'real')
    return prvalue(expression.type, expression.span, { kind: 'real', value: constant.value });
  return expression;
}

export function pointerAdd(pointer: Expr, index: Expr | number, strideBytes: number, type: Type = pointer.type): Expr {
  const count = typeof index === 'number' ? integer(index, LONG, pointer.span) : index;
  return prvalue(type, pointer.span, { kind: 'pointerAdd', pointer, index: count, strideBytes });
}

export function aggregate(type: Type, span: Span, parts: readonly Part[], clears = false, self?: VariableSymbol): Expr {
  return prvalue(type, span, { kind: 'aggregate', clears, parts, self });
}

export function initialize(target: Expr, value: Expr): Expr {
  return prvalue(VOID, value.span, { kind: 'initialize', target, value });
}

export function comma(left: Expr, right: Expr): Expr {
  return node(right.type, right.category, right.span, { kind: 'comma', left, right });
}

export function conditional(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  const { type, category } = whenTrue.kind === 'throw' || whenTrue.kind === 'rethrow' ? whenFalse : whenTrue;
  return node(type, category, condition.span, { kind: 'conditional', condition, whenTrue, whenFalse });
}

/** Evaluates a scalar once, for a `body` that uses it several times. */
export function withValue(value: Expr, body: (value: Expr) => Expr): Expr {
  const variable = hiddenVariable(value.type, value.span);
  const result = body(load(storageOf(variable)));
  return node(result.type, result.category, result.span, { kind: 'let', variable, value, body: result });
}

export function unlessNull(pointer: Expr, body: (pointer: Expr) => Expr): Expr {
  return withValue(pointer, (value) => {
    const result = body(value);
    const otherwise = result.type.kind === 'void' ? nothing(value.span) : zero(result.type, value.span);
    return conditional(convert(value, BOOL), result, otherwise);
  });
}

export function hiddenVariable(type: Type, span: Span): VariableSymbol {
  return new VariableSymbol('', type, span);
}

/** An expression of a type, for asking what would happen to one. It is never run. */
export function placeholder(type: Type, span: Span): Expr {
  const isLvalue = (type.kind === 'reference' && !type.isRvalue) || type.kind === 'function';
  return deref(integer(0, pointerTo(withoutReference(type)), span), isLvalue ? 'lvalue' : 'xvalue');
}

export function evaluate(expression: Expr, span: Span = expression.span): Stmt {
  return { kind: 'evaluate', span, expression };
}

export function block(statements: readonly Stmt[], span: Span): Block {
  return { kind: 'block', span, statements: statements.slice() };
}
