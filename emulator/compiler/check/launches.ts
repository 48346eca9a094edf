/** Kernel launches: `kernel<<<blocks, _, stream>>>(...)`. */
import { message } from '../../message';
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Expr } from '../model/ir';
import type { Span } from '../source';
import * as build from './build';
import { buildArguments, siteOf } from './call-building';
import { resolveCall } from './calls';
import { applyCast } from './casts';
import { convertImplicitly, toValue } from './conversions';
import { attempt, fail, notEmulated } from './errors';
import { checkOperand, checkOperands, type ExpressionOf } from './expressions';
import { FunctionSet } from './function-set';
import { FunctionSymbol } from './function-symbol';
import { isExpr, settle, soleFunction, type Operand, type OverloadOperand } from './operands';
import type { Match } from './overloads';
import type { Scope } from './scope';
import * as types from './type-table';

const STREAM_POSITION = 2;

export function checkLaunch(node: ExpressionOf<'launch'>, scope: Scope): Expr {
  const callee = checkOperand(node.callee, scope);
  const settings = checkOperands(node.configuration, scope).map(settle);
  const operands = checkOperands(node.arguments, scope);
  if (settings.length === 0) fail(node, message`A launch needs its number of blocks between <<< and >>>.`);
  const match = resolveKernel(overloadsOf(callee), operands, node, scope);
  const target = match.symbol;
  if (target.side !== 'kernel')
    fail(node.callee, message`'${target.name}' is not '__global__', so it cannot be launched.`);
  target.markUsed(node);
  return build.prvalue(types.UINT, node, {
    kind: 'launch',
    target,
    blockCount: convertImplicitly(settings[0], types.UINT, scope),
    stream:
      settings.length > STREAM_POSITION
        ? applyCast('c', types.VOID_POINTER, settings[settings.length - 1], node, scope)
        : build.zero(types.VOID_POINTER, node),
    arguments: buildArguments(match, node, scope),
    site: siteOf(operands, node),
  });
}

function overloadsOf(callee: Operand): OverloadOperand {
  if (callee.kind === 'overloads') return callee;
  const pointer = isExpr(callee) && callee.type.kind !== 'class' ? evaluateConstant(toValue(callee)) : undefined;
  if (pointer?.kind !== 'address' || !(pointer.target instanceof FunctionSymbol))
    notEmulated(callee.span, message`a launch through a pointer`);
  const set = new FunctionSet(callee.span);
  set.own.push(pointer.target);
  return { kind: 'overloads', span: callee.span, name: pointer.target.name, set };
}

/** The vendor's launch stubs take any pointer for a `__gm__` parameter. */
function resolveKernel(callee: OverloadOperand, operands: readonly Operand[], span: Span, scope: Scope): Match {
  const exact = attempt(() => resolveCall(callee, operands, span, scope));
  if (exact) return exact;
  const parameters = soleFunction(callee)?.parameters ?? [];
  const cast = operands.map((operand, index) => {
    const type = parameters.at(index)?.type;
    return type?.kind === 'pointer' && isExpr(operand) && operand.type.kind === 'pointer'
      ? build.convert(toValue(operand), type)
      : operand;
  });
  return resolveCall(callee, cast, span, scope);
}
