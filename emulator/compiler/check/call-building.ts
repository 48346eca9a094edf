/** Turns a chosen function and its operands into a call. */
import { message } from '../../message';
import type { CallSite, Expr } from '../model/ir';
import type { FunctionType, Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import * as build from './build';
import type { ClassSymbol } from './class-symbol';
import { convertImplicitly, toValue } from './conversions';
import { fail, notEmulated } from './errors';
import { checkOperand } from './expressions';
import { FunctionSymbol } from './function-symbol';
import { copyOver } from './initialization';
import { materialize } from './lifetimes';
import { checkAccess } from './names';
import { isExpr, settle, type Operand } from './operands';
import { defaultArgumentOf, type Match } from './overloads';
import { requireComplete } from './resolve-type';
import type { Scope } from './scope';
import { plainSignature } from './signatures';
import { trivialityOf } from './special-members';
import * as types from './type-table';
import { isVirtual, virtualTarget } from './virtuals';

const SLOT_BYTES = 8;
const CAST_FUNCTIONS: ReadonlySet<string> = new Set(['move', 'forward']);

export function buildCall(match: Match, span: Span, scope: Scope, isQualified = false): Expr {
  const { symbol, object } = match;
  requireUsable(symbol, span, scope);
  const { returnType } = symbol;
  if (isLibraryCast(symbol)) return resultOf(returnType, match.conversions[0].apply(), span, scope);
  if (symbol.isMethod && !object && scope.unit.unevaluatedDepth === 0)
    fail(span, message`'${symbol.name}' is a member function, and needs an object.`);
  const self = object?.conversion.apply();
  const values = buildArguments(match, span, scope);
  if (self && symbol.isDefaulted && trivialityOf(symbol) === 'trivial') {
    return symbol.node.role === 'destructor'
      ? build.convert(self, types.VOID)
      : copyOver(build.deref(self, 'lvalue', span), build.deref(values[0]));
  }
  const site = siteOf(match.operands, span, object?.expression.span);
  const type = passedBack(returnType);
  if (self && !isQualified && isVirtual(symbol)) {
    const call = build.withValue(self, (pointer) =>
      build.prvalue(type, span, {
        kind: 'indirectCall',
        pointer: virtualTarget(symbol, pointer),
        arguments: [pointer, ...values],
        site,
      }),
    );
    return resultOf(returnType, call, span, scope);
  }
  symbol.markUsed(span);
  return resultOf(returnType, directCall(symbol, self ? [self, ...values] : values, type, span, site), span, scope);
}

export function buildIndirectCall(
  pointer: Expr,
  type: FunctionType,
  operands: readonly Operand[],
  span: Span,
  scope: Scope,
  self?: Expr,
): Expr {
  const { parameters, returns, isVariadic } = type;
  if (operands.length < parameters.length || (operands.length > parameters.length && !isVariadic)) {
    fail(span, message`This function takes ${parameters.length} argument(s), but is given ${operands.length}.`);
  }
  const values = parameters.map((parameter, index) =>
    asArgument(convertImplicitly(operands[index], parameter, scope), scope),
  );
  if (isVariadic) values.push(extraArguments(operands.slice(parameters.length), span, scope));
  if (self) values.unshift(self);
  return resultOf(
    returns,
    build.prvalue(passedBack(returns), span, {
      kind: 'indirectCall',
      pointer,
      arguments: values,
      site: siteOf(operands, span),
    }),
    span,
    scope,
  );
}

export function requireUsable(symbol: FunctionSymbol, span: Span, scope: Scope): void {
  if (trivialityOf(symbol) === 'deleted') {
    fail(span, message`'${symbol.qualifiedName}' is deleted.`, [
      { span: symbol.span, message: message`Declared here.` },
    ]);
  }
  if (symbol.owner) checkAccess(symbol.name, symbol.declared.access, symbol.owner, span, scope);
}

/** Everything that is passed but `this`. */
export function buildArguments({ symbol, operands, conversions }: Match, span: Span, scope: Scope): Expr[] {
  const values = symbol.parameters.map(({ type, isWide }, index) => {
    const operand = operands.at(index);
    if (isWide && operand && isExpr(operand) && types.isIntegral(operand.type))
      return build.convert(toValue(operand), types.LONG, true);
    const fallback = operand
      ? undefined
      : (defaultArgumentOf(symbol, index) ?? fail(span, message`'${symbol.name}' needs more arguments.`));
    const value = fallback
      ? convertImplicitly(checkOperand(fallback.node, fallback.scope), type, scope)
      : conversions[index].apply();
    return isWide ? build.convert(value, types.LONG, true) : asArgument(value, scope);
  });
  return symbol.node.type.isVariadic ? [...values, extraArguments(operands.slice(values.length), span, scope)] : values;
}

export function siteOf(operands: readonly Operand[], span: Span, object?: Span): CallSite {
  return { span, object, arguments: operands.map((operand) => operand.span) };
}

export function directCall(
  target: FunctionSymbol,
  values: readonly Expr[],
  type: Type,
  span: Span,
  site: CallSite = { span, arguments: [] },
): Expr {
  return build.prvalue(type, span, { kind: 'call', target, arguments: values, site });
}

export function preludeFunction(name: string, span: Span, scope: Scope): FunctionSymbol {
  const entity = scope.unit.global.names.get(name);
  const symbol = entity?.kind === 'functions' ? entity.own.at(0) : undefined;
  return symbol instanceof FunctionSymbol ? symbol : notEmulated(span, message`'${name}'`);
}

export function callPrelude(name: string, values: readonly Expr[], span: Span, scope: Scope): Expr {
  const target = preludeFunction(name, span, scope);
  return directCall(
    target,
    values.map((value, index) => build.convert(value, target.parameterTypes[index], true)),
    target.returnType,
    span,
  );
}

/** A function with the parameters of `model`, a member of `owner` if there is one, that returns what `call` makes of them. */
export function forwardingFunction(
  model: FunctionSymbol,
  owner: ClassSymbol | undefined,
  call: (values: Expr[], type: Type, span: Span) => Expr,
): FunctionSymbol {
  const { name, span, returnType } = model;
  const signature = plainSignature(returnType, model.parameterTypes.slice(model.isMethod ? 1 : 0));
  const symbol = FunctionSymbol.implicit({ name, span, scope: model.declared.scope, signature, owner });
  symbol.synthesize = () => {
    const parameters = symbol.parameterTypes.map((type) => build.hiddenVariable(type, span));
    const values = parameters.map((variable) =>
      (variable.type.kind === 'class' ? build.addressOf : build.load)(build.storageOf(variable)),
    );
    return {
      parameters,
      isUserCode: false,
      body: build.block([{ kind: 'return', span, value: call(values, passedBack(returnType), span) }], span),
    };
  };
  return symbol;
}

function isLibraryCast(symbol: FunctionSymbol): boolean {
  return (
    CAST_FUNCTIONS.has(symbol.name) &&
    symbol.parameters.length === 1 &&
    !isUserCode(symbol.node) &&
    symbol.declared.scope.prefix === 'std::'
  );
}

function passedBack(type: Type): Type {
  return type.kind === 'reference' ? types.pointerTo(type.target) : types.unqualified(type);
}

function resultOf(type: Type, call: Expr, span: Span, scope: Scope): Expr {
  if (type.kind === 'reference')
    return build.deref(call, type.isRvalue && type.target.kind !== 'function' ? 'xvalue' : 'lvalue', span);
  if (type.kind === 'class' && scope.unit.unevaluatedDepth === 0) requireComplete(type, span);
  return call;
}

function asArgument(value: Expr, scope: Scope): Expr {
  return value.type.kind === 'class' ? build.addressOf(materialize(value, scope)) : value;
}

function extraArguments(operands: readonly Operand[], span: Span, scope: Scope): Expr {
  if (operands.length === 0) return build.zero(types.CHAR_POINTER, span);
  const parts = operands.map((operand, index) => {
    const value = asArgument(toValue(settle(operand)), scope);
    const { kind } = value.type;
    if (kind === 'void') fail(value.span, message`An argument cannot have the type 'void'.`);
    const slotType = kind === 'float' ? types.DOUBLE : kind === 'integer' || kind === 'enum' ? types.LONG : value.type;
    return { offsetBytes: index * SLOT_BYTES, value: build.convert(value, slotType, true) };
  });
  return build.addressOf(
    materialize(build.aggregate(types.arrayOf(types.LONG, parts.length), span, parts), scope),
    types.CHAR_POINTER,
  );
}
