import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { findProgram, root } from '../scripts/process.mjs';

const ROUNDS = 9;

export async function timeMilliseconds(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Runs a program that must print "PASS". Its work lies between its lines "start" and "stop". */
export async function measure(program, args) {
  const start = performance.now();
  const child = spawn(program, args, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] });
  const times = new Map();
  createInterface(child.stdout).on('line', (line) => times.set(line, performance.now()));
  await once(child, 'close');
  assert(times.has('PASS'), `${args.join(' ')} gives a wrong result`);
  return {
    workMilliseconds: times.get('stop') - times.get('start'),
    wholeMilliseconds: performance.now() - start,
    peakMegabytes: Number([...times.keys()].at(-1).match(/^peak (\d+)$/)?.[1]),
  };
}

export function measureBelay(...words) {
  return measure(process.execPath, ['--require', './bench/peak-memory.cjs', 'dist/cli.js', 'run', ...words]);
}

export async function timeWork(program, args) {
  return (await measure(program, args)).workMilliseconds;
}

export async function timeBelay(...words) {
  return (await measureBelay(...words)).workMilliseconds;
}

/** Returns the path of the executable. */
export function compileNative(scratchFolder, source, flags) {
  const executable = path.join(scratchFolder, `${[source, ...flags].join('').replace(/\W/g, '-')}.exe`);
  execFileSync(findProgram('g++'), ['-std=c++17', ...flags, '-x', 'c++', source, '-o', executable], { cwd: root });
  return executable;
}

/** The sides take turns, so that a busy machine slows them all. */
export async function sample(sides, rounds = ROUNDS) {
  const samples = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, side] of sides.entries()) samples[index].push(await side());
  }
  return samples;
}

export function median(samples) {
  return samples.toSorted((a, b) => a - b)[Math.floor(samples.length / 2)];
}

export function ratio(first, second) {
  return `${(median(first) / median(second)).toFixed(2)}x`;
}

export function formatMedian(samples) {
  const [middle, least, most] = [median(samples), Math.min(...samples), Math.max(...samples)].map(Math.round);
  return `${middle} ms (${least} to ${most})`;
}
