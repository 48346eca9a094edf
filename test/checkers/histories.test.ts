/** The histories put off their work. A plain array of the latest access of each byte says what they must find. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { areaOf, mayMeet } from '../../emulator/checkers/access';
import { GlobalHistory, PipeHistory } from '../../emulator/checkers/histories';
import { repeatedFootprint } from '../../emulator/instructions/footprint';

const BYTES = 24;
const area = fc
  .tuple(fc.nat(BYTES - 4), fc.integer({ min: 1, max: 4 }))
  .map(([start, length]) => ({ start, end: start + length, footprint: undefined }));
const steps = fc.array(fc.record({ area, asks: fc.integer({ min: 0, max: 9 }), age: fc.nat(30) }), {
  minLength: 60,
  maxLength: 60,
});

function checkAgainstArray(createHistory, find) {
  fc.assert(
    fc.property(steps, (each) => {
      const history = createHistory();
      const latest = new Array(BYTES).fill(undefined);
      for (const [index, { area, asks, age }] of each.entries()) {
        const known = Math.max(0, index - age);
        const isUnordered = (access) => access?.epoch > known;
        if (asks === 0)
          expect(find(history, area, known, isUnordered)?.value).toBe(
            latest.slice(area.start, area.end).find(isUnordered),
          );
        const access = { epoch: index + 1, kind: 'write' };
        history.add(area, access);
        latest.fill(access, area.start, area.end);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
}

it('finds the first unordered access on the chip', () => {
  checkAgainstArray(
    () => new PipeHistory(),
    (history, area, known, test) => (history.mayHold(area, known) ? history.find(area, test) : undefined),
  );
});

it('finds the first unordered write to GM', () => {
  checkAgainstArray(
    () => new GlobalHistory(),
    (history, area, _known, test) =>
      history.mayConflict(area, 'read') ? history.findConflict(area, 'read', test) : undefined,
  );
});

it('tells tiles of one matrix apart, and never two that share a byte', () => {
  const tileOf = ([start, rows, stride, width]) => areaOf(start, repeatedFootprint(rows, stride, [0, width]), Infinity);
  const bytesOf = ([start, rows, stride, width]) =>
    Array.from({ length: rows * width }, (_, index) => start + Math.floor(index / width) * stride + (index % width));
  const size = (max) => fc.integer({ min: 1, max });
  const tile = fc.tuple(fc.nat(30), size(4), fc.constantFrom(8, 8, 8, 5), size(9));
  fc.assert(
    fc.property(tile, tile, (first, second) => {
      fc.pre(bytesOf(first).some((byte) => bytesOf(second).includes(byte)));
      expect(mayMeet(tileOf(first), tileOf(second))).toBe(true);
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(mayMeet(tileOf([0, 4, 8, 4]), tileOf([4, 4, 8, 4]))).toBe(false);
  expect(mayMeet(tileOf([12, 4, 8, 4]), tileOf([0, 4, 8, 4]))).toBe(false);
});
