/** The instructions that find their elements by addresses: Gather, Scatter, Gatherb and TransDataTo5HD. */
import { decodeTransData, GATHER_DECODERS, LIST_LENGTH } from '../instructions/decode/gather';
import { repeatedFootprint } from '../instructions/footprint';
import { BLOCK_BYTES, BLOCKS_PER_REPEAT } from '../instructions/hardware';
import type { Instruction, Operand } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import type { Native, NativeTable } from '../machine/native';
import { message } from '../message';
import { nameOf } from '../rules/kernel-rule';
import { operandAlignment } from '../rules/operand-alignment';
import { outOfBounds } from '../rules/out-of-bounds';
import { coreOf, type Core } from './core';
import { issue } from './issue';
import { forEachSpan, laneAddress } from './spans';
import { markResultsWritten, markWritten, mayHoldUnwritten, readBy } from './unwritten';

/** One element or datablock: where it lies in the operand that is walked in order, and where its offset lies. */
type UnitVisitor = (address: number, offsetAddress: number) => void;

interface Move {
  readonly decoded: Instruction;
  readonly isGather: boolean;
  readonly unitBytes: number;
  readonly baseBytes: number;
  forEachUnit(visit: UnitVisitor): void;
}

/** Reports the first bad offset. Kernels do reach into a neighbouring buffer on purpose, so that is only a warning. */
function checkOffset(
  core: Core,
  { decoded, unitBytes }: Move,
  indexed: Operand,
  offset: number,
  lane: number,
): boolean {
  const { offsetBytes = 0, endBytes = 0, safeBytes, buffer } = indexed;
  const { name } = decoded.api;
  const isInMemory = offsetBytes + offset >= 0 && offset + unitBytes <= safeBytes;
  const isInBuffer = offsetBytes + offset >= (buffer?.startBytes ?? 0) && offsetBytes + offset + unitBytes <= endBytes;
  if (isInMemory && isInBuffer && offset % unitBytes === 0) return true;
  if (isInMemory && isInBuffer) {
    const text = message`Offset ${lane} of ${name} is ${offset}, which is no multiple of ${unitBytes}. Offsets count bytes, not elements.`;
    core.report(operandAlignment, text);
  } else {
    const text = message`Offset ${lane} of ${name} points ${offset} bytes into ${nameOf(indexed, decoded, core)}, whose buffer ends after ${endBytes - offsetBytes}.`;
    core.report(outOfBounds, text, { severity: isInMemory ? 'warning' : 'error' });
  }
  return false;
}

function moveByOffsets(core: Core, move: Move): void {
  const { decoded, isGather, unitBytes, baseBytes } = move;
  const [destination, source, offsets] = decoded.operands;
  const [walked, indexed] = isGather ? [destination, source] : [source, destination];
  const isInside = ({ footprint, safeBytes }: Operand): boolean => (footprint?.extentBytes ?? 0) <= safeBytes;
  if (!isInside(walked) || !isInside(offsets) || indexed.space !== 'UB') return void issue(core, decoded);

  const { u8, view, unwritten } = core.memory;
  const hasMissingOffsets = mayHoldUnwritten(core, offsets);
  const [from, to, lost]: number[][] = [[], [], []];
  const runs: number[] = [];
  const roomBytes = (indexed.endBytes ?? 0) - (indexed.offsetBytes ?? 0);
  let isSound = true;
  move.forEachUnit((address, offsetAddress) => {
    if (hasMissingOffsets && unwritten.find(offsetAddress, offsetAddress + 4))
      return void lost.push(address, offsetAddress);
    const offset = (baseBytes + view.getInt32(offsetAddress, true)) | 0;
    isSound &&= checkOffset(core, move, indexed, offset, (offsetAddress - offsets.address) / 4);
    if (offset < -(indexed.offsetBytes ?? 0) || offset + unitBytes > indexed.safeBytes) return;
    from.push(isGather ? indexed.address + offset : address);
    to.push(isGather ? address : indexed.address + offset);
    if (offset < 0 || offset + unitBytes > roomBytes) return;
    if (runs.length > 0 && runs[runs.length - 2] + runs[runs.length - 1] === offset) runs[runs.length - 1] += unitBytes;
    else runs.push(offset, unitBytes);
  });
  indexed.footprint = repeatedFootprint(Math.min(1, runs.length), 0, runs);
  if (!issue(core, decoded)) return;

  // The destination may lie over the source, so everything is read first.
  const bytes = new Uint8Array(from.length * unitBytes);
  for (let i = 0; i < bytes.length; i++) bytes[i] = u8[from[Math.floor(i / unitBytes)] + (i % unitBytes)];
  const gaps = mayHoldUnwritten(core, source)
    ? from.map((start) => unwritten.find(start, start + unitBytes)?.value)
    : [];
  for (let i = 0; i < lost.length && isGather; i += 2) {
    gaps[to.length] = unwritten.find(lost[i + 1], lost[i + 1] + 4)?.value;
    to.push(lost[i]);
  }
  for (let i = 0; i < bytes.length; i++) u8[to[Math.floor(i / unitBytes)] + (i % unitBytes)] = bytes[i];
  markWritten(core, destination);
  const derive = readBy(core);
  gaps.forEach((origin, i) => origin && unwritten.set(to[i], to[i] + unitBytes, derive(origin)));
}

function byLanes(decode: typeof GATHER_DECODERS.__belay_Gather, isGather: boolean): Native {
  return (machine, ...values: [number, number, number, number, number, number, number, number]) => {
    const core = coreOf(machine);
    if (core.kind === 'cube') return;
    const decoded = decode(core, ...values);
    const walked = decoded.operands[isGather ? 0 : 1];
    const unitBytes = walked.type.bits / 8;
    const forEachUnit = (visit: UnitVisitor): void =>
      forEachSpan(decoded, [walked, decoded.operands[2]], ([address, offsetAddress], count) => {
        for (let lane = 0; lane < count; lane++) visit(address + lane * unitBytes, offsetAddress + lane * 4);
      });
    moveByOffsets(core, { decoded, isGather, unitBytes, baseBytes: values[4], forEachUnit });
  };
}

function gatherBlocks(machine: Machine, ...values: [number, number, number, number, number, number, number]): void {
  const core = coreOf(machine);
  if (core.kind === 'cube') return;
  const decoded = GATHER_DECODERS.__belay_Gatherb(core, ...values);
  const [destination, , offsets] = decoded.operands;
  const lanesPerBlock = (BLOCK_BYTES * 8) / destination.type.bits;
  function forEachUnit(visit: UnitVisitor): void {
    for (let block = 0; block * 4 < (offsets.footprint?.extentBytes ?? 0); block++) {
      const [repeat, lane] = [Math.floor(block / BLOCKS_PER_REPEAT), (block % BLOCKS_PER_REPEAT) * lanesPerBlock];
      visit(laneAddress(destination, repeat, lane), offsets.address + block * 4);
    }
  }
  moveByOffsets(core, { decoded, isGather: true, unitBytes: BLOCK_BYTES, baseBytes: 0, forEachUnit });
}

function transposeBlocks(machine: Machine, ...values: [number, number, number, number, number]): void {
  const core = coreOf(machine);
  if (core.kind === 'cube') return;
  const base = core.baseOf('UB');
  // On a device an address in UB is a small number, and some kernels write it out.
  const decoded = decodeTransData(core, ...values, (operand, address) =>
    core.locateLocal(operand, 'UB', core.spaceAt(address) === 'UB' ? address - base : address),
  );
  if (!issue(core, decoded)) return;
  const { operands } = decoded;
  const [written, read] = [operands[0].footprint, operands[LIST_LENGTH].footprint];
  if (!written?.repeatCount || !read) return;
  const size = operands[0].type.bits / 8;
  const elements = size === 1 ? core.memory.u8 : size === 2 ? core.memory.u16 : core.memory.i32;
  const columns = read.runs[1] / size;
  const transposed = new Int32Array(LIST_LENGTH * columns);
  for (let repeat = 0; repeat < written.repeatCount; repeat++) {
    for (let row = 0; row < LIST_LENGTH; row++) {
      const start = Math.floor(
        (operands[LIST_LENGTH + row].address + repeat * read.repeatStrideBytes + read.runs[0]) / size,
      );
      for (let column = 0; column < columns; column++)
        transposed[column * LIST_LENGTH + row] = elements[start + column];
    }
    for (let row = 0; row < LIST_LENGTH; row++) {
      const start = Math.floor((operands[row].address + repeat * written.repeatStrideBytes + written.runs[0]) / size);
      for (let column = 0; column < columns; column++) elements[start + column] = transposed[row * columns + column];
    }
  }
  markResultsWritten(core, decoded);
}

export const gatherNatives: NativeTable = {
  __belay_Gather: byLanes(GATHER_DECODERS.__belay_Gather, true),
  __belay_Scatter: byLanes(GATHER_DECODERS.__belay_Scatter, false),
  __belay_Gatherb: gatherBlocks,
  __belay_TransDataTo5HD: transposeBlocks,
};
