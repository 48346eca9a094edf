import { isPacked } from '../../instructions/footprint';
import { BLOCK_BYTES } from '../../instructions/hardware';
import type { Instruction, Operand } from '../../instructions/instruction';
import { STEP_LANES } from '../../simd/lanes';
import type { Exported } from '../../simd/wasm';
import { forEachSpan, type SpanVisitor } from '../spans';

const MAX_OPERANDS = 4;
const FIELDS = 3;
const places = new Array<number>(MAX_OPERANDS * FIELDS).fill(0);

function call(kernel: Exported, laneCount: number, repeatCount: number, scalar: number): boolean {
  const p = places;
  return (
    kernel(
      laneCount,
      repeatCount,
      scalar,
      scalar,
      p[0],
      p[1],
      p[2],
      p[3],
      p[4],
      p[5],
      p[6],
      p[7],
      p[8],
      p[9],
      p[10],
      p[11],
    ) !== 0
  );
}

/** Runs the lanes that fill whole vectors through `kernel`, and the others through `finish`. Returns whether a half overflowed. */
export function runKernel(
  kernel: Exported,
  instruction: Instruction,
  operands: readonly Operand[],
  scalar: number,
  finish: SpanVisitor,
): boolean {
  const lanes = instruction.walk?.lanes;
  if (!lanes) return false;
  const { runs, lastRuns, repeatCount, unbrokenCount } = lanes;
  let isUnbroken = unbrokenCount !== undefined;
  for (let index = 0; index < operands.length; index++) {
    const { address, layout } = operands[index];
    if (!layout) return false;
    isUnbroken &&= isPacked(layout, lanes);
    places[FIELDS * index] = address;
    places[FIELDS * index + 1] = layout.blockStrideBlocks * BLOCK_BYTES;
    places[FIELDS * index + 2] = layout.repeatStrideBytes;
  }
  if (isUnbroken && (unbrokenCount ?? 0) % STEP_LANES === 0) return call(kernel, unbrokenCount ?? 0, 1, scalar);
  const isRegular = runs.length === 2 && runs[0] === 0 && runs[1] % STEP_LANES === 0 && lastRuns[1] === runs[1];
  if (isRegular) return call(kernel, runs[1], repeatCount, scalar);

  let hasOverflowed = false;
  forEachSpan(instruction, operands, (addresses, count, firstLane) => {
    // Bits that start within a byte are left to the reference.
    const done = addresses.every(Number.isInteger) ? count - (count % STEP_LANES) : 0;
    for (let index = 0; index < operands.length; index++) {
      places[FIELDS * index] = addresses[index];
      places[FIELDS * index + 1] = BLOCK_BYTES;
    }
    if (done > 0 && call(kernel, done, 1, scalar)) hasOverflowed = true;
    if (done < count)
      finish(
        addresses.map((address, index) => address + (done * operands[index].type.bits) / 8),
        count - done,
        firstLane + done,
      );
  });
  return hasOverflowed;
}
