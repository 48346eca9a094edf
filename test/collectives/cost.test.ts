import { describe, expect, it } from 'vitest';
import { ELEMENT_TYPES } from '../../emulator/collectives/elements';
import { spreadOverServers } from '../../emulator/collectives/select';
import { runTrial, type Trial } from '../../emulator/collectives/trial';
import { DEFAULT_CHIP } from '../../emulator/machine/chips';

const MIB = 1 << 20;
/** Bytes per microsecond inside a server, and between servers. */
const [INSIDE, ACROSS] = [18_300, 20_000];

function price(
  rankCount: number,
  sizeBytes: number,
  trial: Partial<Trial> = {},
  serverCount?: number,
): NonNullable<ReturnType<typeof runTrial>> {
  return runTrial({
    operation: 'allreduce',
    algorithm: 'auto',
    countElements: sizeBytes / 4,
    type: ELEMENT_TYPES.fp32,
    reduction: 'sum',
    root: 0,
    cluster: { chip: DEFAULT_CHIP, servers: spreadOverServers(rankCount, serverCount) },
    ...trial,
  })!;
}

describe('the A2 estimate is within 10% of published figures', () => {
  it.each([
    ['allreduce', 2, 18],
    ['allreduce', 8, 72],
    ['allgather', 2, 38],
    ['allgather', 8, 149],
  ] as const)('%s on %i ranks: %i GB/s', (operation, rankCount, published) => {
    expect(Math.abs(price(rankCount, 1024 * MIB, { operation }).algorithmBandwidthGBps / published - 1)).toBeLessThan(
      0.1,
    );
  });

  it.each([16, 64, 256])("%i MiB on the vendor's fitted curve", (mebibytes) => {
    expect(Math.abs(price(8, mebibytes * MIB).timeMicroseconds / (13.585 * mebibytes + 61.508) - 1)).toBeLessThan(0.1);
  });
});

describe('cost models', () => {
  const n = 8 * MIB;
  const slice = n / 8 / INSIDE;
  it.each<[string, Partial<Trial>, number]>([
    ['Hockney, ring', { algorithm: 'ring', cost: { latencyMicroseconds: 3 } }, 14 * (3 + slice)],
    [
      'Hockney with gamma',
      { algorithm: 'ring', cost: { latencyMicroseconds: 0, reduceGigabytesPerSecond: 18.3 } },
      21 * slice,
    ],
    [
      'Hockney, halving-doubling',
      { algorithm: 'halving-doubling', cost: { latencyMicroseconds: 3 } },
      6 * 3 + 14 * slice,
    ],
    ['postal', { algorithm: 'mesh', cost: { model: 'postal', latencyMicroseconds: 3 } }, 2 * 7 * 3],
    [
      'LogP',
      {
        algorithm: 'mesh',
        cost: { model: 'logp', latencyMicroseconds: 5, overheadMicroseconds: 1, gapMicroseconds: 4 },
      },
      2 * (2 + 5 + 6 * 4),
    ],
    [
      'LogGP',
      { algorithm: 'ring', cost: { model: 'loggp', latencyMicroseconds: 5, overheadMicroseconds: 1 } },
      14 * (2 + 5 + slice),
    ],
    ['LL', { algorithm: 'ring', cost: { protocol: 'll' } }, 14 * (1 + 2 * slice)],
    ['LL128', { algorithm: 'ring', cost: { protocol: 'll128' } }, 14 * (2 + slice / 0.95)],
    ['Simple', { algorithm: 'ring', cost: { protocol: 'simple' } }, 14 * (6 + slice)],
  ])('%s', (_, trial, expected) => expect(price(8, n, trial).timeMicroseconds).toBeCloseTo(expected, 6));
});

describe('shared links', () => {
  const n = 64 * MIB;
  const time = (rankCount: number, trial: Partial<Trial>, serverCount?: number): number =>
    price(rankCount, n, { cost: { latencyMicroseconds: 0 }, ...trial }, serverCount).timeMicroseconds;

  it('an oversubscribed spine slows traffic between servers, unless it stays on its rail', () => {
    const [inside, across] = [(2 * n) / 8 / INSIDE, (2 * n) / 16 / ACROSS];
    const hierarchical = (name: 'clos' | 'fat-tree'): number =>
      time(16, { algorithm: 'hierarchical', topology: { name, oversubscription: 4 } });
    expect(hierarchical('clos')).toBeCloseTo(inside + 4 * across);
    expect(hierarchical('fat-tree')).toBeCloseTo(inside + across);
  });

  it('PXN keeps an all-to-all off the spine', () => {
    const exchange = (oversubscription: number, usesPxn: boolean): number =>
      time(16, { operation: 'alltoall', algorithm: 'mesh', topology: { name: 'fat-tree', oversubscription, usesPxn } });
    expect(exchange(4, true)).toBe(exchange(1, true));
    expect(exchange(4, false)).toBeCloseTo((4 * 7 * n) / 16 / ACROSS);
  });

  it('with HDRM no step of halving-doubling shares a link', () => {
    const onBigGraph = (usesHdrm: boolean): number =>
      time(64, { algorithm: 'halving-doubling', topology: { name: 'biggraph', usesHdrm } });
    expect(onBigGraph(true)).toBeCloseTo((2 * n * 63) / 64 / ACROSS);
    // In rank order, four transfers share a link at distance 32, and two at distances 16 and 8.
    expect(onBigGraph(false) - onBigGraph(true)).toBeCloseTo((2 * n * (3 / 64 + 1 / 32 + 1 / 16)) / ACROSS);
  });

  it('on a torus of one row, a ring shares no link and a mesh does', () => {
    const onTorus = (algorithm: Trial['algorithm']): number =>
      time(7, { algorithm, countElements: 7000, topology: { name: 'torus' } });
    expect(onTorus('ring')).toBeCloseTo((12 * 4000) / INSIDE);
    expect(onTorus('mesh')).toBeCloseTo((2 * (1 + 2 + 3) * 4000) / INSIDE);
  });
});
