// From source to result, as whole processes, compiling included on both sides.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { root } from '../scripts/process.mjs';
import { compileNative, formatMedian, ratio, sample, timeMilliseconds } from './measure.mjs';

const WARMING_RUNS = 6;
const ADD_EXAMPLE = ['dist/cli.js', 'run', 'examples/first-kernel/add.asc'];
const COLD_ROUNDS = 15;

function outputOf(program, args) {
  return execFileSync(program, args, { cwd: root, encoding: 'utf8' });
}

async function compare(title, runBelay, runNative, rounds) {
  const expected = runNative();
  const sides = [runBelay, runNative].map((run) => () => timeMilliseconds(() => assert.equal(run(), expected)));
  const [belay, native] = await sample(sides, rounds);
  return [title, `${formatMedian(belay)}: ${ratio(belay, native)} the time of g++ -O0, compile and run`];
}

/** The command line keeps V8's compiled code from its first few runs. */
export function fillCodeCache() {
  for (let run = 0; run < WARMING_RUNS; run++) outputOf(process.execPath, ADD_EXAMPLE);
}

export async function coldRun(scratchFolder) {
  const verdictOf = (...command) => outputOf(...command).match(/PASS/)[0];
  const runBelay = () => verdictOf(process.execPath, ADD_EXAMPLE);
  const runNative = () => verdictOf(compileNative(scratchFolder, 'bench/add-native.cpp', ['-O0']), []);
  return [await compare('Cold run of the Add example', runBelay, runNative, COLD_ROUNDS)];
}

export async function scalarLoops(scratchFolder) {
  const compareOn = (place, title) =>
    compare(
      title,
      () => outputOf(process.execPath, ['dist/cli.js', 'run', 'bench/scalar.asc', '--', place]),
      () => outputOf(compileNative(scratchFolder, 'bench/scalar.asc', ['-O0', '-DNATIVE']), [place]),
    );
  return [await compareOn('host', 'Scalar loops in host code'), await compareOn('core', 'GetValue and SetValue loops')];
}
