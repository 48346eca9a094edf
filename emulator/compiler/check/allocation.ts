/** `new` and `delete`. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import { sizeOf, type Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { completeArrayType } from './aggregates';
import * as build from './build';
import { buildCall, callPrelude } from './call-building';
import { callFunction, callMember } from './calls';
import { deduceClassArguments, templateWithoutArguments } from './class-deduction';
import { classOf } from './class-symbol';
import { convertImplicitly, toScalar, toValue } from './conversions';
import { deduceAuto } from './deduction';
import { fail } from './errors';
import { checkExpression, checkOperand, checkOperands, type ExpressionOf } from './expressions';
import {
  checkInitializer,
  defaultInitialize,
  initialize,
  initializeFrom,
  repeated,
  valueInitialize,
} from './initialization';
import { destroyEach, nontrivialDestructor } from './lifetimes';
import { lookupMember } from './lookup';
import { settle } from './operands';
import { applyBinary } from './operators';
import { findBestOverload } from './overloads';
import { requireComplete, resolveType } from './resolve-type';
import type { Scope } from './scope';
import { findAuto } from './syntax-queries';
import * as types from './type-table';
import { completeObject, isAbstract, isVirtual } from './virtuals';

/** An array whose elements need destroying keeps its length just before them. */
const COOKIE_BYTES = 16;
const LENGTH_OFFSET = -8;

export function checkNew(node: ExpressionOf<'new'>, scope: Scope): Expr {
  const placement = checkOperands(node.placement, scope).map(settle);
  if (node.type.kind === 'array') {
    const length = node.type.length && convertImplicitly(checkOperand(node.type.length, scope), types.ULONG, scope);
    return allocateArray(resolveType(node.type.inner, scope), length, node.initializer, node, scope, placement);
  }
  const initializer = node.initializer && checkInitializer(node.initializer, scope);
  const template = templateWithoutArguments(node.type, scope);
  const type = template
    ? deduceClassArguments(template, initializer, node, scope)
    : findAuto(node.type) && initializer
      ? deduceAuto(node.type, initializer.operands[0], scope)
      : resolveType(node.type, scope);
  if (type.kind === 'class' && isAbstract(classOf(type)))
    fail(node.type, message`'${typeName(type)}' has pure virtual functions, so it cannot have objects.`);
  const value = initialize(requireComplete(type, node), initializer, node, scope);
  const storage = allocate(
    'operator new',
    type,
    build.integer(sizeOf(type), types.ULONG, node),
    placement,
    node,
    scope,
  );
  const pointerType = types.pointerTo(type.kind === 'array' ? type.element : type);
  return build.withValue(build.convert(storage, pointerType), (pointer) =>
    build.comma(initializeAt(pointer, value), pointer),
  );
}

export function allocateArray(
  element: Type,
  given: Expr | undefined,
  written: ast.Initializer | undefined,
  span: Span,
  scope: Scope,
  placement: readonly Expr[] = [],
): Expr {
  const strideBytes = sizeOf(requireComplete(element, span));
  const list = written && checkInitializer(written, scope).operands.at(0);
  const listed =
    list && (list.kind !== 'braces' || list.elements.length > 0)
      ? completeArrayType(types.arrayOf(element, undefined), list, scope)
      : undefined;
  const listedCount = listed ? sizeOf(listed) / strideBytes : 0;
  const length = given ?? build.integer(listedCount, types.ULONG, span);
  const cookieBytes = nontrivialDestructor(element) && !placement.some(isAddress) ? COOKIE_BYTES : 0;
  const arithmetic = (operator: string, left: Expr, right: number): Expr =>
    applyBinary(operator, left, build.integer(right, types.ULONG, span), span, scope);
  return build.withValue(length, (count) => {
    const storage = allocate(
      'operator new[]',
      element,
      arithmetic('+', arithmetic('*', count, strideBytes), cookieBytes),
      placement,
      span,
      scope,
    );
    return build.withValue(build.pointerAdd(storage, cookieBytes, 1, types.pointerTo(element)), (first) => {
      const steps = cookieBytes > 0 ? [build.initialize(lengthOf(first), count)] : [];
      if (list && listed) steps.push(initializeAt(first, initializeFrom(list, listed, scope)));
      if (length.kind !== 'integer' || length.value > listedCount) {
        const rest = repeated(
          types.arrayOf(element, undefined),
          (written ? valueInitialize : defaultInitialize)(element, span, scope),
          arithmetic('-', count, listedCount),
        );
        steps.push(initializeAt(build.pointerAdd(first, listedCount, strideBytes), rest));
      }
      return steps.reduceRight((result, step) => build.comma(step, result), first);
    });
  });
}

export function checkDelete(node: ExpressionOf<'delete'>, scope: Scope): Expr {
  const pointer = toScalar(checkExpression(node.operand, scope), scope);
  if (pointer.type.kind !== 'pointer')
    fail(node.operand, message`'delete' needs a pointer, not '${typeName(pointer.type)}'.`);
  if (node.isArray) return deleteArray(pointer, node, scope);
  const { target } = pointer.type;
  const destructor = nontrivialDestructor(target);
  return build.unlessNull(pointer, (object) =>
    build.withValue(destructor && isVirtual(destructor) ? completeObject(object) : object, (storage) => {
      const freed = release('operator delete', target, storage, node, scope);
      return destructor ? build.comma(callMember(build.deref(object), destructor.name, [], node, scope), freed) : freed;
    }),
  );
}

export function deleteArray(pointer: Expr, span: Span, scope: Scope): Expr {
  const element = build.deref(pointer).type;
  const destructor = nontrivialDestructor(element);
  if (!destructor) return release('operator delete[]', element, pointer, span, scope);
  const innermost = types.innermostElement(element);
  return build.unlessNull(pointer, (first) => {
    const count = applyBinary(
      '*',
      lengthOf(first),
      build.integer(sizeOf(element) / sizeOf(innermost), types.ULONG, span),
      span,
      scope,
    );
    const destroyed = destroyEach(build.convert(first, types.pointerTo(innermost)), count, destructor);
    return build.comma(
      destroyed,
      release('operator delete[]', element, build.pointerAdd(first, -COOKIE_BYTES, 1), span, scope),
    );
  });
}

function isAddress({ type }: Expr): boolean {
  return types.decayed(type).kind === 'pointer';
}

function lengthOf(first: Expr): Expr {
  return build.deref(build.pointerAdd(first, LENGTH_OFFSET, 1, types.pointerTo(types.ULONG)));
}

function initializeAt(pointer: Expr, value: Expr): Expr {
  return value.kind === 'uninitialized'
    ? build.nothing(value.span)
    : build.initialize(build.deref(build.convert(pointer, types.pointerTo(value.type))), value);
}

/** The class's own allocation function, if it has one for these operands. */
function callOwn(name: string, type: Type, operands: readonly Expr[], span: Span, scope: Scope): Expr | undefined {
  const set = type.kind === 'class' ? lookupMember(classOf(type), name) : undefined;
  const match =
    set?.kind === 'functions' ? findBestOverload({ candidates: set.overloads, operands, span }, scope) : undefined;
  return match && buildCall(match, span, scope);
}

function allocate(name: string, type: Type, size: Expr, placement: readonly Expr[], span: Span, scope: Scope): Expr {
  const own = callOwn(name, type, [size, ...placement], span, scope);
  if (own) return own;
  if (placement.length === 1 && isAddress(placement[0]))
    return build.convert(toValue(placement[0]), types.VOID_POINTER);
  const isStandard = placement.every((operand) =>
    /^std::(nothrow_t|align_val_t)$/.test(typeName(types.unqualified(operand.type))),
  );
  return isStandard
    ? callPrelude('__belay_new', [size], span, scope)
    : callFunction(name, [size, ...placement], span, scope);
}

function release(name: string, type: Type, pointer: Expr, span: Span, scope: Scope): Expr {
  const storage = build.convert(pointer, types.VOID_POINTER);
  const size = build.integer(sizeOf(type), types.ULONG, span);
  return (
    callOwn(name, type, [storage], span, scope) ??
    callOwn(name, type, [storage, size], span, scope) ??
    callPrelude('__belay_delete', [storage], span, scope)
  );
}
