/** Follows bytes that hold no data through instructions. Nothing is reported here: see the rule `uninitialized-read`. */
import { forEachRange, isUnbroken } from '../instructions/footprint';
import type { Instruction, Operand } from '../instructions/instruction';
import type { Unwritten } from '../machine/memory';
import type { Core } from './core';
import { forEachSpan } from './spans';

export function markOperand({ memory }: Core, { address, footprint }: Operand, value: Unwritten | undefined): void {
  const { unwritten } = memory;
  if (!footprint) return;
  if (isUnbroken(footprint)) {
    unwritten.set(address, address + footprint.extentBytes, value);
  } else if (value || unwritten.find(address, address + footprint.extentBytes)) {
    forEachRange(footprint, (offset, length) => unwritten.set(address + offset, address + offset + length, value));
  }
}

export function markWritten(core: Core, operand: Operand): void {
  markOperand(core, operand, undefined);
}

/** A quick test that also counts the gaps of a strided operand. */
export function mayHoldUnwritten({ memory }: Core, { address, footprint }: Operand): boolean {
  return footprint !== undefined && memory.unwritten.find(address, address + footprint.extentBytes) !== undefined;
}

/** The first unwritten bytes among those that the instruction touches. */
export function findUnwritten(core: Core, operand: Operand): Unwritten | undefined {
  const { address, footprint } = operand;
  if (!footprint || !mayHoldUnwritten(core, operand)) return undefined;
  let found: Unwritten | undefined;
  forEachRange(footprint, (offset, length) => {
    found ??= core.memory.unwritten.find(address + offset, address + offset + length)?.value;
  });
  return found;
}

/** Gives equal records one descendant, so that their ranges stay joined. */
export function deriving(derive: (origin: Unwritten) => Unwritten): (origin: Unwritten) => Unwritten {
  const derived = new Map<Unwritten, Unwritten>();
  return (origin) => {
    let value = derived.get(origin);
    if (!value) derived.set(origin, (value = derive(origin)));
    return value;
  };
}

export function readBy({ site }: Core): (origin: Unwritten) => Unwritten {
  return deriving((origin) => (origin.readAt ? origin : { ...origin, readAt: site }));
}

/** Whether a lane of a span depends on the operand at `index`. */
type LaneUse = (index: number, addresses: readonly number[], lane: number) => boolean;

/** Each lane of the first operand holds data if that lane of every operand that it uses does. */
export function followLanes(
  core: Core,
  instruction: Instruction,
  operands = instruction.operands,
  uses?: LaneUse,
): void {
  const [destination] = operands;
  const suspects: number[] = [];
  for (let index = 0; index < operands.length; index++) {
    if (operands[index].access !== 'write' && mayHoldUnwritten(core, operands[index])) suspects.push(index);
  }
  if (suspects.length === 0) return markWritten(core, destination);
  const { unwritten } = core.memory;
  const derive = readBy(core);
  const writtenBytes = destination.type.bits / 8;
  forEachSpan(instruction, operands, (addresses, count) => {
    const gaps: { from: number; to: number; value: Unwritten }[] = [];
    for (const index of suspects) {
      const first = addresses[index];
      const laneBytes = operands[index].type.bits / 8;
      for (const { start, end, value } of unwritten.within(Math.floor(first), Math.ceil(first + count * laneBytes))) {
        const from = Math.max(0, Math.floor((start - first) / laneBytes));
        const to = Math.min(count, Math.ceil((end - first) / laneBytes));
        if (!uses) gaps.push({ from, to, value });
        else
          for (let lane = from; lane < to; lane++)
            if (uses(index, addresses, lane)) gaps.push({ from: lane, to: lane + 1, value });
      }
    }
    const [target] = addresses;
    unwritten.set(Math.floor(target), Math.ceil(target + count * writtenBytes), undefined);
    // A byte of comparison results counts as data if any of its bits is.
    for (const { from, to, value } of gaps) {
      unwritten.set(Math.ceil(target + from * writtenBytes), Math.floor(target + to * writtenBytes), derive(value));
    }
  });
}

/** For an instruction that mixes its lanes in a way that is not followed: its results count as data. */
export function markResultsWritten(core: Core, { operands }: Instruction): void {
  for (const operand of operands) if (operand.access !== 'read') markWritten(core, operand);
}
