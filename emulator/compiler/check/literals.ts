/** The types of literals, and the calls that user-defined ones stand for. */
import type { Expr } from '../model/ir';
import { sizeOf, type IntegerType, type Type } from '../model/types';
import * as build from './build';
import { callFunction } from './calls';
import type { ExpressionOf } from './expressions';
import type { Scope } from './scope';
import * as types from './type-table';

const { INT, UINT, LONG, ULONG, LONG_LONG, ULONG_LONG } = types;

/** The types that each suffix allows, in order. A decimal literal without `u` passes over the unsigned ones. */
const INTEGER_TYPES: ReadonlyMap<string, readonly IntegerType[]> = new Map([
  ['', [INT, UINT, LONG, ULONG]],
  ['u', [UINT, ULONG]],
  ['l', [LONG, ULONG]],
  ['ul', [ULONG]],
  ['lu', [ULONG]],
  ['ll', [LONG_LONG, ULONG_LONG]],
  ['ull', [ULONG_LONG]],
  ['llu', [ULONG_LONG]],
]);

const REAL_TYPES: ReadonlyMap<string, Type> = new Map([
  ['', types.DOUBLE],
  ['f', types.FLOAT],
  ['l', types.LONG_DOUBLE],
  ['f16', types.HALF],
]);

export function checkLiteral(node: ExpressionOf<'integer' | 'real' | 'string'>, scope: Scope): Expr {
  const userDefined = (...operands: Expr[]): Expr => callFunction(`operator""${node.suffix}`, operands, node, scope);
  if (node.kind === 'integer') {
    const allowed = INTEGER_TYPES.get(node.suffix);
    if (!allowed) return userDefined(build.integer(node.value, ULONG_LONG, node));
    const fits = (type: IntegerType): boolean =>
      types.wrapInteger(node.value, type) === node.value && (type.isSigned || !node.isDecimal || !allowed[0].isSigned);
    return build.integer(node.value, allowed.find(fits) ?? allowed[allowed.length - 1], node);
  }
  if (node.kind === 'real') {
    const exact = build.prvalue(types.DOUBLE, node, { kind: 'real', value: node.value });
    const type = REAL_TYPES.get(node.suffix);
    return type ? build.convert(exact, type, true) : userDefined(build.convert(exact, types.LONG_DOUBLE));
  }
  const element = types.BUILTIN_TYPES.get(node.type) ?? types.CHAR;
  const units = [...node.units, 0];
  const bytes =
    sizeOf(element) === 1
      ? units
      : units.flatMap((unit) => Array.from({ length: sizeOf(element) }, (_, index) => (unit >>> (index * 8)) & 0xff));
  const text = build.node(types.arrayOf(types.constOf(element), units.length), 'lvalue', node, {
    kind: 'string',
    bytes,
  });
  return node.suffix ? userDefined(text, build.integer(node.units.length, ULONG, node)) : text;
}

export function checkCharacter(node: ExpressionOf<'character'>): Expr {
  const type = types.BUILTIN_TYPES.get(node.type) as IntegerType;
  return build.integer(types.wrapInteger(BigInt(node.value), type), type, node);
}
