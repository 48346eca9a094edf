// From source to result, as whole processes. The two sides take turns, so that a busy machine slows both.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { findProgram, root } from '../scripts/process.mjs';
import { formatMedian, percentile, timeMilliseconds } from './measure.mjs';

const ROUNDS = 9;

function runToPass(program, args) {
  assert.match(execFileSync(program, args, { cwd: root, encoding: 'utf8' }), /PASS/);
}

export async function coldRun(scratchFolder) {
  const compiler = findProgram('g++');
  const executable = path.join(scratchFolder, 'add.exe');
  const runBelay = () => runToPass(process.execPath, ['dist/cli.js', 'run', 'examples/first-kernel/add.asc']);
  const runNative = () => {
    execFileSync(compiler, ['-std=c++17', '-O0', 'bench/add-native.cpp', '-o', executable], { cwd: root });
    runToPass(executable, []);
  };

  const [belay, native] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    belay.push(await timeMilliseconds(runBelay));
    if (compiler) native.push(await timeMilliseconds(runNative));
  }
  const rows = [['Cold `belay run` of the Add example', formatMedian(belay)]];
  if (!compiler) return [...rows, ['g++ -O0, compile and run', 'not measured: no g++ on PATH']];
  const ratio = percentile(belay, 0.5) / percentile(native, 0.5);
  return [...rows, ['g++ -O0, compile and run', formatMedian(native)], ['Belay / g++', `${ratio.toFixed(2)}x`]];
}
