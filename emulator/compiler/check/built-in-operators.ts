/** What operators mean for scalars. Each function gives undefined for operands that have no such operator. */
import { message } from '../../message';
import type { BinaryOperator, ComparisonOperator, Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import { sizeOf, type MemberPointerType, type Type } from '../model/types';
import type { Span } from '../source';
import * as build from './build';
import { classOf } from './class-symbol';
import { convertImplicitly, findConversion, relation, toBase, toCondition, toScalar, toValue } from './conversions';
import { fail } from './errors';
import { discard, materialize } from './lifetimes';
import { settle, type Operand } from './operands';
import { requireComplete } from './resolve-type';
import type { Scope } from './scope';
import * as types from './type-table';
import { scalarConversion } from './user-conversions';

const ARITHMETIC: ReadonlySet<string> = new Set(['+', '-', '*', '/']);
const INTEGRAL: ReadonlySet<string> = new Set(['%', '&', '|', '^', '<<', '>>']);
const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<', '<=', '>', '>=']);

export function builtInBinary(
  operator: string,
  left: Expr,
  right: Operand,
  span: Span,
  scope: Scope,
): Expr | undefined {
  if (operator === '=') {
    if (types.isCompound(left.type)) return undefined;
    return build.node(left.type, 'lvalue', span, {
      kind: 'assign',
      target: requireModifiable(left),
      value: convertImplicitly(right, left.type, scope),
    });
  }
  const second = settle(right);
  switch (operator) {
    case ',':
      return { ...build.comma(discard(left, scope), second), span };
    case '&&':
    case '||':
      return foldIfLiteral(
        build.prvalue(types.BOOL, span, {
          kind: 'logical',
          operator,
          left: toCondition(left, scope),
          right: toCondition(second, scope),
        }),
      );
    case '.*':
    case '->*':
      return followMemberPointer(operator, left, toValue(second), span, scope);
    case '[]': {
      const pointer = combine('+', toScalar(left, scope), toScalar(second, scope), span);
      const category = left.type.kind === 'array' && left.category !== 'lvalue' ? 'xvalue' : 'lvalue';
      return pointer?.type.kind === 'pointer'
        ? build.node(pointer.type.target, category, span, { kind: 'deref', pointer, isWritten: true })
        : undefined;
    }
  }
  if (operator.endsWith('=') && !COMPARISONS.has(operator))
    return update(operator.slice(0, -1), assignable(left, scope), toScalar(second, scope, left.type), span);
  const [first, other] = [toScalar(left, scope, second.type), toScalar(second, scope, left.type)];
  return COMPARISONS.has(operator)
    ? compare(operator as ComparisonOperator, first, other, span, scope)
    : combine(operator, first, other, span);
}

export function builtInUnary(operator: string, operand: Expr, span: Span, scope: Scope): Expr | undefined {
  switch (operator) {
    case '&':
      if (operand.category === 'prvalue' && operand.kind !== 'aggregate')
        fail(span, message`A temporary value has no address.`);
      if (operand.kind === 'field' && operand.bits) fail(span, message`A bit-field has no address.`);
      return { ...build.addressOf(materialize(operand, scope)), span };
    case '++':
    case '--':
      return update(operator[0], assignable(operand, scope), build.integer(1, types.INT, span), span);
    case '!':
      return foldIfLiteral(
        build.prvalue(types.BOOL, span, { kind: 'unary', operator, operand: toCondition(operand, scope) }),
      );
  }
  const value = toScalar(operand, scope);
  const { type } = value;
  if (operator === '*') {
    return type.kind === 'pointer' && type.target.kind !== 'void'
      ? build.node(type.target, 'lvalue', span, { kind: 'deref', pointer: value, isWritten: true })
      : undefined;
  }
  if (operator === '+' && type.kind === 'pointer') return value;
  if (!(operator === '~' ? types.isIntegral(type) : types.isArithmetic(type))) return undefined;
  const promoted = promote(value);
  return operator === '-' || operator === '~'
    ? foldIfLiteral(build.prvalue(promoted.type, span, { kind: 'unary', operator, operand: promoted }))
    : promoted;
}

/** The object whose member `.*` or `->*` selects. */
export function memberPointerObject(operator: string, left: Expr, { owner }: MemberPointerType, scope: Scope): Expr {
  const object = operator === '.*' ? materialize(left, scope) : builtInUnary('*', left, left.span, scope);
  if (!object || relation(object.type, owner) === undefined)
    fail(left.span, message`An object of '${typeName(owner)}' is needed here.`);
  return toBase(object, classOf(owner));
}

/** The type that two pointers are both converted to, in a comparison or by `?:`. */
export function commonPointerType(left: Expr, right: Expr, scope: Scope): Type | undefined {
  if (!types.isPointerLike(left.type) && !types.isPointerLike(right.type)) return undefined;
  const withConst = ({ type }: Expr): Type =>
    type.kind === 'pointer' ? types.pointerTo(types.constOf(type.target)) : type;
  return [left.type, right.type, withConst(left), withConst(right)].find(
    (type) => types.isPointerLike(type) && findConversion(left, type, scope) && findConversion(right, type, scope),
  );
}

/** Whether evaluating an expression may change anything. */
export function hasEffects(expression: Expr): boolean {
  switch (expression.kind) {
    case 'integer':
    case 'real':
    case 'variable':
    case 'string':
      return false;
    case 'load':
    case 'addressOf':
      return hasEffects(expression.place);
    case 'field':
      return hasEffects(expression.base);
    case 'deref':
      return hasEffects(expression.pointer);
    case 'convert':
    case 'unary':
      return hasEffects(expression.operand);
    case 'binary':
    case 'compare':
      return hasEffects(expression.left) || hasEffects(expression.right);
    case 'pointerAdd':
      return hasEffects(expression.pointer) || hasEffects(expression.index);
    default:
      return true;
  }
}

/** A class may convert to a reference to a number. */
function assignable(target: Expr, scope: Scope): Expr {
  const converted = scalarConversion(target, scope);
  return converted?.category === 'lvalue' ? converted : target;
}

function requireModifiable(target: Expr): Expr {
  if (target.category !== 'lvalue' || target.type.kind === 'function')
    fail(target.span, message`This is not something that can be assigned to.`);
  if (target.type.isConst) fail(target.span, message`This is const, so it cannot be changed.`);
  return target;
}

function foldIfLiteral(expression: Expr): Expr {
  const operands =
    'operand' in expression ? [expression.operand] : 'left' in expression ? [expression.left, expression.right] : [];
  return operands.every(({ kind }) => kind === 'integer' || kind === 'real') ? build.folded(expression) : expression;
}

/** A bit-field narrower than `int` is promoted to `int`, whatever its declared type. */
function promote(value: Expr): Expr {
  const widthBits = value.kind === 'load' && value.place.kind === 'field' ? value.place.bits?.widthBits : undefined;
  return build.convert(value, widthBits !== undefined && widthBits < 32 ? types.INT : types.promoted(value.type));
}

function balance(left: Expr, right: Expr): { left: Expr; right: Expr } {
  const [first, second] = [promote(left), promote(right)];
  const type = types.commonArithmeticType(first.type, second.type);
  return { left: build.convert(first, type), right: build.convert(second, type) };
}

function combine(operator: string, left: Expr, right: Expr, span: Span): Expr | undefined {
  const accepts = INTEGRAL.has(operator) ? types.isIntegral : types.isArithmetic;
  if (accepts(left.type) && accepts(right.type) && (INTEGRAL.has(operator) || ARITHMETIC.has(operator))) {
    const operands =
      operator === '<<' || operator === '>>' ? { left: promote(left), right: promote(right) } : balance(left, right);
    return foldIfLiteral(
      build.prvalue(operands.left.type, span, { kind: 'binary', operator: operator as BinaryOperator, ...operands }),
    );
  }
  const [pointer, other] = operator === '+' && right.type.kind === 'pointer' ? [right, left] : [left, right];
  if (pointer.type.kind !== 'pointer' || (operator !== '+' && operator !== '-')) return undefined;
  const { target } = pointer.type;
  const strideBytes = target.kind === 'void' ? 1 : sizeOf(requireComplete(target, span));
  if (types.isIntegral(other.type))
    return { ...build.pointerAdd(pointer, promote(other), operator === '+' ? strideBytes : -strideBytes), span };
  const isSameTarget =
    other.type.kind === 'pointer' && types.unqualified(other.type.target) === types.unqualified(target);
  return operator === '-' && isSameTarget
    ? build.prvalue(types.LONG, span, { kind: 'pointerDifference', left, right, strideBytes })
    : undefined;
}

function compare(operator: ComparisonOperator, left: Expr, right: Expr, span: Span, scope: Scope): Expr | undefined {
  const make = (operands: { left: Expr; right: Expr }): Expr =>
    foldIfLiteral(build.prvalue(types.BOOL, span, { kind: 'compare', operator, ...operands }));
  if (
    (types.isArithmetic(left.type) && types.isArithmetic(right.type)) ||
    (left.type.kind === 'enum' && left.type === right.type)
  )
    return make(balance(left, right));
  const type = commonPointerType(left, right, scope);
  return type && make({ left: convertImplicitly(left, type, scope), right: convertImplicitly(right, type, scope) });
}

function update(operator: string, target: Expr, operand: Expr, span: Span): Expr | undefined {
  const type = types.unqualified(target.type);
  const current = build.prvalue(type, target.span, { kind: 'current' });
  const result = type.kind === 'enum' ? undefined : combine(operator, current, operand, span);
  if (!result || (result.type.kind === 'pointer') !== (type.kind === 'pointer')) return undefined;
  const store = (value: Expr): Expr =>
    build.node(type, 'lvalue', span, {
      kind: 'update',
      target: requireModifiable(target),
      value: build.convert(value, type),
    });
  // The right side goes first, and may change the target.
  return hasEffects(operand)
    ? build.withValue(operand, (value) => store(combine(operator, current, value, span) ?? result))
    : store(result);
}

function followMemberPointer(operator: string, left: Expr, pointer: Expr, span: Span, scope: Scope): Expr | undefined {
  const { type } = pointer;
  if (type.kind !== 'memberPointer' || type.target.kind === 'function') return undefined;
  const object = memberPointerObject(operator, left, type, scope);
  const address = build.pointerAdd(
    build.pointerAdd(build.addressOf(object), build.convert(pointer, types.LONG, true), 1),
    -1,
    1,
    types.pointerTo(types.constIf(object.type.isConst, type.target)),
  );
  return build.deref(address, object.category, span);
}
