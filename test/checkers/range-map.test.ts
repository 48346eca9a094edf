import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RangeMap } from '../../emulator/machine/range-map';

const UNIT_BYTES = 4096;
const UNITS = 24;
const BASE = 2 ** 32 - UNITS * UNIT_BYTES;
const unit = fc.integer({ min: 0, max: UNITS });

it('agrees with a plain array, across pages and at the top of memory', () => {
  const change = fc.tuple(unit, unit, fc.constantFrom(undefined, 'a', 'b', 'c'));
  fc.assert(
    fc.property(fc.array(change, { maxLength: 30 }), unit, unit, (changes, from, to) => {
      const map = new RangeMap();
      const plain = Array.from({ length: UNITS }, () => undefined as string | undefined);
      for (const [start, end, value] of changes) {
        map.set(BASE + start * UNIT_BYTES, BASE + end * UNIT_BYTES, value);
        plain.fill(value, start, end);
      }
      const expected: { start: number; end: number; value: string }[] = [];
      for (let index = from; index < to; index++) {
        const [value, start] = [plain[index], BASE + index * UNIT_BYTES];
        if (value === undefined) continue;
        if (index > from && plain[index - 1] === value) expected[expected.length - 1].end += UNIT_BYTES;
        else expected.push({ start, end: start + UNIT_BYTES, value });
      }
      expect(map.within(BASE + from * UNIT_BYTES, BASE + to * UNIT_BYTES)).toEqual(expected);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
