/** `<cstring>`. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { checkRange, checkWrite, readBytes, readText, textLength, writeText } from './access';

/** Below this, a loop beats the call of a typed array method. */
const SHORT_BYTES = 32;

function move(machine: Machine, to: number, from: number, size: Int64): number {
  const sizeBytes = Number(size);
  checkRange(machine, from, sizeBytes);
  checkWrite(machine, to, sizeBytes);
  const { u8 } = machine.memory;
  if (sizeBytes > SHORT_BYTES || (to > from && to < from + sizeBytes)) machine.memory.copy(to, from, sizeBytes);
  else for (let offset = 0; offset < sizeBytes; offset++) u8[to + offset] = u8[from + offset];
  return to;
}

function fill(machine: Machine, to: number, value: number, size: Int64): number {
  checkWrite(machine, to, Number(size));
  machine.memory.fill(to, value, Number(size));
  return to;
}

function compareBytes(machine: Machine, left: number, right: number, sizeBytes: number): number {
  const { u8 } = machine.memory;
  for (let offset = 0; offset < sizeBytes; offset++) {
    if (u8[left + offset] !== u8[right + offset]) return u8[left + offset] - u8[right + offset];
  }
  return 0;
}

function compareTexts(machine: Machine, left: number, right: number, limit: Int64 = Infinity): number {
  const length = Math.min(textLength(machine, left, limit), textLength(machine, right, limit));
  return compareBytes(machine, left, right, Math.min(length + 1, Number(limit)));
}

function compareIgnoringCase(machine: Machine, left: number, right: number, limit?: Int64): number {
  const [first, second] = [left, right].map((text) => readText(machine, text, limit).toLowerCase());
  return first < second ? -1 : Number(first > second);
}

function append(machine: Machine, to: number, from: number, limit?: Int64): number {
  writeText(machine, to + textLength(machine, to), readText(machine, from, limit));
  return to;
}

function duplicate(machine: Machine, text: number, limit?: Int64): number {
  const length = textLength(machine, text, limit);
  return move(machine, machine.memory.allocate(length + 1, 'host', { site: machine.site }).address, text, length);
}

/** The length of the start of `text` whose characters are all in the set, or all outside it. */
function spanLength(machine: Machine, text: number, set: number, isInside: boolean): number {
  const members = machine.memory.bytes(set, textLength(machine, set));
  const { u8 } = machine.memory;
  checkRange(machine, text, 1);
  let length = 0;
  while (u8[text + length] && members.includes(u8[text + length]) === isInside) length++;
  return length;
}

function found(start: number, index: number): number {
  return index < 0 ? 0 : start + index;
}

function withTerminator(machine: Machine, text: number): Uint8Array {
  return machine.memory.bytes(text, textLength(machine, text) + 1);
}

class TokenCursor {
  address = 0;
}

function nextToken(machine: Machine, text: number, separators: number, cursor: number): number {
  const { memory } = machine;
  const from = text || memory.readPointer(cursor);
  const start = from + spanLength(machine, from, separators, true);
  const end = start + spanLength(machine, start, separators, false);
  memory.write64(cursor, memory.u8[end] ? end + 1 : end);
  memory.u8[end] = 0;
  return end > start ? start : 0;
}

export const stringNatives: NativeTable = {
  memcpy: move,
  memmove: move,
  memset: fill,
  memcmp(machine, left: number, right: number, sizeBytes: Int64) {
    checkRange(machine, left, Number(sizeBytes));
    checkRange(machine, right, Number(sizeBytes));
    return compareBytes(machine, left, right, Number(sizeBytes));
  },
  memchr: (machine, block: number, value: number, sizeBytes: Int64) =>
    found(block, readBytes(machine, block, Number(sizeBytes)).indexOf(value & 0xff)),
  strlen: textLength,
  strnlen: textLength,
  strcpy: (machine, to: number, from: number) => move(machine, to, from, textLength(machine, from) + 1),
  strncpy(machine, to: number, from: number, limit: Int64) {
    const length = textLength(machine, from, limit);
    fill(machine, to + length, 0, Number(limit) - length);
    return move(machine, to, from, length);
  },
  strcat: append,
  strncat: append,
  strcmp: compareTexts,
  strncmp: compareTexts,
  strcasecmp: compareIgnoringCase,
  strncasecmp: compareIgnoringCase,
  strchr: (machine, text: number, character: number) =>
    found(text, withTerminator(machine, text).indexOf(character & 0xff)),
  strrchr: (machine, text: number, character: number) =>
    found(text, withTerminator(machine, text).lastIndexOf(character & 0xff)),
  strstr: (machine, text: number, part: number) =>
    found(text, readText(machine, text).indexOf(readText(machine, part))),
  strspn: (machine, text: number, set: number) => spanLength(machine, text, set, true),
  strcspn: (machine, text: number, set: number) => spanLength(machine, text, set, false),
  strpbrk(machine, text: number, set: number) {
    const address = text + spanLength(machine, text, set, false);
    return machine.memory.u8[address] ? address : 0;
  },
  strtok_r: nextToken,
  strtok(machine, text: number, separators: number) {
    const cursor = machine.process.state(TokenCursor);
    return nextToken(machine, text, separators, (cursor.address ||= machine.memory.allocate(8, 'static').address));
  },
  strdup: duplicate,
  strndup: duplicate,
};
