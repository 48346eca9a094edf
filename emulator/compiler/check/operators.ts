/** Operators as written: the user's overloads first, then the built-in meaning. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import type { Span } from '../source';
import * as build from './build';
import { builtInBinary, builtInUnary, hasEffects } from './built-in-operators';
import { buildCall } from './call-building';
import { freeFunctions } from './calls';
import { classOf } from './class-symbol';
import { USER } from './conversions';
import { attempt, fail, failSilently, notEmulated } from './errors';
import { checkOperand, type ExpressionOf } from './expressions';
import { FunctionSet, type Overload } from './function-set';
import { FunctionTemplate } from './function-template';
import { findName, lookupMember } from './lookup';
import { describeOperand, isExpr, settle, type Operand } from './operands';
import { findBestOverload, type Match } from './overloads';
import type { Scope } from './scope';
import { assignmentsOf } from './special-members';
import { bareName, isQualified } from './syntax-queries';
import * as types from './type-table';

const MEMBER_ONLY: ReadonlySet<string> = new Set(['=', '[]']);

/** `isQualified` keeps a virtual assignment operator from being dispatched. */
export function applyBinary(
  operator: string,
  left: Operand,
  right: Operand,
  span: Span,
  scope: Scope,
  isQualified = false,
): Expr {
  const first = settle(left);
  return (
    applyOverloaded(operator, [first, right], span, scope, isQualified) ??
    builtInBinary(operator, first, right, span, scope) ??
    failOperator(operator, [first, right], span, scope)
  );
}

export function applyUnary(operator: string, operand: Expr, span: Span, scope: Scope): Expr {
  return (
    applyOverloaded(operator, [operand], span, scope) ??
    builtInUnary(operator, operand, span, scope) ??
    failOperator(operator, [operand], span, scope)
  );
}

export function applyPostfix(operator: string, operand: Expr, span: Span, scope: Scope): Expr {
  const overloaded = applyOverloaded(operator, [operand, build.integer(0, types.INT, span)], span, scope);
  if (overloaded) return overloaded;
  const update = builtInUnary(operator, operand, span, scope) ?? failOperator(operator, [operand], span, scope);
  return { ...update, type: types.unqualified(update.type), category: 'prvalue' };
}

export function checkAddressOf(node: ExpressionOf<'unary'>, scope: Scope): Operand {
  const name = bareName(node.operand);
  const member = name && isQualified(name) ? findName(name, scope) : undefined;
  if (member?.kind === 'field') {
    member.owner.requireLayout(node);
    const offsetBytes = member.nested
      ? member.nested.holder.offsetBytes + member.nested.member.offsetBytes
      : member.offsetBytes;
    return build.integer(offsetBytes + 1, types.memberPointerTo(member.owner.type, member.type()), node);
  }
  const operand = checkOperand(node.operand, scope);
  return operand.kind === 'overloads'
    ? { ...operand, span: node, isAddress: true }
    : applyUnary('&', settle(operand), node, scope);
}

function isUserType(operand: Operand): boolean {
  return isExpr(operand) && (operand.type.kind === 'class' || operand.type.kind === 'enum');
}

function candidatesFor(operator: string, operands: readonly [Expr, ...Operand[]], scope: Scope): Overload[] {
  const name = `operator${operator}`;
  const [{ type }] = operands;
  const owner = type.kind === 'class' && classOf(type).members() ? classOf(type) : undefined;
  const members = owner && (operator === '=' ? assignmentsOf(owner) : lookupMember(owner, name));
  const free = MEMBER_ONLY.has(operator) ? [] : freeFunctions(name, operands, scope);
  const arity = (overload: Overload): number =>
    (overload instanceof FunctionTemplate ? overload.node.type : overload).parameters.length +
    Number(overload.isMethod);
  const sets = members?.kind === 'functions' ? [members, ...free] : free;
  return sets.length === 0
    ? []
    : FunctionSet.union(...sets).overloads.filter((overload) => arity(overload) === operands.length);
}

function applyOverloaded(
  operator: string,
  operands: readonly [Expr, ...Operand[]],
  span: Span,
  scope: Scope,
  isQualified = false,
): Expr | undefined {
  if (!operands.some(isUserType)) return undefined;
  const match = findBestOverload(
    { candidates: candidatesFor(operator, operands, scope), operands, span, isOperator: true },
    scope,
  );
  if (!match) return undefined;
  if (
    !match.object &&
    !match.operands.some(
      (operand, index) => isUserType(operand) && match.conversions[index].rank < USER && takesUserType(match, index),
    )
  ) {
    // The overload is reached only by converting, and the built-in operator converts no worse.
    const hasClass = operands.some((operand) => isExpr(operand) && operand.type.kind === 'class');
    const builtIn = attempt(() =>
      operands.length === 1
        ? builtInUnary(operator, operands[0], span, scope)
        : builtInBinary(operator, operands[0], operands[1], span, scope),
    );
    if (builtIn ?? !hasClass) return builtIn;
  }
  const call = buildCall(match, span, scope, isQualified);
  return operator === '=' ? valueBeforeTarget(call) : call;
}

function takesUserType({ symbol }: Match, index: number): boolean {
  const { kind } = types.withoutReference(symbol.parameters[index].type);
  return kind === 'class' || kind === 'enum';
}

/** C++17 evaluates the right side of an assignment first, also when the operator is a function. */
function valueBeforeTarget(result: Expr): Expr {
  if (result.kind === 'deref') return { ...result, pointer: valueBeforeTarget(result.pointer) };
  if (result.kind !== 'call' || !result.arguments.every(hasEffects)) return result;
  return build.withValue(result.arguments[1], (value) => ({ ...result, arguments: [result.arguments[0], value] }));
}

function failOperator(operator: string, operands: readonly [Expr, ...Operand[]], span: Span, scope: Scope): never {
  const classes = operands.filter(isExpr).flatMap(({ type }) => (type.kind === 'class' ? [classOf(type)] : []));
  for (const symbol of classes) symbol.requireMembers(span);
  if (
    classes.some((symbol) => symbol.hasInvalidPart) ||
    freeFunctions(`operator${operator}`, operands, scope).some((set) => set.isIncomplete)
  )
    failSilently(span);
  const shown = operands.map((operand) => `'${describeOperand(operand)}'`).join(', ');
  if (classes.length > 0 && classes.every((symbol) => symbol.qualifiedName.startsWith('std::'))) {
    notEmulated(span, message`'${operator}' on ${shown}, or else there is no such operator`);
  }
  return fail(span, message`'${operator}' cannot be applied to ${shown}.`);
}
