/** Matches members that are defined outside their class, perhaps for a whole class template, to one class. */
import type * as ast from '../syntax/ast';
import type { ClassSymbol } from './class-symbol';
import { deduceList, finishDeduction, startDeduction } from './deduction';
import { attempt } from './errors';
import { resolveQualifier } from './lookup';
import type { Scope } from './scope';
import { bareName, lastPart } from './syntax-queries';
import type { MemberDefinition } from './unit';

export interface MatchedDefinition extends MemberDefinition {
  /** The template parameters of the member itself. */
  readonly ownHead: ast.TemplateHead | undefined;
  /** `template <> ...`, which overrides the general definition. */
  readonly isSpecialization: boolean;
}

export function definitionKey(node: MemberDefinition['node']): string {
  if (node.kind === 'function' && node.role !== 'ordinary') return `(${node.role})`;
  return node.name ? lastPart(node.name).text : '';
}

export function addMemberDefinition(definition: MemberDefinition): void {
  const { memberDefinitions } = definition.scope.unit;
  const key = definitionKey(definition.node);
  memberDefinitions.set(key, [...(memberDefinitions.get(key) ?? []), definition]);
}

/** Specialisations come first. Each scope is inside the class, with the definition's names for its template parameters. */
export function findMemberDefinitions(owner: ClassSymbol, key: string): MatchedDefinition[] {
  const candidates = owner.enclosing.unit.memberDefinitions.get(key) ?? [];
  return candidates
    .flatMap((candidate) => attempt(() => match(owner, candidate)) ?? [])
    .sort((first, second) => Number(second.isSpecialization) - Number(first.isSpecialization));
}

function match(owner: ClassSymbol, { node, scope: lexical }: MemberDefinition): MatchedDefinition | undefined {
  if (!node.name) return undefined;
  const heads = [...node.templateHeads];
  const qualifiers = node.name.parts.slice(0, -1);
  const inside = owner.scope.child('template');
  let outside: Scope = lexical;
  let isSpecialization = false;
  for (const [index, part] of qualifiers.entries()) {
    const symbol = enclosingClass(owner, qualifiers.length - 1 - index);
    const isExplicitClass = symbol?.definition?.node.templateHeads.at(-1)?.length === 0 && heads.at(0)?.length !== 0;
    if (!part.templateArguments || heads.length === 0 || isExplicitClass) continue;
    const head = heads.shift() ?? [];
    isSpecialization = head.length === 0;
    if (isSpecialization) continue;
    if (symbol?.name !== part.text || !symbol.template) return undefined;
    if (namesPrimary(head, part.templateArguments) !== (symbol.definition?.node === symbol.template.node))
      return undefined;
    const deduction = startDeduction(head, outside);
    const bound =
      deduceList(part.templateArguments, deduction.scope, symbol.flatArguments, false) && finishDeduction(deduction);
    if (!bound) return undefined;
    outside = bound.scope;
    for (const [name, entity] of outside.names) inside.names.set(name, entity);
  }
  if (resolveQualifier(node.name, outside) !== owner.scope) return undefined;
  return { node, scope: inside, ownHead: heads.at(0), isSpecialization };
}

function enclosingClass(symbol: ClassSymbol | undefined, levels: number): ClassSymbol | undefined {
  return levels === 0 ? symbol : enclosingClass(symbol?.enclosing.owner, levels - 1);
}

function namesPrimary(head: ast.TemplateHead, written: readonly ast.TypeOrExpression[]): boolean {
  const isParameter = (node: ast.TypeOrExpression, index: number): boolean => {
    const name = bareName(node.kind === 'expansion' ? node.pattern : node);
    return (
      name?.parts.length === 1 && !name.parts[0].templateArguments && name.parts[0].text === head[index].name?.text
    );
  };
  return head.length === written.length && written.every(isParameter);
}
