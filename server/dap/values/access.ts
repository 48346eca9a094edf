/** The ways in which an expression reaches into a value. */
import type { Type } from '../../../emulator/compiler/model/types';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { truth } from './arithmetic';
import { type Container, containerOf, pointeeOf } from './containers';
import { convertScalar } from './scalars';
import type { Scope } from './scope';
import {
  arrayOf,
  computed,
  elementAt,
  findMember,
  followReference,
  formatOf,
  isStored,
  pointerTo,
  shortTypeName,
  type Stored,
  type Value,
} from './value';

export function member(scope: Scope, object: Value, name: string): Value {
  const found = findMember(object, name);
  if (!found) throw new Refusal(translated`${shortTypeName(object.type)} has no member '${name}'.`);
  return followReference(scope.memory, found);
}

export function dereference(scope: Scope, pointer: Value): Stored {
  const { type, scalar } = scope.compute(pointeeOf(pointer) ?? pointer);
  if (type.kind !== 'pointer' || type.target.kind === 'void') {
    throw new Refusal(translated`A value of type ${shortTypeName(type)} points to no object.`);
  }
  return { type: type.target, address: Number(scalar) };
}

export function addressOf(value: Value): Value {
  if (!isStored(value) || value.bits) throw new Refusal(translated`This value has no address.`);
  return { type: pointerTo(value.type), scalar: BigInt(value.address) };
}

export function cast(scope: Scope, value: Value, type: Type): Value {
  return { type, scalar: convertScalar(scope.compute(value).scalar, formatOf(type)) };
}

/** On a tensor too this gives the element, which is what someone at a debugger means. */
export function subscript(scope: Scope, base: Value, indexValue: Value): Value {
  const container = containerOf(scope, base);
  if (container?.isKeyed)
    throw new Refusal(translated`The debugger cannot look up a key. Expand the container instead.`);
  const index = Number(convertScalar(scope.compute(indexValue).scalar, 'i64'));
  if (container) return itemAt(container, index);
  const first = dereference(scope, base);
  return elementAt(first.type, first.address, index);
}

/** `count` elements from where a pointer points, or from an element on. */
export function slice(scope: Scope, start: Value, count: Value): Value {
  const isElement = isStored(start) && (start.type.kind === 'integer' || start.type.kind === 'float');
  const first = isElement ? start : (containerOf(scope, start)?.first ?? dereference(scope, start));
  const length = Number(convertScalar(scope.compute(count).scalar, 'i64'));
  if (length < 1) throw new Refusal(translated`The count after the comma must be at least 1.`);
  return { type: arrayOf(first.type, length), address: first.address };
}

/** The accessors of tensors and containers, which the debugger knows by heart. */
export function callMethod(scope: Scope, object: Value, name: string, operand: Value | undefined): Value {
  const pointee = pointeeOf(object);
  if (pointee && name === 'get') return pointee;
  const tilingField = name.startsWith('get_') ? findMember(object, `${name.slice('get_'.length)}_`) : undefined;
  if (tilingField) return tilingField;
  const container = containerOf(scope, object);
  if (container && operand && (name === 'GetValue' || name === 'at')) return subscript(scope, object, operand);
  if (container && !operand) {
    const { count, first } = container;
    if (['GetSize', 'size', 'length'].includes(name)) return computed('u64', count);
    if (name === 'empty') return truth(count === 0);
    if (name === 'front' || name === 'back') return itemAt(container, name === 'front' ? 0 : count - 1);
    if (first && ['GetPhyAddr', 'data', 'c_str'].includes(name)) return addressOf(first);
  }
  throw new Refusal(
    translated`The debugger does not call '${name}'. It knows only accessors such as GetValue, GetSize and size.`,
  );
}

function itemAt(container: Container, index: number): Value {
  if (index < 0 || index >= container.count)
    throw new Refusal(translated`Index ${index} is outside the ${container.count} elements.`);
  return container.items(index, 1)[0];
}
