// The little of Python, NumPy and TensorFlow that decides ranks, names, shapes and types.
import {
  argument,
  type Arguments,
  fillIn,
  integerOf,
  integersOf,
  isKind,
  itemsOf,
  list,
  MAX_LENGTH,
  stringOf,
  type Tensor,
  textOf,
  type Value,
} from './values';

/** Modules that make no HCCL call of their own accord. */
const KNOWN_MODULES =
  /^(tensorflow|numpy|npu_bridge|npu_device|hccl|os|sys|math|time|json|logging|argparse|random|absl)\b/;
const TENSOR_MODULE = /^(tensorflow|numpy)\.(?:compat\.v1\.)?(?:dtypes\.)?([\w.]+)$/;
const TYPE_NAME = /^(u?int(8|16|32|64)|b?float16|float32|float64|complex(64|128)|bool|string)$/;
const TYPE_ALIASES = new Map([
  ['half', 'float16'],
  ['double', 'float64'],
  ['bool_', 'bool'],
]);

export function mayCommunicate(path: string): boolean {
  return path.includes('.') && !KNOWN_MODULES.test(path);
}

export function typeOf(value: Value): string | undefined {
  const name = (isKind(value, 'imported') ? TENSOR_MODULE.exec(value.path)?.[2] : stringOf(value)) ?? '';
  return TYPE_NAME.test(name) ? name : TYPE_ALIASES.get(name);
}

export function shapeOf(value: Value): number[] | undefined {
  const shape = integersOf(typeof value === 'number' ? list([value]) : value);
  return shape?.every((size) => size >= 0) ? shape : undefined;
}

export function tensor(shape: readonly number[] | undefined, type: string | undefined): Tensor {
  return { kind: 'tensor', shape, type };
}

export function tensorOf(value: Value): Tensor {
  return isKind(value, 'tensor') ? value : tensor(undefined, undefined);
}

export function attributeOf(value: Value, name: string): Value {
  if (isKind(value, 'imported')) return { kind: 'imported', path: `${value.path}.${name}` };
  if (!isKind(value, 'tensor')) return undefined;
  if (name === 'shape') return list(value.shape);
  return name === 'dtype' ? value.type : undefined;
}

export function callMethod(receiver: Value, name: string, args: Arguments): Value {
  if (isKind(receiver, 'list') && name !== 'index' && name !== 'count') receiver.items = undefined;
  if (typeof receiver === 'string' && name === 'format' && args.named.size === 0) {
    return fillIn(receiver, /\{\}/, args.positional);
  }
  if (!isKind(receiver, 'tensor') || name !== 'astype') return undefined;
  return tensor(receiver.shape, typeOf(argument(args, 0, 'dtype')));
}

export function callLibrary(path: string, args: Arguments): Value {
  const [, module, name] = TENSOR_MODULE.exec(path) ?? [];
  if (module === 'tensorflow') return callTensorFlow(name, args);
  return module === 'numpy' ? callNumPy(name, args) : callBuiltin(path, args);
}

function callBuiltin(name: string, { positional, named, isOpen }: Arguments): Value {
  if (isOpen || named.size > 0) return undefined;
  const [first] = positional;
  switch (name) {
    case 'int':
      return typeof first === 'number'
        ? Math.trunc(first)
        : /^\d+$/.test(stringOf(first) ?? '')
          ? Number(first)
          : undefined;
    case 'str':
      return textOf(first);
    case 'len':
      return itemsOf(first)?.length;
    case 'list':
    case 'tuple':
      return list(itemsOf(first));
    case 'range':
      return list(range(integersOf(list(positional))));
    default:
      return undefined;
  }
}

function range(bounds: readonly number[] | undefined): number[] | undefined {
  if (!bounds) return undefined;
  const [start, stop, step = 1] = bounds.length === 1 ? [0, bounds[0]] : bounds;
  const length = Math.max(0, Math.ceil((stop - start) / step));
  return length <= MAX_LENGTH ? Array.from({ length }, (_, index) => start + index * step) : undefined;
}

function callTensorFlow(name: string, args: Arguments): Value {
  const type = (index: number, fallback?: string): string | undefined =>
    typeOf(argument(args, index, 'dtype', fallback));
  switch (name) {
    case 'ones':
    case 'zeros':
      return tensor(shapeOf(argument(args, 0, 'shape')), type(1, 'float32'));
    case 'random_normal':
    case 'random.normal':
    case 'random_uniform':
    case 'random.uniform':
      return tensor(shapeOf(argument(args, 0, 'shape')), type(3, 'float32'));
    case 'placeholder':
      return tensor(shapeOf(argument(args, 1, 'shape')), type(0));
    case 'constant': {
      const shape = argument(args, 2, 'shape', null);
      return tensor(shape === null ? literalShape(argument(args, 0, 'value')) : shapeOf(shape), type(1));
    }
    case 'cast':
      return tensor(tensorOf(argument(args, 0, 'x')).shape, type(1));
    default:
      return undefined;
  }
}

function callNumPy(name: string, args: Arguments): Value {
  const type = (index: number, fallback?: string): string | undefined =>
    typeOf(argument(args, index, 'dtype', fallback));
  switch (name) {
    case 'ones':
    case 'zeros':
    case 'empty':
      return tensor(shapeOf(argument(args, 0, 'shape')), type(1, 'float64'));
    case 'full':
      return tensor(shapeOf(argument(args, 0, 'shape')), type(2));
    case 'array':
      return tensor(args.named.has('ndmin') ? undefined : literalShape(argument(args, 0, 'object')), type(1));
    case 'arange':
      return tensor(args.positional.length === 1 ? shapeOf(integerOf(args.positional[0])) : undefined, type(3));
    default:
      return undefined;
  }
}

function literalShape(value: Value): readonly number[] | undefined {
  if (typeof value === 'number') return [];
  if (isKind(value, 'tensor')) return value.shape;
  const items = itemsOf(value);
  const inner = items && literalShape(items[0]);
  return inner && [items.length, ...inner];
}
