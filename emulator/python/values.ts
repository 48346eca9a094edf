import type { PythonNode } from './syntax';

/** What is known of a Python value: `undefined` is unknown, and `null` is None. */
export type Value = undefined | null | boolean | number | string | List | Imported | Closure | Tensor;

export interface List {
  readonly kind: 'list';
  /** Becomes unknown once the list may have been changed in place. */
  items: readonly Value[] | undefined;
}

/** Something from outside the script, by its dotted name, such as `tensorflow.float32` or `len`. */
export interface Imported {
  readonly kind: 'imported';
  readonly path: string;
}

export interface Closure {
  readonly kind: 'function';
  readonly node: PythonNode;
  readonly scope: Scope;
}

export interface Tensor {
  readonly kind: 'tensor';
  readonly shape: readonly number[] | undefined;
  /** As NumPy names it. */
  readonly type: string | undefined;
}

export interface Scope {
  readonly variables: Map<string, Value>;
  readonly parent: Scope | undefined;
}

export interface Arguments {
  readonly positional: readonly Value[];
  readonly named: ReadonlyMap<string, Value>;
  /** There is a `*` or `**` argument, so a parameter that seems to be left out may not be. */
  readonly isOpen: boolean;
}

/** Longer lists, ranges and strings are treated as unknown. */
export const MAX_LENGTH = 4096;

export function list(items: readonly Value[] | undefined): List {
  return { kind: 'list', items };
}

export function isKind<Kind extends Extract<Value, { kind: string }>['kind']>(
  value: Value,
  kind: Kind,
): value is Extract<Value, { kind: Kind }> {
  return typeof value === 'object' && value?.kind === kind;
}

export function itemsOf(value: Value): readonly Value[] | undefined {
  return isKind(value, 'list') ? value.items : undefined;
}

export function integerOf(value: Value): number | undefined {
  return typeof value === 'number' && Number.isSafeInteger(value) ? value : undefined;
}

export function integersOf(value: Value): number[] | undefined {
  const integers = itemsOf(value)?.map(integerOf);
  return integers?.every((item) => item !== undefined) ? integers : undefined;
}

export function stringOf(value: Value): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function argument(
  { positional, named, isOpen }: Arguments,
  index: number,
  name: string,
  fallback?: Value,
): Value {
  if (index < positional.length) return positional[index];
  if (named.has(name)) return named.get(name);
  return isOpen ? undefined : fallback;
}

export function truthOf(value: Value): boolean | undefined {
  if (isKind(value, 'list')) return value.items && value.items.length > 0;
  return isPrimitive(value) ? Boolean(value) : undefined;
}

/** What `str()` gives. Floats are left unknown, because 1.0 and 1 are one number here. */
export function textOf(value: Value): string | undefined {
  return stringOf(value) ?? integerOf(value)?.toString();
}

export function applyOperator(operator: string, left: Value, right: Value): Value {
  switch (operator) {
    case '==':
    case 'is':
      return areEqual(left, right);
    case '!=':
    case 'is not':
      return negate(areEqual(left, right));
    case 'in':
      return contains(right, left);
    case 'not in':
      return negate(contains(right, left));
  }
  if (typeof left === 'number' && typeof right === 'number') {
    const result = ARITHMETIC.get(operator)?.(left, right);
    return typeof result === 'number' && !(Math.abs(result) <= Number.MAX_SAFE_INTEGER) ? undefined : result;
  }
  if (typeof left === 'string') return applyToString(operator, left, right);
  const [leftItems, rightItems] = [itemsOf(left), itemsOf(right)];
  const isJoin = operator === '+' && leftItems && rightItems && leftItems.length + rightItems.length <= MAX_LENGTH;
  return isJoin ? list([...leftItems, ...rightItems]) : undefined;
}

export function negate(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

/** Puts the values in the places that the pattern matches, if there is exactly one for each. */
export function fillIn(template: string, places: RegExp, values: readonly Value[]): string | undefined {
  const [first, ...rest] = template.split(places);
  const texts = values.map(textOf);
  if (texts.length !== rest.length || texts.includes(undefined)) return undefined;
  const text = first + rest.map((part, index) => texts[index] + part).join('');
  return text.length <= MAX_LENGTH ? text : undefined;
}

const bitwise = (apply: (a: bigint, b: bigint) => bigint) => (a: number, b: number) =>
  Number.isInteger(a) && Number.isInteger(b) ? Number(apply(BigInt(a), BigInt(b))) : undefined;

const ARITHMETIC = new Map<string, (a: number, b: number) => number | boolean | undefined>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['//', (a, b) => Math.floor(a / b)],
  ['%', (a, b) => a - b * Math.floor(a / b)],
  ['**', (a, b) => a ** b],
  ['<<', (a, b) => a * 2 ** b],
  ['>>', (a, b) => Math.floor(a / 2 ** b)],
  ['&', bitwise((a, b) => a & b)],
  ['|', bitwise((a, b) => a | b)],
  ['^', bitwise((a, b) => a ^ b)],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

function applyToString(operator: string, left: string, right: Value): string | undefined {
  if (operator === '%') return fillIn(left, /%[sd]/, itemsOf(right) ?? [right]);
  if (operator === '+' && typeof right === 'string' && left.length + right.length <= MAX_LENGTH) return left + right;
  const times = integerOf(right);
  const isRepeat = operator === '*' && times !== undefined && left.length * times <= MAX_LENGTH;
  return isRepeat ? left.repeat(Math.max(times, 0)) : undefined;
}

function isPrimitive(value: Value): value is null | boolean | number | string {
  return value === null || (value !== undefined && typeof value !== 'object');
}

function areEqual(left: Value, right: Value): boolean | undefined {
  if (!isPrimitive(left) || !isPrimitive(right)) return undefined;
  const plain = (value: Value): Value => (typeof value === 'boolean' ? Number(value) : value);
  return plain(left) === plain(right);
}

function contains(container: Value, item: Value): boolean | undefined {
  const matches = itemsOf(container)?.map((candidate) => areEqual(candidate, item));
  if (matches?.includes(true)) return true;
  return matches?.every((match) => match === false) ? false : undefined;
}
