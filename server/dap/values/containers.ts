/** What has elements: arrays, tensors and the containers of Belay's own standard library, read by their layout. */
import { alignOf, type ClassType, scalarFormat, sizeOf, type Type } from '../../../emulator/compiler/model/types';
import { roundUp } from '../../../emulator/instructions/hardware';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { spaceAt, tensorElements } from './core';
import type { Scope } from './scope';
import {
  elementAt,
  findMember,
  isReadable,
  isStored,
  load,
  numberIn,
  TYPES_BY_FORMAT,
  type Stored,
  typeArgument,
  type Value,
} from './value';

export interface Container {
  readonly count: number;
  /** Set when the elements lie in a row. */
  readonly first?: Stored;
  /** `UB`, `GM`, `host` and so on. */
  readonly space?: string;
  readonly isTensor?: boolean;
  /** Its subscript takes a key and not a position. */
  readonly isKeyed?: boolean;
  items(start: number, count: number): Value[];
}

type Reader = (scope: Scope, object: Stored, type: ClassType) => Container | undefined;

/** Following links costs a step for each element, so a count that is garbage must not be believed. */
const MAX_LINKED_ITEMS = 10_000_000;

const READERS: readonly (readonly [RegExp, Reader])[] = [
  [/^AscendC::(Local|Global)Tensor$/, readTensor],
  [/^std::(vector|string|string_view|initializer_list)$/, (scope, object) => readRow(scope, object, 'first', 'count')],
  [/^gert::ComputeNodeInfo::Tensors$/, (scope, object) => readRow(scope, object, 'tensors', 'tensorCount')],
  [/^gert::Shape$/, readShape],
  [/^std::array$/, (scope, object) => containerIn(scope, object, 'items')],
  [/^std::(queue|stack|priority_queue)$/, (scope, object) => containerIn(scope, object, 'c')],
  [/^std::deque$/, readDeque],
  [/^std::list$/, (scope, object, type) => readLinked(scope, object, typeArgument(type, 0), 'count')],
  [/^std::(unordered_)?(multi)?(map|set)$/, readTree],
  [/^std::tuple$/, readTuple],
  [/^std::optional$/, readOptional],
];

export function containerOf(scope: Scope, value: Value): Container | undefined {
  if (!isStored(value)) return undefined;
  const { type, address } = value;
  if (type.kind === 'array') return row(scope, { type: type.element, address }, type.length ?? 0);
  if (type.kind !== 'class') return undefined;
  return READERS.find(([pattern]) => pattern.test(type.info.qualifiedName))?.[1](scope, value, type);
}

/** The numbers from where a pointer points to the end of its buffer, when that is a heap or device allocation. */
export function pointedElements(scope: Scope, pointer: Value): Container | undefined {
  if (pointer.type.kind !== 'pointer') return undefined;
  const { target } = pointer.type;
  const address = Number(load(scope.memory, pointer));
  const allocation = isReadable(scope.memory, address, 1) ? scope.memory.find(address) : undefined;
  if (!allocation || allocation.isFreed || allocation.kind === 'stack' || allocation.kind === 'static')
    return undefined;
  // On the heap, a `void*` is as likely to be a handle.
  const holdsData = allocation.kind !== 'host' || scope.execution.bufferTypes.formatAt(address) !== undefined;
  const type = target.kind === 'void' && holdsData ? TYPES_BY_FORMAT.u8 : target;
  if (type.kind === 'pointer' || !scalarFormat(type)) return undefined;
  const count = Math.floor((allocation.address + allocation.sizeBytes - address) / sizeOf(type));
  return count > 1 ? row(scope, { type, address }, count) : undefined;
}

/** The plain pointer inside a smart one. */
export function pointeeOf(value: Value): Value | undefined {
  const isSmart = value.type.kind === 'class' && /^std::(unique|shared|weak)_ptr$/.test(value.type.info.qualifiedName);
  return isSmart ? findMember(value, 'target') : undefined;
}

function row(scope: Scope, first: Stored, count: number): Container {
  if (count > 0 && !isReadable(scope.memory, first.address, count * sizeOf(first.type))) throw notSetUp();
  return {
    count,
    first,
    space: spaceAt(scope, first.address),
    items: (start, length) =>
      Array.from({ length }, (_, offset) => elementAt(first.type, first.address, start + offset)),
  };
}

function listed(values: readonly Value[]): Container {
  return { count: values.length, items: (start, count) => values.slice(start, start + count) };
}

function containerIn(scope: Scope, object: Stored, name: string): Container | undefined {
  const member = findMember(object, name);
  return member && containerOf(scope, member);
}

function readTensor(scope: Scope, object: Stored, type: ClassType): Container {
  const { first, count } = tensorElements(scope, object, type);
  return { ...row(scope, first, count), isTensor: true };
}

function readRow(scope: Scope, object: Stored, pointerName: string, countName: string): Container | undefined {
  const pointer = findMember(object, pointerName);
  if (pointer?.type.kind !== 'pointer') return undefined;
  const first = { type: pointer.type.target, address: Number(load(scope.memory, pointer)) };
  return row(scope, first, numberIn(scope.memory, object, countName));
}

function readShape(scope: Scope, object: Stored): Container | undefined {
  const { first, count = 0 } = containerIn(scope, object, 'dims_') ?? {};
  return first && row(scope, first, Math.min(count, numberIn(scope.memory, object, 'dimCount_')));
}

function readDeque(scope: Scope, object: Stored, type: ClassType): Container | undefined {
  const slots = containerIn(scope, object, 'slots');
  const gap = numberIn(scope.memory, object, 'gap');
  if (!slots || gap > slots.count) throw notSetUp();
  const element = typeArgument(type, 0);
  return {
    count: slots.count - gap,
    items: (start, count) =>
      slots.items(gap + start, count).map((slot) => ({ type: element, address: Number(load(scope.memory, slot)) })),
  };
}

function readTree(scope: Scope, object: Stored, type: ClassType): Container | undefined {
  const base = type.info.layout()?.bases.at(0)?.type;
  if (type.info.qualifiedName !== 'std::__tree') return base && readTree(scope, object, base);
  return { ...readLinked(scope, object, typeArgument(type, 1), 'total'), isKeyed: true };
}

/** Lists and trees both chain their nodes in order. A node is a link like the sentinel, followed by its element. */
function readLinked({ memory }: Scope, object: Stored, element: Type, countName: string): Container {
  const sentinel = findMember(object, 'sentinel');
  const count = numberIn(memory, object, countName);
  if (sentinel?.type.kind !== 'class' || !isStored(sentinel) || count > MAX_LINKED_ITEMS) throw notSetUp();
  const offsetBytes = roundUp(sizeOf(sentinel.type), alignOf(element));
  return {
    count,
    items(start, length) {
      const items: Value[] = [];
      for (let index = 0, node = sentinel.address; index < start + length; index++) {
        node = numberIn(memory, { ...sentinel, address: node }, 'next');
        if (index >= start) items.push({ type: element, address: node + offsetBytes });
      }
      return items;
    },
  };
}

function readTuple(_scope: Scope, object: Stored): Container {
  const items: Value[] = [];
  for (let rest: Value | undefined = object; rest; rest = findMember(rest, 'tail')) {
    const head = findMember(rest, 'head');
    if (head) items.push(head);
  }
  return listed(items);
}

function readOptional({ memory }: Scope, object: Stored): Container {
  const held = findMember(object, 'held');
  return listed(held && numberIn(memory, object, 'isSet') ? [held] : []);
}

function notSetUp(): Refusal {
  return new Refusal(translated`not set up yet`);
}
