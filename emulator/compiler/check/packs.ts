import { message } from '../../message';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import type { PackEntity } from './entities';
import { fail } from './errors';
import { lookup } from './lookup';
import type { Scope } from './scope';
import { mentionsOf } from './syntax-queries';

/** One scope for each element of the packs that a pattern names, in which those names mean that element. */
export function expansionScopes(pattern: Span, scope: Scope): Scope[] {
  const packs = packsIn(pattern, scope);
  if (packs.length === 0) fail(pattern, message`'...' needs a parameter pack to expand.`);
  const { length } = packs[0][1].items;
  if (packs.some(([, pack]) => pack.items.length !== length)) fail(pattern, message`These packs differ in length.`);
  return Array.from({ length }, (_, index) => {
    const element = scope.child('template');
    for (const [name, pack] of packs) element.names.set(name, pack.items[index]).set(`${name}...`, pack);
    return element;
  });
}

export function packsIn(pattern: Span, scope: Scope): [string, PackEntity][] {
  return mentionsOf(pattern).unexpanded.flatMap((name): [string, PackEntity][] => {
    const pack = lookupPack(scope, name);
    return pack ? [[name, pack]] : [];
  });
}

/** Visits the items of a list, with each `pattern...` expanded. */
export function mapExpanded<Result>(
  list: readonly ast.TypeOrExpression[],
  scope: Scope,
  visit: (node: ast.TypeOrExpression, scope: Scope) => Result,
): Result[] {
  const results: Result[] = [];
  for (const node of list) {
    if (node.kind !== 'expansion') results.push(visit(node, scope));
    else for (const element of expansionScopes(node.pattern, scope)) results.push(visit(node.pattern, element));
  }
  return results;
}

/** The whole pack, also inside an expansion where the name means one element. */
export function lookupPack(scope: Scope, name: string): PackEntity | undefined {
  const entity = lookup(scope, name);
  if (!entity || entity.kind === 'pack') return entity;
  const whole = lookup(scope, `${name}...`);
  return whole?.kind === 'pack' && whole.items.includes(entity) ? whole : undefined;
}
