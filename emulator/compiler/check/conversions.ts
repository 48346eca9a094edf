/** Implicit conversions: whether one exists, how good it is, and how to carry it out. */
import { message } from '../../message';
import type { Expr } from '../model/ir';
import { typeName } from '../model/type-names';
import type { PointerType, ReferenceType, Type } from '../model/types';
import { isUserCode } from '../source';
import * as build from './build';
import { classOf, type ClassSymbol } from './class-symbol';
import { literalOf } from './constants';
import { fail, failSilently, notEmulated } from './errors';
import type { FunctionSymbol } from './function-symbol';
import { construct } from './initialization';
import { materialize } from './lifetimes';
import { findListConversion } from './list-initialization';
import { describeOperand, functionPointer, isExpr, settle, soleFunction, type Operand } from './operands';
import type { Scope } from './scope';
import * as types from './type-table';
import { findUserConversion, scalarConversion } from './user-conversions';
import type { VariableSymbol } from './variable-symbol';

export const EXACT = 0;
export const PROMOTION = 1;
export const STANDARD = 2;
export const USER = 3;
export const ELLIPSIS = 4;

export interface Conversion {
  readonly rank: number;
  /** Orders conversions of one rank: lower is better. */
  readonly distance: number;
  readonly reference?: ReferenceType;
  /** The constructor, conversion function or aggregate type, and what follows it. */
  readonly via?: FunctionSymbol | Type;
  readonly after?: Conversion;
  readonly isToInitializerList?: boolean;
  /** A prvalue of the target type; a pointer when that is a reference. */
  apply(): Expr;
}

export interface ConversionOptions {
  readonly withoutUserConversions?: boolean;
  readonly allowsExplicit?: boolean;
}

const FAR = 1000;

/** Positive when `first` is better, negative when `second` is, zero when neither. */
export function compareConversions(first: Conversion, second: Conversion): number {
  if (!first.isToInitializerList !== !second.isToInitializerList) return first.isToInitializerList ? 1 : -1;
  if (first.rank !== second.rank) return second.rank - first.rank;
  if (first.rank === USER) {
    if (first.via !== second.via) return 0;
    const order = first.after && second.after ? compareConversions(first.after, second.after) : 0;
    if (order !== 0) return order;
  }
  if (first.distance !== second.distance) return second.distance - first.distance;
  const [left, right] = [first.reference, second.reference];
  if (!left || !right) return 0;
  if (left.isRvalue !== right.isRvalue) return left.isRvalue ? 1 : -1;
  const isSameTarget = types.unqualified(left.target) === types.unqualified(right.target);
  return isSameTarget ? Number(types.isConstObject(right.target)) - Number(types.isConstObject(left.target)) : 0;
}

export function findConversion(
  operand: Operand,
  target: Type,
  scope: Scope,
  options: ConversionOptions = {},
): Conversion | undefined {
  if (target.kind === 'reference') return findBinding(operand, target, scope, options);
  const type = types.unqualified(target);
  if (operand.kind === 'braces') return findListConversion(operand, type, scope, options);
  if (operand.kind === 'overloads') {
    const isPointer = type.kind === 'pointer' || type.kind === 'memberPointer';
    const symbol = soleFunction(operand, isPointer && type.target.kind === 'function' ? type.target : undefined);
    if (!symbol || (symbol.isMethod && !operand.isAddress)) return undefined;
    return findConversion(functionPointer(symbol, operand.span), type, scope, options);
  }
  if (operand.type.kind === 'class' && type.kind === 'class') {
    const steps = classOf(operand.type).pathTo(classOf(type))?.length;
    const apply = (): Expr => construct(type, [operand], operand.span, scope);
    if (steps !== undefined) return { rank: steps === 0 ? EXACT : STANDARD, distance: steps, apply };
  }
  if (operand.type.kind !== 'class' && type.kind !== 'class') return findStandardConversion(operand, type, options);
  return options.withoutUserConversions ? undefined : findUserConversion(operand, type, scope, options);
}

export function convertImplicitly(operand: Operand, target: Type, scope: Scope, options?: ConversionOptions): Expr {
  return (findConversion(operand, target, scope, options) ?? failToConvert(operand, target)).apply();
}

export function failToConvert(operand: Operand, target: Type): never {
  const ends = [...(isExpr(operand) ? [operand.type] : []), types.withoutReference(target)];
  const classes = ends.flatMap((type) => (type.kind === 'class' ? [classOf(type)] : []));
  if (classes.some((symbol) => symbol.hasInvalidPart)) failSilently(operand.span);
  const source = describeOperand(operand);
  if (
    classes.length === 2 &&
    classes.every((symbol) => !isUserCode(symbol.span) && symbol.qualifiedName.startsWith('std::'))
  ) {
    notEmulated(operand.span, message`a conversion from '${source}' to '${typeName(target)}', or else there is none`);
  }
  return fail(operand.span, message`'${source}' does not convert to '${typeName(target)}'.`);
}

/** The value of an expression: arrays and functions become pointers, and scalars are read. */
export function toValue(expression: Expr): Expr {
  const { type } = expression;
  if (expression.category === 'prvalue' || type.kind === 'class') return expression;
  if (type.kind === 'array' || type.kind === 'function') return build.addressOf(expression, types.decayed(type));
  if (type.kind === 'void') return build.convert(expression, types.VOID);
  // Reading in each arm lets the variables there do without an address.
  if (expression.kind === 'conditional')
    return {
      ...build.conditional(expression.condition, toValue(expression.whenTrue), toValue(expression.whenFalse)),
      span: expression.span,
    };
  if (expression.kind === 'comma') return build.comma(expression.left, toValue(expression.right));
  const literal = expression.kind === 'variable' ? literalOf(expression.variable as VariableSymbol) : undefined;
  return literal ? { ...literal, span: expression.span } : build.load(expression);
}

/** As `toValue`, and a class gives what its conversion function does. */
export function toScalar(expression: Expr, scope: Scope, preferred?: Type): Expr {
  if (expression.type.kind === 'array') return toValue(materialize(expression, scope));
  return toValue(
    expression.type.kind === 'class' ? (scalarConversion(expression, scope, preferred) ?? expression) : expression,
  );
}

export function toCondition(operand: Operand, scope: Scope): Expr {
  return convertImplicitly(settle(operand), types.BOOL, scope, { allowsExplicit: true });
}

/** The place of a base class within an object. */
export function toBase(place: Expr, base: ClassSymbol): Expr {
  if (place.type.kind !== 'class' || classOf(place.type) === base) return place;
  return build.field(place, classOf(place.type).offsetOf(base), types.constIf(place.type.isConst, base.type));
}

export function offsetPointer(pointer: Expr, offsetBytes: number, type: Type): Expr {
  return offsetBytes === 0
    ? build.convert(pointer, type)
    : build.unlessNull(pointer, (value) => build.pointerAdd(value, offsetBytes, 1, type));
}

export function isNullConstant(expression: Expr): boolean {
  const { type } = expression;
  return (
    type.kind === 'nullptr' ||
    (expression.kind === 'integer' && expression.value === 0n && type.kind === 'integer' && type.sizeBytes > 1)
  );
}

function findStandardConversion(expression: Expr, target: Type, options: ConversionOptions): Conversion | undefined {
  const source = types.decayed(expression.type);
  const made = (rank: number, distance = 0): Conversion => ({
    rank,
    distance,
    apply: () => build.convert(toValue(expression), target),
  });
  if (source === target) return source.kind === 'void' ? undefined : made(EXACT);
  if (types.isArithmetic(source) && (target.kind === 'integer' || target.kind === 'float')) {
    if (source.kind === 'float') {
      const isPromotion =
        source.sizeBytes === 2 ? target === types.FLOAT : source === types.FLOAT && target === types.DOUBLE;
      if (isPromotion) return made(PROMOTION);
    } else if (source.kind === 'enum' && source.info.underlying === target && target.sizeBytes < 4) {
      return made(PROMOTION, -1);
    } else if (types.promoted(source) === target) {
      return made(PROMOTION);
    }
    // On the host `half` is a class, so an overload for it loses to one for a built-in type.
    return made(STANDARD, target.kind === 'float' && target.sizeBytes === 2 ? 1 : 0);
  }
  if (target === types.BOOL && types.isPointerLike(source))
    return source.kind === 'nullptr' && !options.allowsExplicit ? undefined : made(STANDARD, FAR * 2);
  if (types.isPointerLike(target) && isNullConstant(expression))
    return made(STANDARD, source.kind === 'nullptr' ? 0 : 1);
  if (source.kind === 'memberPointer' && target.kind === 'memberPointer') {
    const isInherited =
      classOf(target.owner).pathTo(classOf(source.owner)) &&
      classOf(target.owner).offsetOf(classOf(source.owner)) === 0;
    return isInherited && addsOnlyConst(source.target, target.target) ? made(STANDARD) : undefined;
  }
  return source.kind === 'pointer' && target.kind === 'pointer'
    ? findPointerConversion(expression, source, target, made)
    : undefined;
}

function findPointerConversion(
  expression: Expr,
  source: PointerType,
  target: PointerType,
  made: (rank: number, distance: number) => Conversion,
): Conversion | undefined {
  const [from, to] = [source.target, target.target];
  if (addsOnlyConst(from, to)) return made(EXACT, 1);
  if (types.isConstObject(from) && !to.isConst) {
    // Compilers accept a string literal for `char*`, with a warning.
    return expression.kind === 'string' && types.unqualified(from) === to ? made(STANDARD, FAR * 3) : undefined;
  }
  const constDistance = to.isConst && !types.isConstObject(from) ? 1 : 0;
  if (to.kind === 'void') return from.kind === 'function' ? undefined : made(STANDARD, FAR + constDistance);
  if (from.kind !== 'class' || to.kind !== 'class') return undefined;
  const path = classOf(from).pathTo(classOf(to));
  const apply = (): Expr => offsetPointer(toValue(expression), classOf(from).offsetOf(classOf(to)), target);
  return path && { rank: STANDARD, distance: path.length * 2 + constDistance, apply };
}

/** Whether a pointer to `from` converts to a pointer to `to` by gaining const alone. */
export function addsOnlyConst(from: Type, to: Type): boolean {
  if (types.isConstObject(from) && !types.isConstObject(to)) return false;
  if (types.unqualified(from) === types.unqualified(to)) return true;
  return from.kind === 'pointer' && to.kind === 'pointer' && to.isConst && addsOnlyConst(from.target, to.target);
}

function findBinding(
  operand: Operand,
  reference: ReferenceType,
  scope: Scope,
  options: ConversionOptions,
): Conversion | undefined {
  const { target } = reference;
  const bindsRvalue = reference.isRvalue || types.isConstObject(target);
  const pointerType = types.pointerTo(target);
  if (operand.kind === 'overloads' && target.kind === 'function') {
    const symbol = soleFunction(operand, target);
    return symbol && { rank: EXACT, distance: 0, reference, apply: () => functionPointer(symbol, operand.span) };
  }
  const sole = operand.kind === 'braces' && operand.elements.length === 1 ? operand.elements[0] : operand;
  const steps = isExpr(sole) ? relation(sole.type, target) : undefined;
  if (steps !== undefined && isExpr(sole)) {
    if (types.isConstObject(sole.type) && !types.isConstObject(target)) return undefined;
    if (sole.category === 'lvalue' ? reference.isRvalue && target.kind !== 'function' : !bindsRvalue) return undefined;
    const apply = (): Expr => {
      const place = materialize(sole.kind === 'field' && sole.bits ? toValue(sole) : sole, scope);
      return build.addressOf(target.kind === 'class' ? toBase(place, classOf(target)) : place, pointerType);
    };
    return { rank: steps === 0 ? EXACT : STANDARD, distance: steps, reference, apply };
  }
  if (isExpr(operand) && operand.type.kind === 'class' && !options.withoutUserConversions) {
    const direct = findUserConversion(operand, reference, scope, options);
    if (direct) return direct;
  }
  const conversion = bindsRvalue ? findConversion(operand, target, scope, options) : undefined;
  return (
    conversion && {
      ...conversion,
      reference,
      apply: () => build.addressOf(materialize(conversion.apply(), scope), pointerType),
    }
  );
}

/** How many bases lie between two types that are the same but for const, or derived and base. */
export function relation(from: Type, to: Type): number | undefined {
  if (types.unqualified(from) === types.unqualified(to)) return 0;
  return from.kind === 'class' && to.kind === 'class' ? classOf(from).pathTo(classOf(to))?.length : undefined;
}
