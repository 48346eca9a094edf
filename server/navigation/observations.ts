/** What the analysis decoded at each call of the kernel API, and the memory that each kernel reserves. */
import type { Entry, Observation } from '../../emulator/analysis/entry';
import type { CallSite } from '../../emulator/compiler/model/ir';
import type { Position, Span } from '../../emulator/compiler/source';
import { BLOCK_BYTES, type Space } from '../../emulator/instructions/hardware';
import type { Instruction, Known, Reservation } from '../../emulator/instructions/instruction';
import { remember } from '../project/remember';

export interface Reserved {
  readonly site: CallSite;
  readonly space: Space;
  readonly sizeBytes: Known;
  /** With the reservations before it. */
  readonly totalBytes: number;
  /** Some size is unknown, so the total may be more. */
  readonly isLowerBound: boolean;
  readonly capacityBytes: Known;
}

const MAX_KEPT_FOR_A_CALL = 8;

export class Observations {
  private readonly instructions = new Map<Position, Instruction[]>();
  private readonly reservedByEntry = new Map<Entry, Reserved[]>();

  add({ record, site, entry }: Observation): void {
    if ('operands' in record) {
      const kept = remember(this.instructions, site.span.start, () => []);
      if (kept.length < MAX_KEPT_FOR_A_CALL) kept.push(record);
    } else if (record.source === 'memory') {
      const earlier = remember(this.reservedByEntry, entry, () => []);
      earlier.push(describeReservation(record, site, earlier));
    }
  }

  /** One for each time that the analysis passed the call, up to a few. */
  instructionsAt(call: Span): readonly Instruction[] {
    return this.instructions.get(call.start) ?? [];
  }

  /** Those of the pass through a kernel that says the most about it: exact before partial, then the fullest. */
  reservationsOf(kernelName: Span): readonly Reserved[] {
    const passes = [...this.reservedByEntry].filter(([{ target }]) => target.span.start === kernelName.start);
    const weight = (pass: readonly Reserved[]): number =>
      Math.max(...pass.map(({ totalBytes }) => totalBytes)) - (pass.some((item) => item.isLowerBound) ? 2 ** 40 : 0);
    return passes.map(([, pass]) => pass).sort((first, second) => weight(second) - weight(first))[0] ?? [];
  }

  /** One for each call, from the first kernel that reaches it. */
  get reservations(): Reserved[] {
    const kernels = [...this.reservedByEntry.keys()].filter(({ target }) => target.side === 'kernel');
    const all = kernels.toReversed().flatMap(({ target }) => this.reservationsOf(target.span));
    return [...new Map(all.map((reserved) => [reserved.site.span.start, reserved])).values()];
  }
}

export function describeReservation(record: Reservation, site: CallSite, earlier: readonly Reserved[]): Reserved {
  const { space, bufferCount, lengthBytes, usedBytes = 0, capacityBytes } = record;
  const isKnown = bufferCount !== undefined && lengthBytes !== undefined;
  const sizeBytes = isKnown ? bufferCount * Math.ceil(lengthBytes / BLOCK_BYTES) * BLOCK_BYTES : undefined;
  const isLowerBound = !isKnown || (earlier.findLast((other) => other.space === space)?.isLowerBound ?? false);
  return { site, space, sizeBytes, totalBytes: usedBytes + (sizeBytes ?? 0), isLowerBound, capacityBytes };
}
