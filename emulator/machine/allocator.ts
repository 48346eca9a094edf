/**
 * Hands out addresses. Small blocks share a page of equal slots and large ones take whole pages, so the block at
 * any address is found with two array reads. No bookkeeping lives in emulated memory, where a program could break it.
 */
export const PAGE_BYTES = 1 << 16;
export const MEMORY_LIMIT_BYTES = 2 ** 32;
const MIN_SLOT_BYTES = 16;

interface Region<Block> {
  readonly address: number;
  readonly slotBytes: number;
  readonly blocks: (Block | undefined)[];
}

interface PageRun {
  first: number;
  count: number;
}

export class Allocator<Block> {
  /** Everything from here up has never been handed out. */
  endBytes: number;
  private readonly regionByPage: (Region<Block> | undefined)[];
  private readonly freeSlotsBySize = new Map<number, number[]>();
  /** Sorted, and never adjacent. */
  private readonly freeRuns: PageRun[] = [];

  constructor(
    startBytes: number,
    private readonly limitBytes: number,
  ) {
    this.endBytes = startBytes;
    this.regionByPage = new Array<undefined>(limitBytes / PAGE_BYTES).fill(undefined);
  }

  /** Returns an address aligned to `sizeBytes` rounded up to a power of two (a page at most), or 0 when full. */
  reserve(sizeBytes: number): number {
    if (sizeBytes > PAGE_BYTES / 2) {
      const pageCount = Math.ceil(sizeBytes / PAGE_BYTES);
      return this.addRegion(pageCount, pageCount * PAGE_BYTES);
    }
    const slotBytes = 1 << (32 - Math.clz32(Math.max(sizeBytes, MIN_SLOT_BYTES) - 1));
    let freeSlots = this.freeSlotsBySize.get(slotBytes);
    if (!freeSlots) this.freeSlotsBySize.set(slotBytes, (freeSlots = []));
    if (freeSlots.length === 0) {
      const page = this.addRegion(1, slotBytes);
      if (page === 0) return 0;
      for (let offset = PAGE_BYTES - slotBytes; offset >= 0; offset -= slotBytes) freeSlots.push(page + offset);
    }
    return freeSlots.pop() ?? 0;
  }

  setBlock(address: number, block: Block): void {
    const region = this.regionAt(address);
    if (region) region.blocks[(address - region.address) / region.slotBytes] = block;
  }

  blockAt(address: number): Block | undefined {
    const region = this.regionAt(address);
    return region?.blocks[Math.floor((address - region.address) / region.slotBytes)];
  }

  /** The slot keeps its block until it is reserved again. */
  release(address: number): void {
    const slotBytes = this.regionAt(address)?.slotBytes ?? 0;
    if (slotBytes < PAGE_BYTES) {
      this.freeSlotsBySize.get(slotBytes)?.push(address);
      return;
    }
    const run = { first: address / PAGE_BYTES, count: slotBytes / PAGE_BYTES };
    const runs = this.freeRuns;
    const index = runs.findLastIndex((other) => other.first < run.first) + 1;
    runs.splice(index, 0, run);
    for (const left of [index, index - 1]) {
      if (left < 0 || runs[left].first + runs[left].count !== runs.at(left + 1)?.first) continue;
      runs[left].count += runs[left + 1].count;
      runs.splice(left + 1, 1);
    }
  }

  *blocks(): Generator<Block> {
    for (const region of new Set(this.regionByPage)) {
      for (const block of region?.blocks ?? []) if (block) yield block;
    }
  }

  private regionAt(address: number): Region<Block> | undefined {
    return address >= 0 && address < this.limitBytes ? this.regionByPage[address >>> 16] : undefined;
  }

  private addRegion(pageCount: number, slotBytes: number): number {
    const address = this.takePages(pageCount);
    if (address === 0) return 0;
    const blocks = new Array<undefined>((pageCount * PAGE_BYTES) / slotBytes).fill(undefined);
    this.regionByPage.fill({ address, slotBytes, blocks }, address / PAGE_BYTES, address / PAGE_BYTES + pageCount);
    return address;
  }

  private takePages(pageCount: number): number {
    const index = this.freeRuns.findIndex((run) => run.count >= pageCount);
    if (index < 0) {
      const address = this.endBytes;
      if (address + pageCount * PAGE_BYTES > this.limitBytes) return 0;
      this.endBytes += pageCount * PAGE_BYTES;
      return address;
    }
    const run = this.freeRuns[index];
    run.first += pageCount;
    run.count -= pageCount;
    if (run.count === 0) this.freeRuns.splice(index, 1);
    return (run.first - pageCount) * PAGE_BYTES;
  }
}
