// Vector and scalar kernels against plain C++, from launch to synchronise. The sides take turns.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { findProgram, root } from '../scripts/process.mjs';
import { formatMedian, percentile } from './measure.mjs';

const ROUNDS = 3;
const ELEMENTS = 1 << 24;
export const WORKLOADS = [
  ['half', 'Add of 16M half', '-O2'],
  ['float', 'Add of 16M float', '-O2'],
  ['softmax', 'Softmax of 16M half', '-O2'],
  ['rms', 'RMS norm of 16M half', '-O2'],
  ['values', 'GetValue and SetValue, 16M times', '-O0'],
];

/** The time between the lines "start" and "stop". */
async function timeWork(program, args) {
  const child = spawn(program, args, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] });
  const times = new Map();
  createInterface(child.stdout).on('line', (line) => times.set(line, performance.now()));
  await once(child, 'close');
  assert(times.has('PASS'), `${args.join(' ')} gives a wrong result`);
  return times.get('stop') - times.get('start');
}

export function timeBelay(options, args) {
  return timeWork(process.execPath, ['dist/cli.js', 'run', 'bench/vector/kernels.asc', ...options, '--', ...args]);
}

export async function sample(sides) {
  const samples = sides.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, side] of sides.entries()) samples[index].push(await side());
  }
  return samples;
}

export function ratio(first, second) {
  return `${(percentile(first, 0.5) / percentile(second, 0.5)).toFixed(2)}x`;
}

export async function vectorKernels(scratchFolder) {
  const compiler = findProgram('g++');
  if (!compiler) return [['Vector kernels', 'not measured: no g++ on PATH']];
  const executableOf = (level) => path.join(scratchFolder, `vector${level}.exe`);
  for (const level of ['-O0', '-O2']) {
    execFileSync(compiler, ['-std=c++17', level, 'bench/vector/native.cpp', '-o', executableOf(level)], { cwd: root });
  }
  const rows = [];
  for (const [name, title, level] of WORKLOADS) {
    const [checked, unchecked, native] = await sample([
      () => timeBelay([], [name]),
      () => timeBelay(['--no-kernel-checks'], [name]),
      () => timeWork(executableOf(level), [name]),
    ]);
    const ratios = `${ratio(checked, native)} the time of g++ ${level}, ${ratio(checked, unchecked)} that without checks`;
    rows.push([title, `${formatMedian(checked)}: ${ratios}`]);
  }
  const [small, large] = await sample(
    [ELEMENTS / 2, ELEMENTS * 4].map((count) => () => timeBelay([], ['half', String(count)])),
  );
  return [...rows, ['Add of 8 times the elements', `${ratio(large, small)} the time`]];
}
