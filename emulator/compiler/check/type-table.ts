/** Makes each type once. A derived type is kept on a type that it is made from, and is freed with it. */
import type * as model from '../model/types';
import type { ClassType, FloatType, FunctionType, IntegerType, PointerType, Type } from '../model/types';
import type { BuiltinTypeName } from '../syntax/ast';

interface Relatives {
  /** The same type with the opposite constness. */
  twin?: Type;
  pointer?: PointerType;
  derived?: Map<string, Type>;
}

type Shape<Of> = Of extends Type ? Omit<Of, 'id' | 'isConst'> : never;

let nextId = 0;

export function freshId(): number {
  return nextId++;
}

export function createType<Made extends Type>(shape: Shape<Made>): Made {
  return {
    id: freshId(),
    isConst: false,
    twin: undefined,
    pointer: undefined,
    derived: undefined,
    ...shape,
  } as unknown as Made;
}

const integer = (name: BuiltinTypeName, sizeBytes: IntegerType['sizeBytes'], isSigned: boolean): IntegerType =>
  createType<IntegerType>({ kind: 'integer', name, sizeBytes, isSigned });
const float = (name: FloatType['name'], sizeBytes: FloatType['sizeBytes']): FloatType =>
  createType<FloatType>({ kind: 'float', name, sizeBytes });

export const VOID = createType<model.VoidType>({ kind: 'void' });
export const NULLPTR = createType<model.NullType>({ kind: 'nullptr' });
export const BOOL = integer('bool', 1, false);
export const CHAR = integer('char', 1, true);
export const INT = integer('int', 4, true);
export const UINT = integer('unsigned int', 4, false);
export const LONG = integer('long', 8, true);
export const ULONG = integer('unsigned long', 8, false);
export const LONG_LONG = integer('long long', 8, true);
export const ULONG_LONG = integer('unsigned long long', 8, false);
export const HALF = float('_Float16', 2);
export const FLOAT = float('float', 4);
export const DOUBLE = float('double', 8);
export const LONG_DOUBLE = float('long double', 16);

export const BUILTIN_TYPES: ReadonlyMap<BuiltinTypeName, Type> = new Map<BuiltinTypeName, Type>([
  ['void', VOID],
  ...[
    BOOL,
    CHAR,
    INT,
    UINT,
    LONG,
    ULONG,
    LONG_LONG,
    ULONG_LONG,
    HALF,
    FLOAT,
    DOUBLE,
    LONG_DOUBLE,
    integer('signed char', 1, true),
    integer('unsigned char', 1, false),
    integer('short', 2, true),
    integer('unsigned short', 2, false),
    integer('wchar_t', 4, true),
    integer('char16_t', 2, false),
    integer('char32_t', 4, false),
    float('__bf16', 2),
  ].map((type) => [type.name, type] as const),
]);

export const VOID_POINTER = pointerTo(VOID);
export const CHAR_POINTER = pointerTo(CHAR);

function twinOf<Of extends Type>(type: Of & Relatives): Of {
  const relatives: Relatives = { twin: type, pointer: undefined, derived: undefined };
  type.twin ??= { ...type, id: freshId(), isConst: !type.isConst, ...relatives };
  return type.twin as Of;
}

function derive<Made extends Type>(from: Type & Relatives, key: string, shape: Shape<Made>): Made {
  from.derived ??= new Map();
  let type = from.derived.get(key);
  if (!type) from.derived.set(key, (type = createType<Made>(shape)));
  return type as Made;
}

export function constOf(type: Type): Type {
  if (type.kind === 'array') return arrayOf(constOf(type.element), type.length);
  return type.isConst || type.kind === 'reference' || type.kind === 'function' ? type : twinOf(type);
}

export function constIf(isConst: boolean, type: Type): Type {
  return isConst ? constOf(type) : type;
}

export function unqualified<Of extends Type>(type: Of): Of {
  if (type.kind === 'array') return arrayOf(unqualified(type.element), type.length) as Of;
  return type.isConst ? twinOf(type) : type;
}

export function isConstObject(type: Type): boolean {
  return innermostElement(type).isConst;
}

export function innermostElement(type: Type): Type {
  return type.kind === 'array' ? innermostElement(type.element) : type;
}

export function pointerTo(target: Type & Relatives): PointerType {
  return (target.pointer ??= createType<PointerType>({ kind: 'pointer', target }));
}

/** Collapses a reference to a reference. */
export function referenceTo(target: Type, isRvalue = false): model.ReferenceType {
  if (target.kind === 'reference') return referenceTo(target.target, isRvalue && target.isRvalue);
  return derive<model.ReferenceType>(target, isRvalue ? '&&' : '&', { kind: 'reference', target, isRvalue });
}

export function withoutReference(type: Type): Type {
  return type.kind === 'reference' ? type.target : type;
}

export function arrayOf(element: Type, length: number | undefined): model.ArrayType {
  return derive<model.ArrayType>(element, `[${length}`, { kind: 'array', element, length });
}

export function memberPointerTo(owner: ClassType, target: Type): model.MemberPointerType {
  return derive<model.MemberPointerType>(owner, `::${target.id}`, { kind: 'memberPointer', owner, target });
}

export function functionOf(
  returns: Type,
  parameters: readonly Type[],
  isVariadic = false,
  isConstMethod = false,
): FunctionType {
  const youngest = parameters.reduce((a, b) => (b.id > a.id ? b : a), returns);
  const key = `(${returns.id} ${parameters.map((type) => type.id).join()} ${isVariadic} ${isConstMethod}`;
  return derive<FunctionType>(youngest, key, { kind: 'function', returns, parameters, isVariadic, isConstMethod });
}

/** The type that a value of `type` has when it is passed or copied. */
export function decayed(type: Type): Type {
  if (type.kind === 'array') return pointerTo(type.element);
  return type.kind === 'function' ? pointerTo(type) : unqualified(type);
}

export function isIntegral(type: Type): boolean {
  return type.kind === 'integer' || (type.kind === 'enum' && !type.info.isScoped);
}

export function isArithmetic(type: Type): boolean {
  return type.kind === 'float' || isIntegral(type);
}

export function isPointerLike(type: Type): boolean {
  return type.kind === 'pointer' || type.kind === 'nullptr' || type.kind === 'memberPointer';
}

export function isCompound(type: Type): boolean {
  return type.kind === 'class' || type.kind === 'array';
}

export function wrapInteger(value: bigint, type: IntegerType): bigint {
  if (type.name === 'bool') return value === 0n ? 0n : 1n;
  return type.isSigned ? BigInt.asIntN(type.sizeBytes * 8, value) : BigInt.asUintN(type.sizeBytes * 8, value);
}

export function promoted(type: Type): Type {
  if (type.kind === 'enum') return (type.info as model.EnumInfo & { promotion: Type }).promotion;
  if (type.kind !== 'integer' || type.sizeBytes === 8) return unqualified(type);
  return type.sizeBytes === 4 && !type.isSigned ? UINT : INT;
}

/** The usual arithmetic conversions. */
export function commonArithmeticType(first: Type, second: Type): Type {
  const left = promoted(first);
  const right = promoted(second);
  if (left === right) return left;
  if (left.kind === 'float' && right.kind === 'float') {
    return left.sizeBytes === right.sizeBytes ? FLOAT : left.sizeBytes > right.sizeBytes ? left : right;
  }
  if (left.kind !== 'integer') return left;
  if (right.kind !== 'integer') return right;
  if (left.sizeBytes !== right.sizeBytes) return left.sizeBytes > right.sizeBytes ? left : right;
  const isSigned = left.isSigned && right.isSigned;
  if (left.name.endsWith('long long') || right.name.endsWith('long long')) return isSigned ? LONG_LONG : ULONG_LONG;
  return left.isSigned ? right : left;
}
