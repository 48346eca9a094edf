/** The natives of cube/matrix.h and matmul/product.h. */
import type { Int64 } from '../../numbers/int64';
import { MATMUL_STEPS, matmulMisuse } from '../../rules/matmul-misuse';
import type { Api } from '../api';
import { BASIC_APIS } from '../basic-apis';
import { CUBE_APIS } from '../cube-apis';
import { elementTypeOf, FLOAT, INT32, type ElementType } from '../element-types';
import { alignBytesOf, type Pipe, type Space } from '../hardware';
import { IMAGE_FIELDS, imageFootprint, type Image } from '../image';
import { Operand, type Access, type Instruction, type Known, type Limit } from '../instruction';
import { matrixFootprint, type Axis, type Matrices } from '../matrix';
import { ATOMIC_OPERATIONS, type AtomicOperation } from '../registers';
import { readField, type DecodeContext } from './context';
import { advance } from './copy';

/** Offsets in bytes within the structs of the header. */
const MATRIX = { tensor: 0, offset: 8, type: 16, isGlobal: 20, numbers: 24 } as const;
const CONVERSION = { factor: 0, scaling: 8, isRelu: 12, atomic: 16, factors: 24 } as const;

const SCALINGS = ['none', 'packed', 'half', 'shift'] as const;

export interface Conversion {
  readonly factor: Int64;
  readonly scaling: (typeof SCALINGS)[number];
  readonly isRelu: boolean;
  readonly atomic: AtomicOperation;
}

interface CubeCall {
  readonly api: Api;
  readonly from: readonly Space[];
  readonly to: readonly Space[];
  /** The fields that give the source's count, rows and columns, where they have a limit. */
  readonly limits?: Partial<Record<'count' | 'rows' | 'columns', readonly [name: string, max: number]>>;
}

const { DataCopy } = BASIC_APIS;
const L0: readonly Space[] = ['L0A', 'L0B'];
const TABLES: readonly Space[] = ['BIAS', 'FIXBUF'];
const MAX_MMAD_SIDE = 4095;

/** In the order of `CubeCall` in the header. */
const CUBE_CALLS: readonly CubeCall[] = [
  { api: CUBE_APIS.LoadData, from: ['L1', 'GM'], to: [...L0, 'L1'] },
  { api: CUBE_APIS.LoadDataWithTranspose, from: ['L1'], to: L0 },
  { api: DataCopy, from: ['GM', 'UB'], to: ['L1', 'UB'], limits: { count: ['ndNum', 4095], rows: ['nValue', 16384] } },
  {
    api: DataCopy,
    from: ['UB'],
    to: ['GM'],
    limits: { count: ['ndNum', 4095], rows: ['nValue', 8192], columns: ['dValue', 8192] },
  },
  { api: DataCopy, from: ['L1'], to: TABLES },
  { api: DataCopy, from: ['L0C', 'UB', 'L1'], to: ['UB', 'L0C'] },
  { api: CUBE_APIS.BroadCastVecToMM, from: ['UB'], to: ['L0C'] },
  { api: CUBE_APIS.Fixpipe, from: ['L0C'], to: ['GM', 'L1', 'UB'], limits: { columns: ['nSize', 4095] } },
];

function readNumbers(context: DecodeContext, address: Known, offsetBytes: number, count: number): Known<number[]> {
  const numbers: number[] = [];
  for (let index = 0; index < count; index++) {
    const value = readField(context, address, offsetBytes + 4 * index, 'i32');
    if (value === undefined) return undefined;
    numbers.push(value);
  }
  return numbers;
}

function axisOf(stride: number, blockLength: number, blockStride: number): Axis {
  return { stride, blockLength: blockLength > 0 ? blockLength : Infinity, blockStride };
}

/** Undefined when the matrix is absent, or its type is not known. */
function matrixOperand(
  context: DecodeContext,
  matrix: Known,
  role: string,
  argumentIndex: number,
  access: Access,
  allowedSpaces?: readonly Space[],
): Operand | undefined {
  const tensor = readField(context, matrix, MATRIX.tensor, 'pointer');
  const code = readField(context, matrix, MATRIX.type, 'i32');
  const isGlobal = readField(context, matrix, MATRIX.isGlobal, 'i32');
  if (tensor === 0 || code === undefined || isGlobal === undefined) return undefined;
  const operand = new Operand(role, argumentIndex, elementTypeOf(code), access);
  const { bits } = operand.type;
  context.locate(operand, tensor, isGlobal !== 0);
  operand.allowedSpaces = allowedSpaces;
  if (operand.space !== 'none' && allowedSpaces) operand.alignBytes = isGlobal ? 1 : alignBytesOf(operand.space);
  const offset = readField(context, matrix, MATRIX.offset, 'i64');
  if (offset === undefined) operand.offsetBytes = undefined;
  else advance(operand, Math.floor((offset * bits) / 8));
  const n = readNumbers(context, matrix, MATRIX.numbers, 10);
  if (!n) return operand;
  const [row, column] = [axisOf(n[4], n[5], n[6]), axisOf(n[7], n[8], n[9])];
  operand.matrices = { count: n[0], matrixStride: n[1], rows: n[2], columns: n[3], row, column };
  if (Math.min(row.stride, row.blockStride, column.blockStride, n[1]) < 0) operand.fault = 'wild';
  else operand.footprint = matrixFootprint(operand.matrices, bits);
  return operand;
}

export function readConversion(context: DecodeContext, conversion: Known): Conversion {
  const override = readField(context, conversion, CONVERSION.atomic, 'i32') ?? 0;
  return {
    factor: context.read(conversion, 'u64') ?? 0,
    scaling: SCALINGS[readField(context, conversion, CONVERSION.scaling, 'i32') ?? 0],
    isRelu: Boolean(readField(context, conversion, CONVERSION.isRelu, 'i32')),
    atomic: (override < 0 ? context.registers.atomicOperation : ATOMIC_OPERATIONS.at(override)) ?? 'none',
  };
}

export function readImage(context: DecodeContext, image: Known): Known<Image> {
  const numbers = readNumbers(context, image, 0, IMAGE_FIELDS.length);
  return numbers && (Object.fromEntries(IMAGE_FIELDS.map((name, index) => [name, numbers[index]])) as Image);
}

function pipeBetween({ space: to }: Operand, { space: from }: Operand, { api }: CubeCall): Pipe {
  if (api === CUBE_APIS.Fixpipe || to === 'FIXBUF') return 'FIX';
  if (from === 'GM') return 'MTE2';
  if (from === 'UB') return to === 'GM' || to === 'L1' ? 'MTE3' : 'V';
  return from === 'L0C' ? 'V' : 'MTE1';
}

function limitsOf({ limits }: CubeCall, matrices: Known<Matrices>): Limit[] | undefined {
  if (!limits || !matrices) return undefined;
  return Object.entries(limits).map(([side, [name, max]]) => ({ name, max, value: matrices[side as 'rows'] }));
}

/** The operands are `dst`, `src` and then the factors of a conversion, if it has any. */
function decodeMove(
  context: DecodeContext,
  code: Known,
  dst: Known,
  src: Known,
  conversion?: Known,
): Known<Instruction> {
  const call = code === undefined ? undefined : CUBE_CALLS[code];
  const destination = matrixOperand(context, dst, 'dst', 0, 'write', call?.to);
  const source = matrixOperand(context, src, 'src', 1, 'read', call?.from);
  // The header chooses this copy by the position, so it is a guess when that is not known.
  if (!call || !destination || !source || (call.to === TABLES && !destination.space)) return undefined;
  const operands = [destination, source];
  addConversion(context, operands, conversion);
  // Two copies of 8-bit results may share each datablock.
  if (source.space === 'L0C' && destination.space === 'UB' && destination.type.bits === 8) destination.alignBytes = 16;
  const pipe = pipeBetween(destination, source, call);
  const limits = limitsOf(call, source.matrices);
  return { api: call.api, pipe, operands, type: destination.type, sourceType: source.type, flow: 'other', limits };
}

function addConversion(context: DecodeContext, operands: Operand[], conversion: Known): void {
  const [destination] = operands;
  const atomic =
    conversion === undefined ? context.registers.atomicOperation : readConversion(context, conversion).atomic;
  if (destination.space === 'GM' && atomic !== 'none') destination.access = 'atomic';
  if (conversion === undefined) return;
  const factors = matrixOperand(context, conversion + CONVERSION.factors, 'factors', Infinity, 'read');
  if (factors) operands.push(factors);
}

function decodeFill(context: DecodeContext, dst: Known): Known<Instruction> {
  const destination = matrixOperand(context, dst, 'dst', 0, 'write', ['L1', ...L0]);
  if (!destination) return undefined;
  const pipe = destination.space === 'L1' ? 'MTE2' : 'MTE1';
  return { api: CUBE_APIS.InitConstValue, pipe, operands: [destination], type: destination.type, flow: 'fill' };
}

function decodeUnroll(context: DecodeContext, dst: Known, src: Known, imageAddress: Known): Known<Instruction> {
  const destination = matrixOperand(context, dst, 'dst', 0, 'write', [...L0, 'UB']);
  const source = matrixOperand(context, src, 'src', 1, 'read', ['L1']);
  if (!destination || !source) return undefined;
  const { matrices, type } = destination;
  const image = readImage(context, imageAddress);
  source.footprint = image && matrices && imageFootprint(image, type.bits, matrices.rows, matrices.columns);
  return { api: CUBE_APIS.LoadData, pipe: 'MTE1', operands: [destination, source], type, flow: 'other' };
}

/** The operands are `dst`, `fm`, `filter` and then what the sums start from, unless that is 0. */
function decodeMmad(context: DecodeContext, c: Known, a: Known, b: Known, start: Known, n: Known): Known<Instruction> {
  const destination = matrixOperand(context, c, 'dst', 0, 'write', ['L0C']);
  const left = matrixOperand(context, a, 'fm', 1, 'read', ['L0A']);
  const right = matrixOperand(context, b, 'filter', 2, 'read', ['L0B']);
  const bias = matrixOperand(context, start, 'bias', 3, 'read', ['L0C', 'BIAS']);
  if (!destination || !left || !right) return undefined;
  const sides = { m: left.matrices?.rows, k: left.matrices?.columns, n };
  // With a side of 0 it does nothing at all.
  if (Object.values(sides).includes(0)) return undefined;
  return {
    api: CUBE_APIS.Mmad,
    pipe: 'M',
    operands: bias ? [destination, left, right, bias] : [destination, left, right],
    type: destination.type,
    sourceType: left.type,
    flow: 'other',
    limits: Object.entries(sides).map(([name, value]) => ({ name, value, max: MAX_MMAD_SIDE })),
  };
}

export function sumTypeOf({ isFloat }: ElementType): ElementType {
  return isFloat ? FLOAT : INT32;
}

/** The operands are A, B and the bias, if any. A client's requests take the pipe FIX, which its core has no use for. */
function decodeMultiply(context: DecodeContext, isClient: Known, a: Known, b: Known, bias: Known): Known<Instruction> {
  const left = matrixOperand(context, a, 'A', Infinity, 'read');
  const right = matrixOperand(context, b, 'B', Infinity, 'read');
  const start = matrixOperand(context, bias, 'bias', Infinity, 'read');
  if (!left || !right) return undefined;
  return {
    api: CUBE_APIS.Matmul,
    pipe: isClient ? 'FIX' : 'MTE2',
    operands: start ? [left, right, start] : [left, right],
    type: sumTypeOf(left.type),
    sourceType: left.type,
    flow: 'other',
    isDelegated: Boolean(isClient),
  };
}

function decodeStore(context: DecodeContext, isClient: Known, dst: Known, conversion: Known): Known<Instruction> {
  const destination = matrixOperand(context, dst, 'C', Infinity, 'write');
  if (!destination) return undefined;
  const operands = [destination];
  addConversion(context, operands, conversion);
  return { api: CUBE_APIS.Matmul, pipe: 'FIX', operands, flow: 'other', isDelegated: Boolean(isClient) };
}

function decodeStage(context: DecodeContext, src: Known): Known<Instruction> {
  const source = matrixOperand(context, src, 'src', Infinity, 'read');
  return source && { api: CUBE_APIS.Matmul, pipe: 'MTE3', operands: [source], flow: 'other' };
}

function checkMatmul(context: DecodeContext, _isClient: Known, step: Known, ...state: Known[]): undefined {
  if (step === undefined) return;
  const [hasTiling, hasA, hasB, hasResult, hasWorkspace] = state.map((flag) => (flag === undefined ? flag : !!flag));
  const [m, n, k, baseM, baseN] = state.slice(5);
  const call = { step: MATMUL_STEPS[step], hasTiling, hasA, hasB, hasResult, hasWorkspace, m, n, k, baseM, baseN };
  matmulMisuse.check(call, context);
}

export const CUBE_DECODERS = {
  __belay_move_matrix: decodeMove,
  __belay_cube_move: decodeMove,
  __belay_cube_convert: decodeMove,
  __belay_cube_fill: decodeFill,
  __belay_cube_unroll: decodeUnroll,
  __belay_cube_Mmad: decodeMmad,
  __belay_cube_multiply: decodeMultiply,
  __belay_cube_store: decodeStore,
  __belay_cube_stage: decodeStage,
  __belay_cube_check_matmul: checkMatmul,
};
