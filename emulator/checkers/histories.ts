/** What the race checker remembers of earlier accesses. */
import { type Range, RangeMap } from '../machine/range-map';
import { type Area, findInArea, type MemoryAccess, setArea, visitArea } from './access';

type Test = (earlier: MemoryAccess) => boolean;

/** Ordinary kernels never need more, and memory stays bounded for the others. */
const MAX_WAITING = 4096;

/** The reads, or the writes, of one pipe in on-chip memory. Its epochs rise, so the latest access of a byte will do. */
export class PipeHistory {
  latestEpoch = 0;
  private readonly latest = new RangeMap<MemoryAccess>();

  add(area: Area, access: MemoryAccess): void {
    this.latestEpoch = access.epoch;
    setArea(this.latest, area, access);
  }

  find(area: Area, test: Test): Range<MemoryAccess> | undefined {
    return findInArea(this.latest, area, test);
  }
}

/**
 * Accesses to GM that do not conflict among themselves: reads, or atomic writes. Each byte keeps its latest two from
 * different cores. They are sorted in only when something asks, which for a kernel's inputs is never.
 */
export class SharedHistory {
  isEmpty = true;
  private readonly waitingAreas: Area[] = [];
  private readonly waitingAccesses: MemoryAccess[] = [];
  private readonly latest = new RangeMap<MemoryAccess>();
  private readonly displaced = new RangeMap<MemoryAccess>();

  add(area: Area, access: MemoryAccess): void {
    this.isEmpty = false;
    const { waitingAreas, waitingAccesses } = this;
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
    if (last >= MAX_WAITING) this.sortIn();
  }

  find(area: Area, test: Test): Range<MemoryAccess> | undefined {
    if (this.isEmpty) return undefined;
    this.sortIn();
    return findInArea(this.latest, area, test) ?? findInArea(this.displaced, area, test);
  }

  private sortIn(): void {
    const { latest, displaced, waitingAreas, waitingAccesses } = this;
    for (const [index, access] of waitingAccesses.entries()) {
      const isForeign: Test = (earlier) => earlier.order !== access.order;
      visitArea(waitingAreas[index], (start, end) => {
        for (let old = latest.find(start, end, isForeign); old; old = latest.find(old.end, end, isForeign)) {
          displaced.set(old.start, old.end, old.value);
        }
        latest.set(start, end, access);
      });
    }
    waitingAreas.length = waitingAccesses.length = 0;
  }
}

/** One GM allocation, during one launch. */
export class GlobalHistory {
  readonly reads = new SharedHistory();
  readonly atomics = new SharedHistory();
  writes: RangeMap<MemoryAccess> | undefined;
  /** Whole cache lines, by the scalar write that last dirtied them. */
  dirtyLines: RangeMap<MemoryAccess> | undefined;

  add(area: Area, access: MemoryAccess): void {
    if (access.kind === 'write') setArea((this.writes ??= new RangeMap()), area, access);
    else (access.kind === 'read' ? this.reads : this.atomics).add(area, access);
  }

  mayConflict(kind: MemoryAccess['kind']): boolean {
    return kind !== 'read' || this.writes !== undefined || !this.atomics.isEmpty;
  }

  findConflict(area: Area, kind: MemoryAccess['kind'], test: Test): Range<MemoryAccess> | undefined {
    return (
      (this.writes && findInArea(this.writes, area, test)) ??
      (kind === 'atomic' ? undefined : this.atomics.find(area, test)) ??
      (kind === 'read' ? undefined : this.reads.find(area, test))
    );
  }
}
