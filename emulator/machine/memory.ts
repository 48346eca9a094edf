import type { CallSite } from '../compiler/model/ir';
import { canonicalInt64, type Int64 } from '../numbers/int64';
import { Allocator, MEMORY_LIMIT_BYTES, PAGE_BYTES } from './allocator';
import { type BulkOperations, loadBulkOperations } from './bulk-memory';
import { RangeMap } from './range-map';

/** `pinned` comes from `aclrtMallocHost`; `global` is a device's GM; `onChip` is a core's UB, L1 or L0. */
export type AllocationKind = 'host' | 'pinned' | 'global' | 'onChip' | 'stack' | 'static';

export interface AllocationOptions {
  readonly device?: number;
  readonly site?: CallSite;
  /** A power of two, up to 64 KiB. At least 16 is always given, and 512 for device and pinned memory. */
  readonly alignBytes?: number;
}

export interface Allocation {
  readonly address: number;
  /** As requested. */
  readonly sizeBytes: number;
  readonly kind: AllocationKind;
  readonly device: number | undefined;
  readonly site: CallSite | undefined;
  isFreed: boolean;
  freedAt: CallSite | undefined;
}

/** Why some bytes hold no data, and where they have been since. It travels with them through copies and arithmetic. */
export interface Unwritten {
  /** `padding` is what a copy adds to fill a datablock; `clobbered` is what an instruction leaves in its sources. */
  readonly cause: 'allocated' | 'padding' | 'clobbered';
  readonly site: CallSite | undefined;
  /** The first instruction that read them. */
  readonly readAt?: CallSite;
  readonly reducedAt?: CallSite;
  /** The GetValue that read them, before a SetValue stored what it made of them. */
  readonly takenAt?: CallSite;
  /** A copy took them from beyond the end of a GM allocation, to fill its last datablocks. */
  readonly isBeyondEnd?: boolean;
  /** The copy that took them to GM. `isFiller` when they only fill up a datablock that holds data too. */
  readonly stored?: { readonly site: CallSite | undefined; readonly name: string; readonly isFiller: boolean };
}

/** Null, and small integers cast to on-chip pointers, lie below this. */
export const FIRST_ADDRESS = 2 << 20;

const INITIAL_BYTES = 32 << 20;
/** Unused bytes after a device buffer, so that an overrun is blamed on that buffer and spoils no other. */
export const GUARD_BYTES = 4096;
/** Freed device buffers are held back up to this total, so that a stale pointer still finds its record. */
const QUARANTINE_BYTES = 16 << 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** The one address space. Addresses reach 2^32, so index the views with `>>>` and never with `>>`. */
export class Memory {
  readonly wasm: WebAssembly.Memory;
  view!: DataView;
  u8!: Uint8Array;
  i8!: Int8Array;
  u16!: Uint16Array;
  i16!: Int16Array;
  u32!: Uint32Array;
  i32!: Int32Array;
  u64!: BigUint64Array;
  i64!: BigInt64Array;
  f32!: Float32Array;
  f64!: Float64Array;

  /** The bytes of `global` and `onChip` memory that hold no data. */
  readonly unwritten = new RangeMap<Unwritten>();

  private readonly bulk: BulkOperations;
  private readonly allocator = new Allocator<Allocation>(FIRST_ADDRESS, MEMORY_LIMIT_BYTES);
  private readonly growthListeners: (() => void)[] = [];
  private readonly quarantine: Allocation[] = [];
  private quarantinedBytes = 0;

  /** No program can tell `used`, the memory of a run that has ended, from a fresh one. */
  constructor(used?: WebAssembly.Memory) {
    this.wasm = used ?? new WebAssembly.Memory({ initial: 0, maximum: MEMORY_LIMIT_BYTES / PAGE_BYTES, shared: true });
    this.bulk = loadBulkOperations(this.wasm);
    this.bulk.fill(0, 0, this.wasm.buffer.byteLength);
    this.resize(INITIAL_BYTES);
  }

  /** Any allocation may replace the views. Whoever keeps one must fetch it again here. */
  onGrowth(listener: () => void): void {
    this.growthListeners.push(listener);
  }

  /** The bytes are zero, except for a stack. Returns undefined when the 4 GiB are used up. */
  tryAllocate(sizeBytes: number, kind: AllocationKind, options: AllocationOptions = {}): Allocation | undefined {
    const untouchedFrom = this.allocator.endBytes;
    const reservedBytes = Math.max(sizeBytes + (isGuarded(kind) ? GUARD_BYTES : 0), options.alignBytes ?? 0);
    let address = this.allocator.reserve(reservedBytes);
    if (address === 0) {
      this.trimQuarantine(0);
      address = this.allocator.reserve(reservedBytes);
    }
    if (address === 0) return undefined;
    if (this.allocator.endBytes > this.u8.length) {
      this.resize(Math.min(Math.max(this.allocator.endBytes, this.u8.length * 2), MEMORY_LIMIT_BYTES));
    }
    if (address < untouchedFrom && kind !== 'stack') this.fill(address, 0, reservedBytes);
    const { device, site } = options;
    if (isDeviceMemory(kind)) this.unwritten.set(address, address + reservedBytes, { cause: 'allocated', site });
    const allocation = { address, sizeBytes, kind, device, site, isFreed: false, freedAt: undefined };
    this.allocator.setBlock(address, allocation);
    return allocation;
  }

  /** Like `tryAllocate`, but running out of memory ends the run with a `limit` finding. */
  allocate(sizeBytes: number, kind: AllocationKind, options?: AllocationOptions): Allocation {
    const allocation = this.tryAllocate(sizeBytes, kind, options);
    if (!allocation) throw new OutOfMemory(sizeBytes);
    return allocation;
  }

  free(allocation: Allocation, site?: CallSite): void {
    if (allocation.isFreed) return;
    allocation.isFreed = true;
    allocation.freedAt = site;
    if (!isGuarded(allocation.kind)) {
      this.allocator.release(allocation.address);
      return;
    }
    this.trimQuarantine(QUARANTINE_BYTES);
    this.quarantine.push(allocation);
    this.quarantinedBytes += allocation.sizeBytes + GUARD_BYTES;
  }

  /** The allocation that holds `address` or whose padding does. It may have been freed: see `isFreed`. */
  find(address: number): Allocation | undefined {
    return this.allocator.blockAt(address);
  }

  liveAllocations(): Allocation[] {
    return [...this.allocator.blocks()].filter((allocation) => !allocation.isFreed);
  }

  /** The ranges may overlap. */
  copy(target: number, source: number, sizeBytes: number): void {
    if (sizeBytes <= 0) return;
    this.touchEnds(target, sizeBytes);
    this.touchEnds(source, sizeBytes);
    this.bulk.copy(target, source, sizeBytes);
  }

  fill(address: number, byte: number, sizeBytes: number): void {
    if (sizeBytes <= 0) return;
    this.touchEnds(address, sizeBytes);
    this.bulk.fill(address, byte, sizeBytes);
  }

  /** Beyond memory this throws the error that counts as a stray pointer, where WebAssembly would trap. */
  private touchEnds(address: number, sizeBytes: number): void {
    this.view.getUint8(address);
    this.view.getUint8(address + sizeBytes - 1);
  }

  /** A window on memory, not a copy. */
  bytes(address: number, sizeBytes: number): Uint8Array {
    return this.u8.subarray(address, address + sizeBytes);
  }

  /** Reads a pointer or a size. Values above 2^53 are rounded. */
  readPointer(address: number): number {
    const low = this.view.getUint32(address, true);
    const high = this.view.getUint32(address + 4, true);
    // A product would be a double, and so would every address that is made from it.
    return high === 0 ? low : low + high * 2 ** 32;
  }

  /** Writes a pointer, or a 64-bit integer of either signedness. */
  write64(address: number, value: Int64): void {
    this.view.setBigUint64(address, BigInt(value), true);
  }

  readInt64(address: number): Int64 {
    return canonicalInt64(this.view.getBigInt64(address, true));
  }

  readUint64(address: number): Int64 {
    return canonicalInt64(this.view.getBigUint64(address, true));
  }

  readInt32(address: number): number {
    return this.view.getInt32(address, true);
  }

  /** Writes a 32-bit integer of either signedness. */
  write32(address: number, value: number): void {
    this.view.setInt32(address, value, true);
  }

  stringLength(address: number, maxBytes = Infinity): number {
    const { u8 } = this;
    let length = 0;
    while (length < maxBytes && u8[address + length]) length++;
    return length;
  }

  /** Decodes a C string as UTF-8. */
  readString(address: number, maxBytes?: number): string {
    return decoder.decode(this.u8.slice(address, address + this.stringLength(address, maxBytes)));
  }

  /** Writes a C string, cut to fit `capacityBytes` with its terminator. */
  writeString(address: number, text: string, capacityBytes = Infinity): void {
    if (capacityBytes < 1) return;
    const bytes = encoder.encode(text).subarray(0, capacityBytes - 1);
    this.u8.set(bytes, address);
    this.u8[address + bytes.length] = 0;
  }

  allocateString(text: string, kind: AllocationKind = 'static'): number {
    const { address } = this.allocate(encoder.encode(text).length + 1, kind);
    this.writeString(address, text);
    return address;
  }

  markWritten(address: number, sizeBytes: number): void {
    this.unwritten.set(address, address + sizeBytes, undefined);
  }

  /** The offset of the first byte of a device range that was never written, or -1. */
  firstUnwrittenOffset(address: number, sizeBytes: number): number {
    const range = this.unwritten.find(address, address + sizeBytes);
    return range ? range.start - address : -1;
  }

  /** For each byte of a device range, 1 if it holds data and else 0. */
  writtenFlags(address: number, sizeBytes: number, flags: Uint8Array = new Uint8Array(sizeBytes)): Uint8Array {
    flags.fill(1);
    for (const { start, end } of this.unwritten.within(address, address + sizeBytes)) {
      flags.fill(0, start - address, end - address);
    }
    return flags;
  }

  private trimQuarantine(limitBytes: number): void {
    while (this.quarantinedBytes > limitBytes) {
      const [oldest] = this.quarantine.splice(0, 1);
      this.quarantinedBytes -= oldest.sizeBytes + GUARD_BYTES;
      this.allocator.release(oldest.address);
    }
  }

  private resize(sizeBytes: number): void {
    const missingBytes = sizeBytes - this.wasm.buffer.byteLength;
    if (missingBytes > 0) this.wasm.grow(missingBytes / PAGE_BYTES);
    const { buffer } = this.wasm;
    this.view = new DataView(buffer, 0, sizeBytes);
    this.u8 = new Uint8Array(buffer, 0, sizeBytes);
    this.i8 = new Int8Array(buffer, 0, sizeBytes);
    this.u16 = new Uint16Array(buffer, 0, sizeBytes / 2);
    this.i16 = new Int16Array(buffer, 0, sizeBytes / 2);
    this.u32 = new Uint32Array(buffer, 0, sizeBytes / 4);
    this.i32 = new Int32Array(buffer, 0, sizeBytes / 4);
    this.u64 = new BigUint64Array(buffer, 0, sizeBytes / 8);
    this.i64 = new BigInt64Array(buffer, 0, sizeBytes / 8);
    this.f32 = new Float32Array(buffer, 0, sizeBytes / 4);
    this.f64 = new Float64Array(buffer, 0, sizeBytes / 8);
    for (const listener of this.growthListeners) listener();
  }
}

export class OutOfMemory extends Error {
  constructor(readonly sizeBytes: number) {
    super(`Cannot allocate ${sizeBytes} bytes.`);
  }
}

function isDeviceMemory(kind: AllocationKind): boolean {
  return kind === 'global' || kind === 'onChip';
}

function isGuarded(kind: AllocationKind): boolean {
  return isDeviceMemory(kind) || kind === 'pinned';
}
