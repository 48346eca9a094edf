/** What the line that a core has stopped at will read and write, found by running just past it on a second machine. */
import { INSTRUCTION_ISSUED } from '../../../emulator/device/events';
import { type Footprint, forEachRange, laneFootprint } from '../../../emulator/instructions/footprint';
import type { Instruction } from '../../../emulator/instructions/instruction';
import { countedLanes } from '../../../emulator/instructions/mask';
import { scout } from '../control/execution';
import { type ByteRange, isWritten } from '../control/range-watch';
import type { Stop } from '../control/runner';

/** Bits of `Lanes.flagsOf`. */
export const WILL_READ = 1;
export const WILL_WRITE = 2;
export const IN_REPEAT = 4;

interface Touch {
  readonly address: number;
  readonly footprint: Footprint;
  readonly flag: number;
}

export class Lanes {
  private readonly touches: Touch[] = [];
  private readonly names = new Set<string>();

  get name(): string {
    return [...this.names].join(', ');
  }

  /** Operands may be reused for the next instruction, so what matters of them is copied. */
  add({ api, operands, walk }: Instruction): void {
    this.names.add(api.name);
    for (const operand of operands) {
      const { address, footprint, layout, access } = operand;
      if (!footprint) continue;
      if (isWritten(operand)) this.touches.push({ address, footprint, flag: WILL_WRITE });
      if (access !== 'write') this.touches.push({ address, footprint, flag: WILL_READ });
      if (!layout || !walk?.lanes) continue;
      const { repeatCount, lanesPerRepeat } = walk.lanes;
      const everyLane = countedLanes(repeatCount * lanesPerRepeat, lanesPerRepeat);
      this.touches.push({ address, footprint: laneFootprint(layout, everyLane), flag: IN_REPEAT });
    }
  }

  accessTo(range: ByteRange): 'read' | 'write' | undefined {
    const flags = this.touchesOf(range).map(({ flag }) => flag);
    return flags.includes(WILL_WRITE) ? 'write' : flags.includes(WILL_READ) ? 'read' : undefined;
  }

  /** The flags of each element of a tensor. */
  flagsOf(range: ByteRange, elementBytes: number): Uint8Array {
    const flags = new Uint8Array(range.sizeBytes / elementBytes);
    for (const { address, footprint, flag } of this.touchesOf(range)) {
      forEachRange(footprint, (offsetBytes, lengthBytes) => {
        const startBytes = address + offsetBytes - range.address;
        const end = Math.min(flags.length, Math.ceil((startBytes + lengthBytes) / elementBytes));
        for (let index = Math.max(0, Math.floor(startBytes / elementBytes)); index < end; index++) flags[index] |= flag;
      });
    }
    return flags;
  }

  private touchesOf({ address, sizeBytes }: ByteRange): Touch[] {
    return this.touches.filter(
      (touch) => touch.address < address + sizeBytes && address < touch.address + touch.footprint.extentBytes,
    );
  }
}

export function lanesOfNextLine({ execution, point, fiber }: Stop, isCancelled: () => boolean): Lanes | undefined {
  if (fiber.kind !== 'core' || fiber !== point.fiber || point.kind !== 'statement') return undefined;
  const lanes = new Lanes();
  scout(execution.debuggee, (ahead) => {
    ahead.machine.events.on(INSTRUCTION_ISSUED, ({ instruction }) => {
      if (ahead.moment >= point.moment && ahead.machine.fiber.id === fiber.id) lanes.add(instruction);
    });
    return ({ moment, kind }) =>
      (moment > point.moment && kind === 'statement') || isCancelled() ? undefined : point.moment;
  });
  return lanes.name ? lanes : undefined;
}
