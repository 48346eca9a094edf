/** The SIMD forms of lanewise instructions. Each gives the bits of its reference, which property tests hold it to. */
import { ROUND_MODES } from '../../instructions/cast-modes';
import type { ElementType } from '../../instructions/element-types';
import { roundVector } from '../../simd/lanes';
import { f32x4, i32, i32x4, v128, type Code, type FunctionBuilder } from '../../simd/wasm';
import { EXP } from '../exponential';

export interface VectorOperands {
  readonly f: FunctionBuilder;
  readonly type: ElementType;
  readonly sourceType: ElementType;
  readonly mode: number;
  /** The sources in order, and then the scalar. */
  readonly inputs: readonly Code[];
  /** What `dst` held, for an instruction that reads it. */
  readonly destination: Code;
}

/** Undefined for the types and modes that are left to the reference. */
export type VectorOperation = (operands: VectorOperands) => Code | undefined;

type Combine = (...operands: Code[]) => Code;

function ofFloats(compute: VectorOperation): VectorOperation {
  return (operands) =>
    operands.type.isFloat && operands.sourceType.isFloat && operands.type.format !== 'bf16'
      ? compute(operands)
      : undefined;
}

function binary(floats: Combine, integers?: Combine): VectorOperation {
  return (operands) => {
    const [x, y] = operands.inputs;
    return operands.type.format?.startsWith('i') ? integers?.(x, y) : ofFloats(() => floats(x, y))(operands);
  };
}

function relu(f: FunctionBuilder, value: Code): Code {
  return f32x4.pmax(value, f.floats(0));
}

function multiplyAdd({ f, type }: VectorOperands, first: Code, second: Code, addend: Code): Code {
  return f32x4.add(roundVector(f, type, f32x4.mul(first, second)), addend);
}

function exponential(f: FunctionBuilder, value: Code): Code {
  const x = f.keep(f32x4.pmin(f32x4.pmax(value, f.floats(EXP.min)), f.floats(EXP.max)));
  const power = f.keep(f32x4.nearest(f32x4.mul(x, f.floats(Math.LOG2E))));
  const rest = f.keep(EXP.ln2.reduce<Code>((sum, part) => f32x4.sub(sum, f32x4.mul(power, f.floats(part))), x));
  const series = EXP.series
    .map((coefficient) => f.floats(coefficient))
    .reduce((sum, coefficient) => f32x4.add(f32x4.mul(sum, rest), coefficient));
  const mantissa = f32x4.add(f32x4.add(f32x4.mul(series, f32x4.mul(rest, rest)), rest), f.floats(1));
  // One power of two could leave the range of float where the result does not.
  const whole = f.keep(i32x4.sub(f32x4.add(power, f.floats(1.5 * 2 ** 23)), f.floats(1.5 * 2 ** 23)));
  const half = f.keep(i32x4.shrS(whole, i32.const(1)));
  const twoTo = (exponent: Code): Code => i32x4.shl(i32x4.add(exponent, f.bits(127)), i32.const(23));
  const result = f32x4.mul(f32x4.mul(mantissa, twoTo(half)), twoTo(i32x4.sub(whole, half)));
  return v128.select(result, x, f32x4.eq(x, x));
}

function toWhole(f: FunctionBuilder, value: Code, mode: string): Code | undefined {
  if (mode === 'ROUND')
    return f32x4.trunc(f32x4.add(value, v128.select(value, f.floats(0.5 - 2 ** -25), f.bits(1 << 31))));
  const roundings: Partial<Record<string, Combine>> = {
    NONE: f32x4.nearest,
    RINT: f32x4.nearest,
    FLOOR: f32x4.floor,
    CEIL: f32x4.ceil,
    TRUNC: f32x4.trunc,
  };
  return roundings[mode]?.(value);
}

function cast({ f, type, sourceType, mode, inputs: [x] }: VectorOperands): Code | undefined {
  const name = ROUND_MODES[mode];
  const isNearest = name === 'NONE' || name === 'RINT';
  if (!sourceType.isFloat) {
    const isPlain = sourceType.bits < 32 || (type.format === 'f32' && sourceType.format === 'i32');
    return type.isFloat && isNearest && isPlain ? f32x4.convert(x) : undefined;
  }
  if (type === sourceType) return name === 'NONE' ? undefined : toWhole(f, x, name);
  if (type.format === 'bf16' && sourceType.bits === 32 && name === 'ROUND') {
    return v128.select(v128.and(i32x4.add(x, f.bits(0x8000)), f.bits(0xffff0000)), x, f32x4.eq(x, x));
  }
  if (type.isFloat) return isNearest || type.bits === 32 ? x : undefined;
  const whole = toWhole(f, x, name);
  if (!whole || type.format === 'u32') return undefined;
  const min = type.format?.startsWith('i') ? -(2 ** (type.bits - 1)) : 0;
  return i32x4.minS(i32x4.maxS(i32x4.truncSat(whole), f.bits(min)), f.bits(min + 2 ** type.bits - 1));
}

const add = binary(f32x4.add, i32x4.add);
const multiply = binary(f32x4.mul, i32x4.mul);
const max = binary(f32x4.max, i32x4.maxS);
const min = binary(f32x4.min, i32x4.minS);

export const VECTOR_OPERATIONS: Readonly<Partial<Record<string, VectorOperation>>> = {
  Abs: ofFloats(({ inputs: [x] }) => f32x4.abs(x)),
  Exp: ofFloats(({ f, inputs: [x] }) => exponential(f, x)),
  Reciprocal: ofFloats(({ f, inputs: [x] }) => f32x4.div(f.floats(1), x)),
  Relu: ofFloats(({ f, inputs: [x] }) => relu(f, x)),
  Rsqrt: ofFloats(({ f, inputs: [x] }) => f32x4.div(f.floats(1), f32x4.sqrt(x))),
  Sqrt: ofFloats(({ inputs: [x] }) => f32x4.sqrt(x)),
  Add: add,
  Adds: add,
  Sub: binary(f32x4.sub, i32x4.sub),
  Mul: multiply,
  Muls: multiply,
  Div: binary(f32x4.div),
  Max: max,
  Maxs: max,
  Min: min,
  Mins: min,
  And: ({ inputs: [x, y] }) => v128.and(x, y),
  Or: ({ inputs: [x, y] }) => v128.or(x, y),
  AddRelu: ofFloats(({ f, inputs: [x, y] }) => relu(f, f32x4.add(x, y))),
  SubRelu: ofFloats(({ f, inputs: [x, y] }) => relu(f, f32x4.sub(x, y))),
  LeakyRelu: ofFloats(({ f, inputs: [x, y] }) => v128.select(f32x4.mul(x, y), x, f32x4.lt(x, f.floats(0)))),
  FusedMulAdd: ofFloats((operands) =>
    multiplyAdd(operands, operands.inputs[0], operands.destination, operands.inputs[1]),
  ),
  MulAddDst: ofFloats((operands) =>
    multiplyAdd(operands, operands.inputs[0], operands.inputs[1], operands.destination),
  ),
  Axpy: ofFloats((operands) => multiplyAdd(operands, operands.inputs[0], operands.inputs[1], operands.destination)),
  Cast: cast,
};

/** In the order of `CMPMODE`. */
const COMPARISONS = [f32x4.lt, f32x4.gt, f32x4.eq, f32x4.le, f32x4.ge, f32x4.ne];

export const compareVectors: VectorOperation = ({ sourceType, mode, inputs: [x, y] }) =>
  sourceType.isFloat ? COMPARISONS.at(mode)?.(x, y) : undefined;

export const selectVectors: VectorOperation = ({ inputs: [x, y, bits] }) => v128.select(x, y, bits);

export const selectVectorOrScalar: VectorOperation = ({ inputs: [x, bits, scalar] }) => v128.select(x, scalar, bits);

export const keepVector: VectorOperation = ({ inputs: [x] }) => x;
