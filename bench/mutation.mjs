// The mutation benchmark runs hundreds of programs, so it loads the emulator once rather than start `belay` for each.
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { root } from '../scripts/process.mjs';

// Belay finds its headers from a folder beside emulator/.
const outfile = path.join(root, 'out', 'mutation.cjs');
const entryPoints = [path.join(root, 'bench', 'mutation', 'measure.ts')];
await build({ entryPoints, outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
process.chdir(root);
createRequire(import.meta.url)(outfile);
