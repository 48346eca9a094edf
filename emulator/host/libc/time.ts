/** Clocks and calendars. Time is virtual, and the time zone is UTC. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { wrapInt64 } from '../../numbers/int64';
import { readText, writeText } from './access';

/** Reading a clock takes time, so that no interval is zero and a loop that watches the clock ends. */
const READING_NANOSECONDS = 1000;
const DAY_MILLISECONDS = 86_400_000;
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const SHORTHANDS: Readonly<Record<string, string | undefined>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
};

class Epoch {
  readonly nanoseconds: bigint;
  constructor(machine: Machine) {
    this.nanoseconds = BigInt(Math.floor(machine.host.startTimeMilliseconds())) * 1_000_000n;
  }
}

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY_MILLISECONDS);
}

function readCalendar(machine: Machine, address: number): Date {
  const field = (index: number): number => machine.memory.readInt32(address + index * 4);
  return new Date(Date.UTC(field(5) + 1900, field(4), field(3), field(2), field(1), field(0)));
}

function writeCalendar(machine: Machine, address: number, date: Date): void {
  const time = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours()];
  const day = [date.getUTCDate(), date.getUTCMonth(), date.getUTCFullYear() - 1900, date.getUTCDay(), dayOfYear(date)];
  [...time, ...day, 0].forEach((value, index) => machine.memory.write32(address + index * 4, value));
}

function formatCalendar(format: string, date: Date): string {
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  const fields: Readonly<Record<string, string | undefined>> = {
    Y: String(date.getUTCFullYear()),
    y: twoDigits(date.getUTCFullYear() % 100),
    m: twoDigits(date.getUTCMonth() + 1),
    d: twoDigits(date.getUTCDate()),
    e: String(date.getUTCDate()).padStart(2),
    j: String(dayOfYear(date) + 1).padStart(3, '0'),
    H: twoDigits(date.getUTCHours()),
    I: twoDigits(date.getUTCHours() % 12 || 12),
    p: date.getUTCHours() < 12 ? 'AM' : 'PM',
    M: twoDigits(date.getUTCMinutes()),
    S: twoDigits(date.getUTCSeconds()),
    s: String(date.getTime() / 1000),
    A: WEEKDAYS[date.getUTCDay()],
    a: WEEKDAYS[date.getUTCDay()]?.slice(0, 3),
    B: MONTHS[date.getUTCMonth()],
    b: MONTHS[date.getUTCMonth()]?.slice(0, 3),
    Z: 'UTC',
    z: '+0000',
    n: '\n',
    t: '\t',
    '%': '%',
  };
  return format.replace(/%(.)/g, (original, letter: string) => {
    const shorthand = SHORTHANDS[letter];
    return shorthand ? formatCalendar(shorthand, date) : (fields[letter] ?? original);
  });
}

export const timeNatives: NativeTable = {
  __belay_clock_nanoseconds(machine, isSinceEpoch: number) {
    const now = Math.floor((machine.scheduler.nowNanoseconds += READING_NANOSECONDS));
    return wrapInt64(isSinceEpoch ? machine.state(Epoch).nanoseconds + BigInt(now) : now);
  },
  *__belay_sleep(machine, nanoseconds: Int64) {
    yield* machine.scheduler.sleep(Number(nanoseconds));
  },
  gmtime_r(machine, seconds: number, result: number) {
    writeCalendar(machine, result, new Date(Number(machine.memory.readInt64(seconds)) * 1000));
    return result;
  },
  mktime(machine, parts: number) {
    const date = readCalendar(machine, parts);
    if (Number.isNaN(date.getTime())) return -1;
    writeCalendar(machine, parts, date);
    return date.getTime() / 1000;
  },
  strftime(machine, buffer: number, roomBytes: Int64, format: number, parts: number) {
    const text = formatCalendar(readText(machine, format), readCalendar(machine, parts));
    if (text.length >= roomBytes) return 0;
    writeText(machine, buffer, text);
    return text.length;
  },
};
