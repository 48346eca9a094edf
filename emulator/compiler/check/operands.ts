/** A checked expression, or one of the two things that have no type until their context gives them one. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import type { Type } from '../model/types';
import type { Span } from '../source';
import { deref, prvalue } from './build';
import { fail } from './errors';
import type { FunctionSet } from './function-set';
import type { FunctionSymbol } from './function-symbol';
import { FunctionTemplate } from './function-template';
import type { WrittenArgument } from './templates';
import { isVirtual, virtualCallThunk } from './virtuals';

export type Operand = Expr | BracedOperand | OverloadOperand;

export interface BracedOperand {
  readonly kind: 'braces';
  readonly span: Span;
  readonly elements: readonly Operand[];
  readonly designators?: readonly (string | undefined)[];
  /** The only element of a list that initialises a class. */
  readonly isInnerList?: boolean;
}

export interface OverloadOperand {
  readonly kind: 'overloads';
  readonly span: Span;
  readonly name: string;
  readonly set: FunctionSet;
  readonly explicit?: readonly WrittenArgument[];
  /** The object of `object.name`. */
  readonly object?: Expr;
  /** `Base::f()` is never a virtual call. */
  readonly isQualified?: boolean;
  /** Written with `&`. */
  readonly isAddress?: boolean;
}

export function isExpr(operand: Operand): operand is Expr {
  return operand.kind !== 'braces' && operand.kind !== 'overloads';
}

export function describeOperand(operand: Operand): string {
  if (operand.kind === 'braces') return `{${operand.elements.map(describeOperand).join(', ')}}`;
  return operand.kind === 'overloads' ? operand.name : typeName(operand.type);
}

/** The function of a set that has the given type; without a type, its only function. */
export function soleFunction({ set, explicit }: OverloadOperand, type?: Type): FunctionSymbol | undefined {
  const matches = set.overloads
    .map((overload) => {
      if (!(overload instanceof FunctionTemplate)) return explicit ? undefined : overload;
      return explicit || type ? overload.instantiateForType(explicit ?? [], type) : undefined;
    })
    .filter((symbol): symbol is FunctionSymbol => symbol !== undefined && (!type || symbol.type === type));
  if (type) return matches.find((symbol) => !symbol.instantiation) ?? matches.at(0);
  const isAlone =
    matches.every((symbol) => symbol.key === matches[0].key) &&
    (explicit !== undefined || matches.length === set.overloads.length);
  return isAlone ? matches.at(0) : undefined;
}

export function functionPointer(symbol: FunctionSymbol, span: Span): Expr {
  symbol.markUsed(span);
  return prvalue(symbol.pointerType, span, {
    kind: 'functionAddress',
    target: isVirtual(symbol) ? virtualCallThunk(symbol) : symbol,
  });
}

/** An operand as an expression, where the context gives it no type. */
export function settle(operand: Operand): Expr {
  if (isExpr(operand)) return operand;
  if (operand.kind === 'braces') fail(operand.span, message`A braced list is not allowed here.`);
  const symbol = soleFunction(operand);
  if (!symbol) fail(operand.span, message`'${operand.name}' is overloaded, and nothing here tells which one is meant.`);
  if (symbol.isMethod && !operand.isAddress)
    fail(operand.span, message`'${operand.name}' is a member function. Did you mean to call it?`);
  const pointer = functionPointer(symbol, operand.span);
  return operand.isAddress ? pointer : deref(pointer);
}
