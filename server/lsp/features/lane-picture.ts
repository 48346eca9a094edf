/** Draws the lanes that a masked vector call works on, and lists the bytes that it touches. */
import type { Footprint } from '../../../emulator/instructions/footprint';
import { BLOCK_BYTES } from '../../../emulator/instructions/hardware';
import type { Instruction } from '../../../emulator/instructions/instruction';
import type { Runs } from '../../../emulator/instructions/mask';
import { translated } from '../../../emulator/message';
import { codeBlock } from './markdown';

const LANES_IN_A_ROW = 64;
const MAX_LISTED_RUNS = 4;

/** Undefined unless the call has a mask, and has the same lanes each time that it is reached. */
export function lanePicture(instructions: readonly Instruction[]): string | undefined {
  const pictures = new Set(instructions.map(draw));
  return pictures.size === 1 ? [...pictures][0] : undefined;
}

function draw({ walk, operands }: Instruction): string | undefined {
  if (walk?.form !== 'mask' || !walk.lanes) return undefined;
  const { runs, repeatCount, lanesPerRepeat } = walk.lanes;
  const isActive = (lane: number): boolean =>
    runs.some((start, index) => index % 2 === 0 && lane >= start && lane < start + runs[index + 1]);
  const lanes = Array.from({ length: lanesPerRepeat }, (_, lane) => isActive(lane));
  const lanesPerBlock = (BLOCK_BYTES * 8) / walk.laneType.bits;
  const rows: string[] = [];
  for (let first = 0; first < lanesPerRepeat; first += LANES_IN_A_ROW) {
    const cells = lanes
      .slice(first, first + LANES_IN_A_ROW)
      .map((active, lane) => (lane % lanesPerBlock === 0 ? ' ' : '') + (active ? '█' : '·'));
    rows.push(String(first).padStart(3) + cells.join(''));
  }
  const activeCount = lanes.filter(Boolean).length;
  const heading = translated`${activeCount} of ${lanesPerRepeat} lanes of ${walk.laneType.name}, repeats: ${repeatCount}, elements: ${activeCount * repeatCount}`;
  const bytes = operands.flatMap(({ role, footprint }) => (footprint ? `- \`${role}\`: ${describe(footprint)}` : []));
  return [`**${heading}**`, codeBlock(rows.join('\n'), 'text'), bytes.join('\n')].join('\n\n');
}

function describe({ runs, repeatCount, repeatStrideBytes, extentBytes }: Footprint): string {
  if (repeatCount === 0) return translated`no bytes`;
  if (repeatCount === 1) return translated`bytes ${listRuns(runs)}`;
  return translated`bytes ${listRuns(runs)} of every ${repeatStrideBytes}, up to byte ${extentBytes - 1}`;
}

function listRuns(runs: Runs): string {
  const ranges = runs.flatMap((start, index) => (index % 2 === 0 ? `${start}-${start + runs[index + 1] - 1}` : []));
  return ranges.slice(0, MAX_LISTED_RUNS).join(', ') + (ranges.length > MAX_LISTED_RUNS ? ', …' : '');
}
