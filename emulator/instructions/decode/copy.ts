/** The natives of basic/copy.h, and the others that move data without a mask. */
import type { Int64 } from '../../numbers/int64';
import type { Api } from '../api';
import { BASIC_APIS } from '../basic-apis';
import { elementTypeOf, rawTypeOf, type ElementType } from '../element-types';
import { burstFootprint, contiguousFootprint, type Footprint } from '../footprint';
import { alignBytesOf, BLOCK_BYTES, copyPipe, roundUp, type Pipe } from '../hardware';
import { Operand, type Access, type Bursts, type Instruction, type Known, type Padding } from '../instruction';
import { globalOperand, localOperand, readField, toNumber, type DecodeContext } from './context';
import { field, findCut, writtenValue, type Field } from './strides';

/** The values of `GlobalSide`. */
export const TO_GLOBAL = 1;
export const FROM_GLOBAL = 2;

/** In the order of `__belay::Access`. */
export const SCALAR_ACCESSES: readonly Access[] = ['read', 'write', 'reference'];

type BurstFields = readonly [count: Field, length: Field, sourceGap: Field, destinationGap: Field];

const PARAMS: BurstFields = [
  field('blockCount', 0, 16, 8),
  field('blockLen', 2, 16, 12),
  field('srcStride', 4, 16, 16),
  field('dstStride', 6, 16, 20),
];
const EXTENDED_PARAMS: BurstFields = [
  field('blockCount', 0, 16, 20),
  field('blockLen', 4, 32),
  field('srcStride', 8, 32),
  field('dstStride', 12, 32),
];
const MAX_EXTENDED_LENGTH_BYTES = 2 ** 21 - 1;

export function copyOperands(
  context: DecodeContext,
  type: ElementType,
  globalSide: number,
  dst: Known,
  src: Known,
): [destination: Operand, source: Operand] {
  const isAtomic = globalSide === TO_GLOBAL && context.registers.atomicOperation !== 'none';
  const operands: [Operand, Operand] = [
    (globalSide === TO_GLOBAL ? globalOperand : localOperand)(
      context,
      dst,
      'dst',
      0,
      type,
      isAtomic ? 'atomic' : 'write',
    ),
    (globalSide === FROM_GLOBAL ? globalOperand : localOperand)(context, src, 'src', 1, type, 'read'),
  ];
  for (const operand of operands) {
    if (operand.alignBytes > 1 && operand.space !== 'none') operand.alignBytes = alignBytesOf(operand.space);
  }
  return operands;
}

export function pipeOfCopy(globalSide: number, [{ space: to }, { space: from }]: readonly Operand[]): Pipe {
  const pipe = to && from && to !== 'none' && from !== 'none' ? copyPipe(from, to) : undefined;
  return pipe ?? (globalSide === FROM_GLOBAL ? 'MTE2' : globalSide === TO_GLOBAL ? 'MTE3' : 'V');
}

function read(context: DecodeContext, params: Known, member: Field): Known {
  return readField(context, params, member.offsetBytes, member.format);
}

function strideOf(lengthBytes: Known, gap: Known, gapUnitBytes: number): Known {
  return lengthBytes === undefined || gap === undefined ? undefined : lengthBytes + gap * gapUnitBytes;
}

function footprintOf(count: Known, lengthBytes: Known, strideBytes: Known): Known<Footprint> {
  if (count === undefined || lengthBytes === undefined) return undefined;
  if (count <= 1) return contiguousFootprint(count * lengthBytes);
  return strideBytes === undefined ? undefined : burstFootprint(count, lengthBytes, strideBytes);
}

function decodeDataCopy(
  context: DecodeContext,
  code: number,
  globalSide: number,
  dst: Known,
  src: Known,
  countElements: Known,
  params: Known,
): Instruction {
  const type = elementTypeOf(code);
  const operands = copyOperands(context, type, globalSide, dst, src);
  const [destination, source] = operands;
  if (globalSide !== 0) operands[globalSide === TO_GLOBAL ? 0 : 1].alignBytes = Math.min(type.bits / 8, 8) || 1;
  let bursts: Bursts;
  if (params === 0) {
    const blockLength =
      countElements === undefined ? undefined : Math.floor((countElements * type.bits) / 8 / BLOCK_BYTES);
    const lengthBytes = blockLength === undefined ? undefined : blockLength * BLOCK_BYTES;
    destination.footprint = source.footprint = footprintOf(1, lengthBytes, lengthBytes);
    bursts = {
      form: 'count',
      countElements,
      blockCount: 1,
      blockLength,
      maxBlockLength: PARAMS[1].max,
      lengthBytes,
      sourceStrideBytes: lengthBytes,
      destinationStrideBytes: lengthBytes,
    };
  } else bursts = decodeBursts(context, operands, params, PARAMS, 'blocks');
  return { api: BASIC_APIS.DataCopy, pipe: pipeOfCopy(globalSide, operands), operands, type, flow: 'copy', bursts };
}

function decodeDataCopyPad(
  context: DecodeContext,
  code: number,
  globalSide: number,
  dst: Known,
  src: Known,
  params: Known,
  isExtended: number,
  paddingParams: Known,
  paddingValue: Known,
): Instruction {
  const type = elementTypeOf(code);
  const operands = copyOperands(context, type, globalSide, dst, src);
  let padding: Padding | undefined;
  if (paddingParams !== 0) {
    const usesValue = readField(context, paddingParams, 0, 'u8');
    padding = {
      usesValue: usesValue === undefined ? undefined : usesValue !== 0,
      leftElements: readField(context, paddingParams, 1, 'u8'),
      rightElements: readField(context, paddingParams, 2, 'u8'),
      value: context.read(paddingValue, rawTypeOf(type).format ?? 'u8'),
    };
  }
  const bursts = decodeBursts(context, operands, params, isExtended ? EXTENDED_PARAMS : PARAMS, 'bytes', padding);
  return { api: BASIC_APIS.DataCopyPad, pipe: pipeOfCopy(globalSide, operands), operands, type, flow: 'copy', bursts };
}

/** With lengths in bytes, a burst takes whole datablocks on the chip, and gaps in GM count bytes too. */
function decodeBursts(
  context: DecodeContext,
  [destination, source]: readonly Operand[],
  params: Known,
  fields: BurstFields,
  form: 'blocks' | 'bytes',
  padding?: Padding,
): Bursts {
  const count = read(context, params, fields[0]);
  const length = read(context, params, fields[1]);
  const sourceGap = read(context, params, fields[2]);
  const destinationGap = read(context, params, fields[3]);
  const lengthBytes = length === undefined || form === 'bytes' ? length : length * BLOCK_BYTES;
  const { leftElements, rightElements } = padding ?? { leftElements: 0, rightElements: 0 };
  const localBytes =
    lengthBytes === undefined || leftElements === undefined || rightElements === undefined
      ? undefined
      : lengthBytes && roundUp(lengthBytes + ((leftElements + rightElements) * source.type.bits) / 8, BLOCK_BYTES);
  const strideIn = ({ space }: Operand, gap: Known): Known =>
    space === 'GM' && form === 'bytes' ? strideOf(lengthBytes, gap, 1) : strideOf(localBytes, gap, BLOCK_BYTES);
  const sourceStrideBytes = strideIn(source, sourceGap);
  const destinationStrideBytes = strideIn(destination, destinationGap);
  source.footprint = footprintOf(count, lengthBytes, sourceStrideBytes);
  destination.footprint = footprintOf(count, padding ? localBytes : lengthBytes, destinationStrideBytes);
  source.cutStride = findCut(context, params, fields[2], sourceGap, true);
  destination.cutStride = findCut(context, params, fields[3], destinationGap, true);
  return {
    form,
    blockCount: writtenValue(context, params, fields[0], count),
    blockLength: writtenValue(context, params, fields[1], length),
    maxBlockLength: Math.min(fields[1].max, MAX_EXTENDED_LENGTH_BYTES),
    lengthBytes,
    sourceStrideBytes,
    destinationStrideBytes,
    padding,
  };
}

/** The copies out of borrowed UB, as one instruction. */
function globalFillDecoder(
  api: Api,
): (context: DecodeContext, code: number, gm: Known, count: Known<Int64>) => Instruction {
  return (context, code, gm, count) => {
    const type = elementTypeOf(code);
    const destination = globalOperand(context, gm, 'dst', 0, type, 'write');
    if (count !== undefined) destination.footprint = contiguousFootprint((Number(count) * type.bits) / 8);
    return { api, pipe: 'MTE3', operands: [destination], type, flow: 'fill' };
  };
}

function elementDecoder(
  isGlobal: boolean,
): (context: DecodeContext, tensor: Known, index: Known<Int64>, code: number, access: number) => Instruction {
  return (context, tensor, index, code, accessCode) => {
    const type = elementTypeOf(code);
    const access = SCALAR_ACCESSES[accessCode];
    const operand = new Operand('tensor', -1, type, access);
    context.locate(operand, tensor, isGlobal);
    operand.footprint = contiguousFootprint(type.bits / 8);
    const position = toNumber(index);
    if (position === undefined) operand.offsetBytes = undefined;
    else advance(operand, ((isGlobal ? position : position | 0) * type.bits) / 8);
    const api = access === 'write' ? BASIC_APIS.SetValue : BASIC_APIS.GetValue;
    return { api, pipe: 'S', operands: [operand], flow: 'other' };
  };
}

/** Moves the start of a located operand. */
export function advance(operand: Operand, distanceBytes: number): void {
  if (operand.offsetBytes === undefined) return;
  operand.offsetBytes += distanceBytes;
  if (operand.address === 0) return;
  operand.address += distanceBytes;
  operand.safeBytes = operand.offsetBytes < 0 ? 0 : operand.safeBytes - distanceBytes;
}

export const COPY_DECODERS = {
  __belay_DataCopy: decodeDataCopy,
  __belay_DataCopyPad: decodeDataCopyPad,
  __belay_InitGlobalMemory: globalFillDecoder(BASIC_APIS.InitGlobalMemory),
  __belay_InitOutput: globalFillDecoder(BASIC_APIS.InitOutput),
  __belay_local_element: elementDecoder(false),
  __belay_global_element: elementDecoder(true),
};
