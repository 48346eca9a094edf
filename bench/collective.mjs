// An AllReduce against a native loop over the same bytes, and the pricing of a large cluster.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { root } from '../scripts/process.mjs';
import { compileNative, formatMedian, ratio, sample, timeBelay, timeMilliseconds, timeWork } from './measure.mjs';

export const ALLREDUCE_PROGRAM = 'bench/collective/allreduce.cpp';

export async function allReduce(scratchFolder) {
  const executable = compileNative(scratchFolder, 'bench/collective/native.cpp', ['-O3']);
  const [belay, native] = await sample([
    () => timeBelay(ALLREDUCE_PROGRAM, '--', '64'),
    () => timeWork(executable, ['64']),
  ]);
  return [['AllReduce of 64 MiB on 8 ranks', `${formatMedian(belay)}: ${ratio(belay, native)} the time of g++ -O3`]];
}

export async function costOnly() {
  const rows = [];
  for (const algorithm of ['auto', 'ring']) {
    const words = `collective allreduce --ranks 1024 --cost-only -b 1G --algorithm ${algorithm}`.split(' ');
    let output;
    const price = () => {
      const command = ['--require', './bench/peak-memory.cjs', 'dist/cli.js', ...words];
      output = execFileSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
    };
    const [times] = await sample([() => timeMilliseconds(price)]);
    assert.match(output, /estimate/);
    rows.push([`Pricing 1,024 ranks, ${algorithm}`, `${formatMedian(times)}, ${output.match(/peak (\d+)/)[1]} MB`]);
  }
  return rows;
}
