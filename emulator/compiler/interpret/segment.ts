import { decodeBfloat16, decodeHalf, encodeBfloat16, encodeHalf } from '../../numbers/float16';
import { highWord, type Int64, joinWords, lowWord } from '../../numbers/int64';
import type { Variable } from '../model/program';
import type { ScalarFormat } from '../model/types';
import type { Value } from './arithmetic';

export const SEGMENT_SPAN_BYTES = 2 ** 32;

/** Bytes, and beside each one a mask of the bits that are known. */
export class Bytes {
  readonly data: Uint8Array;
  readonly known: Uint8Array;
  readonly dataView: DataView;
  readonly knownView: DataView;
  readonly dataWords: Int32Array;
  readonly knownWords: Int32Array;

  /** The size is a multiple of 8. */
  constructor(readonly sizeBytes: number) {
    const buffer = new ArrayBuffer(2 * sizeBytes);
    this.data = new Uint8Array(buffer, 0, sizeBytes);
    this.known = new Uint8Array(buffer, sizeBytes);
    this.dataView = new DataView(buffer, 0, sizeBytes);
    this.knownView = new DataView(buffer, sizeBytes);
    this.dataWords = new Int32Array(buffer, 0, sizeBytes / 4);
    this.knownWords = new Int32Array(buffer, sizeBytes);
  }

  copyFrom(source: Bytes, from: number, to: number, sizeBytes: number): void {
    if (source === this) {
      this.data.copyWithin(to, from, from + sizeBytes);
      this.known.copyWithin(to, from, from + sizeBytes);
    } else {
      this.data.set(source.data.subarray(from, from + sizeBytes), to);
      this.known.set(source.known.subarray(from, from + sizeBytes), to);
    }
  }

  read(offset: number, format: ScalarFormat): Value {
    const { dataView: data, knownView: known } = this;
    const sizeBytes = formatBytes(format);
    if (sizeBytes === 1) {
      if (known.getInt8(offset) !== -1) return undefined;
      return format === 'i8' ? data.getInt8(offset) : data.getUint8(offset);
    }
    if (sizeBytes === 2) {
      if (known.getInt16(offset) !== -1) return undefined;
      const bits = data.getUint16(offset, true);
      if (format === 'f16') return decodeHalf(bits);
      if (format === 'bf16') return decodeBfloat16(bits);
      return format === 'i16' ? (bits << 16) >> 16 : bits;
    }
    if (known.getInt32(offset) !== -1) return undefined;
    if (format === 'f32') return data.getFloat32(offset, true);
    const low = data.getInt32(offset, true);
    if (sizeBytes === 4) return format === 'i32' ? low : low >>> 0;
    if (known.getInt32(offset + 4) !== -1) return undefined;
    if (format === 'f64') return data.getFloat64(offset, true);
    const high = data.getInt32(offset + 4, true);
    return joinWords(low, format === 'i64' ? high : high >>> 0);
  }

  write(offset: number, format: ScalarFormat, value: Value): void {
    const sizeBytes = formatBytes(format);
    const mask = value === undefined ? 0 : -1;
    if (sizeBytes === 1) this.knownView.setInt8(offset, mask);
    else if (sizeBytes === 2) this.knownView.setInt16(offset, mask);
    else this.knownView.setInt32(offset, mask);
    if (sizeBytes === 8) this.knownView.setInt32(offset + 4, mask);
    if (value !== undefined) this.writeData(offset, format, sizeBytes, value);
  }

  private writeData(offset: number, format: ScalarFormat, sizeBytes: number, value: Int64): void {
    const data = this.dataView;
    if (format === 'f64') data.setFloat64(offset, Number(value), true);
    else if (format === 'f32') data.setFloat32(offset, Number(value), true);
    else if (format === 'f16') data.setUint16(offset, encodeHalf(Number(value)), true);
    else if (format === 'bf16') data.setUint16(offset, encodeBfloat16(Number(value)), true);
    else if (sizeBytes === 1) data.setUint8(offset, lowWord(value));
    else if (sizeBytes === 2) data.setUint16(offset, lowWord(value), true);
    else {
      data.setUint32(offset, lowWord(value), true);
      if (sizeBytes === 8) data.setUint32(offset + 4, highWord(value), true);
    }
  }
}

export function formatBytes(format: ScalarFormat): number {
  switch (format) {
    case 'pointer':
    case 'u64':
    case 'i64':
    case 'f64':
      return 8;
    case 'i32':
    case 'u32':
    case 'f32':
      return 4;
    case 'bool':
    case 'i8':
    case 'u8':
      return 1;
    default:
      return 2;
  }
}

export function roundUpToWords(sizeBytes: number): number {
  return Math.ceil(sizeBytes / 8) * 8;
}

const NO_BYTES = new Bytes(0);

/** A range of addresses in which objects lie one after another. */
export class Segment {
  bytes = NO_BYTES;
  usedBytes = 0;
  /** The variable of each static object, by its offset. */
  readonly owners = new Map<number, Variable>();
  private readonly starts: number[] = [];

  /** Without contents, objects have addresses and nothing else. */
  constructor(
    readonly base: number,
    readonly hasContents: boolean,
  ) {}

  /** The new object is unknown. */
  allocate(sizeBytes: number): number {
    const start = this.usedBytes;
    this.usedBytes += roundUpToWords(Math.max(sizeBytes, 1));
    this.starts.push(start);
    if (!this.hasContents) return this.base + start;
    if (this.usedBytes > this.bytes.sizeBytes) {
      const larger = new Bytes(Math.max(2 * this.usedBytes, 256));
      larger.copyFrom(this.bytes, 0, 0, start);
      this.bytes = larger;
    }
    const known = this.bytes.knownWords;
    for (let word = start / 4; word < this.usedBytes / 4; word++) known[word] = 0;
    return this.base + start;
  }

  release(usedBytes: number): void {
    this.usedBytes = usedBytes;
    while (this.starts.length > 0 && this.starts[this.starts.length - 1] >= usedBytes) this.starts.pop();
  }

  /** The offsets at which the object around an offset starts and ends. */
  objectAround(offset: number): [number, number] {
    const index = this.starts.findLastIndex((start) => start <= offset);
    return [this.starts[index], this.starts.at(index + 1) ?? this.usedBytes];
  }

  /** The data words, followed by their masks. */
  save(): Int32Array {
    const count = this.usedBytes / 4;
    const saved = new Int32Array(2 * count);
    saved.set(this.bytes.dataWords.subarray(0, count));
    saved.set(this.bytes.knownWords.subarray(0, count), count);
    return saved;
  }

  /** What was allocated since the save becomes unknown. */
  restore(saved: Int32Array): void {
    const savedCount = saved.length / 2;
    const count = Math.min(savedCount, this.usedBytes / 4);
    this.bytes.dataWords.set(saved.subarray(0, count));
    this.bytes.knownWords.set(saved.subarray(savedCount, savedCount + count));
    this.bytes.knownWords.fill(0, count, this.usedBytes / 4);
  }

  /**
   * Keeps the bits on which both agree, and passes each 64-bit value that is lost to `onLost`. Returns whether the
   * result knows less than `saved` does.
   */
  merge(saved: Int32Array, onLost: (low: number, high: number) => void): boolean {
    const { dataWords: data, knownWords: known } = this.bytes;
    const masks = saved.length / 2;
    const count = Math.min(masks, this.usedBytes / 4);
    let knowsLess = false;
    for (let low = 0, high = 1; low < count; low += 2, high += 2) {
      const lowMask = known[low] & saved[masks + low] & ~(data[low] ^ saved[low]);
      const highMask = known[high] & saved[masks + high] & ~(data[high] ^ saved[high]);
      if ((lowMask & highMask) === -1) continue;
      if ((known[low] & known[high]) === -1) onLost(data[low], data[high]);
      if ((saved[masks + low] & saved[masks + high]) === -1) onLost(saved[low], saved[high]);
      knowsLess ||= lowMask !== saved[masks + low] || highMask !== saved[masks + high];
      known[low] = lowMask;
      known[high] = highMask;
    }
    known.fill(0, count, this.usedBytes / 4);
    return knowsLess;
  }
}
