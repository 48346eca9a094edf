// Lint, type check, unit tests and protocol tests. Arguments go to Vitest.
import { installIfNeeded } from './install.mjs';
import { runNode, runNpm } from './process.mjs';

installIfNeeded();
runNpm(['run', 'lint']);
runNode(['node_modules/typescript/bin/tsc']);
runNode(['scripts/build.mjs']);
runNode(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)]);
