/** What the race checker remembers of earlier accesses. */
import { type Range, RangeMap } from '../machine/range-map';
import { type Area, findInArea, mayMeet, type MemoryAccess, setArea, visitArea } from './access';

type Test = (earlier: MemoryAccess) => boolean;

/** Ordinary kernels never need more, and memory stays bounded for the others. */
const MAX_WAITING_ON_CHIP = 16;
const MAX_WAITING_IN_GM = 1 << 16;
/** Looking up one row by its address costs about as much as comparing this many areas. */
const COMPARISONS_PER_ROW = 100;

/** Accesses wait in a list, and are sorted in by address only when one of them may matter. Mostly none ever does. */
abstract class History {
  protected readonly waitingAreas: Area[] = [];
  protected readonly waitingAccesses: MemoryAccess[] = [];
  protected readonly latest = new RangeMap<MemoryAccess>();

  find(area: Area, test: Test): Range<MemoryAccess> | undefined {
    this.sortIn();
    return findInArea(this.latest, area, test);
  }

  protected sortIn(): void {
    const { waitingAreas, waitingAccesses } = this;
    if (waitingAreas.length === 0) return;
    for (let index = 0; index < waitingAreas.length; index++) this.place(waitingAreas[index], waitingAccesses[index]);
    waitingAreas.length = waitingAccesses.length = 0;
  }

  protected place(area: Area, access: MemoryAccess): void {
    setArea(this.latest, area, access);
  }
}

/** The reads, or the writes, of one pipe in on-chip memory. Its epochs rise, so the latest access of a byte will do. */
export class PipeHistory extends History {
  latestEpoch = 0;
  private latestPlacedEpoch = 0;

  add(area: Area, access: MemoryAccess): void {
    const { waitingAreas, waitingAccesses } = this;
    this.latestEpoch = access.epoch;
    // A loop comes back to the same few buffers, and each access then takes over from the one before.
    let index = waitingAreas.length - 1;
    for (; index >= 0; index--) {
      const { start, end, footprint } = waitingAreas[index];
      if (start === area.start && end === area.end && footprint === area.footprint) break;
    }
    if (index < 0) {
      if (waitingAreas.length >= MAX_WAITING_ON_CHIP) this.sortIn();
      index = waitingAreas.length;
    }
    for (; index < waitingAreas.length - 1; index++) {
      waitingAreas[index] = waitingAreas[index + 1];
      waitingAccesses[index] = waitingAccesses[index + 1];
    }
    waitingAreas[index] = area;
    waitingAccesses[index] = access;
  }

  /** False if no access after `epoch` can have touched the area. */
  mayHold({ start, end }: Area, epoch: number): boolean {
    const { waitingAreas, waitingAccesses } = this;
    for (let index = waitingAreas.length - 1; index >= 0 && waitingAccesses[index].epoch > epoch; index--) {
      if (waitingAreas[index].start < end && start < waitingAreas[index].end) return true;
    }
    return this.latestPlacedEpoch > epoch;
  }

  protected override place(area: Area, access: MemoryAccess): void {
    this.latestPlacedEpoch = access.epoch;
    super.place(area, access);
  }
}

/** One kind of access to a GM allocation. Kernels mostly move forwards, and so stay beyond all that came before. */
class AllocationHistory extends History {
  /** One past the furthest byte. */
  end = 0;

  add(area: Area, access: MemoryAccess): void {
    const { waitingAreas, waitingAccesses } = this;
    if (area.end > this.end) this.end = area.end;
    const last = waitingAreas.length - 1;
    if (last >= 0 && waitingAccesses[last] === access && !area.footprint) {
      const { start, end, footprint } = waitingAreas[last];
      if (!footprint && area.start >= start && area.start <= end) {
        if (area.end > end) waitingAreas[last] = { start, end: area.end, footprint };
        return;
      }
    }
    waitingAreas.push(area);
    waitingAccesses.push(access);
    if (last >= MAX_WAITING_IN_GM) this.sortIn();
  }

  override find(area: Area, test: Test): Range<MemoryAccess> | undefined {
    if (area.start >= this.end) return undefined;
    const { waitingAreas } = this;
    const mostCompared = COMPARISONS_PER_ROW * (area.footprint?.repeatCount ?? 1);
    const mayWait = waitingAreas.length > mostCompared || waitingAreas.some((earlier) => mayMeet(earlier, area));
    return mayWait ? super.find(area, test) : findInArea(this.latest, area, test);
  }
}

/** Reads, or atomic writes, do not conflict among themselves. Each byte keeps its latest two from different cores. */
class SharedHistory extends AllocationHistory {
  private readonly displaced = new RangeMap<MemoryAccess>();

  override find(area: Area, test: Test): Range<MemoryAccess> | undefined {
    return super.find(area, test) ?? findInArea(this.displaced, area, test);
  }

  protected override place(area: Area, access: MemoryAccess): void {
    const { latest, displaced } = this;
    const isForeign: Test = (earlier) => earlier.order !== access.order;
    visitArea(area, (start, end) => {
      for (let old = latest.find(start, end, isForeign); old; old = latest.find(old.end, end, isForeign)) {
        displaced.set(old.start, old.end, old.value);
      }
      latest.set(start, end, access);
    });
  }
}

/** One GM allocation, during one launch. */
export class GlobalHistory {
  private readonly reads = new SharedHistory();
  private readonly atomics = new SharedHistory();
  private readonly writes = new AllocationHistory();
  /** Whole cache lines, by the scalar write that last dirtied them. */
  dirtyLines: RangeMap<MemoryAccess> | undefined;

  add(area: Area, access: MemoryAccess): void {
    (access.kind === 'write' ? this.writes : access.kind === 'read' ? this.reads : this.atomics).add(area, access);
  }

  mayConflict({ start }: Area, kind: MemoryAccess['kind']): boolean {
    return (
      start < this.writes.end ||
      (kind !== 'atomic' && start < this.atomics.end) ||
      (kind !== 'read' && start < this.reads.end)
    );
  }

  findConflict(area: Area, kind: MemoryAccess['kind'], test: Test): Range<MemoryAccess> | undefined {
    return (
      this.writes.find(area, test) ??
      (kind === 'atomic' ? undefined : this.atomics.find(area, test)) ??
      (kind === 'read' ? undefined : this.reads.find(area, test))
    );
  }
}
