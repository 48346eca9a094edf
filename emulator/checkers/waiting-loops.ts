/** Finds the code of a kernel that may be waiting for another core: loops without a step, and what they call. */
import { operandsOf, substatementsOf } from '../compiler/emit/walk';
import type { CallSite, Expr, Stmt } from '../compiler/model/ir';
import type { Callable } from '../compiler/model/program';
import { isUserCode } from '../compiler/source';

const sitesByKernel = new WeakMap<Callable, ReadonlySet<number>>();

export function isInWaitingLoop(kernel: Callable, site: CallSite | undefined): boolean {
  const starts = sitesByKernel.get(kernel) ?? findWaitingCalls(kernel);
  sitesByKernel.set(kernel, starts);
  return site !== undefined && starts.has(site.span.start);
}

function findWaitingCalls(kernel: Callable): Set<number> {
  const starts = new Set<number>();
  const visited = [new Set<Callable>(), new Set<Callable>()];
  const visitFunction = (target: Callable, isWaiting: boolean): void => {
    const seen = visited[Number(isWaiting)];
    if (!isUserCode(target.span) || seen.has(target)) return;
    seen.add(target);
    const body = target.definition()?.body;
    for (const statement of body?.statements ?? []) visitStatement(statement, isWaiting);
  };
  const visitExpression = (expr: Expr, isWaiting: boolean): void => {
    if (expr.kind === 'call') {
      if (isWaiting) starts.add(expr.site.span.start);
      visitFunction(expr.target, isWaiting);
    }
    for (const operand of operandsOf(expr)) visitExpression(operand, isWaiting);
  };
  const visitStatement = (statement: Stmt, isOuterWaiting: boolean): void => {
    const isWaiting = isOuterWaiting || (statement.kind === 'loop' && !statement.step && !runsOnce(statement));
    const expr = expressionOf(statement);
    if (expr) visitExpression(expr, isWaiting);
    for (const inner of substatementsOf(statement)) visitStatement(inner, isWaiting);
  };
  visitFunction(kernel, false);
  return starts;
}

/** The `do { ... } while (0)` of a macro. */
function runsOnce({ condition }: Extract<Stmt, { kind: 'loop' }>): boolean {
  while (condition?.kind === 'convert' || condition?.kind === 'fullExpression') {
    condition = condition.kind === 'convert' ? condition.operand : condition.body;
  }
  return condition?.kind === 'integer' && condition.value === 0n;
}

function expressionOf(statement: Stmt): Expr | undefined {
  switch (statement.kind) {
    case 'evaluate':
      return statement.expression;
    case 'declare':
      return statement.variable.initializer();
    case 'if':
    case 'loop':
      return statement.condition;
    case 'switch':
    case 'return':
      return statement.value;
    default:
      return undefined;
  }
}
