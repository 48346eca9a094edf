import { INSTRUCTION_ISSUED } from '../../../emulator/device/events';
import { BYTES_MOVED } from '../../../emulator/host/acl/memory-calls';
import { forEachRange } from '../../../emulator/instructions/footprint';
import type { Instruction, Operand } from '../../../emulator/instructions/instruction';
import type { Machine } from '../../../emulator/machine/machine';

export interface ByteRange {
  readonly address: number;
  readonly sizeBytes: number;
}

export interface SeenWrite {
  /** Where the start of the range was copied from, if the write was a copy. */
  readonly source?: number;
}

/**
 * Notices writes to a range. A plain store shows only as a change of the bytes. Instructions and the runtime's copies
 * announce themselves, so they count even when they write what was already there.
 */
export class RangeWatch {
  private readonly seen: Uint8Array;
  private announced: SeenWrite | undefined;
  private readonly stopListening: readonly (() => void)[];

  constructor(
    private readonly machine: Machine,
    private readonly range: ByteRange,
  ) {
    this.seen = new Uint8Array(range.sizeBytes);
    this.takeChange();
    this.stopListening = [
      machine.events.on(INSTRUCTION_ISSUED, ({ instruction }) => this.noteInstruction(instruction)),
      machine.events.on(BYTES_MOVED, ({ target, source, sizeBytes }) => {
        if (this.overlaps(target, sizeBytes)) this.announced = { source: source && source + range.address - target };
      }),
    ];
  }

  dispose(): void {
    for (const stop of this.stopListening) stop();
  }

  /** The write since the last call, if there was one. */
  takeWrite(): SeenWrite | undefined {
    const { announced } = this;
    this.announced = undefined;
    const hasChanged = this.takeChange();
    return announced ?? (hasChanged ? {} : undefined);
  }

  private takeChange(): boolean {
    const { seen, range } = this;
    const { u8 } = this.machine.memory;
    // Early in a replay, memory has not grown as far as the range yet.
    if (range.address + seen.length > u8.length) return false;
    // This runs before every statement, and for one element a loop is far quicker than a call into Node.
    const isSame =
      seen.length <= 8
        ? seen.every((byte, offset) => byte === u8[range.address + offset])
        : Buffer.compare(seen, u8.subarray(range.address, range.address + seen.length)) === 0;
    if (!isSame) seen.set(u8.subarray(range.address, range.address + seen.length));
    return !isSame;
  }

  private noteInstruction(instruction: Instruction): void {
    for (const operand of instruction.operands) {
      const { address, footprint } = operand;
      if (!isWritten(operand) || !footprint || !this.overlaps(address, footprint.extentBytes)) continue;
      forEachRange(footprint, (offsetBytes, lengthBytes) => {
        if (!this.overlaps(address + offsetBytes, lengthBytes)) return;
        const isPlainCopy = instruction.flow === 'copy' && operand.access === 'write';
        this.announced = { source: isPlainCopy ? copiedFrom(instruction, this.range.address - address) : undefined };
      });
    }
  }

  private overlaps(address: number, sizeBytes: number): boolean {
    return address < this.range.address + this.range.sizeBytes && this.range.address < address + sizeBytes;
  }
}

export function isWritten({ access }: Operand): boolean {
  return access === 'write' || access === 'update' || access === 'atomic';
}

/** Undefined for a byte of padding. */
function copiedFrom({ operands: [destination, source], bursts }: Instruction, offsetBytes: number): number | undefined {
  const { lengthBytes, sourceStrideBytes = 0, destinationStrideBytes, padding } = bursts ?? {};
  if (lengthBytes === undefined) return undefined;
  const burst = destinationStrideBytes ? Math.floor(offsetBytes / destinationStrideBytes) : 0;
  const leftBytes = ((padding?.leftElements ?? 0) * destination.type.bits) / 8;
  const withinBytes = offsetBytes - burst * (destinationStrideBytes ?? 0) - leftBytes;
  return withinBytes >= 0 && withinBytes < lengthBytes
    ? source.address + burst * sourceStrideBytes + withinBytes
    : undefined;
}
