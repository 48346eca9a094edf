import type { Memory } from '../machine/memory';
import { canonicalInt64, joinWords, type Int64 } from '../numbers/int64';

/** Beyond this, the cost of calling into a typed array pays off. */
const MOST_LOOPED_BYTES = 192;

/** The accesses that are too long to write out in generated code. Like those, they throw a RangeError beyond memory. */
export function memorySupport(memory: Memory): Record<string, unknown> {
  const readBytes = (address: number, count: number): bigint => {
    let bits = 0n;
    for (let index = count - 1; index >= 0; index--)
      bits = (bits << 8n) | BigInt(memory.view.getUint8(address + index));
    return bits;
  };
  const loadInt64 = (address: number): Int64 =>
    joinWords(memory.view.getUint32(address, true), memory.view.getInt32(address + 4, true));

  return {
    loadInt64,
    loadUint64: (address: number): Int64 =>
      joinWords(memory.view.getUint32(address, true), memory.view.getUint32(address + 4, true)),
    loadPointer: (address: number): number => Number(loadInt64(address)),

    store64(address: number, value: Int64): void {
      const { view } = memory;
      if (typeof value !== 'number') return view.setBigUint64(address, value, true);
      view.setUint32(address, value, true);
      view.setInt32(address + 4, value >>> 0 === value ? 0 : Math.floor(value / 2 ** 32), true);
    },

    loadBits(address: number, offsetBits: number, widthBits: number, isSigned: boolean): Int64 {
      if (offsetBits + widthBits <= 32 && address + 4 <= memory.view.byteLength) {
        const top = memory.view.getInt32(address, true) << (32 - offsetBits - widthBits);
        return isSigned ? top >> (32 - widthBits) : top >>> (32 - widthBits);
      }
      const bits = readBytes(address, Math.ceil((offsetBits + widthBits) / 8)) >> BigInt(offsetBits);
      return canonicalInt64(isSigned ? BigInt.asIntN(widthBits, bits) : BigInt.asUintN(widthBits, bits));
    },

    storeBits(address: number, offsetBits: number, widthBits: number, value: Int64): void {
      const { view } = memory;
      if (offsetBits + widthBits <= 32 && typeof value === 'number' && address + 4 <= view.byteLength) {
        const mask = (-1 >>> (32 - widthBits)) << offsetBits;
        return view.setInt32(address, (view.getInt32(address, true) & ~mask) | ((value << offsetBits) & mask), true);
      }
      const count = Math.ceil((offsetBits + widthBits) / 8);
      const mask = ((1n << BigInt(widthBits)) - 1n) << BigInt(offsetBits);
      let bits = (readBytes(address, count) & ~mask) | ((BigInt(value) << BigInt(offsetBits)) & mask);
      for (let index = 0; index < count; index++, bits >>= 8n) view.setUint8(address + index, Number(bits & 0xffn));
    },

    copyBytes(destination: number, source: number, sizeBytes: number): void {
      const { view } = memory;
      if (sizeBytes > MOST_LOOPED_BYTES) return memory.copy(destination, source, sizeBytes);
      let at = 0;
      for (; at + 4 <= sizeBytes; at += 4) view.setInt32(destination + at, view.getInt32(source + at, true), true);
      for (; at < sizeBytes; at++) view.setUint8(destination + at, view.getUint8(source + at));
    },

    clearBytes(destination: number, sizeBytes: number): void {
      const { view } = memory;
      if (sizeBytes > MOST_LOOPED_BYTES) return memory.fill(destination, 0, sizeBytes);
      let at = 0;
      for (; at + 4 <= sizeBytes; at += 4) view.setInt32(destination + at, 0, true);
      for (; at < sizeBytes; at++) view.setUint8(destination + at, 0);
    },
  };
}
