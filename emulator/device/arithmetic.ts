/** The instructions of basic/arithmetic.h and basic/cast.h. */
import { ROUND_MODES } from '../instructions/cast-modes';
import { LANEWISE_DECODERS, type LanewiseDecoder } from '../instructions/decode/lanewise';
import type { ElementType } from '../instructions/element-types';
import type { Instruction } from '../instructions/instruction';
import type { Native, NativeTable } from '../machine/native';
import { conversionOf } from './conversions';
import type { Core } from './core';
import { readNumber, roundingOf } from './elements';
import { exponential } from './exponential';
import { VECTOR_OPERATIONS, type VectorOperation } from './fast/operations';
import { preparedInstruction } from './issue';
import { prepareLanes, type LaneFunction } from './lanewise';

/** What an instruction's arithmetic may depend on, beside its lanes. */
export interface Operation {
  readonly core: Core;
  readonly type: ElementType;
  readonly sourceType: ElementType;
  readonly scalar: number;
  readonly mode: number;
}

const { fround } = Math;

/** Keeps NaN, as the comparisons in `Math.max` do. */
function relu(value: number): number {
  return value < 0 ? 0 : value;
}

function multiplier({ isFloat }: ElementType): (first: number, second: number) => number {
  return isFloat ? (first, second) => first * second : Math.imul;
}

/** The manual's example of FusedMulAdd shows a product that is rounded before the sum. */
function roundedProduct(type: ElementType): (first: number, second: number) => number {
  const round = roundingOf(type);
  return type.isFloat ? (first, second) => round(first * second) : Math.imul;
}

function converted({ type, sourceType }: Operation, compute: (first: number, second: number) => number): LaneFunction {
  const round = roundingOf(sourceType);
  const convert = conversionOf(type, sourceType, 'NONE');
  return (first, second) => convert(round(compute(first, second)));
}

/** A2 multiplies in float, so the product is rounded twice. */
function dequantizer({ registers }: Core): (value: number) => number {
  const scale = registers.deqScale ?? 0;
  return (value) => fround(fround(value) * scale);
}

const OPERATIONS = {
  Abs: () => Math.abs,
  Exp: () => exponential,
  Ln: () => Math.log,
  Not: () => (value) => ~value,
  Reciprocal: () => (value) => 1 / value,
  Relu: () => relu,
  Rsqrt: () => (value) => fround(1 / fround(Math.sqrt(value))),
  Sqrt: () => Math.sqrt,

  Add: () => (first, second) => first + second,
  Sub: () => (first, second) => first - second,
  Mul: ({ type }) => multiplier(type),
  Div: () => (first, second) => first / second,
  Max: () => (first, second) => Math.max(first, second),
  Min: () => (first, second) => Math.min(first, second),
  And: () => (first, second) => first & second,
  Or: () => (first, second) => first | second,
  AddRelu: () => (first, second) => relu(first + second),
  SubRelu: () => (first, second) => relu(first - second),
  AddReluCast: (operation) => converted(operation, (first, second) => relu(first + second)),
  SubReluCast: (operation) => converted(operation, (first, second) => relu(first - second)),
  MulCast: (operation) => converted(operation, (first, second) => first * second),
  FusedMulAdd({ type }) {
    const multiply = roundedProduct(type);
    return (first, second, destination) => multiply(first, destination) + second;
  },
  FusedMulAddRelu({ type }) {
    const multiply = roundedProduct(type);
    return (first, second, destination) => relu(multiply(first, destination) + second);
  },
  MulAddDst({ type }) {
    const multiply = roundedProduct(type);
    return (first, second, destination) => multiply(first, second) + destination;
  },
  AddDeqRelu({ core }) {
    const dequantize = dequantizer(core);
    return (first, second) => relu(dequantize((first + second) | 0));
  },

  Adds:
    ({ scalar }) =>
    (value) =>
      value + scalar,
  Muls({ type, scalar }) {
    const multiply = multiplier(type);
    return (value) => multiply(value, scalar);
  },
  Maxs:
    ({ scalar }) =>
    (value) =>
      Math.max(value, scalar),
  Mins:
    ({ scalar }) =>
    (value) =>
      Math.min(value, scalar),
  LeakyRelu:
    ({ scalar }) =>
    (value) =>
      value < 0 ? value * scalar : value,
  ShiftLeft:
    ({ type, scalar }) =>
    (value) =>
      scalar >= type.bits ? 0 : value << scalar,
  ShiftRight({ type, scalar, mode }) {
    const unit = 2 ** Math.min(Math.max(scalar, 0), type.bits + 1);
    const roundsUp = mode !== 0 && type.format?.startsWith('i');
    return (value) => Math.floor(value / unit + (roundsUp ? 0.5 : 0));
  },
  Axpy({ type, scalar }) {
    const multiply = roundedProduct(type);
    return (value, _, destination) => multiply(value, scalar) + destination;
  },

  Cast({ core, type, sourceType, mode }) {
    if (type.format === 'f16' && sourceType.format === 'i32') return dequantizer(core);
    return conversionOf(type, sourceType, ROUND_MODES[mode] ?? 'NONE');
  },
  CreateVecIndex:
    ({ scalar }) =>
    (_first, _second, _destination, lane) =>
      scalar + lane,
} satisfies Record<string, (operation: Operation) => LaneFunction>;

/** The native of a lanewise instruction that `operate` defines. */
export function lanewiseNative(
  decode: LanewiseDecoder,
  operate: (details: Operation) => LaneFunction,
  operation?: VectorOperation,
): Native {
  return preparedInstruction(decode, (core, decoded, _dstCode, _sourceCode, _dst, _src0, src1) => {
    const { operands, mode = 0, usesDeqScale } = decoded;
    const { type } = operands[0];
    const sourceType = operands.at(1)?.type ?? type;
    const scalarAddress = operands.length < 3 ? src1 : undefined;
    const clobbers = usesDeqScale && operands.length === 3 && core.chip.architecture === 'A2';
    const compute = prepareLanes(
      core,
      decoded,
      (scalar) => operate({ core, type, sourceType, scalar, mode }),
      operation,
    );
    return () => {
      compute(scalarAddress ? readNumber(core.memory, scalarAddress, sourceType) : 0);
      if (clobbers) clobberSources(core, decoded);
    };
  });
}

/** A2 leaves floats in `src0` and halves in `src1`. They are marked rather than written, since no page says what they are. */
function clobberSources({ memory, site }: Core, { operands: [, first, second] }: Instruction): void {
  const clobbered = { cause: 'clobbered', site } as const;
  memory.unwritten.set(first.address, first.address + (first.footprint?.extentBytes ?? 0), clobbered);
  memory.unwritten.set(second.address, second.address + Math.ceil((second.footprint?.extentBytes ?? 0) / 2), clobbered);
}

export const arithmeticNatives: NativeTable = Object.fromEntries(
  (Object.keys(OPERATIONS) as (keyof typeof OPERATIONS)[]).map((name) => [
    `__belay_${name}`,
    lanewiseNative(LANEWISE_DECODERS[`__belay_${name}`], OPERATIONS[name], VECTOR_OPERATIONS[name]),
  ]),
);
