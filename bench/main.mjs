// Prints the figures of docs/performance.md. A benchmark is a function that returns rows of a name and a result.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from '../scripts/build.mjs';
import { coldRun } from './cold-run.mjs';
import { debuggerOverhead, largeTensor, stepBack } from './debugger.mjs';
import { keystroke } from './keystroke.mjs';
import { vectorKernels } from './vector.mjs';

await build();
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}, Node ${process.versions.node}`);
console.log('Times are medians, with the range in brackets.\n');
const scratchFolder = mkdtempSync(path.join(os.tmpdir(), 'belay-bench-'));
try {
  for (const benchmark of [coldRun, keystroke, vectorKernels, debuggerOverhead, stepBack, largeTensor]) {
    for (const [name, result] of await benchmark(scratchFolder)) console.log(`${name.padEnd(44)}${result}`);
  }
} finally {
  rmSync(scratchFolder, { recursive: true, force: true });
}
