/** How the C library touches a program's memory. C text is handled as byte strings: one character for each byte. */
import type { FindingKind, Machine } from '../../machine/machine';
import { FIRST_ADDRESS } from '../../machine/memory';
import { spanOf } from '../../machine/sites';
import type { Int64 } from '../../machine/values';
import { message } from '../../message';

export const OUT_OF_BOUNDS: FindingKind = { id: 'out-of-bounds', severity: 'error' };
const USE_AFTER_FREE: FindingKind = { id: 'use-after-free', severity: 'error' };

/** Reports a range that leaves its allocation, and ends the run if it is not even memory. */
export function checkRange(machine: Machine, address: number, sizeBytes: number): void {
  if (sizeBytes === 0) return;
  const { memory } = machine;
  const block = memory.find(address);
  if (block && !block.isFreed && address + sizeBytes <= block.address + block.sizeBytes) return;
  if (!block) {
    const place = address === 0 ? message`a null pointer` : message`the invalid address 0x${address.toString(16)}`;
    machine.fail(OUT_OF_BOUNDS, message`Accesses ${sizeBytes} bytes through ${place}.`);
  }
  const related = block.site && [{ span: spanOf(block.site), message: message`The block was allocated here.` }];
  if (block.isFreed) {
    machine.report(USE_AFTER_FREE, message`Accesses ${sizeBytes} bytes of a block that has been freed.`, { related });
  } else {
    const text = message`Accesses ${sizeBytes} bytes at offset ${address - block.address} of a block of ${block.sizeBytes} bytes.`;
    if (address + sizeBytes > memory.u8.length) machine.fail(OUT_OF_BOUNDS, text, { related });
    machine.report(OUT_OF_BOUNDS, text, { related });
  }
}

export function checkWrite(machine: Machine, address: number, sizeBytes: number): void {
  checkRange(machine, address, sizeBytes);
  // In CPU debug programs the host fills GM directly.
  const kind = machine.memory.find(address)?.kind;
  if (kind === 'global' || kind === 'onChip') machine.memory.markWritten(address, sizeBytes);
}

export function readBytes(machine: Machine, address: number, sizeBytes: number): Uint8Array {
  checkRange(machine, address, sizeBytes);
  return machine.memory.bytes(address, sizeBytes);
}

export function writeBytes(machine: Machine, address: number, bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  checkWrite(machine, address, bytes.length);
  machine.memory.u8.set(bytes, address);
}

export function textLength(machine: Machine, address: number, limit: Int64 = Infinity): number {
  if ((address < FIRST_ADDRESS || address >= machine.memory.u8.length) && limit !== 0) checkRange(machine, address, 1);
  return machine.memory.stringLength(address, Number(limit));
}

export function readText(machine: Machine, address: number, limit?: Int64): string {
  return textOf(machine.memory.bytes(address, textLength(machine, address, limit)));
}

/** Writes the text and a terminator, cut to fit `roomBytes`. */
export function writeText(machine: Machine, address: number, text: string, roomBytes: Int64 = Infinity): void {
  if (roomBytes > 0) writeBytes(machine, address, bytesOf(`${text.slice(0, Number(roomBytes) - 1)}\0`));
}

/** Decodes a path, a command or a variable's name as UTF-8, for the world outside. */
export function readName(machine: Machine, address: number): string {
  return machine.memory.readString(address, textLength(machine, address));
}

export function textOf(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
