/** Finds two actions that touch the same bytes, one of them writing, with nothing to order them. */
import type { Machine } from '../../machine/machine';
import type { Allocation } from '../../machine/memory';
import { relatedAt, spanOf } from '../../machine/sites';
import { missingSynchronize, unorderedAccessMessage, type AccessKind } from '../../rules/missing-synchronize';
import { message } from '../../message';
import { SharedAllocations } from './buffers';
import { areOrdered, type Action } from './stream';

export interface ByteRange {
  readonly address: number;
  sizeBytes: number;
}

interface Use {
  readonly action: Action;
  readonly kind: AccessKind;
  readonly ranges: readonly ByteRange[];
}

/** Older uses are forgotten, which can miss a hazard but never invents one. */
const MAX_USES_PER_ALLOCATION = 64;

export class Hazards {
  private readonly usesByAllocation = new WeakMap<Allocation, Use[]>();

  constructor(private readonly machine: Machine) {}

  /** Notes that `action` uses ranges of one allocation. Returns false, after a finding, if that is a hazard. */
  record(action: Action, kind: AccessKind, ranges: readonly ByteRange[]): boolean {
    const allocation = ranges.length > 0 ? this.machine.memory.find(ranges[0].address) : undefined;
    if (!allocation || (allocation.kind !== 'global' && allocation.kind !== 'pinned')) return true;
    // Processes order their use of shared memory by flags in it, which Belay cannot tell from data.
    if (this.machine.state(SharedAllocations).all.has(allocation)) return true;
    const use = { action, kind, ranges };
    const uses = this.usesByAllocation.get(allocation) ?? [];
    const rival = uses.findLast(
      (other) =>
        (kind !== 'reads' || other.kind !== 'reads') &&
        !areOrdered(other.action, action) &&
        overlap(other.ranges, ranges),
    );
    if (rival) this.report(rival, use);
    this.usesByAllocation.set(
      allocation,
      [...uses.filter((other) => !supersedes(use, other)), use].slice(-MAX_USES_PER_ALLOCATION),
    );
    return !rival;
  }

  private report(first: Use, second: Use): void {
    const [earlier, later] = first.action.issueNumber < second.action.issueNumber ? [first, second] : [second, first];
    const text = unorderedAccessMessage(
      { name: earlier.action.name, kind: earlier.kind },
      { name: later.action.name, kind: later.kind },
      later.action.stream !== undefined,
    );
    this.machine.report(missingSynchronize, text, {
      span: spanOf(later.action.site),
      related: relatedAt(earlier.action.site, message`${earlier.action.name} was queued here.`),
    });
  }
}

/** Whatever is unordered with queued work is also unordered with its repeat later on the same stream. */
function supersedes(use: Use, older: Use): boolean {
  return (
    use.action.stream !== undefined &&
    use.action.stream === older.action.stream &&
    use.kind === older.kind &&
    use.action.issueNumber > older.action.issueNumber &&
    use.ranges.length === older.ranges.length &&
    use.ranges.every(
      (range, index) =>
        range.address === older.ranges[index].address && range.sizeBytes === older.ranges[index].sizeBytes,
    )
  );
}

function overlap(first: readonly ByteRange[], second: readonly ByteRange[]): boolean {
  return first.some((a) =>
    second.some((b) => Math.max(a.address, b.address) < Math.min(a.address + a.sizeBytes, b.address + b.sizeBytes)),
  );
}
