import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RangeMap } from '../../emulator/machine/range-map';

const UNIT_BYTES = 4096;
const UNITS = 24;
const unit = fc.integer({ min: 0, max: UNITS });

it.each([
  ['at the top of memory', 2 ** 32 - UNITS * UNIT_BYTES],
  ['around a multiple of 1 MiB', 2 ** 24 - (UNITS / 2) * UNIT_BYTES],
])('agrees with a plain array, across pages %s', (_, base) => {
  const change = fc.tuple(unit, unit, fc.constantFrom(undefined, 'a', 'b', 'c'));
  fc.assert(
    fc.property(fc.array(change, { maxLength: 30 }), unit, unit, (changes, from, to) => {
      const map = new RangeMap();
      const plain = Array.from({ length: UNITS }, () => undefined as string | undefined);
      for (const [start, end, value] of changes) {
        map.set(base + start * UNIT_BYTES, base + end * UNIT_BYTES, value);
        plain.fill(value, start, end);
      }
      const expected: { start: number; end: number; value: string }[] = [];
      for (let index = from; index < to; index++) {
        const [value, start] = [plain[index], base + index * UNIT_BYTES];
        if (value === undefined) continue;
        if (index > from && plain[index - 1] === value) expected[expected.length - 1].end += UNIT_BYTES;
        else expected.push({ start, end: start + UNIT_BYTES, value });
      }
      expect(map.within(base + from * UNIT_BYTES, base + to * UNIT_BYTES)).toEqual(expected);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
