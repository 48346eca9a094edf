/**
 * Template argument deduction. The pattern is the syntax as written, in a scope whose undeduced parameters are slots.
 * What cannot be deduced from is passed over here, and checked when the arguments are substituted.
 */
import { message } from '../../message';
import type { TemplateArgument, Type } from '../model/types';
import type * as ast from '../syntax/ast';
import { classOf, type ClassSymbol } from './class-symbol';
import type { AliasTemplate, Entity, Slot } from './entities';
import { attempt, fail } from './errors';
import { initializerListOf } from './initializer-lists';
import { findName } from './lookup';
import { describeOperand, isExpr, soleFunction, type Operand } from './operands';
import { expansionScopes } from './packs';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import {
  bareName,
  findAuto,
  isQualified,
  lastPart,
  mentionsOf,
  replaceAuto,
  typeParameter,
  withoutConst,
} from './syntax-queries';
import {
  argumentKey,
  bindParameter,
  resolveArgument,
  templateArgument,
  valueArgument,
  type WrittenArgument,
} from './templates';
import * as types from './type-table';

export interface Deduction {
  readonly scope: Scope;
  readonly slots: readonly Slot[];
}

export function startDeduction(head: ast.TemplateHead, enclosing: Scope): Deduction {
  const scope = enclosing.child('template');
  const slots = head.map((parameter): Slot => ({ kind: 'slot', span: parameter, parameter }));
  for (const slot of slots) if (slot.parameter.name) scope.names.set(slot.parameter.name.text, slot);
  return { scope, slots };
}

/** Binds what was deduced and fills in the rest from defaults. Undefined when a parameter is left without a value. */
export function finishDeduction({ scope, slots }: Deduction): { scope: Scope; list: TemplateArgument[] } | undefined {
  const bound = (scope.parent ?? scope).child('template');
  const list: TemplateArgument[] = [];
  for (const { parameter, value } of slots) {
    let argument = value;
    if (argument?.kind === 'integer' && parameter.type && !findAuto(parameter.type)) {
      argument = { ...argument, type: types.unqualified(resolveType(parameter.type, bound)) };
    } else if (!argument && parameter.isPack) {
      if (parameter.type && !findAuto(parameter.type)) resolveType(parameter.type, bound);
      argument = { kind: 'pack', items: [] };
    } else if (!argument && parameter.defaultArgument) {
      argument = resolveArgument(parameter, { node: parameter.defaultArgument, scope: bound }, bound);
    }
    if (!argument) return undefined;
    bindParameter(bound, parameter, argument);
    list.push(argument);
  }
  return { scope: bound, list };
}

export function isDependent(node: object, scope: Scope): boolean {
  return mentionsOf(node).all.some((name) => isOpen(scope.names.get(name)));
}

/** False when the parameters occur only where nothing is deduced, so that the argument need only convert. */
function isDeducible(node: ast.TypeOrExpression, scope: Scope): boolean {
  if (!isDependent(node, scope) || node.kind === 'decltype') return false;
  if (node.kind === 'const' || node.kind === 'pointer' || node.kind === 'reference')
    return isDeducible(node.inner, scope);
  const name = bareName(node);
  if (!name) return true;
  if (hasDependentQualifier(name, scope)) return false;
  const entity = findName(name, scope, 'type');
  const written = lastPart(name).templateArguments;
  if (entity?.kind === 'pattern') return entity.items.some((item) => isDeducible(item.node, item.scope));
  return (
    entity?.kind !== 'aliasTemplate' || !written || isDeducible(entity.node.type, aliasScope(entity, written, scope))
  );
}

function hasDependentQualifier({ parts }: ast.Name, scope: Scope): boolean {
  return (
    parts.length > 1 &&
    (isOpen(scope.names.get(parts[0].text)) || parts.slice(0, -1).some((part) => isDependent(part, scope)))
  );
}

function isOpen(entity: Entity | undefined): boolean {
  return entity?.kind === 'slot' || entity?.kind === 'pattern';
}

/** The type that `auto`, `const auto&` and the like take from an initializer. */
export function deduceAuto(node: ast.TypeNode, operand: Operand, scope: Scope): Type {
  if (node.kind === 'auto' && isExpr(operand)) return types.decayed(operand.type);
  const pattern = replaceAuto(node, 'auto');
  const deduction = startDeduction([typeParameter('auto', node)], scope);
  if (operand.kind === 'braces' && operand.elements.length > 0) {
    const element = deduceAuto(
      { kind: 'auto', isDecltype: false, start: node.start, end: node.end },
      operand.elements[0],
      scope,
    );
    deduction.slots[0].value = { kind: 'type', type: initializerListOf(element, scope, operand.span) };
  } else {
    deduceFromOperand(pattern, deduction.scope, operand);
  }
  const bound = finishDeduction(deduction);
  return bound
    ? resolveType(pattern, bound.scope)
    : fail(operand.span, message`The type for 'auto' cannot be deduced from '${describeOperand(operand)}'.`);
}

/** Deduces from a call's argument, with the adjustments that a call allows. */
export function deduceFromOperand(parameter: ast.TypeNode, scope: Scope, operand: Operand): boolean {
  if (!isDeducible(parameter, scope)) return true;
  const isReference = parameter.kind === 'reference';
  const pattern = isReference ? parameter.inner : withoutConst(parameter);
  if (operand.kind === 'braces') return deduceFromList(withoutConst(pattern), scope, operand.elements, isReference);
  let type: Type;
  if (operand.kind === 'overloads') {
    const sole = soleFunction(operand);
    if (!sole) return true;
    type = operand.isAddress ? sole.pointerType : sole.type;
  } else {
    type = operand.type;
  }
  if (!isReference) {
    const value = types.decayed(type);
    if (pattern.kind !== 'array' && pattern.kind !== 'function') return deduceType(pattern, scope, value, true);
    return (
      value.kind === 'pointer' &&
      deduceType(pattern.kind === 'array' ? pattern.inner : pattern, scope, value.target, true)
    );
  }
  const isLvalue = operand.kind === 'overloads' ? !operand.isAddress : operand.category === 'lvalue';
  const isForwarding = parameter.isRvalue && simpleEntity(pattern, scope)?.kind === 'slot';
  return deduceType(pattern, scope, isForwarding && isLvalue ? types.referenceTo(type) : type, true);
}

function deduceFromList(
  pattern: ast.TypeNode,
  scope: Scope,
  elements: readonly Operand[],
  isReference: boolean,
): boolean {
  if (elements.length === 0) return true;
  if (pattern.kind === 'array') {
    const length: TemplateArgument = { kind: 'integer', type: types.ULONG, value: BigInt(elements.length) };
    if (isReference && pattern.length && !deduceArgument(pattern.length, scope, length)) return false;
    return elements.every((element) => deduceFromOperand(pattern.inner, scope, element));
  }
  const part = pattern.kind === 'named' ? lastPart(pattern.name) : undefined;
  const element = part?.text === 'initializer_list' ? part.templateArguments?.at(0) : undefined;
  return !element || elements.every((operand) => deduceFromOperand(element as ast.TypeNode, scope, operand));
}

function simpleEntity(node: ast.TypeOrExpression, scope: Scope): Entity | undefined {
  const name = bareName(node);
  return name && !isQualified(name) && !name.parts[0].templateArguments
    ? scope.names.get(name.parts[0].text)
    : undefined;
}

function fill(slot: Slot, argument: TemplateArgument): boolean {
  slot.value ??= argument;
  return slot.value === argument || argumentKey(slot.value) === argumentKey(argument);
}

/** With `isLoose`, the actual type may be less const than the pattern, or derived from it. */
export function deduceType(node: ast.TypeOrExpression, scope: Scope, actual: Type, isLoose = false): boolean {
  if (!isDependent(node, scope)) {
    const type = resolveType(node, scope);
    return isLoose ? types.unqualified(type) === types.unqualified(actual) : type === actual;
  }
  switch (node.kind) {
    case 'const':
      return (
        (isLoose || types.isConstObject(actual)) && deduceType(node.inner, scope, types.unqualified(actual), isLoose)
      );
    case 'pointer':
      return (
        actual.kind === 'pointer' &&
        (isLoose || !actual.isConst) &&
        deduceType(node.inner, scope, actual.target, isLoose)
      );
    case 'reference':
      return (
        actual.kind === 'reference' && actual.isRvalue === node.isRvalue && deduceType(node.inner, scope, actual.target)
      );
    case 'array':
      if (actual.kind !== 'array' || !deduceType(node.inner, scope, actual.element, isLoose)) return false;
      if (!node.length || actual.length === undefined) return !node.length && actual.length === undefined;
      return deduceArgument(node.length, scope, { kind: 'integer', type: types.ULONG, value: BigInt(actual.length) });
    case 'memberPointer': {
      const owner: ast.TypeNode = { kind: 'named', name: node.owner, start: node.start, end: node.end };
      return (
        actual.kind === 'memberPointer' &&
        deduceType(owner, scope, actual.owner) &&
        deduceType(node.inner, scope, actual.target)
      );
    }
    case 'function': {
      if (actual.kind !== 'function' || actual.isConstMethod !== node.isConst || actual.isVariadic !== node.isVariadic)
        return false;
      const actuals = actual.parameters.map((type): TemplateArgument => ({ kind: 'type', type }));
      return (
        deduceType(node.returns, scope, actual.returns) &&
        deduceList(node.parameters.map(parameterPattern), scope, actuals, true)
      );
    }
    case 'named':
    case 'name':
      return deduceNamed(node.name, scope, actual, isLoose);
    default:
      return true;
  }
}

function parameterPattern({ type, isPack, start, end }: ast.Parameter): ast.TypeOrExpression {
  if (isPack) return { kind: 'expansion', pattern: type, start, end };
  return type.kind === 'array' ? { kind: 'pointer', inner: type.inner, start, end } : withoutConst(type);
}

function deduceNamed(name: ast.Name, scope: Scope, actual: Type, isLoose: boolean): boolean {
  if (hasDependentQualifier(name, scope)) return true;
  const found = findName(name, scope, 'type');
  const written = lastPart(name).templateArguments;
  if (!written) {
    if (found?.kind === 'pattern') return deduceType(found.items[0].node, found.items[0].scope, actual, isLoose);
    return found?.kind !== 'slot' || fill(found, { kind: 'type', type: actual });
  }
  const entity = found?.kind === 'type' ? found.template : found;
  if (entity?.kind === 'aliasTemplate') {
    const inner = aliasScope(entity, written, scope);
    // An alias that ignores its arguments, such as void_t, is settled by substitution.
    return !isDependent(entity.node.type, inner) || deduceType(entity.node.type, inner, actual, isLoose);
  }
  if (actual.kind !== 'class' || (actual.isConst && !isLoose)) return false;
  const matches = (symbol: ClassSymbol): boolean => {
    const { template } = symbol;
    if (!template) return false;
    const isTemplateRight =
      entity?.kind === 'slot' ? fill(entity, { kind: 'template', template }) : entity === template;
    return (
      isTemplateRight &&
      deduceList(
        written,
        scope,
        symbol.flatArguments,
        template.head.some(({ isPack }) => isPack),
      )
    );
  };
  const matchesItselfOrBase = (symbol: ClassSymbol): boolean => {
    if (undoOnFailure(scope, () => matches(symbol))) return true;
    symbol.members();
    return symbol.bases.some((base) => matchesItselfOrBase(base.symbol));
  };
  return (isLoose ? matchesItselfOrBase : matches)(classOf(actual));
}

function undoOnFailure(scope: Scope, deduce: () => boolean): boolean {
  const empty = [...scope.names.values()].filter((entity): entity is Slot => entity.kind === 'slot' && !entity.value);
  if (deduce()) return true;
  for (const slot of empty) slot.value = undefined;
  return false;
}

function aliasScope(alias: AliasTemplate, nodes: readonly ast.TypeOrExpression[], scope: Scope): Scope {
  const inner = alias.scope.child('template');
  const written = spliced(nodes, scope);
  for (const parameter of alias.head) {
    const items = written.splice(0, parameter.isPack ? Infinity : 1);
    if (items.length === 0 && parameter.defaultArgument) items.push({ node: parameter.defaultArgument, scope: inner });
    if (items.length === 0 && !parameter.isPack)
      fail(parameter, message`'${alias.qualifiedName}' needs more template arguments.`);
    if (parameter.name) inner.names.set(parameter.name.text, { kind: 'pattern', span: parameter, items });
  }
  return inner;
}

/** The list with every pack that is already known spelt out. */
function spliced(nodes: readonly ast.TypeOrExpression[], scope: Scope): WrittenArgument[] {
  return nodes.flatMap((node): readonly WrittenArgument[] => {
    if (node.kind !== 'expansion') return [{ node, scope }];
    const entity = simpleEntity(node.pattern, scope);
    if (entity?.kind === 'pattern') return entity.items;
    if (isDependent(node.pattern, scope)) return [{ node, scope }];
    return expansionScopes(node.pattern, scope).map((element) => ({ node: node.pattern, scope: element }));
  });
}

/** Without `isExact`, actual arguments beyond the patterns are taken to be defaults. An undefined one matches anything. */
export function deduceList(
  nodes: readonly ast.TypeOrExpression[],
  outer: Scope,
  actuals: readonly (TemplateArgument | undefined)[],
  isExact: boolean,
): boolean {
  const patterns = spliced(nodes, outer);
  for (const [index, { node, scope }] of patterns.entries()) {
    if (node.kind === 'expansion') {
      const matchElement = (element: Scope, actual: TemplateArgument | undefined): boolean =>
        !actual || deduceArgument(node.pattern, element, actual);
      return index < patterns.length - 1 || deducePack(node.pattern, scope, actuals.slice(index), matchElement);
    }
    const actual = actuals.at(index);
    if (index >= actuals.length || (actual && !deduceArgument(node, scope, actual))) return false;
  }
  return !isExact || patterns.length === actuals.length;
}

/** Matches a pattern against each of `actuals`, and gathers what its packs came to. */
export function deducePack<Actual>(
  pattern: object,
  scope: Scope,
  actuals: readonly Actual[],
  match: (element: Scope, actual: Actual) => boolean,
): boolean {
  const packs = mentionsOf(pattern).unexpanded.flatMap((name) => {
    const slot = scope.names.get(name);
    return slot?.kind === 'slot' && slot.parameter.isPack ? [{ name, slot, items: [] as TemplateArgument[] }] : [];
  });
  for (const actual of actuals) {
    const element = scope.child('template');
    for (const [name, entity] of scope.names) element.names.set(name, entity);
    const slots = packs.map(({ name, slot }) => {
      const fresh: Slot = { ...slot, value: undefined };
      element.names.set(name, fresh);
      return fresh;
    });
    if (!match(element, actual)) return false;
    slots.forEach(({ value }, position) => value && packs[position].items.push(value));
  }
  return packs.every(({ slot, items }) => items.length < actuals.length || fill(slot, { kind: 'pack', items }));
}

function deduceArgument(node: ast.TypeOrExpression, scope: Scope, actual: TemplateArgument): boolean {
  if (actual.kind === 'type') return deduceType(node, scope, actual.type);
  const entity = simpleEntity(node, scope);
  if (entity?.kind === 'pattern') return deduceArgument(entity.items[0].node, entity.items[0].scope, actual);
  if (entity?.kind === 'slot') {
    const { type } = entity.parameter;
    if (type && 'type' in actual && simpleEntity(type, scope)?.kind === 'slot') deduceType(type, scope, actual.type);
    return fill(entity, actual);
  }
  if (isDependent(node, scope) || actual.kind === 'pack') return true;
  const written = attempt(() =>
    'type' in actual ? valueArgument({ node, scope }, actual.type) : templateArgument({ node, scope }),
  );
  return written !== undefined && argumentKey(written) === argumentKey(actual);
}
