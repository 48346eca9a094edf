/** What the compiler answers itself: type traits, and the built-in functions that no native could be. */
import { message } from '../../message';
import { evaluateConstant } from '../interpret/evaluate-constant';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import { sizeOf, type Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { isAggregate } from './aggregates';
import * as build from './build';
import { applyCast } from './casts';
import { classOf, type ClassSymbol } from './class-symbol';
import { choose } from './conditional';
import { constantInteger } from './constants';
import { convertImplicitly, relation, toBase, toCondition, toScalar, toValue } from './conversions';
import { attempt, fail, notEmulated } from './errors';
import { checkExpression, type ExpressionOf } from './expressions';
import { copyOf, defaultInitialize, initialize } from './initialization';
import { materialize, nontrivialDestructor } from './lifetimes';
import { resolveMember } from './names';
import { applyBinary } from './operators';
import { mapExpanded } from './packs';
import { requireClass, resolveType } from './resolve-type';
import type { Scope } from './scope';
import { destructorOf, isTriviallyCopyable, trivialityOf } from './special-members';
import { fieldPlace } from './subobjects';
import { lastPart } from './syntax-queries';
import * as types from './type-table';
import { isAbstract } from './virtuals';

const SLOT_BYTES = 8;

type Trait = (operands: readonly Type[], span: Span, scope: Scope) => boolean;

const succeeds = (scope: Scope, check: () => unknown): boolean =>
  attempt(() => scope.unit.unevaluated(check)) !== undefined;
const ofClass =
  (test: (symbol: ClassSymbol, span: Span) => boolean): Trait =>
  ([type], span) =>
    type.kind === 'class' && test(classOf(type), span);
const isObject = ({ kind }: Type): boolean => kind !== 'void' && kind !== 'function' && kind !== 'reference';

const isConstructible: Trait = ([type, ...sources], span, scope) =>
  (isObject(type) || type.kind === 'reference') &&
  !(type.kind === 'class' && isAbstract(classOf(type))) &&
  succeeds(scope, () =>
    initialize(
      type,
      { style: 'parentheses', operands: sources.map((source) => build.placeholder(source, span)) },
      span,
      scope,
    ),
  );

const isTrivial: Trait = ([type], span, scope) =>
  isTriviallyCopyable(type) &&
  attempt(() => scope.unit.unevaluated(() => defaultInitialize(type, span, scope)))?.kind === 'uninitialized';

const isDestructible: Trait = ([type]) => {
  const element = types.innermostElement(type);
  const destructor = element.kind === 'class' ? destructorOf(classOf(element)) : undefined;
  return destructor ? trivialityOf(destructor) !== 'deleted' : isObject(type) || type.kind === 'reference';
};

function isStandardLayout(type: Type): boolean {
  const element = types.innermostElement(type);
  if (element.kind !== 'class') return isObject(element);
  const { isPolymorphic, fields, bases } = classOf(element);
  const filled = bases.filter(({ symbol }) => !symbol.requireLayout(symbol.span).isEmpty);
  return (
    !isPolymorphic &&
    filled.length + Number(fields.length > 0) <= 1 &&
    fields.every((field) => field.access === fields[0].access && isStandardLayout(field.type())) &&
    filled.every(({ symbol }) => isStandardLayout(symbol.type))
  );
}

const TRAITS: ReadonlyMap<string, Trait> = new Map<string, Trait>([
  ['__is_same', ([first, second]) => first === second],
  ['__is_class', ofClass((symbol) => symbol.key !== 'union')],
  ['__is_union', ofClass((symbol) => symbol.key === 'union')],
  ['__is_enum', ([type]) => type.kind === 'enum'],
  ['__is_function', ([type]) => type.kind === 'function'],
  ['__is_base_of', ([base, derived]) => base.kind === 'class' && relation(derived, base) !== undefined],
  ['__is_empty', ofClass((symbol, span) => symbol.requireLayout(span).isEmpty)],
  ['__is_polymorphic', ofClass((symbol) => symbol.isPolymorphic)],
  ['__is_abstract', ofClass((symbol) => isAbstract(symbol))],
  ['__is_aggregate', ([type]) => isAggregate(type)],
  [
    '__is_convertible',
    ([from, to], span, scope) =>
      from.kind === 'void' || to.kind === 'void'
        ? from.kind === to.kind
        : succeeds(scope, () => convertImplicitly(build.placeholder(from, span), to, scope)),
  ],
  ['__is_constructible', isConstructible],
  [
    '__is_assignable',
    ([target, source], span, scope) =>
      succeeds(scope, () =>
        applyBinary('=', build.placeholder(target, span), build.placeholder(source, span), span, scope),
      ),
  ],
  ['__is_destructible', isDestructible],
  [
    '__is_trivially_destructible',
    (operands, span, scope) => isDestructible(operands, span, scope) && !nontrivialDestructor(operands[0]),
  ],
  ['__is_trivially_copyable', ([type]) => isTriviallyCopyable(type)],
  ['__is_trivial', isTrivial],
  ['__is_standard_layout', ([type]) => isStandardLayout(type)],
  ['__is_pod', (operands, span, scope) => isTrivial(operands, span, scope) && isStandardLayout(operands[0])],
]);

const BINARY_TRAITS = /^__(is_(same|base_of|convertible|assignable)|builtin_)/;

export function checkTrait(node: ExpressionOf<'trait'>, scope: Scope): Expr {
  const { name, operands } = node;
  if (BINARY_TRAITS.test(name) && operands.length !== 2) fail(node, message`'${name}' takes two operands.`);
  switch (name) {
    case '?:':
      return build.withValue(toScalar(checkExpression(operands[0], scope), scope), (value) =>
        toValue(choose(toCondition(value, scope), value, checkExpression(operands[1], scope), node, scope)),
      );
    case '__builtin_offsetof':
      return build.integer(locate(resolveType(operands[0], scope), operands[1], scope).offsetBytes, types.ULONG, node);
    case '__builtin_bit_cast': {
      const type = resolveType(operands[0], scope);
      return copyOf(
        build.reinterpreted(materialize(checkExpression(operands[1], scope), scope), type, 'lvalue'),
        scope,
      );
    }
    case '__builtin_va_arg':
      return nextArgument(checkExpression(operands[0], scope), resolveType(operands[1], scope), node, scope);
  }
  const trait = TRAITS.get(name) ?? notEmulated(node, message`'${name}'`);
  return build.boolean(trait(mapExpanded(operands, scope, resolveType), node, scope), node);
}

/** Undefined for the built-in functions that prelude.h declares. */
export function checkBuiltinCall(name: string, node: ExpressionOf<'call'>, scope: Scope): Expr | undefined {
  const first = (): Expr =>
    checkExpression(node.arguments.at(0) ?? fail(node, message`'${name}' needs an argument.`), scope);
  switch (name) {
    case '__builtin_addressof':
      return build.addressOf(materialize(first(), scope));
    case '__builtin_expect':
      return applyCast('c', types.LONG, first(), node, scope);
    case '__builtin_launder':
    case '__builtin_assume_aligned':
      return toValue(first());
    case '__builtin_assume':
    case '__builtin_va_end':
      return build.nothing(node);
    case '__builtin_constant_p':
      return build.integer(Number(evaluateConstant(toValue(first())) !== undefined), types.INT, node);
    case '__builtin_va_start': {
      const extra = scope.routine?.extraArguments ?? fail(node, message`'va_start' needs a function that takes '...'.`);
      return applyBinary('=', first(), build.storageOf(extra, node), node, scope);
    }
    default:
      return undefined;
  }
}

function locate(root: Type, path: ast.TypeOrExpression, scope: Scope): { type: Type; offsetBytes: number } {
  if (path.kind === 'subscript') {
    const { type, offsetBytes } = locate(root, path.base, scope);
    if (type.kind !== 'array') fail(path, message`'${typeName(type)}' is not an array.`);
    return {
      type: type.element,
      offsetBytes: offsetBytes + Number(constantInteger(path.index, scope)) * sizeOf(type.element),
    };
  }
  if (path.kind !== 'member' && path.kind !== 'name') fail(path, message`The name of a field is needed here.`);
  const outer = path.kind === 'member' ? locate(root, path.base, scope) : { type: root, offsetBytes: 0 };
  const owner = classOf(requireClass(outer.type, path));
  const field = resolveMember(owner, lastPart(path.name), scope);
  if (field.kind !== 'field') fail(path, message`The name of a field is needed here.`);
  let { offsetBytes } = outer;
  for (
    let place = fieldPlace(toBase(build.placeholder(owner.type, path), field.owner), field, path);
    place.kind === 'field';
    place = place.base
  )
    offsetBytes += place.offsetBytes;
  return { type: field.type(), offsetBytes };
}

function nextArgument(list: Expr, type: Type, span: Span, scope: Scope): Expr {
  const advanced = toValue(applyBinary('+=', list, build.integer(SLOT_BYTES, types.INT, span), span, scope));
  const stored =
    type.kind === 'class' ? types.pointerTo(type) : type.kind === 'float' ? types.DOUBLE : types.unqualified(type);
  const value = build.load(build.deref(build.pointerAdd(advanced, -SLOT_BYTES, 1, types.pointerTo(stored))));
  return type.kind === 'class' ? build.deref(value) : build.convert(value, types.unqualified(type), true);
}
