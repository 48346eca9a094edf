/** C++ types, with the LP64 layout. Within a translation unit, equal types are the same object. */
import type { Span } from '../source';
import type { BuiltinTypeName, ClassKey } from '../syntax/ast';
import type { Callable, Variable } from './program';

export type Type =
  | VoidType
  | IntegerType
  | FloatType
  | NullType
  | PointerType
  | ReferenceType
  | ArrayType
  | FunctionType
  | MemberPointerType
  | ClassType
  | EnumType;

interface TypeBase {
  readonly id: number;
  /** An array is never const itself; its elements are. */
  readonly isConst: boolean;
}

export interface VoidType extends TypeBase {
  readonly kind: 'void';
}

/** Includes `bool` and the character types. Plain `char` is signed. */
export interface IntegerType extends TypeBase {
  readonly kind: 'integer';
  readonly name: BuiltinTypeName;
  readonly sizeBytes: 1 | 2 | 4 | 8;
  readonly isSigned: boolean;
}

/** `long double` takes 16 bytes but holds a `double`. */
export interface FloatType extends TypeBase {
  readonly kind: 'float';
  readonly name: '_Float16' | '__bf16' | 'float' | 'double' | 'long double';
  readonly sizeBytes: 2 | 4 | 8 | 16;
}

export interface NullType extends TypeBase {
  readonly kind: 'nullptr';
}

export interface PointerType extends TypeBase {
  readonly kind: 'pointer';
  readonly target: Type;
}

/** Stored and passed as a pointer. */
export interface ReferenceType extends TypeBase {
  readonly kind: 'reference';
  readonly target: Type;
  readonly isRvalue: boolean;
}

export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  readonly element: Type;
  readonly length: number | undefined;
}

export interface FunctionType extends TypeBase {
  readonly kind: 'function';
  readonly returns: Type;
  readonly parameters: readonly Type[];
  readonly isVariadic: boolean;
  readonly isConstMethod: boolean;
}

/** Held as a pointer: a function's address, or a field's offset plus one so that null is 0. */
export interface MemberPointerType extends TypeBase {
  readonly kind: 'memberPointer';
  readonly owner: ClassType;
  readonly target: Type;
}

export interface ClassType extends TypeBase {
  readonly kind: 'class';
  readonly info: ClassInfo;
}

export interface EnumType extends TypeBase {
  readonly kind: 'enum';
  readonly info: EnumInfo;
}

export interface ClassInfo {
  /** Qualified, without template arguments: `AscendC::LocalTensor`. */
  readonly qualifiedName: string;
  readonly key: ClassKey;
  readonly span: Span;
  /** One for each template parameter; empty for a plain class. */
  readonly templateArguments: readonly TemplateArgument[];
  /** Instantiates the class on the first call. Undefined while it is incomplete. */
  layout(): ClassLayout | undefined;
}

export interface ClassLayout {
  readonly sizeBytes: number;
  readonly alignBytes: number;
  readonly bases: readonly { readonly type: ClassType; readonly offsetBytes: number }[];
  readonly fields: readonly Field[];
}

export interface Field {
  /** Empty for an anonymous union or struct. */
  readonly name: string;
  readonly type: Type;
  readonly offsetBytes: number;
  readonly bits?: BitRange;
}

/** A bit-field within the little-endian integer of the field's type at the field's offset. */
export interface BitRange {
  readonly offsetBits: number;
  readonly widthBits: number;
}

export interface EnumInfo {
  readonly qualifiedName: string;
  readonly isScoped: boolean;
  readonly underlying: IntegerType;
  readonly enumerators: ReadonlyMap<string, bigint>;
}

export type TemplateArgument =
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'integer'; readonly type: Type; readonly value: bigint }
  | { readonly kind: 'address'; readonly type: Type; readonly target: Variable | Callable }
  | { readonly kind: 'template'; readonly template: { readonly id: number; readonly qualifiedName: string } }
  | { readonly kind: 'pack'; readonly items: readonly TemplateArgument[] };

/** How a scalar is held in memory and computed with. */
export type ScalarFormat =
  'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f16' | 'bf16' | 'f32' | 'f64' | 'pointer';

const FLOAT_FORMATS = { _Float16: 'f16', __bf16: 'bf16', float: 'f32', double: 'f64', 'long double': 'f64' } as const;
const SIGNED_FORMATS = { 1: 'i8', 2: 'i16', 4: 'i32', 8: 'i64' } as const;
const UNSIGNED_FORMATS = { 1: 'u8', 2: 'u16', 4: 'u32', 8: 'u64' } as const;

/** Undefined for `void`, functions, arrays and classes. */
export function scalarFormat(type: Type): ScalarFormat | undefined {
  switch (type.kind) {
    case 'integer':
      return type.name === 'bool' ? 'bool' : (type.isSigned ? SIGNED_FORMATS : UNSIGNED_FORMATS)[type.sizeBytes];
    case 'enum':
      return scalarFormat(type.info.underlying);
    case 'float':
      return FLOAT_FORMATS[type.name];
    case 'pointer':
    case 'reference':
    case 'nullptr':
    case 'memberPointer':
      return 'pointer';
    default:
      return undefined;
  }
}

/** 0 for an incomplete class or array. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return type.sizeBytes;
    case 'enum':
      return type.info.underlying.sizeBytes;
    case 'array':
      return (type.length ?? 0) * sizeOf(type.element);
    case 'class':
      return type.info.layout()?.sizeBytes ?? 0;
    case 'memberPointer':
      return type.target.kind === 'function' ? 16 : 8;
    case 'void':
    case 'function':
      return 1;
    default:
      return 8;
  }
}

export function alignOf(type: Type): number {
  if (type.kind === 'array') return alignOf(type.element);
  if (type.kind === 'class') return type.info.layout()?.alignBytes ?? 1;
  return type.kind === 'memberPointer' ? 8 : sizeOf(type);
}
