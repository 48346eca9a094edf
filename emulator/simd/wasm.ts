/**
 * A small WebAssembly assembler. An instruction has hundreds of forms by type, rounding and overflow mode, so each
 * loop is put together from its parts when a program first needs it.
 */
import { MEMORY_LIMIT_BYTES, PAGE_BYTES } from '../machine/allocator';

/** Instructions that leave one value on the stack, or none for a statement. */
export type Code = readonly number[];

const VALUE_TYPES = { i32: 0x7f, f32: 0x7d, v128: 0x7b } as const;
export type ValueType = keyof typeof VALUE_TYPES;

/** As `Code` it reads the variable. */
export type Local = Code;

export type Exported = (...values: number[]) => number;

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function sized(bytes: readonly number[]): number[] {
  return [...unsigned(bytes.length), ...bytes];
}

function op(...opcode: number[]): (...operands: Code[]) => Code {
  return (...operands) => ([] as number[]).concat(...operands, opcode);
}

function simd(opcode: number, ...immediates: number[]): (...operands: Code[]) => Code {
  return op(0xfd, ...unsigned(opcode), ...immediates);
}

/** No alignment is promised, and there is no offset. */
const ACCESS = [0, 0];

export const VECTOR_BYTES = 16;

export const i32 = {
  const: (value: number): Code => [0x41, ...signed(value | 0)],
  load8: op(0x2d, ...ACCESS),
  store8: op(0x3a, ...ACCESS),
  ltU: op(0x49),
  add: op(0x6a),
  mul: op(0x6c),
  and: op(0x71),
  or: op(0x72),
  xor: op(0x73),
  shl: op(0x74),
  shrU: op(0x76),
};

export const memoryCopy = op(0xfc, 10, 0, 0);
export const memoryFill = op(0xfc, 11, 0);

export const v128 = {
  const: (words: readonly number[]): Code => simd(12, ...new Uint8Array(Int32Array.from(words).buffer))(),
  load: simd(0, ...ACCESS),
  loadAt: (address: Code, offset: number): Code => simd(0, 0, ...unsigned(offset))(address),
  load32Splat: simd(9, ...ACCESS),
  load8x8S: simd(1, ...ACCESS),
  load8x8U: simd(2, ...ACCESS),
  load32: simd(92, ...ACCESS),
  store: simd(11, ...ACCESS),
  storeAt: (address: Code, offset: number, value: Code): Code => simd(11, 0, ...unsigned(offset))(address, value),
  store32: simd(90, ...ACCESS, 0),
  store64: simd(91, ...ACCESS, 0),
  /** Picks 16 of the 32 bytes of two vectors. */
  shuffle: (first: Code, second: Code, bytes: readonly number[]): Code => simd(13, ...bytes)(first, second),
  and: simd(78),
  andNot: simd(79),
  or: simd(80),
  /** The first operand where the third has a bit, and else the second. */
  select: simd(82),
  anyTrue: simd(83),
};

export const i8x16 = { narrowU: simd(102) };

export const i16x8 = { ltS: simd(47), gtS: simd(49), narrowS: simd(133), narrowU: simd(134), add: simd(142) };

export const i32x4 = {
  splat: simd(17),
  eq: simd(55),
  ltS: simd(57),
  gtS: simd(59),
  bitmask: simd(164),
  extendLowS: simd(167),
  extendHighS: simd(168),
  extendLowU: simd(169),
  extendHighU: simd(170),
  shl: simd(171),
  shrS: simd(172),
  shrU: simd(173),
  add: simd(174),
  sub: simd(177),
  mul: simd(181),
  minS: simd(182),
  maxS: simd(184),
  truncSat: simd(248),
};

export const f32x4 = {
  splat: simd(19),
  eq: simd(65),
  ne: simd(66),
  lt: simd(67),
  gt: simd(68),
  le: simd(69),
  ge: simd(70),
  ceil: simd(103),
  floor: simd(104),
  trunc: simd(105),
  nearest: simd(106),
  abs: simd(224),
  sqrt: simd(227),
  add: simd(228),
  sub: simd(229),
  mul: simd(230),
  div: simd(231),
  min: simd(232),
  max: simd(233),
  /** These keep the first operand unless the second compares beyond it. */
  pmin: simd(234),
  pmax: simd(235),
  convert: simd(250),
  /** Relaxed SIMD, which an engine may lack. It rounds the product or does not, as the processor prefers. */
  relaxedMultiplyAdd: simd(261),
};

const [LOCAL_GET, LOCAL_SET, LOOP, IF, ELSE, END, BRANCH, NO_RESULT] = [0x20, 0x21, 0x03, 0x04, 0x05, 0x0b, 0x0c, 0x40];

/** Builds one function that returns an `i32`. Its parameters come first. */
export class FunctionBuilder {
  private readonly types: number[] = [];
  private parameterCount = 0;
  private readonly prologue: number[] = [];
  private readonly body: number[] = [];
  private readonly constants = new Map<number, Local>();

  parameter(type: ValueType): Local {
    this.parameterCount++;
    return this.variable(type);
  }

  /** It starts as zero. */
  variable(type: ValueType): Local {
    return [LOCAL_GET, ...unsigned(this.types.push(VALUE_TYPES[type]) - 1)];
  }

  /** Computes a value here, once, for several uses. */
  keep(value: Code, type: ValueType = 'v128'): Local {
    const local = this.variable(type);
    this.set(local, value);
    return local;
  }

  set(local: Local, value: Code): void {
    this.body.push(...value, LOCAL_SET, ...local.slice(1));
  }

  run(statement: Code): void {
    this.body.push(...statement);
  }

  /** Four equal words, made before any loop. */
  bits(word: number): Local {
    let local = this.constants.get(word);
    if (!local) {
      this.constants.set(word, (local = this.variable('v128')));
      this.prologue.push(...i32x4.splat(i32.const(word)), LOCAL_SET, ...local.slice(1));
    }
    return local;
  }

  floats(value: number): Local {
    return this.bits(new Int32Array(Float32Array.of(value).buffer)[0]);
  }

  /** Eight equal 16-bit words. */
  shorts(short: number): Local {
    return this.bits((short << 16) | short);
  }

  when(condition: Code, addThen: () => void, addElse?: () => void): void {
    this.body.push(...condition, IF, NO_RESULT);
    addThen();
    this.body.push(ELSE);
    addElse?.();
    this.body.push(END);
  }

  /** Counts from 0 up to below `end`. */
  count(end: Code, step: number, addBody: (index: Local) => void): void {
    const index = this.keep(i32.const(0), 'i32');
    this.body.push(LOOP, NO_RESULT, ...i32.ltU(index, end), IF, NO_RESULT);
    addBody(index);
    this.set(index, i32.add(index, i32.const(step)));
    this.body.push(BRANCH, 1, END, END);
  }

  finish(result?: Code): WebAssembly.Module {
    return new WebAssembly.Module(this.encode(result));
  }

  encode(result: Code = i32.const(0)): Uint8Array<ArrayBuffer> {
    const parameters = this.types.slice(0, this.parameterCount);
    const locals = this.types.slice(this.parameterCount);
    const code = [
      ...unsigned(locals.length),
      ...locals.flatMap((type) => [1, type]),
      ...this.prologue,
      ...this.body,
      ...result,
      END,
    ];
    const name = (text: string): number[] => sized([...new TextEncoder().encode(text)]);
    const sharedMemory = [2, 3, 0, ...unsigned(MEMORY_LIMIT_BYTES / PAGE_BYTES)];
    const sections = {
      types: [1, ...sized([1, 0x60, ...sized(parameters), 1, VALUE_TYPES.i32])],
      imports: [2, ...sized([1, ...name('machine'), ...name('memory'), ...sharedMemory])],
      functions: [3, ...sized([1, 0])],
      exports: [7, ...sized([1, ...name('run'), 0, 0])],
      code: [10, ...sized([1, ...sized(code)])],
    };
    return Uint8Array.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...Object.values(sections).flat()]);
  }
}

let isRelaxedSimdValid: boolean | undefined;

export function hasRelaxedSimd(): boolean {
  if (isRelaxedSimdValid !== undefined) return isRelaxedSimdValid;
  const f = new FunctionBuilder();
  f.keep(f32x4.relaxedMultiplyAdd(f.bits(0), f.bits(0), f.bits(0)));
  return (isRelaxedSimdValid = WebAssembly.validate(f.encode()));
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exported {
  return new WebAssembly.Instance(module, { machine: { memory } }).exports.run as Exported;
}
