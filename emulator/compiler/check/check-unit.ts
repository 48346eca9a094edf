/**
 * The checker's entry. Belay's headers are only entered into their scopes; the user's declarations are checked in
 * order as they come, which pulls in whatever they use.
 */
import type * as ast from '../syntax/ast';
import { openNamespace } from './declarations';
import type { Scope } from './scope';
import { Unit, type CheckOptions } from './unit';
import { checkDeclaration } from './user-declarations';

export type { CheckOptions } from './unit';

export function checkUnit(declarations: readonly ast.Declaration[], options: CheckOptions): Unit {
  const unit = new Unit(options);
  checkDeclarations(declarations, unit.global);
  // The list grows while it is worked through.
  for (const work of unit.postponed) work();
  unit.postponed.length = 0;
  unit.isFinished = true;
  return unit;
}

function checkDeclarations(declarations: readonly ast.Declaration[], scope: Scope): void {
  for (const node of declarations) {
    if (node.kind === 'namespace') checkDeclarations(node.members, openNamespace(node, scope));
    else scope.unit.guard(node, () => checkDeclaration(node, scope));
  }
}
