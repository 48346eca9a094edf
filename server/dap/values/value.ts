/** C++ values in the machine's memory, read through their types. */
import {
  type BitRange,
  type ClassType,
  type IntegerType,
  type ScalarFormat,
  scalarFormat,
  sizeOf,
  type Type,
} from '../../../emulator/compiler/model/types';
import { className, typeName } from '../../../emulator/compiler/model/type-names';
import { FIRST_ADDRESS, type Memory } from '../../../emulator/machine/memory';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { CODECS, convertScalar, encodeScalar, formatAddress, type Scalar, viewOf } from './scalars';

export interface Stored {
  readonly type: Type;
  readonly address: number;
  readonly bits?: BitRange;
}

export interface Computed {
  readonly type: Type;
  readonly scalar: Scalar;
}

export type Value = Stored | Computed;

export interface Named {
  readonly name: string;
  readonly value: Value;
}

// The debugger's own types are never compared by identity, so they need no id.
const MADE_UP = { id: -1, isConst: false };

export function integerType(name: IntegerType['name'], sizeBytes: IntegerType['sizeBytes']): IntegerType {
  return { ...MADE_UP, kind: 'integer', name, sizeBytes, isSigned: !/^(unsigned|bool|char\d)/.test(name) };
}

export const TYPES_BY_FORMAT: Readonly<Record<ScalarFormat, Type>> = {
  bool: integerType('bool', 1),
  i8: integerType('signed char', 1),
  u8: integerType('unsigned char', 1),
  i16: integerType('short', 2),
  u16: integerType('unsigned short', 2),
  i32: integerType('int', 4),
  u32: integerType('unsigned int', 4),
  i64: integerType('long', 8),
  u64: integerType('unsigned long', 8),
  f16: { ...MADE_UP, kind: 'float', name: '_Float16', sizeBytes: 2 },
  bf16: { ...MADE_UP, kind: 'float', name: '__bf16', sizeBytes: 2 },
  f32: { ...MADE_UP, kind: 'float', name: 'float', sizeBytes: 4 },
  f64: { ...MADE_UP, kind: 'float', name: 'double', sizeBytes: 8 },
  pointer: pointerTo({ ...MADE_UP, kind: 'void' }),
};

export function pointerTo(target: Type): Type {
  return { ...MADE_UP, kind: 'pointer', target };
}

export function arrayOf(element: Type, length: number | undefined): Type {
  return { ...MADE_UP, kind: 'array', element, length };
}

export function computed(format: ScalarFormat, scalar: Scalar): Computed {
  return { type: TYPES_BY_FORMAT[format], scalar: convertScalar(scalar, format) };
}

export function isStored(value: Value): value is Stored {
  return 'address' in value;
}

export function isReadable(memory: Memory, address: number, sizeBytes: number): boolean {
  return address >= FIRST_ADDRESS && sizeBytes >= 0 && address + sizeBytes <= memory.u8.length;
}

export function readBytes(memory: Memory, address: number, sizeBytes: number): Uint8Array {
  if (!isReadable(memory, address, sizeBytes))
    throw new Refusal(translated`Cannot read memory at ${formatAddress(address)}.`);
  return memory.bytes(address, sizeBytes);
}

export function formatOf(type: Type): ScalarFormat {
  const format = scalarFormat(type);
  if (!format) throw new Refusal(translated`A value of type ${typeName(type)} is not a number or a pointer.`);
  return format;
}

/** Floats come out as numbers, and all others as bigints. */
export function load(memory: Memory, value: Value): Scalar {
  if (!isStored(value)) return value.scalar;
  const format = formatOf(value.type);
  const codec = CODECS[format];
  const scalar = codec.read(viewOf(readBytes(memory, value.address, codec.sizeBytes)), 0);
  if (codec.float) return scalar;
  if (!value.bits) return BigInt(scalar);
  const shifted = BigInt(scalar) >> BigInt(value.bits.offsetBits);
  return (format.startsWith('i') ? BigInt.asIntN : BigInt.asUintN)(value.bits.widthBits, shifted);
}

/** The bytes that the target's storage holds once `scalar` is assigned to it. */
export function bytesAfterStore(memory: Memory, target: Stored, scalar: Scalar): Uint8Array {
  const format = formatOf(target.type);
  readBytes(memory, target.address, CODECS[format].sizeBytes);
  if (!target.bits) return encodeScalar(scalar, format);
  const offset = BigInt(target.bits.offsetBits);
  const mask = ((1n << BigInt(target.bits.widthBits)) - 1n) << offset;
  const word = BigInt(load(memory, { type: target.type, address: target.address }));
  return encodeScalar((word & ~mask) | ((BigInt(convertScalar(scalar, format)) << offset) & mask), format);
}

export function followReference(memory: Memory, value: Value): Value {
  return value.type.kind === 'reference' ? { type: value.type.target, address: Number(load(memory, value)) } : value;
}

export function elementAt(elementType: Type, firstAddress: number, index: number): Stored {
  return { type: elementType, address: firstAddress + index * sizeOf(elementType) };
}

/** Inherited members first. Those of an anonymous union count as the class's own. */
export function membersOf(type: ClassType, address: number): Named[] {
  const layout = type.info.layout();
  if (!layout) return [];
  return [
    ...layout.bases.flatMap((base) => membersOf(base.type, address + base.offsetBytes)),
    ...layout.fields.flatMap(({ name, type, offsetBytes, bits }): Named[] => {
      if (name) return [{ name, value: { type, address: address + offsetBytes, bits } }];
      return type.kind === 'class' ? membersOf(type, address + offsetBytes) : [];
    }),
  ];
}

export function findMember(object: Value, name: string): Value | undefined {
  if (object.type.kind !== 'class' || !isStored(object)) return undefined;
  return membersOf(object.type, object.address).findLast((member) => member.name === name)?.value;
}

/** A scalar member of one of Belay's own classes, or a member of that. */
export function numberIn(memory: Memory, object: Value, ...path: string[]): number {
  const member = path.reduce<Value | undefined>((owner, name) => owner && findMember(owner, name), object);
  if (!member) throw new Refusal(translated`${shortTypeName(object.type)} has no member '${path.join('.')}'.`);
  return Number(load(memory, member));
}

export function typeArgument({ info }: ClassType, index: number): Type {
  const argument = info.templateArguments.at(index);
  if (argument?.kind !== 'type') throw new Refusal(translated`${info.qualifiedName} has no element type.`);
  return argument.type;
}

/** The type as people write it: the checker knows no typedef names, and spells out default arguments. */
export function shortTypeName(type: Type): string {
  const name = type.kind === 'class' ? className(type.info) : typeName(type);
  return name
    .replace(/\bAscendC::/g, '')
    .replace(/, std::(allocator|less|default_delete|char_traits|hash|equal_to)<(?:[^<>]|<[^<>]*>)*>/g, '')
    .replace(/std::basic_string<char>/g, 'std::string');
}
