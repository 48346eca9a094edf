// Prints the figures of docs/performance.md. Arguments name the benchmarks to run; the default is all of them.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from '../scripts/build.mjs';
import { findProgram } from '../scripts/process.mjs';
import { coldRun, fillCodeCache, scalarLoops } from './cold-run.mjs';
import { allReduce, costOnly } from './collective.mjs';
import { debuggerOverhead, largeTensor, stepBack } from './debugger.mjs';
import { keystroke } from './keystroke.mjs';
import { matmul } from './matmul.mjs';
import { scaling } from './scaling.mjs';
import { vectorKernels } from './vector.mjs';

// Each takes a scratch folder, and returns rows of a name and a result.
const AGAINST_NATIVE = { coldRun, vectorKernels, matmul, scalarLoops, allReduce };
const BENCHMARKS = { ...AGAINST_NATIVE, scaling, costOnly, keystroke, debuggerOverhead, stepBack, largeTensor };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

// With this variable, Node reads a file of certificates at every start, which is no part of Belay's time.
delete process.env.NODE_EXTRA_CA_CERTS;
await build();
fillCodeCache();
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}, Node ${process.versions.node}`);
console.log('Times are medians, with the range in brackets.\n');
const scratchFolder = mkdtempSync(path.join(os.tmpdir(), 'belay-bench-'));
try {
  for (const name of names) {
    const canRun = !Object.hasOwn(AGAINST_NATIVE, name) || findProgram('g++');
    const rows = canRun ? await BENCHMARKS[name](scratchFolder) : [[name, 'not measured: no g++ on PATH']];
    for (const [title, result] of rows) console.log(`${title.padEnd(44)}${result}`);
  }
} finally {
  rmSync(scratchFolder, { recursive: true, force: true });
}
