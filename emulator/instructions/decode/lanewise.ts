/** The natives that `BELAY_LANEWISE_NATIVE` declares, and their close relatives. */
import type { Int64 } from '../../numbers/int64';
import type { Api } from '../api';
import { BASIC_APIS } from '../basic-apis';
import { BIT, elementTypeOf, HALF, INT16, INT32, UINT8, type ElementType } from '../element-types';
import { burstFootprint, contiguousFootprint, repeatedFootprint } from '../footprint';
import { BLOCK_BYTES, BLOCKS_PER_REPEAT, MAX_REPEATS } from '../hardware';
import type { Access, Instruction, Known, Operand, Walk } from '../instruction';
import { countedLanes, FULL_MASK, maskedLanes } from '../mask';
import { localOperand, toNumber, type DecodeContext } from './context';
import { BINARY_STRIDES, COPY_STRIDES, layOut, layOutByFields, layOutPacked, UNARY_STRIDES } from './strides';
import { decodeCountWalk, decodeMaskWalk, lanesPerRepeatOf } from './walk';

export type LanewiseDecoder = (
  context: DecodeContext,
  dstCode: number,
  sourceCode: number,
  dst: Known,
  src0: Known,
  src1: Known,
  mode: Known,
  isSetMask: number,
  mask: Known,
  amount: Known<Int64>,
  strides: Known,
) => Instruction;

export interface LanewiseShape {
  /** Tensors; a scalar does not count. */
  readonly sourceCount: 0 | 1 | 2;
  readonly access?: Access;
  /** The destination has one bit for each lane. */
  readonly compares?: boolean;
}

export const COMPARISON_REGISTER_BYTES = 16;
/** In the order of `SELMODE`. */
export const SELECT_BY_REGISTER = 0;

export function lanewiseDecoder(api: Api, { sourceCount, access = 'write', compares }: LanewiseShape): LanewiseDecoder {
  const fields = sourceCount === 2 ? BINARY_STRIDES : api === BASIC_APIS.Copy ? COPY_STRIDES : UNARY_STRIDES;
  const isBitwise = api === BASIC_APIS.And || api === BASIC_APIS.Or;
  const usesScratchOn = api.usesScratchOn;
  return (context, dstCode, sourceCode, dst, src0, src1, mode, isSetMask, mask, amount, strides) => {
    const type = elementTypeOf(compares ? sourceCode : dstCode);
    const sourceType = elementTypeOf(sourceCode);
    const written = compares ? BIT : isBitwise || api === BASIC_APIS.CastDeq ? INT16 : type;
    const read = isBitwise ? INT16 : sourceType;
    const walk = decodeWalk(context, written.bits > read.bits ? written : read, isSetMask, mask, amount, strides);
    const ignoresMask = compares && dst !== 0 && context.chip.architecture !== '310B';
    const worked = ignoresMask ? withoutMask(walk) : walk;
    const operands: Operand[] = [];
    if (dst !== 0) {
      const operand = localOperand(context, dst, 'dst', 0, written, access);
      operands.push(layOutByFields(context, operand, worked, compares ? 0 : strides, fields[0]));
    }
    for (let index = 1; index <= sourceCount; index++) {
      const role = sourceCount === 1 ? 'src' : index === 1 ? 'src0' : 'src1';
      const operand = localOperand(context, index === 1 ? src0 : src1, role, operands.length, read, 'read');
      operands.push(layOutByFields(context, operand, walk, strides, fields[index]));
    }
    return {
      api,
      pipe: 'V',
      operands,
      type,
      sourceType,
      mode,
      flow: sourceCount === 0 ? 'fill' : 'lanewise',
      walk: worked,
      usesScratch: usesScratchOn.length > 0 && usesScratchOn.includes(context.chip.architecture),
      usesDeqScale: (type === HALF && sourceType === INT32) || api === BASIC_APIS.CastDeq,
    };
  };
}

/** A comparison takes a mask but works on every lane. Its sources keep the masked lanes, since the others do no harm. */
function withoutMask(walk: Walk): Walk {
  const { form, isCounterMode, amount, lanesPerRepeat } = walk;
  if (form === 'count' || isCounterMode !== false) return walk;
  const lanes = amount === undefined ? undefined : maskedLanes(FULL_MASK, amount & MAX_REPEATS, lanesPerRepeat);
  return { ...walk, mask: undefined, lanes };
}

function decodeWalk(
  context: DecodeContext,
  laneType: ElementType,
  isSetMask: number,
  mask: Known,
  amount: Known<Int64>,
  strides: Known,
): Walk {
  return strides === 0
    ? decodeCountWalk(context, laneType, toNumber(amount), isSetMask !== 0)
    : decodeMaskWalk(context, laneType, mask, amount, isSetMask !== 0);
}

/** The operands are `dst`, `src0`, then `src1` unless it is a scalar, then `selMask` unless a register holds it. */
export function decodeSelect(
  context: DecodeContext,
  code: number,
  dst: Known,
  bits: Known,
  src0: Known,
  src1: Known,
  isScalar: number,
  mode: Known,
  isSetMask: number,
  mask: Known,
  amount: Known<Int64>,
  strides: Known,
): Instruction {
  const api = BASIC_APIS.Select;
  const type = elementTypeOf(code);
  const walk = decodeWalk(context, type, isSetMask, mask, amount, strides);
  const firstSource = bits === 0 ? 1 : 2;
  const operands = [
    localOperand(context, dst, 'dst', 0, type, 'write'),
    localOperand(context, src0, 'src0', firstSource, type, 'read'),
  ];
  if (!isScalar) operands.push(localOperand(context, src1, 'src1', firstSource + 1, type, 'read'));
  operands.forEach((operand, index) => layOutByFields(context, operand, walk, strides, BINARY_STRIDES[index]));
  if (bits !== 0) {
    const selector = localOperand(context, bits, 'selMask', 1, BIT, 'read');
    if (mode === SELECT_BY_REGISTER) layOut(selector, walk, 1, 0);
    else if (mode !== undefined) layOutPacked(selector, walk);
    operands.push(selector);
  }
  // The forms that take neither a count nor a mask leave it to the kernel to load the register.
  const usesScratch = !!mode && (strides === 0 || mask !== 0) && api.usesScratchOn.includes(context.chip.architecture);
  return { api, pipe: 'V', operands, type, mode, flow: 'lanewise', walk, usesScratch };
}

export function comparisonRegisterDecoder(
  api: Api,
  access: Access,
): (context: DecodeContext, tensor: Known) => Instruction {
  return (context, tensor) => {
    const operand = localOperand(context, tensor, access === 'read' ? 'src' : 'dst', 0, UINT8, access);
    operand.footprint = contiguousFootprint(COMPARISON_REGISTER_BYTES);
    return { api, pipe: 'V', operands: [operand], flow: 'other' };
  };
}

/** Brcb ignores the mask. */
export function decodeBrcb(
  context: DecodeContext,
  code: number,
  dst: Known,
  src: Known,
  repeats: Known<Int64>,
  blockStride: Known,
  repeatStride: Known,
): Instruction {
  const api = BASIC_APIS.Brcb;
  const type = elementTypeOf(code);
  const amount = toNumber(repeats);
  const lanesPerRepeat = lanesPerRepeatOf(type);
  const repeatCount = amount === undefined ? undefined : amount & MAX_REPEATS;
  const destination = localOperand(context, dst, 'dst', 0, type, 'write');
  const source = localOperand(context, src, 'src', 1, type, 'read');
  if (repeatCount !== undefined) {
    source.footprint = contiguousFootprint((repeatCount * BLOCKS_PER_REPEAT * type.bits) / 8);
    if (blockStride !== undefined && repeatStride !== undefined) {
      const strideBytes = blockStride * BLOCK_BYTES;
      const runs = Array.from({ length: BLOCKS_PER_REPEAT }, (_, block) => [block * strideBytes, BLOCK_BYTES]).flat();
      destination.layout = {
        elementBits: type.bits,
        blockStrideBlocks: blockStride,
        repeatStrideBytes: repeatStride * BLOCK_BYTES,
      };
      destination.footprint =
        blockStride === 1
          ? burstFootprint(repeatCount, BLOCKS_PER_REPEAT * BLOCK_BYTES, repeatStride * BLOCK_BYTES)
          : repeatedFootprint(repeatCount, repeatStride * BLOCK_BYTES, runs);
    }
  }
  const walk: Walk = {
    form: 'mask',
    lanesPerRepeat,
    laneType: type,
    amount,
    maxRepeats: MAX_REPEATS,
    mask: undefined,
    isSetMask: true,
    isCounterMode: false,
    wasMaskSet: true,
    lanes: repeatCount === undefined ? undefined : countedLanes(repeatCount * lanesPerRepeat, lanesPerRepeat),
  };
  const usesScratch = api.usesScratchOn.includes(context.chip.architecture);
  return { api, pipe: 'V', operands: [destination, source], type, flow: 'other', walk, usesScratch };
}

function decodersOf<Name extends keyof typeof BASIC_APIS>(
  shape: LanewiseShape,
  ...names: Name[]
): Record<`__belay_${Name}`, LanewiseDecoder> {
  const entries = names.map((name) => [`__belay_${name}`, lanewiseDecoder(BASIC_APIS[name], shape)]);
  return Object.fromEntries(entries) as Record<`__belay_${Name}`, LanewiseDecoder>;
}

export const LANEWISE_DECODERS = {
  ...decodersOf({ sourceCount: 0 }, 'Duplicate', 'CreateVecIndex'),
  ...decodersOf({ sourceCount: 1 }, 'Abs', 'Exp', 'Ln', 'Not', 'Reciprocal', 'Relu', 'Rsqrt', 'Sqrt', 'Cast', 'Copy'),
  ...decodersOf({ sourceCount: 1 }, 'CastDeq'),
  ...decodersOf({ sourceCount: 1 }, 'Adds', 'Muls', 'Maxs', 'Mins', 'LeakyRelu', 'ShiftLeft', 'ShiftRight'),
  ...decodersOf({ sourceCount: 1, access: 'update' }, 'Axpy'),
  ...decodersOf({ sourceCount: 1, compares: true }, 'CompareScalar'),
  ...decodersOf({ sourceCount: 2 }, 'Add', 'Sub', 'Mul', 'Div', 'Max', 'Min', 'And', 'Or', 'AddRelu', 'SubRelu'),
  ...decodersOf({ sourceCount: 2 }, 'MulCast', 'AddReluCast', 'SubReluCast', 'AddDeqRelu'),
  ...decodersOf({ sourceCount: 2, access: 'update' }, 'FusedMulAdd', 'FusedMulAddRelu', 'MulAddDst'),
  ...decodersOf({ sourceCount: 2, compares: true }, 'Compare'),
  __belay_Select: decodeSelect,
  __belay_GetCmpMask: comparisonRegisterDecoder(BASIC_APIS.GetCmpMask, 'write'),
  __belay_SetCmpMask: comparisonRegisterDecoder(BASIC_APIS.SetCmpMask, 'read'),
  __belay_Brcb: decodeBrcb,
};
