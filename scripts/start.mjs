// From a fresh checkout to a running kernel and collective, and to VS Code where there is one.
import path from 'node:path';
import { packageExtension, vsixPath } from './package.mjs';
import { findProgram, root, run, runNode } from './process.mjs';

const kernel = 'examples/first-kernel/add.asc';
const collective = 'examples/ring-allreduce/allreduce.cpp';

function belay(...args) {
  console.log(`\n$ belay ${args.join(' ')}`);
  runNode(['dist/cli.js', ...args]);
}

await packageExtension();
belay('check', kernel, collective);
belay('run', kernel);
belay('run', collective, '--algorithm', 'ring');

const code = findProgram('code');
if (code) {
  const paths = ['examples', 'examples/bad-mask/bad-mask.asc'].map((name) => path.join(root, name));
  run(code, [`--extensionDevelopmentPath=${path.resolve(root)}`, ...paths]);
} else {
  console.log(`\nTo use Belay in VS Code, run "Extensions: Install from VSIX..." there and choose ${vsixPath}`);
}
