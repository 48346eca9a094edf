import { describe, expect, it } from 'vitest';
import type { CollectiveStep } from '../../server/dap/view-protocol';
import { describeStep } from '../../server/dap/views/ranks';
import { runExample, survey } from '../../server/explorer/explorer';
import { debug, lineOf, type Session } from './driver';

/** Element i of rank r starts as (r + 1) × (i + 1), so a piece's sources say what its values must be. */
function expectValuesToMatchSources({ buffers }: CollectiveStep): void {
  for (const { sources, values, firstIndex, countElements } of buffers[0].piecesByRank.flat()) {
    const weight = sources.reduce((sum, rank) => sum + rank + 1, 0);
    expect(values).toEqual(
      Array.from({ length: Math.min(8, countElements) }, (_, offset) => String(weight * (firstIndex + offset + 1))),
    );
  }
}

async function shown(session: Session, step?: number): Promise<CollectiveStep> {
  const { collective } = await session.view('belay/ranks', { step });
  if (!collective) throw new Error('No collective is shown.');
  return collective;
}

describe('stepping into a collective', () => {
  it.each([
    ['ring', 6],
    ['halving-doubling', 4],
  ])('goes through %s one transfer step at a time', async (algorithm, stepCount) => {
    const session = await debug('ranks.cpp', [{ at: 'allreduce', condition: '$rank == 2' }], { algorithm });
    await session.setBreakpoints(['allreduce', 'synchronize']);
    for (let step = 1; step <= stepCount; step++) {
      expect(await session.move(step === 1 ? 'stepIn' : 'next')).toBe('allreduce');
      expect((await session.frames())[0].name).toBe(`HcclAllReduce: step ${step} of ${stepCount}`);
      const collective = await shown(session);
      expect(collective).toMatchObject({ algorithm, step, stepCount, focusedRank: 2 });
      expectValuesToMatchSources(collective);
      const row = collective.buffers[0].piecesByRank[2].flatMap(({ values }) => values);
      expect((await session.scope('Buffers')).receive).toBe(`{${row.join(', ')}}`);
    }
    expect(
      (await shown(session)).buffers[0].piecesByRank
        .flat()
        .every(({ isFinal, sources }) => isFinal && sources.length === 4),
    ).toBe(true);
    expect(await session.move('next')).toBe('after');
    expect(await session.threadName()).toMatch(/^rank 2 · /);
  });

  it('starts from the synchronise too, shows any step, and goes back and out', async () => {
    const session = await debug('ranks.cpp', ['synchronize'], { algorithm: 'ring' });
    expect(await session.view('belay/ranks', {})).toEqual({});
    await session.moves('stepIn', 'stepIn', 'stepIn', 'stepBack');
    const second = await shown(session);
    expect(second).toMatchObject({ step: 2, phase: 'reduce-scatter', movedBytes: 4 * 2 * 4 });
    expect(second.transfers.map(({ from, to, reduces }) => [(to.rank - from.rank + 4) % 4, reduces])).toEqual(
      Array(4).fill([1, true]),
    );
    expect(await shown(session, 0)).toMatchObject({ step: 0, reachedStep: 2, transfers: [] });
    const query = { step: 6, rank: 1, buffer: 0, firstIndex: 5, countElements: 3 };
    expect(await session.view('belay/rankValues', query)).toEqual({ values: ['60', '70', '80'] });
    expect(await session.move('stepOut')).toBe('after');
  });

  it('shows uneven counts, and a collective that a kernel starts', async () => {
    const onRank1 = ['uneven', 'wait'].map((at) => ({ at, condition: '$rank == 1' }));
    const session = await debug('gather.asc', onRank1, { algorithm: 'ring' });
    const lastRow = async (): Promise<unknown> =>
      (await shown(session)).buffers.at(-1)?.piecesByRank[1].map(({ values }) => values.join());
    expect(await session.moves('stepIn', 'next')).toEqual(['uneven', 'uneven']);
    expect(await lastRow()).toEqual(['0', '10,11', '20,21,22']);

    expect(await session.moves('continue', 'stepIn', 'next')).toEqual(['wait', 'prepare', 'prepare']);
    expect(await session.threadName()).toMatch(/^rank 1 · AIV 0/);
    expect(await lastRow()).toEqual(['0,1', '10,11', '20,21']);
    expect(await session.move('next')).toBe('finalize');
  });

  it('is passed by Step Over', async () => {
    const session = await debug('ranks.cpp', ['allreduce']);
    expect(await session.moves('next', 'next')).toEqual(['synchronize', 'after']);
  });
});

it('a deadlock leads to the two lines that wait for each other', async () => {
  const session = await debug('ranks.cpp', ['after'], { defines: ['RANKS=2', 'DEADLOCK'] });
  expect(session.stop?.reason).toBe('exception');
  expect(await session.where()).toMatch(/-receive$/);
  const [first, second] = (await session.view('belay/ranks', {})).deadlock ?? [];
  expect([first.waitsOn, second.waitsOn]).toEqual([[1], [0]]);
  expect([first.place?.line, second.place?.line].sort()).toEqual(
    ['first-receive', 'second-receive'].map((at) => lineOf('ranks.cpp', at)),
  );
});

describe('the collective explorer', () => {
  const setup = { operation: 'allreduce', algorithm: 'ring', rankCount: 6, topology: 'clos' };

  it('has the right values at every step of every algorithm', () => {
    for (const { algorithm } of survey(setup).curves) {
      const record = runExample({ ...setup, algorithm });
      for (let step = 0; step <= record.run.schedule.steps.length; step++)
        expectValuesToMatchSources(describeStep(record, step));
    }
  });

  it('shows a ring losing to halving-doubling on small vectors by the ratio of their steps', () => {
    const { curves } = survey({ ...setup, rankCount: 8 });
    const [ring, halving] = ['ring', 'halving-doubling'].map(
      (name) => curves.find(({ algorithm }) => algorithm === name)?.microseconds[0] ?? NaN,
    );
    expect(ring / halving).toBeCloseTo(14 / 6, 1);
  });
});
