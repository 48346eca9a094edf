/** Statements. One that has a mistake becomes a trap, and the rest of the function is still checked. */
import { message } from '../../message';
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Block, CatchClause, Expr, Stmt, SwitchSection } from '../model/ir';
import { typeName } from '../model/type-names';
import type { Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { constantInteger } from './constants';
import { toCondition, toScalar } from './conversions';
import { declareInvalid, declareName } from './declarations';
import { deduceAuto } from './deduction';
import { variableEntity } from './entities';
import { attempt, fail, failSilently, notEmulated } from './errors';
import { checkExpression, checkOperand } from './expressions';
import { initializeFrom } from './initialization';
import { discard, fullExpression } from './lifetimes';
import { checkLocalDeclaration, declareLocal, defineLocal } from './locals';
import { findName } from './lookup';
import { checkLoop, checkRangeFor } from './loops';
import { isExpr, type Operand } from './operands';
import { decltypeOf, resolveType } from './resolve-type';
import type { Routine, Scope } from './scope';
import { findAuto, mentionsOf } from './syntax-queries';
import * as types from './type-table';
import { VariableSymbol } from './variable-symbol';

type Of<Kind extends ast.Statement['kind']> = Extract<ast.Statement, { kind: Kind }>;

const MAX_CASE_RANGE = 4096n;

export function checkedStatement(span: Span, scope: Scope, check: () => Stmt[]): Stmt[] {
  return scope.unit.recover(span, check, (finding) => [{ kind: 'trap', span, finding }]);
}

export function checkStatements(nodes: readonly ast.Statement[], scope: Scope): Stmt[] {
  return nodes.flatMap((node) => checkedStatement(node, scope, () => checkStatement(node, scope)));
}

export function checkBlock(node: ast.Statement, scope: Scope): Block {
  return build.block(checkStatements(node.kind === 'block' ? node.statements : [node], scope.child()), node);
}

/** A condition that declares a variable adds that to `statements`. A mistake in it leaves the branches to be checked. */
export function checkCondition(
  node: ast.Condition,
  scope: Scope,
  statements: Stmt[],
  convert: (value: Expr, scope: Scope) => Expr = toCondition,
): Expr {
  let result = build.boolean(false, node);
  const traps = checkedStatement(node, scope, () => {
    const variable = node.kind === 'variable' ? build.named(declareLocal(node, scope, statements), node) : undefined;
    result = fullExpression(scope, () => convert(variable ?? checkExpression(node as ast.Expression, scope), scope));
    return [];
  });
  if (traps.length > 0 && node.kind === 'variable' && node.name) declareInvalid(scope, node.name.parts[0].text, node);
  statements.push(...traps);
  return result;
}

export function checkEffect(node: ast.Expression, scope: Scope): Expr {
  return fullExpression(scope, () => discard(checkExpression(node, scope), scope));
}

/** The statements as one, in a block of their own if they may declare something. */
export function scoped(statements: Stmt[], span: Span): Stmt[] {
  return statements.length > 1 ? [build.block(statements, span)] : statements;
}

function checkStatement(node: ast.Statement, scope: Scope): Stmt[] {
  switch (node.kind) {
    case 'block':
      return [checkBlock(node, scope)];
    case 'empty':
      return [];
    case 'expression':
      if (node.expression.kind === 'statementExpression') return [checkBlock(node.expression.body, scope)];
      return [build.evaluate(checkEffect(node.expression, scope), node)];
    case 'declarations':
      return node.declarations.flatMap((declaration) =>
        checkedStatement(declaration, scope, () => checkLocalDeclaration(declaration, scope)),
      );
    case 'if':
      return checkIf(node, scope.child());
    case 'switch':
      return checkSwitch(node, scope.child());
    case 'while':
    case 'do':
    case 'for':
      return checkLoop(node, scope.child());
    case 'rangeFor':
      return checkRangeFor(node, scope.child());
    case 'break':
    case 'continue':
      if (!(node.kind === 'break' ? scope.canBreak : scope.canContinue))
        fail(node, message`'${node.kind}' is not inside a loop.`);
      return [{ kind: node.kind, span: node }];
    case 'case':
      return scope.canBreak
        ? notEmulated(node, message`a 'case' inside a nested block`)
        : fail(node, message`This label is not inside a 'switch'.`);
    case 'label':
      scope.routine?.labels.set(node.label, scope);
      return [{ kind: 'label', span: node, label: node.label }];
    case 'goto':
      scope.routine?.jumps.push({ label: node.label, span: node, scope });
      return [{ kind: 'goto', span: node, label: node.label }];
    case 'return':
      return [checkReturn(node, scope.routine ?? failSilently(node), scope)];
    case 'try':
      return [
        {
          kind: 'try',
          span: node,
          body: checkBlock(node.body, scope),
          handlers: node.handlers.map((handler) => checkHandler(handler, scope.child())),
        },
      ];
    case 'unsupported':
      return notEmulated(node, message`${node.what}`);
    case 'invalid':
      for (const name of node.declaredNames) declareInvalid(scope, name, node);
      if (scope.routine) scope.routine.returnsValue = true;
      return failSilently(node);
  }
}

function checkIf(node: Of<'if'>, scope: Scope): Stmt[] {
  const statements = node.setup ? checkStatements([node.setup], scope) : [];
  const condition = checkCondition(node.condition, scope, statements);
  // `if ASCEND_IS_AIC` discards a branch as `if constexpr` does, and the other core's build checks that one.
  if (node.isConstexpr || (condition.kind === 'integer' && mentionsOf(node.condition).all.includes('g_coreType'))) {
    if (statements.at(-1)?.kind === 'trap') return statements;
    const constant = evaluateConstant(condition);
    if (constant?.kind === 'integer') {
      const taken = constant.value === 0n ? node.otherwise : node.then;
      return scoped(taken ? [...statements, checkBlock(taken, scope)] : statements, node);
    }
    // Belay's headers may ask for the kind of core in a unit that is built once for both.
    if (scope.routine?.symbol.side === 'host' && isUserCode(node))
      fail(node.condition, message`The condition of 'if constexpr' must be a constant.`);
  }
  const then = checkBlock(node.then, scope);
  return scoped(
    [
      ...statements,
      { kind: 'if', span: node, condition, then, otherwise: node.otherwise && checkBlock(node.otherwise, scope) },
    ],
    node,
  );
}

function toSwitchValue(expression: Expr, scope: Scope): Expr {
  const value = toScalar(expression, scope);
  if (value.type.kind !== 'integer' && value.type.kind !== 'enum')
    fail(value.span, message`'switch' needs an integer or an enum, not '${typeName(value.type)}'.`);
  return build.convert(value, types.promoted(value.type));
}

function checkSwitch(node: Of<'switch'>, outer: Scope): Stmt[] {
  const statements = node.setup ? checkStatements([node.setup], outer) : [];
  const value = checkCondition(node.condition, outer, statements, toSwitchValue);
  const scope = outer.child();
  scope.canBreak = true;
  const sections: { values: bigint[]; isDefault: boolean; statements: Stmt[] }[] = [
    { values: [], isDefault: false, statements: [] },
  ];
  const seen = new Set<bigint>();
  for (const item of node.body.kind === 'block' ? node.body.statements : [node.body]) {
    if (item.kind === 'case' && sections[sections.length - 1].statements.length > 0)
      sections.push({ values: [], isDefault: false, statements: [] });
    const section = sections[sections.length - 1];
    if (item.kind !== 'case') section.statements.push(...checkStatements([item], scope));
    else if (!item.value) section.isDefault = true;
    else
      statements.push(
        ...checkedStatement(item, scope, () => (section.values.push(...caseValues(item, value.type, seen, scope)), [])),
      );
  }
  const closed = sections.map((section): SwitchSection =>
    section.statements.some(({ kind }) => kind === 'defer')
      ? { ...section, statements: scoped(section.statements, node) }
      : section,
  );
  return scoped([...statements, { kind: 'switch', span: node, value, sections: closed }], node);
}

function caseValues(node: Of<'case'>, type: Type, seen: Set<bigint>, scope: Scope): bigint[] {
  const first = node.value ? constantInteger(node.value, scope) : 0n;
  const last = node.lastValue ? constantInteger(node.lastValue, scope) : first;
  if (last - first > MAX_CASE_RANGE) notEmulated(node, message`a 'case' range of more than ${MAX_CASE_RANGE} values`);
  return Array.from({ length: Number(last - first) + 1 }, (_, index) => {
    const value = first + BigInt(index);
    if (seen.has(value)) fail(node, message`This 'switch' already has a case for ${value}.`);
    seen.add(value);
    return type.kind === 'integer' ? types.wrapInteger(value, type) : value;
  });
}

function checkReturn(node: Of<'return'>, routine: Routine, scope: Scope): Stmt {
  const statement = { kind: 'return' as const, span: node, value: returnedValue(node, routine, scope) };
  const entity = node.value?.kind === 'name' ? findName(node.value.name, scope) : undefined;
  routine.exits.push({ statement, local: entity?.kind === 'variable' ? entity.variable() : undefined });
  return statement;
}

function returnedValue(node: Of<'return'>, routine: Routine, scope: Scope): Expr | undefined {
  const { symbol } = routine;
  const written = node.value;
  if (!written) {
    const type = symbol.signature.returns ?? (symbol.deducedReturn ??= types.VOID);
    return type.kind === 'void'
      ? undefined
      : fail(node, message`'${symbol.name}' must return a value of type '${typeName(type)}'.`);
  }
  routine.returnsValue = true;
  return fullExpression(scope, () => {
    const operand = checkOperand(written, scope);
    const type =
      symbol.signature.returns ??
      (symbol.deducedReturn ??= findAuto(routine.returns)?.isDecltype
        ? decltypeOf(written, scope)
        : deduceAuto(routine.returns, operand, scope));
    if (type.kind === 'void') {
      return isExpr(operand) && operand.type.kind === 'void'
        ? operand
        : fail(written, message`'${symbol.name}' returns nothing, so this value has nowhere to go.`);
    }
    const moved =
      type.kind === 'class' && isOwnObject(operand)
        ? attempt(() => initializeFrom({ ...operand, category: 'xvalue' }, type, scope))
        : undefined;
    return moved ?? initializeFrom(operand, type, scope);
  });
}

function isOwnObject(operand: Operand): operand is Expr {
  return operand.kind === 'variable' && operand.variable.storage === 'local' && operand.type.kind === 'class';
}

function checkHandler({ parameter, body }: ast.Handler, scope: Scope): CatchClause {
  if (!parameter) return { body: checkBlock(body, scope) };
  const type = resolveType(parameter.type, scope);
  const thrown = types.decayed(types.withoutReference(type));
  const caught = build.hiddenVariable(types.pointerTo(thrown), parameter);
  const statements: Stmt[] = [];
  if (parameter.name) {
    const value = fullExpression(scope, () =>
      initializeFrom(build.deref(build.load(build.storageOf(caught))), type, scope),
    );
    const variable = defineLocal(
      new VariableSymbol(parameter.name.text, type, parameter.name),
      value,
      parameter,
      scope,
      statements,
    );
    declareName(scope, variable.name, variableEntity(variable));
  }
  return {
    typeName: typeName(thrown),
    caught,
    body: build.block([...statements, ...checkBlock(body, scope).statements], body),
  };
}
