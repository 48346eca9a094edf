/**
 * Memory in which each bit is known or unknown. Objects have plain numeric addresses.
 *
 * An unknown pointer can only point to what has escaped: an object whose address was merged with another, indexed by
 * an unknown number, or given to code that is not followed. A store through one forgets exactly those objects.
 */
import type { BitRange, ScalarFormat } from '../model/types';
import { fit, type Value } from './arithmetic';
import { formatBytes, Segment, SEGMENT_SPAN_BYTES } from './segment';

/** The high word of the first segment's addresses; an unlikely one for a program's own numbers. */
const FIRST_HIGH_WORD = 0x1be1;
const FIRST_ADDRESS = FIRST_HIGH_WORD * SEGMENT_SPAN_BYTES;

export const FIRST_FUNCTION_ADDRESS = FIRST_ADDRESS + 4 * SEGMENT_SPAN_BYTES;

export interface SavedMemory {
  readonly stack: Int32Array;
  readonly statics: Int32Array;
}

export class AbstractMemory {
  readonly stack = new Segment(FIRST_ADDRESS, true);
  /** Mutable static variables whose values are followed. */
  readonly statics = new Segment(FIRST_ADDRESS + SEGMENT_SPAN_BYTES, true);
  /** The same on every path. */
  readonly constants = new Segment(FIRST_ADDRESS + 2 * SEGMENT_SPAN_BYTES, true);
  readonly opaque = new Segment(FIRST_ADDRESS + 3 * SEGMENT_SPAN_BYTES, false);
  /** A static is allocated at its first use, so paths that were saved earlier take its value from here. */
  private readonly initialStatics = new Segment(0, true);
  private escaped: { readonly start: number; readonly end: number }[] = [];

  get escapedCount(): number {
    return this.escaped.length;
  }

  /** Undefined unless the whole range is allocated. */
  segmentOf(address: number, sizeBytes: number): Segment | undefined {
    const index = Math.floor((address - FIRST_ADDRESS) / SEGMENT_SPAN_BYTES);
    if (index < 0 || index > 3) return undefined;
    const segment = index === 0 ? this.stack : index === 1 ? this.statics : index === 2 ? this.constants : this.opaque;
    return address - segment.base + sizeBytes <= segment.usedBytes ? segment : undefined;
  }

  read(address: Value, format: ScalarFormat): Value {
    if (typeof address !== 'number') return undefined;
    const segment = this.segmentOf(address, formatBytes(format));
    return segment?.hasContents ? segment.bytes.read(address - segment.base, format) : undefined;
  }

  write(address: Value, format: ScalarFormat, value: Value): void {
    const segment = this.writable(address, formatBytes(format));
    if (segment) segment.bytes.write(Number(address) - segment.base, format, value);
    else this.escape(value);
  }

  readBits(address: Value, format: ScalarFormat, { offsetBits, widthBits }: BitRange): Value {
    if (typeof address !== 'number') return undefined;
    const segment = this.segmentOf(address, Math.ceil((offsetBits + widthBits) / 8));
    if (!segment?.hasContents) return undefined;
    let value = 0n;
    for (let bit = offsetBits + widthBits - 1; bit >= offsetBits; bit--) {
      const offset = address - segment.base + (bit >> 3);
      if (((segment.bytes.known[offset] >> (bit & 7)) & 1) === 0) return undefined;
      value = (value << 1n) | BigInt((segment.bytes.data[offset] >> (bit & 7)) & 1);
    }
    return fit(format.startsWith('i') ? BigInt.asIntN(widthBits, value) : value, format);
  }

  writeBits(address: Value, { offsetBits, widthBits }: BitRange, value: Value): void {
    const segment = this.writable(address, Math.ceil((offsetBits + widthBits) / 8));
    if (!segment) return;
    const { data, known } = segment.bytes;
    for (let bit = offsetBits; bit < offsetBits + widthBits; bit++) {
      const offset = Number(address) - segment.base + (bit >> 3);
      const mask = 1 << (bit & 7);
      known[offset] = value === undefined ? known[offset] & ~mask : known[offset] | mask;
      data[offset] = (BigInt(value ?? 0) >> BigInt(bit - offsetBits)) & 1n ? data[offset] | mask : data[offset] & ~mask;
    }
  }

  copy(target: Value, source: Value, sizeBytes: number): void {
    const from = typeof source === 'number' ? this.segmentOf(source, sizeBytes) : undefined;
    const to = this.writable(target, sizeBytes);
    if (!to) this.escapeContents(source, sizeBytes);
    else if (!from?.hasContents) this.fill(target, sizeBytes, undefined);
    else to.bytes.copyFrom(from.bytes, Number(source) - from.base, Number(target) - to.base, sizeBytes);
  }

  fill(address: Value, sizeBytes: number, byte: number | undefined): void {
    const segment = this.writable(address, sizeBytes);
    if (!segment) return;
    const offset = Number(address) - segment.base;
    segment.bytes.data.fill(byte ?? 0, offset, offset + sizeBytes);
    segment.bytes.known.fill(byte === undefined ? 0 : 0xff, offset, offset + sizeBytes);
  }

  /** The range may or may not have been overwritten. Without a size, it reaches the end of the object. */
  forget(address: Value, sizeBytes?: number): void {
    if (typeof address !== 'number') return this.forgetEscaped();
    const segment = this.segmentOf(address, 1);
    if (!segment) return;
    const offset = address - segment.base;
    const extentBytes = Math.min(sizeBytes ?? segment.objectAround(offset)[1] - offset, segment.usedBytes - offset);
    this.escapeContents(address, extentBytes);
    this.fill(address, extentBytes, undefined);
  }

  forgetEscaped(): void {
    // Forgetting a pointer makes its target escape, so the list can grow on the way.
    for (const { start, end } of this.escaped) this.forget(start, end - start);
  }

  forgetEverything(): void {
    for (const segment of [this.stack, this.statics]) this.escape(segment.base, segment.usedBytes);
    this.forgetEscaped();
  }

  /** From now on an unknown pointer may point into this range; without a size, into the whole object around it. */
  escape(address: Value, sizeBytes?: number): void {
    if (typeof address !== 'number') return;
    const segment = this.segmentOf(address, 1);
    if (segment !== this.stack && segment !== this.statics) return;
    const offset = address - segment.base;
    const [from, to] = sizeBytes === undefined ? segment.objectAround(offset) : [offset, offset + sizeBytes];
    const start = segment.base + from;
    const end = segment.base + to;
    if (!this.escaped.some((range) => range.start <= start && end <= range.end)) this.escaped.push({ start, end });
  }

  /** Makes everything escape that the range holds a pointer to. */
  escapeContents(address: Value, sizeBytes: number): void {
    for (const pointer of this.pointersIn(address, sizeBytes)) this.escape(pointer);
  }

  /** The known values in a range that look like addresses of objects or functions. */
  pointersIn(address: Value, sizeBytes: number): number[] {
    const pointers: number[] = [];
    const segment = typeof address === 'number' ? this.segmentOf(address, sizeBytes) : undefined;
    if (!segment?.hasContents) return pointers;
    const { dataWords, knownWords } = segment.bytes;
    const offset = Number(address) - segment.base;
    for (let low = 2 * Math.ceil(offset / 8); 4 * low + 8 <= offset + sizeBytes; low += 2) {
      const high = dataWords[low + 1];
      const isAddress = high >= FIRST_HIGH_WORD && high <= FIRST_HIGH_WORD + 4;
      if (isAddress && (knownWords[low] & knownWords[low + 1]) === -1) pointers.push(joinAddress(dataWords[low], high));
    }
    return pointers;
  }

  /** Frees the stack above an earlier `stack.usedBytes`. */
  release(usedBytes: number): void {
    if (usedBytes >= this.stack.usedBytes) return;
    this.stack.release(usedBytes);
    if (this.escaped.length === 0) return;
    const top = this.stack.base + usedBytes;
    this.escaped = this.escaped.filter(({ start }) => start < top || start >= this.statics.base);
  }

  /** Records the value of the statics allocated since the last call as the one that every path starts with. */
  keepInitialStatics(): void {
    const offset = this.initialStatics.usedBytes;
    const sizeBytes = this.statics.usedBytes - offset;
    if (sizeBytes === 0) return;
    this.initialStatics.allocate(sizeBytes);
    this.initialStatics.bytes.copyFrom(this.statics.bytes, offset, offset, sizeBytes);
  }

  save(): SavedMemory {
    return { stack: this.stack.save(), statics: this.statics.save() };
  }

  restore(saved: SavedMemory): void {
    this.stack.restore(saved.stack);
    this.statics.restore(this.withLaterStatics(saved.statics));
  }

  /** Joins another path to this one. Returns whether the result knows less than that path did. */
  merge(saved: SavedMemory): boolean {
    const onLost = (low: number, high: number): void => {
      if (high === FIRST_HIGH_WORD || high === FIRST_HIGH_WORD + 1) this.escape(joinAddress(low, high));
    };
    const knowsLess = this.stack.merge(saved.stack, onLost);
    return this.statics.merge(this.withLaterStatics(saved.statics), onLost) || knowsLess;
  }

  private withLaterStatics(saved: Int32Array): Int32Array {
    const count = saved.length / 2;
    if (4 * count >= this.initialStatics.usedBytes) return saved;
    const whole = this.initialStatics.save();
    whole.set(saved.subarray(0, count));
    whole.set(saved.subarray(count), whole.length / 2);
    return whole;
  }

  /** The segment to store into, if the store can be followed. */
  private writable(address: Value, sizeBytes: number): Segment | undefined {
    if (address === undefined) this.forgetEscaped();
    const segment = typeof address === 'number' ? this.segmentOf(address, sizeBytes) : undefined;
    return segment?.hasContents ? segment : undefined;
  }
}

function joinAddress(low: number, high: number): number {
  return high * SEGMENT_SPAN_BYTES + (low >>> 0);
}
