/** Overload resolution. */
import { message, type Message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import { addressOf } from './build';
import { classOf } from './class-symbol';
import { compareConversions, ELLIPSIS, EXACT, findConversion, toBase, toValue, type Conversion } from './conversions';
import type { Scoped } from './entities';
import { fail, failSilently, notEmulated } from './errors';
import type { Overload } from './function-set';
import type { FunctionSymbol } from './function-symbol';
import { FunctionTemplate } from './function-template';
import { materialize } from './lifetimes';
import { describeOperand, isExpr, settle, type Operand } from './operands';
import { compareFunctionTemplates } from './partial-ordering';
import type { Scope } from './scope';
import { trivialityOf } from './special-members';
import { argumentsKey, type WrittenArgument } from './templates';
import { constIf, referenceTo, withoutReference } from './type-table';

export interface OverloadRequest {
  readonly candidates: readonly Overload[];
  readonly operands: readonly Operand[];
  readonly span: Span;
  readonly explicit?: readonly WrittenArgument[];
  readonly object?: Expr;
  /** For an operator: a member function takes the first operand as its object. */
  readonly isOperator?: boolean;
  /** Applies to the first operand. */
  readonly withoutUserConversions?: boolean;
}

export interface Match {
  readonly symbol: FunctionSymbol;
  readonly object?: { readonly expression: Expr; readonly conversion: Conversion };
  readonly operands: readonly Operand[];
  readonly conversions: readonly Conversion[];
}

export function findBestOverload(request: OverloadRequest, scope: Scope): Match | undefined {
  const viable: Match[] = [];
  for (const candidate of request.candidates) {
    const match = tryCandidate(candidate, request, scope);
    if (match) viable.push(match);
  }
  if (viable.length < 2) return viable.at(0);
  const compare = (first: Match, second: Match): number => compareMatches(first, second, request);
  const best = viable.reduce((leader, match) => (compare(match, leader) > 0 ? match : leader));
  const rival = viable.find((match) => match.symbol !== best.symbol && compare(best, match) <= 0);
  // A tie with one of Belay's own overloads may not exist in the toolkit, so it is settled quietly.
  if (!rival || !isUserCode(rival.symbol.node)) return best;
  if (!isUserCode(best.symbol.node)) return rival;
  const related = [best, rival].map(({ symbol }) => ({ span: symbol.span, message: message`A candidate.` }));
  return fail(
    request.span,
    message`The call of '${best.symbol.name}' with (${describeOperands(request)}) is ambiguous.`,
    related,
  );
}

/** Explains why no candidate fits. */
export function failNoOverload(name: string, request: OverloadRequest, scope: Scope): never {
  const { candidates, span, operands } = request;
  const hasInvalidClass = (operand: Operand): boolean =>
    isExpr(operand) && operand.type.kind === 'class' && classOf(operand.type).hasInvalidPart;
  if (operands.some(hasInvalidClass) || candidates.some(({ declared }) => declared.owner?.hasInvalidPart))
    failSilently(span);
  const isStd = ({ declared }: Overload): boolean =>
    !isUserCode(declared.node) && declared.scope.prefix.startsWith('std::');
  if (candidates.length > 0 && candidates.every(isStd)) {
    notEmulated(span, message`'${name}' with (${describeOperands(request)}), or else the arguments are wrong`);
  }
  const related = candidates.slice(0, 4).map(({ node }) => ({ span: node.name, message: message`A candidate.` }));
  const sole = candidates.length === 1 && !(candidates[0] instanceof FunctionTemplate) ? candidates[0] : undefined;
  const reason = sole && !request.isOperator ? explainMismatch(name, sole, request, scope) : undefined;
  return fail(
    reason?.span ?? span,
    reason?.text ?? message`No form of '${name}' takes (${describeOperands(request)}).`,
    related,
  );
}

function explainMismatch(
  name: string,
  symbol: FunctionSymbol,
  { operands, object, span }: OverloadRequest,
  scope: Scope,
): { span: Span; text: Message } | undefined {
  const { parameters } = symbol;
  if (!acceptsCount(symbol, operands.length)) {
    return { span, text: message`'${name}' takes ${parameters.length} argument(s), but is given ${operands.length}.` };
  }
  if (object && symbol.isMethod && !findObjectConversion(object, symbol, scope)) {
    return { span, text: message`'${name}' cannot be called on '${typeName(object.type)}'.` };
  }
  const index = operands.findIndex(
    (operand, position) => position < parameters.length && !findConversion(operand, parameters[position].type, scope),
  );
  if (index < 0) return undefined;
  const wanted = typeName(parameters[index].type);
  return {
    span: operands[index].span,
    text: message`Argument ${index + 1} of '${name}' must be '${wanted}', but is '${describeOperand(operands[index])}'.`,
  };
}

function describeOperands({ operands }: OverloadRequest): string {
  return operands.map(describeOperand).join(', ');
}

export function defaultArgumentOf(symbol: FunctionSymbol, index: number): Scoped<ast.Expression> | undefined {
  const own = symbol.parameters[index].node?.defaultValue;
  if (own) return { node: own, scope: symbol.declared.scope };
  for (const { node, scope } of symbol.declarations.slice(1)) {
    const value = node.type.parameters.at(index)?.defaultValue;
    if (value) return { node: value, scope };
  }
  return undefined;
}

export function acceptsCount(symbol: FunctionSymbol, count: number): boolean {
  const { length } = symbol.parameters;
  return count > length
    ? symbol.node.type.isVariadic
    : count === length || defaultArgumentOf(symbol, count) !== undefined;
}

/** Binds the object of a member call, and yields the `this` pointer. */
export function findObjectConversion(object: Expr, symbol: FunctionSymbol, scope: Scope): Conversion | undefined {
  const { owner } = symbol;
  const { isConst, refQualifier } = symbol.node.type;
  if (!owner || object.type.kind !== 'class' || !classOf(object.type).pathTo(owner)) return undefined;
  if (object.type.isConst && !isConst && symbol.node.role !== 'destructor') return undefined;
  const isLvalue = object.category === 'lvalue';
  if (refQualifier === '&&' ? isLvalue : refQualifier === '&' && !isLvalue && !isConst) return undefined;
  const reference = referenceTo(constIf(isConst, classOf(object.type).type), refQualifier === '&&');
  return { rank: EXACT, distance: 0, reference, apply: () => addressOf(toBase(materialize(object, scope), owner)) };
}

function tryCandidate(candidate: Overload, request: OverloadRequest, scope: Scope): Match | undefined {
  const takesFirstAsObject = request.isOperator && candidate.isMethod;
  const operands = takesFirstAsObject ? request.operands.slice(1) : request.operands;
  const expression = takesFirstAsObject ? settle(request.operands[0]) : request.object;
  const isTemplate = candidate instanceof FunctionTemplate;
  const symbol = isTemplate ? candidate.instantiateForCall(request.explicit ?? [], operands) : candidate;
  if (!symbol || (!isTemplate && request.explicit) || !acceptsCount(symbol, operands.length)) return undefined;
  let object: Match['object'];
  if (expression && symbol.isMethod) {
    const conversion = findObjectConversion(expression, symbol, scope);
    if (!conversion) return undefined;
    object = { expression, conversion };
  }
  const conversions: Conversion[] = [];
  for (const [index, operand] of operands.entries()) {
    const type = symbol.parameters.at(index)?.type;
    const withoutUserConversions =
      index === 0 && type && (request.withoutUserConversions || isListForOwnCopy(symbol, operands));
    const conversion = type
      ? findConversion(operand, type, scope, { withoutUserConversions })
      : { rank: ELLIPSIS, distance: 0, apply: () => toValue(settle(operand)) };
    if (!conversion) return undefined;
    conversions.push(conversion);
  }
  // A move that the compiler cannot write leaves the copy to be chosen.
  const moved = symbol.isDefaulted ? symbol.parameters.at(0)?.type : undefined;
  if (moved?.kind === 'reference' && moved.isRvalue && trivialityOf(symbol) === 'deleted') return undefined;
  return { symbol, object, operands, conversions };
}

/** In `X{{a}}` the inner list does not make another X to copy. */
function isListForOwnCopy(symbol: FunctionSymbol, operands: readonly Operand[]): boolean {
  if (symbol.node.role !== 'constructor' || operands[0].kind !== 'braces' || !operands[0].isInnerList) return false;
  const type = withoutReference(symbol.parameters[0].type);
  return type.kind === 'class' && classOf(type) === symbol.owner;
}

function compareMatches(first: Match, second: Match, request: OverloadRequest): number {
  const withObjects = request.isOperator === true || (first.object !== undefined && second.object !== undefined);
  const listOf = ({ object, conversions }: Match): readonly Conversion[] =>
    object && withObjects ? [object.conversion, ...conversions] : conversions;
  const rivals = listOf(second);
  const orders = listOf(first).map((conversion, index) => compareConversions(conversion, rivals[index]));
  const isBetter = orders.some((order) => order > 0);
  const isWorse = orders.some((order) => order < 0);
  if (isBetter || isWorse) return Number(isBetter) - Number(isWorse);
  return compareEquallyGood(first.symbol, second.symbol, request.operands.length);
}

function compareEquallyGood(first: FunctionSymbol, second: FunctionSymbol, argumentCount: number): number {
  const [left, right] = [first.instantiation, second.instantiation];
  if (!left !== !right) return left ? -1 : 1;
  if (first.owner && second.owner && first.owner !== second.owner) {
    const hiding =
      Number(first.owner.pathTo(second.owner) !== undefined) - Number(second.owner.pathTo(first.owner) !== undefined);
    if (hiding !== 0 && first.key === second.key) return hiding;
  }
  const order = left && right ? compareFunctionTemplates(left.template, right.template, argumentCount) : 0;
  if (order !== 0 || first.key !== second.key) return order;
  if (
    (left && right && argumentsKey(left.list) !== argumentsKey(right.list)) ||
    isUserCode(first.node) !== isUserCode(second.node)
  )
    return 0;
  // Two declarations of one function, or device overloads that differ only in an address space.
  const [hasBody, otherHasBody] = [first.node.body !== undefined, second.node.body !== undefined];
  if (hasBody && otherHasBody && first.side === 'host') return 0;
  if (!left && hasBody !== otherHasBody) return hasBody ? 1 : -1;
  return second.node.start - first.node.start;
}
