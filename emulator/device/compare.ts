/** The instructions of basic/compare.h. */
import { COMPARISON_REGISTER_BYTES, LANEWISE_DECODERS, SELECT_BY_REGISTER } from '../instructions/decode/lanewise';
import { layOut, layOutPacked } from '../instructions/decode/strides';
import { BIT, rawTypeOf } from '../instructions/element-types';
import { Operand, type Access, type Instruction, type Walk } from '../instructions/instruction';
import { FIRST_ADDRESS } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import type { Core } from './core';
import { readNumber } from './elements';
import { compareVectors, selectVectorOrScalar, selectVectors } from './fast/operations';
import { bindKernel, runKernelInSpans } from './fast/run-kernel';
import { instruction } from './issue';
import { prepareLanes } from './lanewise';
import { forEachSpan, type SpanVisitor } from './spans';
import { followLanes, markWritten } from './unwritten';

/** In the order of `CMPMODE`. */
const COMPARISONS: readonly ((first: number, second: number) => number)[] = [
  (first, second) => Number(first < second),
  (first, second) => Number(first > second),
  (first, second) => Number(first === second),
  (first, second) => Number(first <= second),
  (first, second) => Number(first >= second),
  (first, second) => Number(first !== second),
];

/** It lies in memory, so that it can stand in for a tensor. */
class ComparisonRegister {
  readonly address: number;

  constructor({ memory }: Core) {
    this.address = memory.allocate(COMPARISON_REGISTER_BYTES, 'static').address;
  }
}

function registerOperand(core: Core, walk: Walk, access: Access): Operand {
  const operand = new Operand('cmpMask', -1, BIT, access);
  operand.address = core.state(ComparisonRegister).address;
  return layOut(operand, walk, 1, 0);
}

function compare(core: Core, decoded: Instruction): void {
  const { operands, walk, mode = 0 } = decoded;
  const all = operands.length === 2 && walk ? [registerOperand(core, walk, 'write'), ...operands] : operands;
  prepareLanes(core, decoded, () => COMPARISONS[mode] ?? COMPARISONS[0], compareVectors, all)(0);
}

/** With no tensor of bits, the register holds the bits, or in the tensor mode their address. */
function selectorFromRegister(core: Core, walk: Walk, mode: number | undefined): Operand {
  const operand = registerOperand(core, walk, 'read');
  if (mode === SELECT_BY_REGISTER) return operand;
  const pointer = core.memory.view.getUint32(operand.address, true);
  operand.address = pointer < FIRST_ADDRESS ? core.baseOf('UB') + pointer : pointer;
  return layOutPacked(operand, walk);
}

function select(core: Core, decoded: Instruction, hasBits: boolean, scalarAddress: number | undefined): void {
  const { operands, walk, mode } = decoded;
  if (!walk) return;
  const all = hasBits ? operands : [...operands, selectorFromRegister(core, walk, mode)];
  const { u8 } = core.memory;
  const type = rawTypeOf(operands[0].type);
  const laneBytes = type.bits / 8;
  const isFirst = (addresses: readonly number[], lane: number): boolean => {
    const bit = addresses[all.length - 1] * 8 + lane;
    return ((u8[Math.floor(bit / 8)] >> (bit % 8)) & 1) === 1;
  };
  followLanes(
    core,
    decoded,
    all,
    (index, addresses, lane) => index === all.length - 1 || isFirst(addresses, lane) === (index === 1),
  );
  const reference: SpanVisitor = (addresses, count) => {
    for (let lane = 0; lane < count; lane++) {
      const offset = lane * laneBytes;
      const source = isFirst(addresses, lane) ? addresses[1] + offset : (scalarAddress ?? addresses[2] + offset);
      for (let byte = 0; byte < laneBytes; byte++) u8[addresses[0] + offset + byte] = u8[source + byte];
    }
  };
  const kernel = core.kernels.find({
    operation: scalarAddress === undefined ? selectVectors : selectVectorOrScalar,
    types: all.map((operand) => (operand.type === BIT ? BIT : type)),
    readsDestination: false,
    mode: 0,
    saturates: false,
  });
  if (!kernel) return forEachSpan(decoded, all, reference);
  const scalar = scalarAddress ? readNumber(core.memory, scalarAddress, type) : 0;
  const runWhole = bindKernel(kernel, decoded, all);
  if (runWhole) runWhole(scalar);
  else runKernelInSpans(kernel, decoded, all, scalar, reference);
}

export const compareNatives: NativeTable = {
  __belay_Compare: instruction(LANEWISE_DECODERS.__belay_Compare, compare),

  __belay_CompareScalar: instruction(
    LANEWISE_DECODERS.__belay_CompareScalar,
    (core, decoded, _dstCode, _sourceCode, _dst, _src0, scalarAddress = 0) => {
      const scalar = readNumber(core.memory, scalarAddress, decoded.operands[1].type);
      const test = COMPARISONS[decoded.mode ?? 0] ?? COMPARISONS[0];
      prepareLanes(core, decoded, () => (value) => test(value, scalar), compareVectors)(scalar);
    },
  ),

  __belay_Select: instruction(
    LANEWISE_DECODERS.__belay_Select,
    (core, decoded, _code, _dst, bits, _src0, src1, isScalar) => {
      const scalarAddress = src1 === 0 ? core.state(ComparisonRegister).address : src1;
      select(core, decoded, bits !== 0, isScalar ? scalarAddress : undefined);
    },
  ),

  __belay_GetCmpMask: instruction(LANEWISE_DECODERS.__belay_GetCmpMask, (core, { operands: [destination] }) => {
    const { address } = core.state(ComparisonRegister);
    core.memory.u8.copyWithin(destination.address, address, address + COMPARISON_REGISTER_BYTES);
    markWritten(core, destination);
  }),

  __belay_SetCmpMask: instruction(LANEWISE_DECODERS.__belay_SetCmpMask, (core, { operands: [{ address }] }) => {
    const register = core.state(ComparisonRegister).address;
    core.memory.u8.copyWithin(register, address, address + COMPARISON_REGISTER_BYTES);
    core.memory.markWritten(register, COMPARISON_REGISTER_BYTES);
  }),
};
