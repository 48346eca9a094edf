import { message } from '../../message';
import type { Type } from '../model/types';
import type * as ast from '../syntax/ast';
import { integer } from './build';
import type { ClassSymbol } from './class-symbol';
import { variableEntity, type Entity } from './entities';
import { fail } from './errors';
import { expansionScopes } from './packs';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import { findAttribute, findAuto, mentionsOf } from './syntax-queries';
import { constIf, decayed, LONG, pointerTo } from './type-table';
import { VariableSymbol } from './variable-symbol';

export interface ParameterInfo {
  /** As callers see it: arrays decayed and top-level const dropped. */
  readonly type: Type;
  readonly isConst: boolean;
  /** `[[belay::wide]]`: the argument arrives as an int64_t, so that a rule can see what narrowing would lose. */
  readonly isWide: boolean;
  /** Absent in functions that the compiler writes. The elements of a pack share one. */
  readonly node?: ast.Parameter;
}

export interface Signature {
  readonly parameters: readonly ParameterInfo[];
  /** Undefined when it is to be deduced from the body. */
  readonly returns: Type | undefined;
}

export function plainSignature(returns: Type, parameters: readonly Type[]): Signature {
  return { returns, parameters: parameters.map((type) => ({ type, isConst: false, isWide: false })) };
}

/** `owner` is the class of a non-static member function. */
export function resolveSignature(node: ast.FunctionTypeNode, scope: Scope, owner?: ClassSymbol): Signature {
  const parameters: ParameterInfo[] = [];
  const scopeSoFar = (user: object): Scope => {
    if (!mentionsOf(user).hasDecltype) return scope;
    const prototype = scope.child();
    if (owner) prototype.self = (span) => integer(0, pointerTo(constIf(node.isConst, owner.type)), span);
    declareParameters(node, parameters, prototype);
    return prototype;
  };
  for (const parameter of node.parameters) {
    const outer = scopeSoFar(parameter.type);
    for (const element of parameter.isPack ? expansionScopes(parameter.type, outer) : [outer]) {
      const type = resolveParameterType(parameter.type, element);
      if (type.kind === 'void' && node.parameters.length === 1 && !scope.isInTemplate) continue;
      if (type.kind === 'void') fail(parameter, message`A parameter cannot have the type 'void'.`);
      const isWide = findAttribute(parameter.attributes, 'belay::wide') !== undefined;
      parameters.push({ type: decayed(type), isConst: type.isConst, isWide, node: parameter });
    }
  }
  const returns = findAuto(node.returns) ? undefined : resolveType(node.returns, scopeSoFar(node.returns));
  if (returns?.kind === 'array' || returns?.kind === 'function')
    fail(node.returns, message`A function cannot return an array or a function.`);
  return { parameters, returns };
}

/** The length of an array parameter means nothing, and need not be a constant. */
function resolveParameterType(node: ast.TypeNode, scope: Scope): Type {
  return node.kind === 'array' ? pointerTo(resolveType(node.inner, scope)) : resolveType(node, scope);
}

export function passedType(parameter: ParameterInfo): Type {
  return parameter.isWide ? LONG : parameter.type;
}

/** Makes a variable of each parameter, and gives them their names in `scope`. */
export function declareParameters(
  node: ast.FunctionTypeNode,
  parameters: readonly ParameterInfo[],
  scope: Scope,
): VariableSymbol[] {
  const variables = parameters.map((parameter) => {
    const name = parameter.node?.name;
    const variable = new VariableSymbol(
      name?.text ?? '',
      constIf(parameter.isConst, passedType(parameter)),
      name ?? node,
    );
    variable.routine = scope.routine;
    return variable;
  });
  for (const parameter of node.parameters) {
    const items: Entity[] = variables.filter((_, index) => parameters[index].node === parameter).map(variableEntity);
    const entity: Entity | undefined = parameter.isPack ? { kind: 'pack', span: parameter, items } : items.at(0);
    if (parameter.name && entity) scope.names.set(parameter.name.text, entity);
  }
  return variables;
}

/** Equal for declarations of one function. */
export function signatureKey(node: ast.FunctionTypeNode, { parameters }: Signature): string {
  return `${parameters.map(({ type }) => type.id).join()} ${node.isVariadic} ${node.isConst} ${node.refQualifier}`;
}
