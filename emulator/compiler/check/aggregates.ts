/** Arrays and plain structs from braced lists, with elided braces and designators. */
import { message } from '../../message';
import type { Expr, Part } from '../model/ir';
import { typeName } from '../model/type-names';
import { sizeOf, type ArrayType, type ClassType, type Type } from '../model/types';
import * as build from './build';
import { classOf } from './class-symbol';
import { findConversion } from './conversions';
import type { FieldEntity } from './entities';
import { fail, failSilently } from './errors';
import { initializeFrom, repeated, valueInitialize } from './initialization';
import { initializerListElement } from './initializer-lists';
import { isExpr, type BracedOperand, type Operand } from './operands';
import type { Scope } from './scope';
import { memberInitializer, partOf, SelfPointer } from './subobjects';
import { arrayOf, unqualified } from './type-table';

/** The elements of a list that are still to be used. */
interface Cursor {
  readonly list: BracedOperand;
  index: number;
}

export function isAggregate(type: Type): boolean {
  if (type.kind !== 'class') return type.kind === 'array';
  const symbol = classOf(type);
  return (
    symbol.members() !== undefined &&
    symbol.constructors.declared.every(({ node }) => node.marker && !node.specifiers.isExplicit) &&
    symbol.constructorSources.length === 0 &&
    !symbol.isPolymorphic &&
    symbol.fields.every((field) => field.access === 'public') &&
    !initializerListElement(type)
  );
}

export function completeArrayType(type: ArrayType, operand: Operand, scope: Scope): Type {
  const text = soleString(type, operand);
  if (text?.type.kind === 'array') return arrayOf(type.element, text.type.length);
  if (operand.kind !== 'braces') fail(operand.span, message`An array is initialised from a braced list.`);
  const cursor = { list: operand, index: 0 };
  let length = 0;
  for (; hasNext(cursor); length++) {
    const before = cursor.index;
    if (needsElision(type.element, cursor, scope)) nextValue(type.element, cursor, scope);
    cursor.index = Math.max(cursor.index, before + 1);
  }
  return arrayOf(type.element, length);
}

export function stringInitializer(type: ArrayType, operand: Operand): Expr | undefined {
  const text = soleString(type, operand);
  if (!text) return undefined;
  const { span } = text;
  if (sizeOf(text.type) - sizeOf(type.element) > sizeOf(type))
    fail(span, message`This text does not fit in '${typeName(type)}'.`);
  const copied = sizeOf(text.type) > sizeOf(type) ? type : unqualified(text.type);
  return build.aggregate(
    type,
    span,
    [{ offsetBytes: 0, value: build.prvalue(copied, span, { kind: 'copy', source: text }) }],
    true,
  );
}

export function buildAggregate(type: Type, list: BracedOperand, scope: Scope): Expr {
  const text = type.kind === 'array' ? stringInitializer(type, list) : undefined;
  if (text) return text;
  const cursor = { list, index: 0 };
  const value = fill(type, cursor, scope, true);
  if (!hasNext(cursor)) return value;
  if (type.kind === 'class' && classOf(type).hasInvalidPart) failSilently(list.span);
  return fail(list.elements[cursor.index].span, message`Too many values for '${typeName(type)}'.`);
}

function soleString(type: ArrayType, operand: Operand): Expr | undefined {
  const sole = operand.kind === 'braces' && operand.elements.length === 1 ? operand.elements[0] : operand;
  const fits =
    sole.kind === 'string' &&
    sole.type.kind === 'array' &&
    type.element.kind === 'integer' &&
    sizeOf(sole.type.element) === sizeOf(type.element);
  return fits ? sole : undefined;
}

function hasNext({ list, index }: Cursor): boolean {
  return index < list.elements.length;
}

function needsElision(type: Type, { list, index }: Cursor, scope: Scope): boolean {
  const operand = list.elements[index];
  if (operand.kind === 'braces' || !isAggregate(type)) return false;
  return type.kind === 'array' ? !soleString(type, operand) : !isExpr(operand) || !findConversion(operand, type, scope);
}

function nextValue(type: Type, cursor: Cursor, scope: Scope): Expr {
  if (needsElision(type, cursor, scope)) return fill(unqualified(type), cursor, scope, false);
  const operand = cursor.list.elements[cursor.index++];
  return initializeFrom(operand, type, scope);
}

function fill(type: Type, cursor: Cursor, scope: Scope, ownsList: boolean): Expr {
  if (type.kind === 'class') return fillClass(type, cursor, scope, ownsList);
  const { span } = cursor.list;
  if (type.kind !== 'array') return nextValue(type, cursor, scope);
  const { element, length = cursor.list.elements.length } = type;
  const parts: Part[] = [];
  while (parts.length < length && hasNext(cursor))
    parts.push({ offsetBytes: parts.length * sizeOf(element), value: nextValue(element, cursor, scope) });
  if (parts.length < length) {
    parts.push({
      offsetBytes: parts.length * sizeOf(element),
      value: repeated(arrayOf(element, length - parts.length), valueInitialize(element, span, scope)),
    });
  }
  return build.aggregate(arrayOf(element, length), span, parts);
}

function fillClass(type: ClassType, cursor: Cursor, scope: Scope, ownsList: boolean): Expr {
  const symbol = classOf(type);
  const { span, elements } = cursor.list;
  symbol.requireLayout(span);
  const designators = ownsList ? cursor.list.designators : undefined;
  const fields = symbol.usableFields.filter((field) => field.name || !field.bits);
  const self = new SelfPointer(symbol, span);
  const isUnion = symbol.key === 'union';
  const parts: Part[] = symbol.bases.map(({ symbol: base, offsetBytes }) => ({
    offsetBytes,
    value:
      hasNext(cursor) && !designators ? nextValue(base.type, cursor, scope) : valueInitialize(base.type, span, scope),
  }));
  for (const field of fields) {
    const given =
      hasNext(cursor) && !(isUnion && parts.length > 0) ? givenValue(field, cursor, designators, scope) : undefined;
    const value = given ?? (isUnion && elements.length > 0 ? undefined : memberInitializer(field, self.at));
    if (value ?? !isUnion) parts.push(partOf(field, value ?? valueInitialize(field.type(), span, scope)));
  }
  const stray = hasNext(cursor) ? designators?.[cursor.index] : undefined;
  if (stray && !symbol.hasInvalidPart) {
    const isMember = fields.some((field) => field.name === stray);
    fail(
      elements[cursor.index].span,
      isMember
        ? message`'.${stray}' is out of the order in which the fields are declared.`
        : message`'${typeName(type)}' has no field '${stray}'.`,
    );
  }
  return build.aggregate(type, span, parts, isUnion || fields.some((field) => field.bits), self.variable);
}

function givenValue(
  field: FieldEntity,
  cursor: Cursor,
  designators: BracedOperand['designators'],
  scope: Scope,
): Expr | undefined {
  const designator = designators?.[cursor.index];
  const type = field.type();
  if (designator === undefined || designator === field.name) return nextValue(type, cursor, scope);
  const isWithin = !field.name && type.kind === 'class' && classOf(type).scope.names.has(designator);
  return isWithin ? fillClass(type, cursor, scope, true) : undefined;
}
