/** Enters the names of declarations into a scope. Nothing is checked until it is used. */
import { message } from '../../message';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import { classOf, ClassSymbol } from './class-symbol';
import { constantCondition } from './constants';
import { typeEntity, type Entity, type Template } from './entities';
import { declareEnum, enumOf } from './enums';
import { CheckError, fail, lazy, notEmulated } from './errors';
import { FunctionSet } from './function-set';
import { findName, resolveName, resolveQualifier } from './lookup';
import { addMemberDefinition } from './member-definitions';
import { expansionScopes } from './packs';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import { declareStaticVariable } from './static-variables';
import { isQualified, lastPart, spellName } from './syntax-queries';
import { freshId } from './type-table';

type Of<Kind extends ast.Declaration['kind']> = Extract<ast.Declaration, { kind: Kind }>;

export function declare(node: ast.Declaration, scope: Scope): void {
  switch (node.kind) {
    case 'function':
      return declareFunction(node, scope);
    case 'variable':
      return declareVariable(node, scope);
    case 'class':
      return declareClass(node, scope);
    case 'enum':
      return declareEnum(node, scope);
    case 'alias':
      return declareAlias(node, scope);
    case 'namespaceAlias':
      return void scope.names.set(node.name.text, {
        kind: 'namespace',
        span: node.name,
        scope: resolveNamespace(node.target, scope),
      });
    case 'usingNamespace':
      return nominate(scope, resolveNamespace(node.target, scope));
    case 'using':
      for (const element of node.isPack ? expansionScopes(node.target, scope) : [scope])
        declareUsing(node.target, element, scope);
      return;
    case 'staticAssert':
      return checkStaticAssertion(node, scope);
    case 'deductionGuide': {
      const template = scope.names.get(node.name.text);
      return void (template?.kind === 'classTemplate' && template.guides.push({ node, scope }));
    }
    case 'invalid':
      for (const name of node.declaredNames) declareInvalid(scope, name, node);
      return;
    case 'bindings':
      return notEmulated(node, message`structured bindings outside a function`);
    default:
      return;
  }
}

/** Silences later uses of a name whose declaration had a mistake. */
export function declareInvalid(scope: Scope, name: string, span: Span): void {
  const earlier = scope.names.get(name);
  if (earlier?.kind === 'functions') earlier.hasInvalid = true;
  else if (!earlier) scope.names.set(name, { kind: 'invalid', span });
}

/** The user's names replace Belay's, since its headers may declare what the toolkit's do not. */
export function declareName(scope: Scope, name: string, entity: Entity): void {
  const earlier = scope.names.get(name);
  if (
    earlier &&
    scope.tags?.get(name) !== earlier &&
    earlier.kind !== 'invalid' &&
    isUserCode(earlier.span) &&
    isUserCode(entity.span)
  ) {
    const related = [{ span: earlier.span, message: message`The first declaration.` }];
    scope.unit.report(
      new CheckError('type', entity.span, message`'${name}' is already declared in this scope.`, related),
    );
  }
  scope.names.set(name, entity);
}

export function declareTag(scope: Scope, name: string, entity: Entity): void {
  (scope.tags ??= new Map()).set(name, entity);
  const earlier = scope.names.get(name);
  const isHidden = earlier?.kind === 'functions' || earlier?.kind === 'variable' || earlier?.kind === 'field';
  if (!isHidden || isUserCode(earlier.span) !== isUserCode(entity.span)) scope.names.set(name, entity);
}

export function openNamespace(node: Of<'namespace'>, enclosing: Scope): Scope {
  const name = node.name?.text ?? '(unnamed)';
  const earlier = enclosing.names.get(name);
  if (earlier?.kind === 'namespace') return earlier.scope;
  const scope = enclosing.child('namespace');
  if (node.name && !node.isInline) scope.prefix = `${enclosing.prefix}${name}::`;
  else nominate(enclosing, scope);
  scope.isInternal ||= !node.name;
  enclosing.names.set(name, { kind: 'namespace', span: node.name ?? node, scope });
  return scope;
}

export function checkStaticAssertion(node: Of<'staticAssert'>, scope: Scope): void {
  if (constantCondition(node.condition, scope)) return;
  const text =
    node.text === undefined ? message`Static assertion failed.` : message`Static assertion failed: ${node.text}`;
  const error = new CheckError('type', node.condition, text);
  error.isUserFault = true;
  throw error;
}

function nominate(scope: Scope, namespace: Scope): void {
  if (namespace !== scope && !scope.usings?.includes(namespace)) (scope.usings ??= []).push(namespace);
}

function resolveNamespace(name: ast.Name, scope: Scope): Scope {
  const entity = findName(name, scope, 'qualifier') ?? resolveName(name, scope);
  return entity.kind === 'namespace' ? entity.scope : fail(name, message`'${spellName(name)}' is not a namespace.`);
}

function declareUsing(target: ast.Name, from: Scope, scope: Scope): void {
  const part = lastPart(target);
  if (part.conversionType) return;
  if (!findName(target, from)) declareInvalid(scope, part.text, part);
  const entity = resolveName(target, from);
  if (entity.kind !== 'functions') return void scope.names.set(part.text, entity);
  const set = FunctionSet.in(scope, part);
  if (set !== entity) set.imported.push(entity);
}

/** The scope that a declaration adds its name to; undefined when it defines a member of a class. */
function homeOf(
  node: ast.FunctionDeclaration | ast.VariableDeclaration | ast.ClassDeclaration,
  scope: Scope,
): Scope | undefined {
  if (!node.name || !isQualified(node.name) || scope.kind === 'class') return scope;
  const namesTemplate = node.name.parts.slice(0, -1).some((part) => part.templateArguments);
  const home = namesTemplate ? undefined : resolveQualifier(node.name, scope);
  if (home?.kind === 'namespace' || (home && node.kind === 'class')) return home;
  addMemberDefinition({ node, scope });
  return undefined;
}

function declareFunction(node: ast.FunctionDeclaration, lexical: Scope): void {
  const scope = homeOf(node, lexical);
  if (!scope) return;
  const specialized = node.templateHeads.at(-1)?.length === 0 ? findName(node.name, lexical) : undefined;
  (specialized?.kind === 'functions' ? specialized : FunctionSet.in(scope, lastPart(node.name))).add({ node, scope });
}

function templateFields<Node extends { templateHeads: readonly ast.TemplateHead[] }>(
  node: Node,
  name: ast.NamePart,
  scope: Scope,
): Template<Node> {
  const head = node.templateHeads.at(-1) ?? [];
  return {
    id: freshId(),
    span: name,
    qualifiedName: scope.prefix + name.text,
    scope,
    node,
    head,
    heads: [head],
    specializations: [],
  };
}

function declareVariable(node: ast.VariableDeclaration, lexical: Scope): void {
  const scope = homeOf(node, lexical);
  if (!scope || !node.name) return;
  const part = lastPart(node.name);
  if (node.templateHeads.length === 0) return declareStaticVariable(node, part, scope);
  if (!part.templateArguments) {
    return void scope.names.set(part.text, {
      kind: 'variableTemplate',
      ...templateFields(node, part, scope),
      instances: new Map(),
    });
  }
  const template = resolveName(node.name, lexical);
  if (template.kind !== 'variableTemplate') fail(part, message`'${part.text}' is not a variable template.`);
  template.specializations.push({ node, scope });
}

function declareAlias(node: ast.AliasDeclaration, scope: Scope): void {
  const { name, type } = node;
  if (node.templateHeads.length > 0) {
    return void scope.names.set(name.text, {
      kind: 'aliasTemplate',
      ...templateFields(node, name, scope),
      instances: new Map(),
    });
  }
  const unnamed =
    type.kind === 'defined' && !type.declaration.name ? scope.definedTypes?.get(type.declaration) : undefined;
  if (unnamed?.kind === 'class') classOf(unnamed).qualifiedName = scope.prefix + name.text;
  if (unnamed?.kind === 'enum') enumOf(unnamed).qualifiedName = scope.prefix + name.text;
  const earlier = scope.names.get(name.text);
  // The new meaning may be written in terms of the old one, which it hides.
  const target = earlier ? scope.child('enum') : scope;
  if (earlier) target.names.set(name.text, earlier);
  scope.names.set(name.text, {
    kind: 'type',
    span: name,
    type: lazy(node, () => scope.unit.nested(node, () => resolveType(type, target))),
  });
}

function declareClass(node: ast.ClassDeclaration, lexical: Scope): void {
  const scope = homeOf(node, lexical);
  if (!scope) return;
  const part = node.name && lastPart(node.name);
  if (node.name && node.templateHeads.length > 0) return declareClassTemplate(node, node.name, scope);
  const earlier = part && scope.tags?.get(part.text);
  const earlierType = earlier?.kind === 'type' ? earlier.type() : undefined;
  let symbol = earlierType?.kind === 'class' ? classOf(earlierType) : undefined;
  if (part && node.members && symbol?.definition) {
    if (isUserCode(symbol.span))
      fail(part, message`'${part.text}' is defined twice.`, [
        { span: symbol.span, message: message`The first definition.` },
      ]);
    symbol = undefined;
  }
  if (!symbol) {
    symbol = new ClassSymbol(part?.text ?? `(unnamed ${node.key} ${node.start})`, node.key, part ?? node, scope);
    if (part) declareTag(scope, part.text, typeEntity(symbol.type, part));
  }
  (lexical.definedTypes ??= new Map()).set(node, symbol.type);
  if (!node.members) return;
  symbol.definition = { node, scope };
  symbol.span = part ?? node;
}

function declareClassTemplate(node: ast.ClassDeclaration, name: ast.Name, scope: Scope): void {
  const part = lastPart(name);
  if (part.templateArguments) {
    const found = resolveName(name, scope, 'type');
    const template = found.kind === 'type' ? found.template : found;
    if (template?.kind !== 'classTemplate') fail(part, message`'${part.text}' is not a class template.`);
    if (node.members) template.specializations.push({ node, scope });
    return;
  }
  const earlier = scope.names.get(part.text);
  const head = node.templateHeads.at(-1) ?? [];
  if (earlier?.kind !== 'classTemplate' || earlier.scope !== scope || (earlier.node.members && node.members)) {
    return declareTag(scope, part.text, {
      kind: 'classTemplate',
      ...templateFields(node, part, scope),
      instances: new Map(),
      guides: [],
    });
  }
  earlier.heads.push(head);
  if (node.members) Object.assign(earlier, { node, head });
}
