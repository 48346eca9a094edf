/** Values as one line of text, and as lists of their parts. */
import { type EnumType, scalarFormat, sizeOf, type Type } from '../../../emulator/compiler/model/types';
import { Refusal } from '../refusal';
import { type Container, containerOf, pointedElements, pointeeOf } from './containers';
import { describeDeviceObject } from './core';
import { CODECS, encodeScalar, formatAddress, formatScalar, hexDigits } from './scalars';
import type { Scope } from './scope';
import {
  followReference,
  formatOf,
  isReadable,
  isStored,
  load,
  membersOf,
  type Named,
  shortTypeName,
  type Value,
} from './value';

const PREVIEW_CHARACTERS = 90;
const PREVIEW_ITEMS = 8;
const PREVIEW_DEPTH = 2;
const MAX_TEXT_BYTES = 1000;

export interface Parts {
  readonly named: readonly Named[];
  readonly indexed?: Container;
}

export function summarize(scope: Scope, value: Value, isHex = false, depth = 0): string {
  try {
    return describe(scope, followReference(scope.memory, value), isHex, depth);
  } catch (error) {
    if (!(error instanceof Refusal) || depth === 0) throw error;
    return '?';
  }
}

/** What the value opens into. A pointer shows what it points to, and all of it when that is a whole allocation. */
export function partsOf(scope: Scope, value: Value): Parts {
  const { type } = value;
  const indexed = containerOf(scope, value) ?? pointedElements(scope, value);
  if (indexed) return { named: [], indexed };
  const pointee = pointeeOf(value);
  if (pointee) return partsOf(scope, pointee);
  if (type.kind === 'class' && isStored(value)) {
    return { named: describeDeviceObject(scope, value) === undefined ? membersOf(type, value.address) : [] };
  }
  if (type.kind !== 'pointer' || type.target.kind === 'void' || type.target.kind === 'function') return { named: [] };
  const target = { type: type.target, address: Number(load(scope.memory, value)) };
  if (!isReadable(scope.memory, target.address, sizeOf(target.type))) return { named: [] };
  return target.type.kind === 'class' ? partsOf(scope, target) : { named: [{ name: '*', value: target }] };
}

function describe(scope: Scope, value: Value, isHex: boolean, depth: number): string {
  const { type } = value;
  if (type.kind === 'pointer') return describePointer(scope, value, type.target, isHex, depth);
  if (scalarFormat(type)) return describeScalar(scope, value, isHex);
  const pointee = pointeeOf(value);
  if (pointee) return describe(scope, pointee, isHex, depth);
  const container = containerOf(scope, value);
  if (container) return describeContainer(scope, container, type, isHex, depth);
  if (type.kind !== 'class' || !isStored(value)) return shortTypeName(type);
  const special = describeDeviceObject(scope, value);
  if (special !== undefined) return special;
  if (depth >= PREVIEW_DEPTH) return '{…}';
  const members = membersOf(type, value.address);
  const texts = members
    .slice(0, PREVIEW_ITEMS)
    .map(({ name, value }) => `${name}=${summarize(scope, value, isHex, depth + 1)}`);
  return braces(texts, members.length);
}

function describeScalar(scope: Scope, value: Value, isHex: boolean): string {
  if (isUnwritten(scope, value)) return 'unwritten';
  const { type } = value;
  const format = formatOf(type);
  const scalar = load(scope.memory, value);
  if (type.kind === 'enum') return enumeratorName(type, BigInt(scalar)) ?? String(scalar);
  if (isHex && format !== 'bool' && !CODECS[format].float) return `0x${hexDigits(encodeScalar(scalar, format))}`;
  if (isCharacter(type) && scalar >= 32 && scalar < 127) return `${scalar} '${String.fromCharCode(Number(scalar))}'`;
  return formatScalar(scalar, format);
}

function describePointer(scope: Scope, value: Value, target: Type, isHex: boolean, depth: number): string {
  const { memory } = scope;
  const scalar = load(memory, value);
  const address = Number(scalar);
  if (address === 0) return 'nullptr';
  const text = formatAddress(scalar);
  if (target.kind === 'function') return scope.fiber.process.functionAt(address)?.callable.qualifiedName ?? text;
  if (!isReadable(memory, address, sizeOf(target))) return text;
  if (isCharacter(target)) return `${text} ${quoteText(scope, address, MAX_TEXT_BYTES)}`;
  if (depth > 0) return text;
  const allocation = memory.find(address);
  if (allocation?.isFreed) return `${text} (freed)`;
  const elements = pointedElements(scope, value);
  if (elements && sizeOf(target) === 1) return `${text} ${elements.space}, ${elements.count} bytes`;
  if (elements) return `${text} ${describeContainer(scope, elements, value.type, isHex, depth)}`;
  const isObject = target.kind === 'class' || scalarFormat(target) !== undefined;
  return isObject && sizeOf(target) > 0 ? `${text} → ${summarize(scope, { type: target, address }, isHex, 1)}` : text;
}

function describeContainer(scope: Scope, container: Container, type: Type, isHex: boolean, depth: number): string {
  const { count, first, space, isTensor } = container;
  const isText =
    first && isCharacter(first.type) && !/::(vector|array)$/.test(type.kind === 'class' ? type.info.qualifiedName : '');
  if (isText) return quoteText(scope, first.address, Math.min(count, MAX_TEXT_BYTES));
  if (isTensor && count === 0) return 'no buffer';
  const heading =
    isTensor && first
      ? `${shortTypeName(first.type)}[${count}] ${space}`
      : type.kind === 'array'
        ? ''
        : `size=${count}`;
  if (type.kind === 'class' && type.info.qualifiedName === 'gert::Shape') {
    return `[${container
      .items(0, count)
      .map((length) => summarize(scope, length, false, 1))
      .join(', ')}]`;
  }
  if (depth > 0 && heading) return isTensor ? heading : `{${heading}}`;
  if (depth >= PREVIEW_DEPTH) return '{…}';
  const items = container.items(0, Math.min(count, PREVIEW_ITEMS));
  if (count > 0 && items.every((item) => isUnwritten(scope, item))) return `${heading} {unwritten, …}`.trim();
  const texts = items.map((item) => summarize(scope, item, isHex, depth + 1));
  return `${heading} ${braces(texts, count)}`.trim();
}

/** Device memory reads as zero until it is written, and that zero means nothing. */
function isUnwritten({ memory }: Scope, value: Value): boolean {
  return isStored(value) && isReadable(memory, value.address, 1) && memory.firstUnwrittenOffset(value.address, 1) >= 0;
}

function braces(texts: readonly string[], totalCount: number): string {
  let length = 0;
  const shown = texts.filter((text, index) => (length += text.length + 2) <= PREVIEW_CHARACTERS || index === 0);
  return `{${[...shown, ...(shown.length < totalCount ? ['…'] : [])].join(', ')}}`;
}

function quoteText({ memory }: Scope, address: number, maxBytes: number): string {
  const isCut = memory.stringLength(address, maxBytes) === MAX_TEXT_BYTES;
  return JSON.stringify(memory.readString(address, maxBytes)) + (isCut ? '…' : '');
}

function enumeratorName(type: EnumType, scalar: bigint): string | undefined {
  return [...type.info.enumerators].find(([, value]) => value === scalar)?.[0];
}

function isCharacter(type: Type): boolean {
  return type.kind === 'integer' && type.name === 'char';
}
