import { message } from '../../message';
import type { Block, Expr, Stmt } from '../model/ir';
import { typeName } from '../model/type-names';
import { sizeOf } from '../model/types';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { callFunction, callMember } from './calls';
import { classOf } from './class-symbol';
import { toCondition, toValue } from './conversions';
import { deduceAuto } from './deduction';
import { fail, failSilently, notEmulated } from './errors';
import { checkOperand } from './expressions';
import { initializeFrom } from './initialization';
import { discard, fullExpression } from './lifetimes';
import { bindReference, checkLocalDeclaration, defineLocal } from './locals';
import { lookupMember } from './lookup';
import { settle } from './operands';
import { applyBinary, applyUnary } from './operators';
import { asRuntimeArray, type RuntimeArray } from './runtime-arrays';
import type { Scope } from './scope';
import { checkBlock, checkCondition, checkedStatement, checkEffect, checkStatements, scoped } from './statements';
import { simpleName } from './syntax-queries';
import { decayed } from './type-table';

type Of<Kind extends ast.Statement['kind']> = Extract<ast.Statement, { kind: Kind }>;

/** No identifier is spelt like this. */
const ELEMENT = '(element)';

export function checkLoop(node: Of<'while' | 'do' | 'for'>, scope: Scope): Stmt[] {
  const statements = node.kind === 'for' && node.setup ? checkStatements([node.setup], scope) : [];
  const eachTime: Stmt[] = [];
  let condition = node.condition && checkCondition(node.condition, scope, eachTime);
  if (condition && eachTime.length > 0) {
    const { span } = condition;
    eachTime.push({
      kind: 'if',
      span,
      condition,
      then: build.block([], span),
      otherwise: build.block([{ kind: 'break', span }], span),
    });
    condition = undefined;
  }
  let step: Expr | undefined;
  const written = node.kind === 'for' ? node.step : undefined;
  if (written) statements.push(...checkedStatement(written, scope, () => ((step = checkEffect(written, scope)), [])));
  const body = checkLoopBody(node.body, eachTime, scope);
  return scoped(
    [...statements, { kind: 'loop', span: node, condition, step, body, testsFirst: node.kind !== 'do' }],
    node,
  );
}

export function checkRangeFor(node: Of<'rangeFor'>, scope: Scope): Stmt[] {
  const span = node.range;
  let loop: { condition?: Expr; step?: Expr } = {};
  scope.names.set(ELEMENT, { kind: 'value', span, at: failSilently });
  const statements = checkedStatement(span, scope, () => {
    const setup: Stmt[] = [];
    const array = asRuntimeArray(span, scope);
    const range = build.named(bindReference('', () => checkRange(span, scope), span, scope, setup));
    const [position, end] = (['begin', 'end'] as const).map((which) => {
      const value = fullExpression(scope, () => {
        const bound = array ? runtimeBound(array, which, scope) : boundOf(range, which, scope);
        return initializeFrom(bound, decayed(bound.type), scope);
      });
      return build.storageOf(defineLocal(build.hiddenVariable(value.type, span), value, span, scope, setup));
    });
    loop = {
      condition: fullExpression(scope, () => toCondition(applyBinary('!=', position, end, span, scope), scope)),
      step: fullExpression(scope, () => discard(applyUnary('++', position, span, scope), scope)),
    };
    scope.names.set(ELEMENT, { kind: 'value', span, at: () => applyUnary('*', position, span, scope) });
    return setup;
  });
  const inner = scope.child();
  const value: ast.Expression = { kind: 'name', start: span.start, end: span.end, name: simpleName(ELEMENT, span) };
  const declared = checkedStatement(node.variable, inner, () =>
    checkLocalDeclaration({ ...node.variable, initializer: { style: 'equals', value } }, inner),
  );
  return scoped(
    [
      ...statements,
      { kind: 'loop', span: node, ...loop, body: checkLoopBody(node.body, declared, inner), testsFirst: true },
    ],
    node,
  );
}

function checkLoopBody(node: ast.Statement, first: readonly Stmt[], scope: Scope): Block {
  scope.canBreak = scope.canContinue = true;
  return build.block([...first, ...checkBlock(node, scope).statements], node);
}

function checkRange(node: ast.Expression, scope: Scope): Expr {
  const operand = checkOperand(node, scope);
  if (operand.kind !== 'braces') return settle(operand);
  return initializeFrom(
    operand,
    deduceAuto({ kind: 'auto', isDecltype: false, start: node.start, end: node.end }, operand, scope),
    scope,
  );
}

function boundOf(range: Expr, which: 'begin' | 'end', scope: Scope): Expr {
  const { type, span } = range;
  if (type.kind === 'array')
    return which === 'begin'
      ? toValue(range)
      : build.pointerAdd(toValue(range), type.length ?? 0, sizeOf(type.element));
  if (type.kind !== 'class') fail(span, message`'${typeName(type)}' is not a range.`);
  return lookupMember(classOf(type), 'begin')
    ? callMember(range, which, [], span, scope)
    : callFunction(which, [range], span, scope);
}

function runtimeBound({ first, lengths }: RuntimeArray, which: 'begin' | 'end', scope: Scope): Expr {
  if (lengths.length > 1) notEmulated(first.span, message`a range-for over rows of run-time length`);
  return which === 'begin' ? first : applyBinary('+', first, lengths[0], first.span, scope);
}
