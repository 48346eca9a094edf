/** What a name means inside a checked function, for a debugger that is asked about a name which has no storage. */
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Expr } from '../model/ir';
import type { Callable } from '../model/program';
import type { Type } from '../model/types';
import { literalOf } from './constants';
import type { Entity } from './entities';
import { attempt } from './errors';
import { FunctionSymbol } from './function-symbol';
import { findName } from './lookup';

export interface Meaning {
  readonly type: Type;
  /** Missing when the name is that of a type. */
  readonly value?: bigint | number;
}

/** Finds types, enumerators, template parameters and constants. `parts` is a qualified name, split at `::`. */
export function meaningIn(callable: Callable, parts: readonly string[]): Meaning | undefined {
  const scope = callable instanceof FunctionSymbol ? callable.source()?.scope : undefined;
  if (!scope) return undefined;
  const { start, end } = callable.span;
  const name = { start, end, isGlobal: false, parts: parts.map((text) => ({ start, end, text })) };
  return attempt(() => {
    const entity = findName(name, scope);
    return entity && meaningOf(entity);
  });
}

function meaningOf(entity: Entity): Meaning | undefined {
  if (entity.kind === 'type') return { type: entity.type() };
  if (entity.kind === 'value') return constantIn(entity.at(entity.span));
  return entity.kind === 'variable' ? constantIn(literalOf(entity.variable())) : undefined;
}

function constantIn(expression: Expr | undefined): Meaning | undefined {
  if (!expression) return undefined;
  const constant = evaluateConstant(expression);
  const isNumber = constant?.kind === 'integer' || constant?.kind === 'real';
  return isNumber ? { type: expression.type, value: constant.value } : undefined;
}
