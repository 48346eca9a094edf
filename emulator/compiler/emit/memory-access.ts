/** Loads, stores and copies. `D` is a DataView of the whole memory and `END` its size. */
import { scalarFormat, sizeOf, type ScalarFormat, type Type } from '../model/types';
import { typeName } from '../model/type-names';
import { NOTHING, offsetBy, sequence, type Code } from './code';
import type { Address, Frame, Location, MemoryLocation } from './frame';

const VIEW_TYPES = {
  bool: 'Uint8',
  i8: 'Int8',
  u8: 'Uint8',
  i16: 'Int16',
  u16: 'Uint16',
  i32: 'Int32',
  u32: 'Uint32',
  f32: 'Float32',
  f64: 'Float64',
} as const;
const WIDE_LOADS = { i64: 'loadInt64', u64: 'loadUint64', pointer: 'loadPointer' } as const;
const MOST_UNROLLED_BYTES = 16;

export function formatOf(type: Type): ScalarFormat {
  const format = scalarFormat(type);
  if (!format) throw new Error(`A value of type ${typeName(type)} is used as a scalar.`);
  return format;
}

export function addressCode({ base, offsetBytes }: Address): Code {
  return offsetBy(base, offsetBytes);
}

export function within({ base, offsetBytes }: Address, furtherBytes: number): MemoryLocation {
  return { kind: 'memory', base, offsetBytes: offsetBytes + furtherBytes };
}

/** The address for one access, after adding to `setup` the check that the user's pointer needs. */
export function checkedAddress(
  frame: Frame,
  location: MemoryLocation,
  access: { readonly sizeBytes: number; readonly isWrite: boolean },
  setup: Code[],
): Code {
  const { unchecked } = location;
  if (!unchecked) return addressCode(location);
  const address = frame.hold(addressCode(location), setup);
  const site = frame.faultSite(unchecked.span);
  const side = frame.activation.routine.callable?.side ?? 'host';
  setup.push(
    side !== 'host' && unchecked.isWritten
      ? `announceAccess(${address},${access.sizeBytes},${access.isWrite},${site})`
      : `(${address}>=START&&${address}<END||strayPointer(${address},${site}))`,
  );
  return address;
}

export function read(frame: Frame, location: Location, type: Type): Code {
  if (location.kind === 'register') return location.name;
  const setup: Code[] = [];
  const address = checkedAddress(frame, location, { sizeBytes: sizeOf(type), isWrite: false }, setup);
  const format = formatOf(type);
  const { bits } = location;
  const value = bits
    ? `loadBits(${address},${bits.offsetBits},${bits.widthBits},${format.startsWith('i')})`
    : readWhole(frame, address, format, setup);
  return sequence([...setup, value]);
}

function readWhole(frame: Frame, address: Code, format: ScalarFormat, setup: Code[]): Code {
  switch (format) {
    case 'f16':
      return `HALF_VALUES[D.getUint16(${address},true)]`;
    case 'bf16':
      return `decodeBfloat16(D.getUint16(${address},true))`;
    case 'i64':
    case 'u64':
    case 'pointer': {
      const at = frame.hold(address, setup);
      return `(D.getInt32(${at}+4,true)?${WIDE_LOADS[format]}(${at}):D.getUint32(${at},true))`;
    }
    default:
      return `D.get${VIEW_TYPES[format]}(${address},true)`;
  }
}

export function write(frame: Frame, location: Location, type: Type, value: Code): Code {
  frame.storeCount++;
  if (location.kind === 'register') return `(${location.name}=${value})`;
  const setup: Code[] = [];
  const address = checkedAddress(frame, location, { sizeBytes: sizeOf(type), isWrite: true }, setup);
  const { bits } = location;
  const store = bits
    ? `storeBits(${address},${bits.offsetBits},${bits.widthBits},${value})`
    : writeWhole(address, formatOf(type), value);
  return sequence([...setup, store]);
}

export function writeWhole(address: Code, format: ScalarFormat, value: Code): Code {
  switch (format) {
    case 'f16':
      return `D.setUint16(${address},encodeHalf(${value}),true)`;
    case 'bf16':
      return `D.setUint16(${address},encodeBfloat16(${value}),true)`;
    case 'i64':
    case 'u64':
    case 'pointer':
      return `store64(${address},${value})`;
    default:
      return `D.set${VIEW_TYPES[format]}(${address},${value},true)`;
  }
}

export function copyBytes(frame: Frame, destination: Code, source: Code, sizeBytes: number): Code {
  frame.storeCount++;
  if (!isUnrolled(sizeBytes)) return `copyBytes(${destination},${source},${sizeBytes})`;
  const setup: Code[] = [];
  const from = frame.hold(source, setup);
  const to = frame.hold(destination, setup);
  return sequence([
    ...setup,
    ...forWords(sizeBytes, (at) => `D.setInt32(${to}+${at},D.getInt32(${from}+${at},true),true)`),
  ]);
}

export function clearBytes(frame: Frame, destination: Address, sizeBytes: number): Code {
  frame.storeCount++;
  if (sizeBytes === 0) return NOTHING;
  if (!isUnrolled(sizeBytes)) return `clearBytes(${addressCode(destination)},${sizeBytes})`;
  return sequence(forWords(sizeBytes, (at) => `D.setInt32(${addressCode(within(destination, at))},0,true)`));
}

function isUnrolled(sizeBytes: number): boolean {
  return sizeBytes <= MOST_UNROLLED_BYTES && sizeBytes % 4 === 0;
}

function forWords(sizeBytes: number, emit: (offsetBytes: number) => Code): Code[] {
  return Array.from({ length: sizeBytes / 4 }, (_, index) => emit(index * 4));
}
