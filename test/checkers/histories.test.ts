/** The histories put off their work. A plain array of the latest access of each byte says what they must find. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { GlobalHistory, PipeHistory } from '../../emulator/checkers/histories';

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
