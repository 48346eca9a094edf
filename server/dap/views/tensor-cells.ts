import type { Memory } from '../../../emulator/machine/memory';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { CODECS, formatScalar, hexDigits, viewOf } from '../values/scalars';
import { readBytes } from '../values/value';
import type { Cell, CellMark, Cells, CellWindow, TensorOverview, TensorRange } from '../view-protocol';
import type { Baseline } from './baseline';
import { IN_REPEAT, type Lanes, WILL_READ, WILL_WRITE } from './lanes';
import { readGolden } from './tensor-files';
import { isDeviceMemory } from './tensor-list';

/** Most striking first. A cell's marks are kept as the bits of one number, in this order. */
const MARKS: readonly CellMark[] = ['differs', 'nonFinite', 'changed', 'unwritten', 'willWrite', 'willRead', 'masked'];
const BITS = Object.fromEntries(MARKS.map((mark, index) => [mark, 1 << index])) as Record<CellMark, number>;

const MAX_WINDOW_CELLS = 65_536;
const MAX_BINS = 1 << 20;
/** How far a float may lie from its golden value, relative to that value or to 1, whichever is greater. */
const TOLERANCES: Partial<Record<TensorRange['format'], number>> = { f16: 1e-3, bf16: 8e-3, f32: 1e-4, f64: 1e-9 };

/** The elements of one tensor, with all that is known about each. */
export class TensorCells {
  private readonly count: number;
  private readonly codec: (typeof CODECS)['f32'];
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  // Each of these is undefined where it would mark nothing, which keeps a pass over millions of elements short.
  private readonly written: Uint8Array | undefined;
  private readonly before: { readonly view: DataView; readonly written: Uint8Array | undefined } | undefined;
  private readonly golden: DataView | undefined;
  private readonly laneFlags: Uint8Array | undefined;

  constructor(
    memory: Memory,
    private readonly tensor: TensorRange,
    baseline: Baseline,
    lanes: Lanes | undefined,
  ) {
    const { address, sizeBytes, format, goldenPath } = tensor;
    this.codec = CODECS[format];
    this.count = Math.floor(sizeBytes / this.codec.sizeBytes);
    this.bytes = readBytes(memory, address, sizeBytes);
    this.view = viewOf(this.bytes);
    const allocation = memory.find(address);
    const hasGaps = allocation && isDeviceMemory(allocation) && memory.firstUnwrittenOffset(address, sizeBytes) >= 0;
    this.written = hasGaps ? memory.writtenFlags(address, sizeBytes) : undefined;
    const snapshot = baseline.hasChanged(memory, tensor) ? baseline.of(tensor) : undefined;
    this.before = snapshot && { view: viewOf(snapshot.bytes), written: snapshot.written };
    const offsetInBuffer = address - (allocation?.address ?? address);
    this.golden = goldenPath === undefined ? undefined : viewOf(readGolden(goldenPath, tensor, offsetInBuffer));
    this.laneFlags = lanes?.accessTo(tensor) && lanes.flagsOf(tensor, this.codec.sizeBytes);
  }

  window({ firstIndex, countElements, isHex }: CellWindow): Cells {
    const first = Math.max(0, firstIndex);
    const length = Math.max(0, Math.min(countElements, MAX_WINDOW_CELLS, this.count - first));
    return { firstIndex: first, cells: Array.from({ length }, (_, offset) => this.cellAt(first + offset, isHex)) };
  }

  overview(elementsPerBin: number): TensorOverview {
    if (!(elementsPerBin >= 1) || this.count / elementsPerBin > MAX_BINS)
      throw new Refusal(translated`The bins are too small.`);
    const { codec, view } = this;
    const countsByBits = new Uint32Array(1 << MARKS.length);
    const means: (number | null)[] = [];
    const marks: (CellMark | null)[] = [];
    let [minimum, maximum, total, totalCount] = [Infinity, -Infinity, 0, 0];
    for (let first = 0; first < this.count; first += elementsPerBin) {
      let [sum, summedCount, binBits] = [0, 0, 0];
      for (let index = first, end = Math.min(this.count, first + elementsPerBin); index < end; index++) {
        const value = Number(codec.read(view, index * codec.sizeBytes));
        const bits = this.bitsAt(index, value);
        countsByBits[bits]++;
        binBits |= bits;
        if (bits & (BITS.unwritten | BITS.nonFinite)) continue;
        if (value < minimum) minimum = value;
        if (value > maximum) maximum = value;
        sum += value;
        summedCount++;
      }
      means.push(summedCount > 0 ? sum / summedCount : null);
      marks.push(MARKS.find((mark) => binBits & BITS[mark]) ?? null);
      total += sum;
      totalCount += summedCount;
    }
    const countOf = (mark: CellMark): number =>
      countsByBits.reduce((sum, count, bits) => (bits & BITS[mark] ? sum + count : sum), 0);
    const counted = MARKS.filter((mark) => mark !== 'differs' || this.golden);
    return {
      statistics: totalCount > 0 ? { minimum, maximum, mean: total / totalCount } : undefined,
      counts: Object.fromEntries(counted.map((mark) => [mark, countOf(mark)])),
      means,
      marks,
    };
  }

  findNext(mark: CellMark, afterIndex: number): number | undefined {
    for (let distance = 1; distance <= this.count; distance++) {
      const index = (Math.max(-1, afterIndex) + distance) % this.count;
      const value = Number(this.codec.read(this.view, index * this.codec.sizeBytes));
      if (this.bitsAt(index, value) & BITS[mark]) return index;
    }
    return undefined;
  }

  private cellAt(index: number, isHex: boolean): Cell {
    const { sizeBytes, read } = this.codec;
    const offsetBytes = index * sizeBytes;
    const textIn = (view: DataView): string => formatScalar(read(view, offsetBytes), this.tensor.format);
    const value = Number(read(this.view, offsetBytes));
    const bits = this.bitsAt(index, value);
    const before = bits & BITS.changed ? this.before : undefined;
    return {
      text: isHex ? hexDigits(this.bytes.subarray(offsetBytes, offsetBytes + sizeBytes)) : textIn(this.view),
      value: Number.isFinite(value) ? value : undefined,
      marks: MARKS.filter((mark) => bits & BITS[mark]),
      before: before && (before.written?.[offsetBytes] === 0 ? 'unwritten' : textIn(before.view)),
      expected: this.golden && bits & BITS.differs ? textIn(this.golden) : undefined,
    };
  }

  private bitsAt(index: number, value: number): number {
    const { codec, view, before, golden, laneFlags } = this;
    const offsetBytes = index * codec.sizeBytes;
    const isUnwritten = this.written !== undefined && this.written[offsetBytes] === 0;
    let bits = isUnwritten ? BITS.unwritten : Number.isFinite(value) ? 0 : BITS.nonFinite;
    if (before && !isUnwritten) {
      const isSame = Object.is(codec.read(before.view, offsetBytes), codec.read(view, offsetBytes));
      if (!isSame || before.written?.[offsetBytes] === 0) bits |= BITS.changed;
    }
    if (golden && this.differsFrom(golden, offsetBytes, value)) bits |= BITS.differs;
    const flags = laneFlags?.[index] ?? 0;
    if (flags & WILL_READ) bits |= BITS.willRead;
    if (flags & WILL_WRITE) bits |= BITS.willWrite;
    if (flags === IN_REPEAT) bits |= BITS.masked;
    return bits;
  }

  private differsFrom(golden: DataView, offsetBytes: number, value: number): boolean {
    const expected = this.codec.read(golden, offsetBytes);
    if (typeof expected === 'bigint') return expected !== this.codec.read(this.view, offsetBytes);
    if (!Number.isFinite(expected)) return !Object.is(value, expected);
    return !(Math.abs(value - expected) <= (TOLERANCES[this.tensor.format] ?? 0) * Math.max(1, Math.abs(expected)));
  }
}
