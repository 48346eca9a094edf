/** Expressions: hands each kind of syntax to the file that knows it. */
import { message } from '../../message';
import type { Catchable, Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import { alignOf, sizeOf, type Type } from '../model/types';
import type * as ast from '../syntax/ast';
import { completeArrayType } from './aggregates';
import { checkDelete, checkNew } from './allocation';
import * as build from './build';
import { checkTrait } from './builtins';
import { checkCall } from './calls';
import { applyCast, checkConstruction } from './casts';
import { classOf, type ClassSymbol } from './class-symbol';
import { choose } from './conditional';
import { toCondition, toValue } from './conversions';
import { fail, failSilently } from './errors';
import { checkInitializer, initializeFrom } from './initialization';
import { checkLambda, checkStatementExpression } from './lambdas';
import { checkLaunch } from './launches';
import { nontrivialDestructor } from './lifetimes';
import { checkCharacter, checkLiteral } from './literals';
import { lookupStd } from './lookup';
import { checkMember, checkName } from './names';
import { settle, type Operand } from './operands';
import { applyBinary, applyPostfix, applyUnary, checkAddressOf } from './operators';
import { expansionScopes, lookupPack, mapExpanded, packsIn } from './packs';
import { requireComplete, resolveIfType, resolveType } from './resolve-type';
import { asRuntimeArray, runtimeSize } from './runtime-arrays';
import type { Scope } from './scope';
import * as types from './type-table';
import { dynamicTypeName } from './virtuals';

export type ExpressionOf<Kind extends ast.Expression['kind']> = ast.Expression & { readonly kind: Kind };

export function checkExpression(node: ast.TypeOrExpression, scope: Scope): Expr {
  return settle(checkOperand(node, scope));
}

export function checkOperands(nodes: readonly ast.Expression[], scope: Scope): Operand[] {
  return mapExpanded(nodes, scope, checkOperand);
}

export function checkOperand(node: ast.TypeOrExpression, scope: Scope): Operand {
  switch (node.kind) {
    case 'integer':
    case 'real':
    case 'string':
      return checkLiteral(node, scope);
    case 'character':
      return checkCharacter(node);
    case 'boolean':
      return build.boolean(node.value, node);
    case 'nullptr':
      return build.integer(0, types.NULLPTR, node);
    case 'this':
      return scope.self?.(node) ?? fail(node, message`There is no 'this' here.`);
    case 'name':
    case 'named':
      return checkName(node.name, scope);
    case 'member':
      return checkMember(node, scope);
    case 'parenthesized':
      return checkOperand(node.operand, scope);
    case 'unary':
      return node.operator === '&'
        ? checkAddressOf(node, scope)
        : applyUnary(node.operator, checkExpression(node.operand, scope), node, scope);
    case 'postfix':
      return applyPostfix(node.operator, checkExpression(node.operand, scope), node, scope);
    case 'binary':
      return applyBinary(node.operator, checkOperand(node.left, scope), checkOperand(node.right, scope), node, scope);
    case 'subscript':
      return (
        asRuntimeArray(node, scope)?.first ??
        applyBinary('[]', checkExpression(node.base, scope), checkOperand(node.index, scope), node, scope)
      );
    case 'conditional':
      return choose(
        toCondition(checkOperand(node.condition, scope), scope),
        checkExpression(node.whenTrue, scope),
        checkExpression(node.whenFalse, scope),
        node,
        scope,
      );
    case 'call':
      return checkCall(node, scope);
    case 'launch':
      return checkLaunch(node, scope);
    case 'cast':
      return applyCast(node.style, resolveCastType(node, scope), checkOperand(node.operand, scope), node, scope);
    case 'construct':
      return checkConstruction(node.type, checkInitializer(node.initializer, scope), node, scope);
    case 'braces':
      return {
        kind: 'braces',
        span: node,
        elements: checkOperands(node.elements, scope),
        designators: node.designators,
      };
    case 'sizeof':
    case 'alignof':
      return checkSize(node, scope);
    case 'noexcept':
      // Exception specifications are not kept, and only an optimisation can depend on the answer.
      return build.boolean(scope.unit.unevaluated(() => checkExpression(node.operand, scope)).kind !== 'throw', node);
    case 'typeid':
      return checkTypeId(node, scope);
    case 'sizeofPack': {
      const pack = lookupPack(scope, node.name);
      return pack
        ? build.integer(pack.items.length, types.ULONG, node)
        : fail(node, message`'${node.name}' is not a parameter pack.`);
    }
    case 'trait':
      return checkTrait(node, scope);
    case 'new':
      return checkNew(node, scope);
    case 'delete':
      return checkDelete(node, scope);
    case 'throw':
      return checkThrow(node, scope);
    case 'lambda':
      return checkLambda(node, scope);
    case 'statementExpression':
      return checkStatementExpression(node, scope);
    case 'fold':
      return checkFold(node, scope);
    case 'expansion':
      return fail(node, message`A pack cannot be expanded here.`);
    case 'invalid':
      return failSilently(node);
    default:
      return fail(node, message`A value is needed here, not a type.`);
  }
}

/** A compound literal may leave the length of its array to its list. */
function resolveCastType(node: ExpressionOf<'cast'>, scope: Scope): Type {
  const type = resolveType(node.type, scope);
  return type.kind === 'array' && type.length === undefined
    ? completeArrayType(type, checkOperand(node.operand, scope), scope)
    : type;
}

function checkSize(node: ExpressionOf<'sizeof' | 'alignof' | 'noexcept' | 'typeid'>, scope: Scope): Expr {
  const array = node.kind === 'sizeof' ? asRuntimeArray(node.operand, scope) : undefined;
  if (array) return runtimeSize(array, scope);
  const type = types.withoutReference(
    resolveIfType(node.operand, scope) ?? scope.unit.unevaluated(() => checkExpression(node.operand, scope)).type,
  );
  if (type.kind !== 'void' || scope.isInTemplate) requireComplete(type, node);
  return build.integer(node.kind === 'sizeof' ? sizeOf(type) : alignOf(type), types.ULONG, node);
}

function checkTypeId(node: ExpressionOf<'sizeof' | 'alignof' | 'noexcept' | 'typeid'>, scope: Scope): Expr {
  const entity = lookupStd(scope, 'type_info');
  if (entity?.kind !== 'type') fail(node, message`'typeid' needs <typeinfo>.`);
  const written = resolveIfType(node.operand, scope);
  const object = written ? build.placeholder(written, node) : checkExpression(node.operand, scope);
  const isDynamic =
    !written && object.category !== 'prvalue' && object.type.kind === 'class' && classOf(object.type).isPolymorphic;
  const name = isDynamic
    ? dynamicTypeName(build.addressOf(object))
    : toValue(build.text(typeName(types.unqualified(object.type)), node));
  const variable = build.hiddenVariable(entity.type(), node);
  const info = build.aggregate(variable.type, node, [{ offsetBytes: 0, value: name }]);
  variable.storage = 'static';
  variable.initializedAt = 'early';
  variable.initializer = () => (isDynamic ? build.zero(variable.type, node) : info);
  const place = { ...build.storageOf(variable, node), type: types.constOf(variable.type) };
  return isDynamic ? build.comma(build.initialize(build.storageOf(variable), info), place) : place;
}

function checkThrow(node: ExpressionOf<'throw'>, scope: Scope): Expr {
  if (!node.operand) return build.prvalue(types.VOID, node, { kind: 'rethrow' });
  const operand = checkExpression(node.operand, scope);
  const type = requireComplete(types.decayed(operand.type), node);
  const namesOf = (symbol: ClassSymbol, offsetBytes: number): Catchable[] => [
    { typeName: typeName(symbol.type), offsetBytes },
    ...symbol.bases.flatMap((base) => namesOf(base.symbol, offsetBytes + base.offsetBytes)),
  ];
  const catchableAs =
    type.kind === 'class' ? namesOf(classOf(type), 0) : [{ typeName: typeName(type), offsetBytes: 0 }];
  const destructor = nontrivialDestructor(type);
  destructor?.markUsed(node);
  return build.prvalue(types.VOID, node, {
    kind: 'throw',
    value: initializeFrom(operand, type, scope),
    catchableAs,
    destructor,
  });
}

function checkFold(node: ExpressionOf<'fold'>, scope: Scope): Expr {
  const { operator, left, right } = node;
  const isRightFold = left !== undefined && packsIn(left, scope).length > 0;
  const [pattern, initial] = isRightFold ? [left, right] : [right ?? failSilently(node), left];
  const items = expansionScopes(pattern, scope).map((element) => checkExpression(pattern, element));
  if (initial) items.splice(isRightFold ? items.length : 0, 0, checkExpression(initial, scope));
  if (items.length === 0) {
    if (operator === '&&' || operator === '||') return build.boolean(operator === '&&', node);
    return operator === ','
      ? build.nothing(node)
      : fail(node, message`A fold over '${operator}' needs at least one operand.`);
  }
  return isRightFold
    ? items.reduceRight((rest, item) => applyBinary(operator, item, rest, node, scope))
    : items.reduce((soFar, item) => applyBinary(operator, soFar, item, node, scope));
}
