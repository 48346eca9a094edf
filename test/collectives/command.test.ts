import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { describe, expect, it } from 'vitest';

function collective(line: string): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, ['dist/cli.js', 'collective', ...line.split(' ')], { encoding: 'utf8' });
}

describe('belay collective', () => {
  it('verifies one collective and gives its figures', () => {
    const { stdout, status } = collective(
      'allreduce --ranks 4 --algorithm ring --count 1000 --dtype fp32 --format json',
    );
    const timeMicroseconds = 6 * (15 + 1000 / 18_300);
    expect([JSON.parse(stdout), status]).toMatchObject([
      {
        steps: 6,
        maxBytesSentPerRank: 6000,
        timeMicroseconds: expect.closeTo(timeMicroseconds),
        algorithmBandwidthGBps: expect.closeTo(4 / timeMicroseconds),
        verified: true,
      },
      0,
    ]);
  });

  it("takes hccl_test's flags, and claims no verification without data", () => {
    const { results } = JSON.parse(
      collective('all_gather -b 8K -e 1M -f 4 -d fp16 -p 8 -n 20 -c 0 --format json').stdout,
    );
    expect(results).toMatchObject(
      [8, 32, 128, 512].map((size) => ({ sizeBytes: size * 1024, count: size * 512, verified: false })),
    );
  });

  it('compares algorithms over sizes, and calls its times estimates', () => {
    const { stdout } = collective('broadcast --algorithm ring,nhr,halving-doubling -b 1K -e 1G -f 1048576 --cost-only');
    expect(stdout).toMatch(/1024 .* halving-doubling\n1073741824 .* nhr\n[^]*estimates/);
  });

  it.each([
    ['allgather --algorithm tree', 'cannot do allgather. Use one of ring,'],
    ['allreduce --ranks 12 --algorithm pipeline', 'servers of equal size'],
    ['reduce -r 8', 'ranks are 0 to 7'],
    ['allreduce --count 2G', '--cost-only'],
    ['allreduce --count 1e3', 'whole number'],
  ])('refuses %s', (line, reason) => {
    expect(collective(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  });
});
