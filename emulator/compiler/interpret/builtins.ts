/** The library functions whose results the interpreter works out itself, with or without the `__builtin_` prefix. */
import type { Callable } from '../model/program';
import type { Value } from './arithmetic';
import type { Interpreter } from './interpreter';
import { checkReadable, prepareWrite } from './variables';

type Builtin = (run: Interpreter, args: readonly Value[]) => Value;

const BUILTINS = new Map<string, Builtin>([
  ['expect', (_, [value]) => value],
  ['addressof', (_, [address]) => address],
  ['launder', (_, [address]) => address],
  ['is_constant_evaluated', (run) => (run.world ? undefined : 1)],
  ['memcpy', copyBytes],
  ['memmove', copyBytes],
  ['memset', fillBytes],
  ['strlen', (run, [text]) => readString(run, text)?.length],
  ['strcmp', (run, [left, right]) => compareBytes(readString(run, left), readString(run, right))],
  ['memcmp', (run, [left, right, size]) => compareBytes(readBytes(run, left, size), readBytes(run, right, size))],
  ['isnan', onNumbers((value) => Number(Number.isNaN(value)))],
  ['isinf', onNumbers((value) => Number(Math.abs(value) === Infinity))],
  ['isfinite', onNumbers((value) => Number(Number.isFinite(value)))],
]);

const REAL_FUNCTIONS: Record<string, (...values: number[]) => number> = {
  inf: () => Infinity,
  huge_val: () => Infinity,
  nan: () => NaN,
  nans: () => NaN,
  fabs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: (value) => Math.sign(value) * Math.round(Math.abs(value)),
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  pow: Math.pow,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
  acos: Math.acos,
};

for (const [name, compute] of Object.entries(REAL_FUNCTIONS)) {
  BUILTINS.set(name, onNumbers(compute)).set(`${name}l`, onNumbers(compute));
  BUILTINS.set(
    `${name}f`,
    onNumbers((...values) => Math.fround(compute(...values))),
  );
}

/** Each gets the binary digits of its argument, most significant first. */
const BIT_FUNCTIONS: Record<string, (digits: string) => Value> = {
  clz: (digits) => (digits.includes('1') ? digits.indexOf('1') : undefined),
  ctz: (digits) => (digits.includes('1') ? digits.length - 1 - digits.lastIndexOf('1') : undefined),
  ffs: (digits) => (digits.includes('1') ? digits.length - digits.lastIndexOf('1') : 0),
  popcount: (digits) => digits.replaceAll('0', '').length,
};

for (const [suffix, widthBits] of Object.entries({ '': 32, l: 64, ll: 64 })) {
  BUILTINS.set(`${suffix}abs`, (_, [value]) => (value !== undefined && value < 0 ? -value : value));
  for (const [name, compute] of Object.entries(BIT_FUNCTIONS)) {
    BUILTINS.set(name + suffix, (_, [value]) => {
      if (value === undefined) return undefined;
      return compute(BigInt.asUintN(widthBits, BigInt(value)).toString(2).padStart(widthBits, '0'));
    });
  }
}

export function findBuiltin({ name, linkName }: Callable): Builtin | undefined {
  if (name.startsWith('__builtin_')) return BUILTINS.get(name.slice('__builtin_'.length));
  return linkName === name ? BUILTINS.get(name) : undefined;
}

function onNumbers(compute: (...values: number[]) => number): Builtin {
  return (_, args) => (args.includes(undefined) ? undefined : compute(...args.map(Number)));
}

function copyBytes(run: Interpreter, [target, source, sizeBytes]: readonly Value[]): Value {
  if (sizeBytes === 0) return target;
  if (typeof sizeBytes !== 'number') return overwrite(run, target);
  checkReadable(run, source, sizeBytes);
  run.memory.copy(prepareWrite(run, target, sizeBytes), source, sizeBytes);
  return target;
}

function fillBytes(run: Interpreter, [target, byte, sizeBytes]: readonly Value[]): Value {
  if (typeof sizeBytes !== 'number' || typeof byte !== 'number') return overwrite(run, target);
  run.memory.fill(prepareWrite(run, target, sizeBytes), sizeBytes, byte & 0xff);
  return target;
}

function overwrite(run: Interpreter, target: Value): Value {
  run.requireWorld();
  run.memory.forget(target);
  return target;
}

function readString(run: Interpreter, address: Value): number[] | undefined {
  const bytes: number[] = [];
  for (;;) {
    const byte = typeof address === 'number' ? run.memory.read(address + bytes.length, 'u8') : undefined;
    if (typeof byte !== 'number') return undefined;
    if (byte === 0) return bytes;
    bytes.push(byte);
  }
}

function readBytes(run: Interpreter, address: Value, sizeBytes: Value): number[] | undefined {
  if (typeof address !== 'number' || typeof sizeBytes !== 'number') return undefined;
  const bytes: number[] = [];
  while (bytes.length < sizeBytes) {
    const byte = run.memory.read(address + bytes.length, 'u8');
    if (typeof byte !== 'number') return undefined;
    bytes.push(byte);
  }
  return bytes;
}

function compareBytes(left: readonly number[] | undefined, right: readonly number[] | undefined): Value {
  if (!left || !right) return undefined;
  const index = left.findIndex((byte, position) => byte !== right.at(position));
  return Math.sign(index < 0 ? left.length - right.length : left[index] - (right.at(index) ?? 0));
}
