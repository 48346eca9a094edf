/**
 * Template arguments and instantiation. There are no dependent types: a template's syntax is checked in a scope that
 * binds its parameters to arguments.
 */
import { message } from '../../message';
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Expr } from '../model/ir';
import { templateArgumentList, typeName } from '../model/type-names';
import type { TemplateArgument, Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { ClassSymbol } from './class-symbol';
import { convertImplicitly } from './conversions';
import { deduceAuto } from './deduction';
import {
  isTemplate,
  typeEntity,
  type AliasTemplate,
  type ClassTemplate,
  type Entity,
  type Scoped,
  type TemplateEntity,
  type VariableTemplate,
} from './entities';
import { fail, lazy } from './errors';
import { checkOperand } from './expressions';
import { resolveName } from './lookup';
import { expansionScopes, mapExpanded, packsIn } from './packs';
import { selectSpecialization } from './partial-ordering';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import { createStaticVariable } from './static-variables';
import { bareName, findAuto, lastPart } from './syntax-queries';
import { pointerTo, unqualified } from './type-table';
import type { VariableSymbol } from './variable-symbol';

export type WrittenArgument = Scoped<ast.TypeOrExpression>;

const targetIds = new WeakMap<object, number>();
let nextTargetId = 0;

export function argumentKey(argument: TemplateArgument): string {
  switch (argument.kind) {
    case 'type':
      return `t${argument.type.id}`;
    case 'integer':
      return `i${argument.value}`;
    case 'template':
      return `m${argument.template.id}`;
    case 'pack':
      return `(${argumentsKey(argument.items)})`;
    case 'address':
      if (!targetIds.has(argument.target)) targetIds.set(argument.target, nextTargetId++);
      return `a${targetIds.get(argument.target)}`;
  }
}

export function argumentsKey(list: readonly TemplateArgument[]): string {
  return list.map(argumentKey).join();
}

export function expandArguments(nodes: readonly ast.TypeOrExpression[], scope: Scope): WrittenArgument[] {
  return mapExpanded(nodes, scope, (node, element) => ({ node, scope: element }));
}

/** One argument for each parameter, with defaults filled in. */
export function resolveTemplateArguments(
  template: TemplateEntity,
  nodes: readonly ast.TypeOrExpression[],
  scope: Scope,
  span: Span,
): TemplateArgument[] {
  const written = expandArguments(nodes, scope);
  const bound = template.scope.child('template');
  const list = template.head.map((parameter, index): TemplateArgument => {
    const next = parameter.isPack ? undefined : written.shift();
    const argument = parameter.isPack
      ? {
          kind: 'pack' as const,
          items: written.splice(0).map((item, position) => resolveArgument(parameter, item, bound, position)),
        }
      : next
        ? resolveArgument(parameter, next, bound)
        : (defaultArgument(template, index, bound) ??
          fail(span, message`'${template.qualifiedName}' needs more template arguments.`));
    for (const head of template.heads) if (index < head.length) bindParameter(bound, head[index], argument);
    return argument;
  });
  if (written.length > 0)
    fail(span, message`'${template.qualifiedName}' takes at most ${list.length} template arguments.`);
  return list;
}

function defaultArgument(template: TemplateEntity, index: number, bound: Scope): TemplateArgument | undefined {
  const parameter = template.heads.map((head) => head.at(index)).find((declared) => declared?.defaultArgument);
  return (
    parameter?.defaultArgument && resolveArgument(parameter, { node: parameter.defaultArgument, scope: bound }, bound)
  );
}

/** `bound` holds the parameters before this one, which a value's type may name. */
export function resolveArgument(
  parameter: ast.TemplateParameter,
  written: WrittenArgument,
  bound: Scope,
  packIndex = 0,
): TemplateArgument {
  const { node, scope } = written;
  if (parameter.kind === 'type') return { kind: 'type', type: resolveType(node, scope) };
  if (parameter.kind === 'template' || !parameter.type) return templateArgument(written);
  if (findAuto(parameter.type))
    return valueArgument(written, deduceAuto(parameter.type, checkOperand(node, scope), bound));
  const isTypePerElement = parameter.isPack && packsIn(parameter.type, bound).length > 0;
  const typeScope = isTypePerElement ? (expansionScopes(parameter.type, bound).at(packIndex) ?? bound) : bound;
  return valueArgument(written, resolveType(parameter.type, typeScope));
}

export function templateArgument({ node, scope }: WrittenArgument): TemplateArgument {
  const name = bareName(node);
  const entity = name && resolveName(name, scope, 'type');
  const template = entity?.kind === 'type' ? entity.template : entity;
  return template && isTemplate(template)
    ? { kind: 'template', template }
    : fail(node, message`A template is needed here.`);
}

export function valueArgument({ node, scope }: WrittenArgument, declared: Type): TemplateArgument {
  const type = declared.kind === 'function' ? pointerTo(declared) : unqualified(declared);
  const constant = scope.unit.nested(node, () =>
    evaluateConstant(convertImplicitly(checkOperand(node, scope), type, scope)),
  );
  if (constant?.kind === 'integer') return { kind: 'integer', type, value: constant.value };
  if (constant?.kind === 'address') return { kind: 'address', type, target: constant.target };
  return fail(node, message`This template argument must be a constant of type '${typeName(type)}'.`);
}

export function bindParameter(scope: Scope, parameter: ast.TemplateParameter, argument: TemplateArgument): void {
  if (parameter.name) scope.names.set(parameter.name.text, entityOf(argument, parameter));
}

export function bindParameters(head: ast.TemplateHead, list: readonly TemplateArgument[], enclosing: Scope): Scope {
  const scope = enclosing.child('template');
  head.forEach((parameter, index) => bindParameter(scope, parameter, list[index]));
  return scope;
}

function entityOf(argument: TemplateArgument, span: Span): Entity {
  switch (argument.kind) {
    case 'type':
      return typeEntity(argument.type, span);
    case 'template':
      return argument.template as TemplateEntity;
    case 'pack':
      return { kind: 'pack', span, items: argument.items.map((item) => entityOf(item, span)) };
    case 'integer':
      return { kind: 'value', span, at: (use) => build.integer(argument.value, argument.type, use) };
    case 'address':
      return { kind: 'value', span, at: (use) => addressArgument(argument, use) };
  }
}

function addressArgument({ type, target }: Extract<TemplateArgument, { kind: 'address' }>, span: Span): Expr {
  const pointerType = type.kind === 'reference' ? pointerTo(type.target) : type;
  const pointer =
    target.kind === 'callable'
      ? build.prvalue(pointerType, span, { kind: 'functionAddress', target })
      : build.addressOf(build.storageOf(target as VariableSymbol, span), pointerType);
  return type.kind === 'reference' ? build.deref(pointer) : pointer;
}

export function instantiateClass(template: ClassTemplate, list: readonly TemplateArgument[]): ClassSymbol {
  const key = argumentsKey(list);
  let symbol = template.instances.get(key);
  if (!symbol) {
    const name = template.qualifiedName.slice(template.scope.prefix.length);
    symbol = new ClassSymbol(name, template.node.key, template.span, template.scope, template, list);
    template.instances.set(key, symbol);
  }
  return symbol;
}

export function instantiateAlias(template: AliasTemplate, list: readonly TemplateArgument[]): Type {
  return instanceOf(template, list, () =>
    resolveType(template.node.type, bindParameters(template.head, list, template.scope)),
  );
}

export function instantiateVariable(template: VariableTemplate, list: readonly TemplateArgument[]): VariableSymbol {
  return instanceOf(template, list, () => {
    const { node, scope } = selectSpecialization(template, list);
    const name = node.name ? lastPart(node.name).text : '';
    return createStaticVariable(name + templateArgumentList(list), [node], scope);
  });
}

function instanceOf<Instance>(
  template: TemplateEntity & { instances: Map<string, () => Instance> },
  list: readonly TemplateArgument[],
  create: () => Instance,
): Instance {
  const instances: Map<string, () => Instance> = template.instances;
  const key = argumentsKey(list);
  let instance = instances.get(key);
  if (!instance)
    instances.set(key, (instance = lazy(template.span, () => template.scope.unit.nested(template.span, create))));
  return instance();
}
