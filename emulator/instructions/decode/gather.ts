/** The instructions that find their elements by addresses: Gather, Scatter, Gatherb and TransDataTo5HD. */
import type { Int64 } from '../../numbers/int64';
import { defineApis, type Api } from '../api';
import { elementTypeOf, INT32 } from '../element-types';
import { contiguousFootprint, repeatedFootprint } from '../footprint';
import { BLOCK_BYTES, BLOCKS_PER_REPEAT, MAX_REPEATS } from '../hardware';
import type { Access, Instruction, Known, Operand } from '../instruction';
import { A2_AND_310B, MOVABLE, MOVABLE_AND_BYTES, NOT_910, WORDS } from '../routines/chips';
import { LOCAL_TENSOR, localOperand, readField, toNumber, type DecodeContext } from './context';
import { decodeBrcb } from './lanewise';
import { layOut, layOutPacked } from './strides';
import { decodeCountWalk, decodeMaskWalk } from './walk';

export const GATHER_APIS = defineApis({
  Gather: {
    summary: 'Reads each element from its own offset in bytes.',
    chips: NOT_910,
    types: MOVABLE,
    typesOn: { '310B': MOVABLE_AND_BYTES },
  },
  Scatter: {
    summary: 'Writes each element to its own offset in bytes.',
    chips: ['310P', '310B'],
    types: MOVABLE,
    typesOn: { '310B': MOVABLE_AND_BYTES },
  },
  Gatherb: { summary: 'Reads each datablock from its own offset in bytes.', chips: A2_AND_310B },
  TransDataTo5HD: {
    summary: 'Transposes 16 datablocks at a time, each with an address of its own.',
    types: MOVABLE_AND_BYTES,
    typesOn: { '910': `${WORDS} int8_t uint8_t` },
  },
});

type OffsetsDecoder = (
  context: DecodeContext,
  code: number,
  dst: Known,
  src: Known,
  offsets: Known,
  baseBytes: Known,
  mask: Known,
  amount: Known<Int64>,
  repeatStride: Known,
) => Instruction;

/** The operands are `dst`, `src` and `offsets`. The one that the offsets point into gets its footprint in a run. */
function offsetsDecoder(api: Api): OffsetsDecoder {
  return (context, code, dst, src, offsets, _baseBytes, mask, amount, repeatStride) => {
    const type = elementTypeOf(code);
    const isCountForm = mask === 0 && repeatStride === -1;
    // Bytes take 16-bit lanes.
    const laneType = type.bits < 16 ? { ...type, bits: 16 } : type;
    const walk = isCountForm
      ? decodeCountWalk(context, laneType, toNumber(amount))
      : decodeMaskWalk(context, laneType, mask, amount, true);
    const operands = [
      localOperand(context, dst, 'dst', 0, type, 'write'),
      localOperand(context, src, 'src', 1, type, 'read'),
      layOutPacked(localOperand(context, offsets, 'offsets', 2, INT32, 'read'), walk),
    ];
    const [walked, indexed] = api === GATHER_APIS.Gather ? operands : [operands[1], operands[0]];
    indexed.alignBytes = type.bits / 8;
    if (isCountForm) layOutPacked(walked, walk);
    else layOut(walked, walk, 1, repeatStride === undefined ? undefined : repeatStride * BLOCK_BYTES);
    return { api, pipe: 'V', operands, type, flow: 'other', walk };
  };
}

/** It writes its datablocks where Brcb does. */
function decodeGatherb(
  context: DecodeContext,
  code: number,
  dst: Known,
  src: Known,
  offsetList: Known,
  repeats: Known<Int64>,
  blockStride: Known,
  repeatStride: Known,
): Instruction {
  const { operands, walk, type } = decodeBrcb(context, code, dst, src, repeats, blockStride, repeatStride);
  const offsets = localOperand(context, offsetList, 'offsets', 2, INT32, 'read');
  operands[1].footprint = undefined;
  if (repeats !== undefined)
    offsets.footprint = contiguousFootprint((Number(repeats) & MAX_REPEATS) * BLOCKS_PER_REPEAT * 4);
  return { api: GATHER_APIS.Gatherb, pipe: 'V', operands: [...operands, offsets], type, flow: 'other', walk };
}

export const LIST_LENGTH = 16;
/** Offsets in bytes within `TransDataTo5HDParams`. */
const PARAMS = { dstHighHalf: 0, srcHighHalf: 1, repeats: 2, dstStride: 4, srcStride: 6 } as const;

/** The operands are the 16 of `dstList` and then those of `srcList`. `locateAddress` finds the UB behind an address. */
export function decodeTransData(
  context: DecodeContext,
  code: number,
  dstList: Known,
  srcList: Known,
  areAddresses: number,
  params: Known,
  locateAddress?: (operand: Operand, address: number) => void,
): Instruction {
  const type = elementTypeOf(code);
  const repeats = readField(context, params, PARAMS.repeats, 'u8');
  const operands: Operand[] = [];
  function addList(role: 'dst' | 'src', list: Known, access: Access): void {
    const stride = readField(context, params, PARAMS[`${role}Stride`], 'u16');
    const isHigh = type.bits === 8 ? readField(context, params, PARAMS[`${role}HighHalf`], 'u8') : 0;
    if (list === undefined || repeats === undefined || stride === undefined || isHigh === undefined) return;
    const lengthBytes = type.bits === 8 ? BLOCK_BYTES / 2 : BLOCK_BYTES;
    // A single repeat starts one stride in.
    const startBytes = (repeats === 1 ? stride * BLOCK_BYTES : 0) + isHigh * lengthBytes;
    const footprint = repeatedFootprint(repeats, stride * BLOCK_BYTES, [startBytes, lengthBytes]);
    for (let index = 0; index < LIST_LENGTH; index++) {
      const tensor = areAddresses ? undefined : list + index * LOCAL_TENSOR.size;
      const operand = localOperand(context, tensor, `${role}List[${index}]`, Infinity, type, access);
      if (areAddresses) locateAddress?.(operand, readField(context, list, 8 * index, 'pointer') ?? 0);
      operand.footprint = footprint;
      operands.push(operand);
    }
  }
  addList('dst', dstList, 'write');
  addList('src', srcList, 'read');
  return { api: GATHER_APIS.TransDataTo5HD, pipe: 'V', operands, type, flow: 'other' };
}

export const GATHER_DECODERS = {
  __belay_Gather: offsetsDecoder(GATHER_APIS.Gather),
  __belay_Scatter: offsetsDecoder(GATHER_APIS.Scatter),
  __belay_Gatherb: decodeGatherb,
  __belay_TransDataTo5HD: decodeTransData,
};
