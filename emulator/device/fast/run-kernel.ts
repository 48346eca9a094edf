import { isPacked } from '../../instructions/footprint';
import { BLOCK_BYTES } from '../../instructions/hardware';
import type { Instruction, Operand } from '../../instructions/instruction';
import { STEP_LANES } from '../../simd/lanes';
import type { Exported } from '../../simd/wasm';
import { forEachSpan, type SpanVisitor } from '../spans';

const OPERAND_INDICES = [0, 1, 2, 3];

/** Takes the instruction's scalar, and returns whether a half overflowed. */
export type KernelRun = (scalar: number) => boolean;

/** The whole instruction as one call of `kernel`. Undefined unless all its repeats fill the same whole vectors. */
export function bindKernel(
  kernel: Exported,
  { walk }: Instruction,
  operands: readonly Operand[],
): KernelRun | undefined {
  const lanes = walk?.lanes;
  const layouts = operands.map(({ layout }) => layout).filter((layout) => layout !== undefined);
  if (!lanes || layouts.length < operands.length) return undefined;
  const { runs, lastRuns, unbrokenCount = NaN } = lanes;
  const isOneRun = unbrokenCount % STEP_LANES === 0 && layouts.every((layout) => isPacked(layout, lanes));
  const isRegular = runs.length === 2 && runs[0] === 0 && runs[1] % STEP_LANES === 0 && lastRuns[1] === runs[1];
  if (!isOneRun && !isRegular) return undefined;
  const laneCount = isOneRun ? unbrokenCount : runs[1];
  const repeatCount = isOneRun ? 1 : lanes.repeatCount;
  const [a, b = a, c = a, d = a] = operands;
  const blocks = OPERAND_INDICES.map((index) => (layouts.at(index)?.blockStrideBlocks ?? 0) * BLOCK_BYTES);
  const repeats = OPERAND_INDICES.map((index) => layouts.at(index)?.repeatStrideBytes ?? 0);
  // prettier-ignore
  return (scalar) => kernel(
    laneCount, repeatCount, scalar, scalar,
    a.address, blocks[0], repeats[0],
    b.address, blocks[1], repeats[1],
    c.address, blocks[2], repeats[2],
    d.address, blocks[3], repeats[3],
  ) !== 0;
}

/** Runs the lanes that fill whole vectors through `kernel`, and the others through `finish`. Returns whether a half overflowed. */
export function runKernelInSpans(
  kernel: Exported,
  instruction: Instruction,
  operands: readonly Operand[],
  scalar: number,
  finish: SpanVisitor,
): boolean {
  let hasOverflowed = false;
  forEachSpan(instruction, operands, (addresses, count, firstLane) => {
    // Bits that start within a byte are left to the reference.
    const done = addresses.every(Number.isInteger) ? count - (count % STEP_LANES) : 0;
    const [a, b = 0, c = 0, d = 0] = addresses;
    const step = BLOCK_BYTES;
    if (done > 0 && kernel(done, 1, scalar, scalar, a, step, 0, b, step, 0, c, step, 0, d, step, 0) !== 0)
      hasOverflowed = true;
    if (done < count)
      finish(
        addresses.map((address, index) => address + (done * operands[index].type.bits) / 8),
        count - done,
        firstLane + done,
      );
  });
  return hasOverflowed;
}
