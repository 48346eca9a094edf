import { combine } from '../../../emulator/collectives/elements';
import type { CollectiveRun, Participant } from '../../../emulator/collectives/events';
import type { BufferName, Transfer } from '../../../emulator/collectives/schedule';
import type { Fiber } from '../../../emulator/machine/fiber';
import type { Memory } from '../../../emulator/machine/memory';
import { translated } from '../../../emulator/message';
import { CODECS, convertScalar, type Scalar, viewOf } from '../values/scalars';

/** Beyond this, a collective's inputs are not kept, and the Ranks view shows no values. */
const MAX_KEPT_BYTES = 256 << 20;

/** A collective and its inputs, from which any element after any step can be worked out. */
export class CollectiveRecord {
  reachedStep = 0;
  private readonly inputs = new Map<string, DataView>();
  private arrivalsByRank: { readonly step: number; readonly transfer: Transfer }[][] | undefined;

  constructor(
    readonly run: CollectiveRun,
    memory: Memory,
  ) {
    const { schedule, participants, type } = run;
    const ranges = participants.flatMap(({ rank, buffers }) =>
      [...new Set<BufferName>(['send', schedule.mainBuffer])].map((buffer) => ({
        key: `${rank} ${buffer}`,
        bytes: memory.bytes(buffers[buffer], schedule.lengthElements(rank, buffer) * type.sizeBytes),
      })),
    );
    if (ranges.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_KEPT_BYTES) return;
    for (const { key, bytes } of ranges) this.inputs.set(key, viewOf(bytes.slice()));
  }

  get title(): string {
    const { name, schedule } = this.run;
    return translated`${name}: step ${this.reachedStep} of ${schedule.steps.length}`;
  }

  /** The part that a thread or core plays: its own call, or else that of its device. */
  participantFor(fiber: Fiber): Participant | undefined {
    const { participants } = this.run;
    return (
      participants.find(({ caller }) => caller === fiber) ?? participants.find(({ device }) => device === fiber.device)
    );
  }

  valueAfter(step: number, rank: number, buffer: BufferName, index: number): Scalar | undefined {
    const isFinished = step === this.run.schedule.steps.length;
    return this.valueBefore(isFinished ? step + 2 : step + 1, Infinity, rank, buffer, index);
  }

  /** Follows the element back through what arrived in steps before `step`, among the rank's first `limit` arrivals. */
  private valueBefore(
    step: number,
    limit: number,
    rank: number,
    buffer: BufferName,
    index: number,
  ): Scalar | undefined {
    const { type, reduction = 'sum' } = this.run;
    const arrivals = this.arrivals()[rank];
    for (let position = Math.min(limit, arrivals.length) - 1; position >= 0; position--) {
      const { step: arrivalStep, transfer } = arrivals[position];
      const offset = index - transfer.toOffsetElements;
      if (arrivalStep >= step || transfer.toBuffer !== buffer || offset < 0 || offset >= transfer.countElements)
        continue;
      const { from, fromBuffer, fromOffsetElements } = transfer;
      const arrived = this.valueBefore(arrivalStep, Infinity, from, fromBuffer, fromOffsetElements + offset);
      if (!transfer.reduces || arrived === undefined) return arrived;
      const present = this.valueBefore(step, position, rank, buffer, index);
      if (present === undefined) return undefined;
      const result = convertScalar(combine(type, reduction, present, arrived), type.format);
      return typeof present === 'bigint' ? result : Number(result);
    }
    const input = this.inputs.get(`${rank} ${buffer}`);
    const offsetBytes = index * type.sizeBytes;
    return input && offsetBytes < input.byteLength ? CODECS[type.format].read(input, offsetBytes) : undefined;
  }

  /** Steps count from 1, and the stores follow the last. */
  private arrivals(): NonNullable<CollectiveRecord['arrivalsByRank']> {
    if (this.arrivalsByRank) return this.arrivalsByRank;
    const { rankCount, steps, stores } = this.run.schedule;
    const byRank: NonNullable<CollectiveRecord['arrivalsByRank']> = Array.from({ length: rankCount }, () => []);
    [...steps.map((step) => step.transfers()), stores].forEach((transfers, index) => {
      for (const transfer of transfers) byRank[transfer.to].push({ step: index + 1, transfer });
    });
    return (this.arrivalsByRank = byRank);
  }
}
