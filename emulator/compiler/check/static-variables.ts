/** Variables at namespace scope, static data members and instances of variable templates. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { isUserCode } from '../source';
import type * as ast from '../syntax/ast';
import { storageOf } from './build';
import { declareName } from './declarations';
import type { Scoped } from './entities';
import { CheckError, lazy, notEmulated } from './errors';
import { destroy, extendStatically, fullExpression } from './lifetimes';
import { findMemberDefinitions } from './member-definitions';
import { requestedAlignBytes } from './resolve-type';
import type { Scope } from './scope';
import { isConstObject } from './type-table';
import { VariableSymbol } from './variable-symbol';
import { resolveVariable, type ResolvedVariable } from './variable-types';

export function declareStaticVariable(node: ast.VariableDeclaration, name: ast.NamePart, scope: Scope): void {
  const earlier = scope.names.get(name.text);
  const declarations =
    earlier?.kind === 'variable' && isUserCode(earlier.span) === isUserCode(node) ? earlier.declarations : undefined;
  if (declarations && !(isDefinition(node, scope) && declarations.some((other) => isDefinition(other, scope)))) {
    declarations.push(node);
    return;
  }
  const own = [node];
  const variable = lazy(node, () => scope.unit.nested(node, () => createStaticVariable(name.text, own, scope)));
  declareName(scope, name.text, { kind: 'variable', span: name, variable, declarations: own });
}

function isDefinition(node: ast.VariableDeclaration, scope: Scope): boolean {
  if (node.initializer || node.specifiers.isInline) return true;
  return !node.specifiers.isExtern && scope.kind !== 'class';
}

/** `declarations` may grow: the definition can come after the first use. */
export function createStaticVariable(
  name: string,
  declarations: readonly ast.VariableDeclaration[],
  scope: Scope,
): VariableSymbol {
  const findDefinition = (): Scoped<ast.VariableDeclaration> | undefined => {
    const node = declarations.find((declaration) => isDefinition(declaration, scope));
    if (node) return { node, scope };
    const found = scope.kind === 'class' && scope.owner ? findMemberDefinitions(scope.owner, name).at(0) : undefined;
    return found?.node.kind === 'variable' ? { node: found.node, scope: found.scope } : undefined;
  };
  const first = findDefinition() ?? { node: declarations[0], scope };
  const resolvedFirst = resolveVariable(first.node, first.scope);
  if (resolvedFirst.type.kind === 'function')
    notEmulated(first.node, message`a function that is declared through a typedef`);
  const variable = new VariableSymbol(name, resolvedFirst.type, first.node.name ?? first.node);
  const has = (specifier: keyof ast.Specifiers): boolean => declarations.some((node) => node.specifiers[specifier]);
  variable.qualifiedName = (scope.kind === 'block' ? scope.namespace : scope).prefix + name;
  variable.storage = has('isThreadLocal') ? 'thread' : 'static';
  variable.isImmutable = isConstObject(variable.type) || has('isConstexpr');
  variable.requestedAlignBytes = requestedAlignBytes(first.node.attributes, scope);
  variable.initializedAt = 'startup';
  // Units may be built with different definitions, so each keeps its own constants.
  const isOwnConstant =
    variable.isImmutable && !has('isExtern') && (scope.kind !== 'class' || declarations[0].initializer !== undefined);
  if (!scope.isInternal && !isOwnConstant && (scope.kind === 'class' || !has('isStatic'))) {
    variable.linkName = has('isExternC') ? name : variable.qualifiedName;
  }

  let value: Expr | 'running' | CheckError | undefined;
  variable.initializer = () => {
    if (value instanceof CheckError && !scope.unit.isFinished) throw value;
    if (value) return value === 'running' || value instanceof CheckError ? undefined : value;
    const definition = findDefinition();
    if (!definition) return undefined;
    value = 'running';
    try {
      const resolved =
        definition.node === first.node ? resolvedFirst : resolveVariable(definition.node, definition.scope);
      variable.type = resolved.type;
      value = scope.unit.nested(definition.node, () => staticInitializer(resolved, definition.scope));
    } catch (error) {
      value = error instanceof CheckError ? error : undefined;
      if (value && scope.unit.isFinished) return void scope.unit.report(value);
      throw error;
    }
    if (isConstantData(value)) variable.initializedAt = 'early';
    return value;
  };
  variable.finalizer = () => (variable.initializer() ? destroy(storageOf(variable), scope) : undefined);
  return variable;
}

export function staticInitializer(resolved: ResolvedVariable, scope: Scope): Expr {
  return fullExpression(scope, () => extendStatically(resolved.initialize()), resolved.cleanupCount);
}

export function isConstantData(value: Expr): boolean {
  switch (value.kind) {
    case 'integer':
    case 'real':
    case 'uninitialized':
    case 'functionAddress':
      return true;
    case 'copy':
      return value.source.kind === 'string';
    case 'addressOf':
      return (
        value.place.kind === 'string' || (value.place.kind === 'variable' && value.place.variable.storage === 'static')
      );
    case 'convert':
    case 'unary':
      return isConstantData(value.operand);
    case 'aggregate':
      return value.parts.every((part) => isConstantData(part.value));
    default:
      return false;
  }
}
