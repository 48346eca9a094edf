/** Decides whether a name that nothing declares is the user's slip or Belay's gap. */
import { message } from '../../message';
import { className } from '../model/type-names';
import { isUserCode } from '../source';
import type { NamePart } from '../syntax/ast';
import { fail, failSilently, notEmulated } from './errors';
import { lookup } from './lookup';
import type { Scope } from './scope';
import { isToolkitName, stemOfInternal } from './toolkit-names';

const LIBRARY_NAME = /^(acl[a-zA-Z]|ACL_|ACLNN_|Hccl|HCCL_|MPI_|ASCENDC_|pthread_|__)/;

/** `within` is the class or namespace that the name was qualified with. */
export function failUnknownName(part: NamePart, within: Scope | undefined, scope: Scope): never {
  const owner = within?.kind === 'class' ? within.owner : undefined;
  if ((within ? owner : scope.owner)?.hasInvalidPart || (scope.unit.options.isHeaderMissing && !owner))
    failSilently(part);
  const holder = owner ? className(owner) : within?.prefix.slice(0, -2);
  const fullName = holder ? `${holder}::${part.text}` : part.text;
  if (!isUserCode(part)) fail(part, message`'${fullName}' is not declared.`);
  if (isFromToolkit(part.text, within, scope)) notEmulated(part, message`'${fullName}'`);
  const suggestion = closestName(part.text, within ?? scope, !within);
  if (suggestion) fail(part, message`'${fullName}' is not declared. Did you mean '${suggestion}'?`);
  if (within ? isLibraryScope(within) : LIBRARY_NAME.test(part.text)) {
    notEmulated(part, message`'${fullName}', or else the name is misspelt`);
  }
  fail(part, message`'${fullName}' is not declared.`);
}

/** A name in mixed case is the toolkit's only where its namespace is in sight. The others are macros or built in. */
function isFromToolkit(name: string, within: Scope | undefined, scope: Scope): boolean {
  const isReachable = within
    ? isLibraryScope(within)
    : !/^[A-Z].*[a-z]/.test(name) || lookup(scope, 'TPosition') !== undefined;
  if (!isReachable) return false;
  const stem = stemOfInternal(name);
  const implemented = stem === undefined ? undefined : lookup(within ?? scope, stem);
  return isToolkitName(name) || (implemented !== undefined && !isUserCode(implemented.span));
}

function isLibraryScope(scope: Scope): boolean {
  if (scope.kind === 'class' && scope.owner) {
    return !isUserCode(scope.owner.span) || scope.owner.bases.some((base) => isLibraryScope(base.symbol.scope));
  }
  return scope.parent !== undefined && [...scope.names.values()].some((entity) => !isUserCode(entity.span));
}

function closestName(text: string, scope: Scope, looksOutward: boolean): string | undefined {
  if (text.length < 4) return undefined;
  const bases = scope.kind === 'class' ? (scope.owner?.bases.map((base) => base.symbol.scope) ?? []) : [];
  for (const other of [scope, ...bases, ...(scope.usings ?? [])]) {
    for (const name of other.names.keys()) if (name !== text && isOneSlipApart(text, name)) return name;
  }
  return looksOutward && scope.parent ? closestName(text, scope.parent, true) : undefined;
}

/** Differs in case, or by one letter added, dropped, changed or swapped. Real API names differ in their digits. */
function isOneSlipApart(typed: string, known: string): boolean {
  if (Math.abs(typed.length - known.length) > 1) return false;
  let left = typed.toLowerCase();
  let right = known.toLowerCase();
  while (left && left[0] === right[0]) [left, right] = [left.slice(1), right.slice(1)];
  while (left && left.at(-1) === right.at(-1)) [left, right] = [left.slice(0, -1), right.slice(0, -1)];
  if (/\d/.test(left + right)) return false;
  const isSwap = left.length === 2 && right.length === 2 && left[0] === right[1] && left[1] === right[0];
  return isSwap || (left.length <= 1 && right.length <= 1);
}
