/** Lays a class out as the Itanium ABI does, so that host and device agree with g++ on every byte. */
import { message } from '../../message';
import { alignOf, sizeOf, type ClassLayout, type Field, type Type } from '../model/types';
import { classOf, type Base, type ClassSymbol } from './class-symbol';
import { constantInteger } from './constants';
import { checkStaticAssertion } from './declarations';
import type { FieldEntity } from './entities';
import { notEmulated } from './errors';
import { requestedAlignBytes, requireComplete } from './resolve-type';
import { findAttribute } from './syntax-queries';
import { innermostElement } from './type-table';

export interface Layout extends ClassLayout {
  /** Where a derived class may put its first field. */
  readonly dataBytes: number;
  readonly isEmpty: boolean;
  /** Laid out as in C, which keeps a derived class out of its tail padding. */
  readonly isPlain: boolean;
}

export const POINTER_BYTES = 8;

const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

/** The base that shares the class's table pointer. */
export function primaryBase(symbol: ClassSymbol): Base | undefined {
  return symbol.bases.find((base) => base.symbol.isPolymorphic);
}

export function layOut(symbol: ClassSymbol): Layout {
  const { scope } = symbol;
  const node = symbol.definition?.node;
  const attributes = node?.attributes ?? [];
  const packBytes = findAttribute(attributes, 'packed') ? 1 : (node?.packBytes ?? Infinity);
  const primary = primaryBase(symbol);
  let usedBits = symbol.isPolymorphic && !primary ? POINTER_BYTES * 8 : 0;
  let alignBytes = Math.max(requestedAlignBytes(attributes, scope), usedBits ? Math.min(POINTER_BYTES, packBytes) : 1);
  let extentBytes = usedBits / 8;

  rejectSharedVirtualBase(symbol);
  for (const base of primary ? [primary, ...symbol.bases.filter((other) => other !== primary)] : symbol.bases) {
    const layout = base.symbol.requireLayout(symbol.span);
    const baseAlignBytes = Math.min(layout.alignBytes, packBytes);
    alignBytes = Math.max(alignBytes, baseAlignBytes);
    if (layout.isEmpty) continue;
    base.offsetBytes = roundUp(usedBits / 8, baseAlignBytes);
    usedBits = (base.offsetBytes + layout.dataBytes) * 8;
    extentBytes = Math.max(extentBytes, base.offsetBytes + layout.sizeBytes);
  }

  const fields: Field[] = [];
  let endBits = usedBits;
  for (const field of symbol.fields) {
    const type = scope.unit.recover<Type | undefined>(
      field.span,
      () => requireComplete(field.type(), field.span),
      () => undefined,
    );
    if (!type) {
      symbol.hasInvalidPart = field.isInvalid = true;
      continue;
    }
    const fieldAttributes = field.node?.attributes ?? [];
    const isPacked = packBytes === 1 || findAttribute(fieldAttributes, 'packed') !== undefined;
    const fieldAlignBytes = Math.max(
      isPacked ? 1 : Math.min(alignOf(type), packBytes),
      requestedAlignBytes(fieldAttributes, scope),
    );
    const startBits = symbol.key === 'union' ? 0 : usedBits;
    if (field.node?.bitWidth) {
      usedBits = placeBitField(field, Number(constantInteger(field.node.bitWidth, scope)), startBits, isPacked);
    } else {
      field.offsetBytes = roundUp(Math.ceil(startBits / 8), fieldAlignBytes);
      const clashesWithBase = field.offsetBytes === 0 && symbol.bases.some((base) => base.symbol.type === type);
      if (clashesWithBase) field.offsetBytes = fieldAlignBytes;
      usedBits = (field.offsetBytes + sizeOf(type)) * 8;
    }
    endBits = Math.max(endBits, usedBits);
    if (field.bits && !field.name) continue;
    alignBytes = Math.max(alignBytes, fieldAlignBytes);
    fields.push({ name: field.name, type, offsetBytes: field.offsetBytes, bits: field.bits });
  }

  const dataBytes = Math.ceil(endBits / 8);
  const sizeBytes = roundUp(Math.max(dataBytes, extentBytes, 1), alignBytes);
  const isPlain = isPlainData(symbol, fields);
  checkAssertionsLater(symbol);
  return {
    sizeBytes,
    alignBytes,
    dataBytes: isPlain ? sizeBytes : dataBytes,
    isEmpty: endBits === 0 && fields.length === 0,
    isPlain,
    bases: symbol.bases.map((base) => ({ type: base.symbol.type, offsetBytes: base.offsetBytes })),
    fields,
  };
}

/** Returns the bit after the field. */
function placeBitField(field: FieldEntity, widthBits: number, usedBits: number, isPacked: boolean): number {
  const unitBits = sizeOf(field.type()) * 8;
  const straddles = (usedBits % unitBits) + widthBits > unitBits;
  const startBits = widthBits === 0 || (straddles && !isPacked) ? roundUp(usedBits, unitBits) : usedBits;
  const unitStartBits = startBits - (startBits % (isPacked ? 8 : unitBits));
  if (startBits - unitStartBits + widthBits > unitBits)
    notEmulated(field.span, message`a bit-field wider than its storage unit`);
  field.offsetBytes = unitStartBits / 8;
  field.bits = { offsetBits: startBits - unitStartBits, widthBits };
  return startBits + widthBits;
}

function isPlainData(symbol: ClassSymbol, fields: readonly Field[]): boolean {
  const isPlainField = ({ type }: Field): boolean => {
    const element = innermostElement(type);
    return (
      element.kind !== 'reference' && (element.kind !== 'class' || classOf(element).requireLayout(symbol.span).isPlain)
    );
  };
  return (
    symbol.bases.length === 0 &&
    !symbol.isPolymorphic &&
    [...symbol.constructors.declared, ...symbol.destructors.declared].every(({ node }) => node.marker !== undefined) &&
    symbol.fields.every((field) => field.access === 'public' && !field.node?.initializer) &&
    fields.every(isPlainField)
  );
}

/** A virtual base that is reached only once behaves as a plain one. */
function rejectSharedVirtualBase(symbol: ClassSymbol): void {
  if (symbol.bases.length < 2) return;
  const virtualBases = (of: ClassSymbol): ClassSymbol[] =>
    of.bases.flatMap((base) => [...(base.isVirtual ? [base.symbol] : []), ...virtualBases(base.symbol)]);
  const found = virtualBases(symbol);
  if (new Set(found).size < found.length)
    notEmulated(symbol.span, message`a virtual base class that is inherited twice`);
}

/** An assertion may ask for the size of the class, which is not known yet. */
function checkAssertionsLater({ scope, assertions }: ClassSymbol): void {
  const { unit } = scope;
  const requestedAt = unit.userSpan;
  if (unit.isFinished) return;
  for (const assertion of assertions)
    unit.postponed.push(() => unit.guard(requestedAt ?? assertion, () => checkStaticAssertion(assertion, scope)));
}
