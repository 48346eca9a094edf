/** The type of a declared variable, which its initializer may complete: `auto`, `int a[]`, `std::pair p(1, 2)`. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import type { Type } from '../model/types';
import type * as ast from '../syntax/ast';
import { completeArrayType } from './aggregates';
import { deduceClassArguments, templateWithoutArguments } from './class-deduction';
import { deduceAuto } from './deduction';
import { fail } from './errors';
import { checkInitializer, initialize, type CheckedInitializer } from './initialization';
import { decltypeOf, requireComplete, resolveType } from './resolve-type';
import type { Scope } from './scope';
import { findAuto } from './syntax-queries';
import { constIf } from './type-table';

export interface ResolvedVariable {
  readonly type: Type;
  /** The unit's count of cleanups before the initializer was checked, if that has happened. */
  readonly cleanupCount: number | undefined;
  /** Checks the initializer, which may name the variable itself. */
  initialize(): Expr;
}

export function resolveVariable(node: ast.VariableDeclaration, scope: Scope): ResolvedVariable {
  const span = node.name ?? node;
  const { cleanupCount } = scope.unit;
  let checked: CheckedInitializer | undefined;
  const initializer = (): CheckedInitializer | undefined =>
    (checked ??= node.initializer && checkInitializer(node.initializer, scope));
  const type = constIf(node.specifiers.isConstexpr ?? false, deduceDeclaredType(node, scope, initializer));
  return {
    type,
    cleanupCount: checked && cleanupCount,
    initialize: () => {
      if (type.kind === 'reference' && !node.initializer) fail(span, message`A reference needs an initializer.`);
      return initialize(requireComplete(type, span), initializer(), span, scope);
    },
  };
}

function deduceDeclaredType(
  node: ast.VariableDeclaration,
  scope: Scope,
  initializer: () => CheckedInitializer | undefined,
): Type {
  const auto = findAuto(node.type);
  if (auto) {
    if (auto.isDecltype && node.initializer?.style === 'equals') return decltypeOf(node.initializer.value, scope);
    const given = initializer();
    const first = given?.operands.at(0);
    const operand = given?.style === 'braces' && first?.kind === 'braces' ? first.elements.at(0) : first;
    return deduceAuto(
      node.type,
      operand ?? fail(node, message`'auto' needs an initializer to take its type from.`),
      scope,
    );
  }
  const template = templateWithoutArguments(node.type, scope);
  if (template)
    return constIf(node.type.kind === 'const', deduceClassArguments(template, initializer(), node.type, scope));
  const type = resolveType(node.type, scope);
  const list = type.kind === 'array' && type.length === undefined ? initializer()?.operands.at(0) : undefined;
  return type.kind === 'array' && list ? completeArrayType(type, list, scope) : type;
}
