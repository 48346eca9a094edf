// Bundles the command line, the servers, the extension and its webviews into dist/.
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { isMainScript, root } from './process.mjs';

const nodeEntries = {
  cli: 'server/cli/main.ts',
  commands: 'server/cli/commands.ts',
  server: 'server/lsp/main.ts',
  adapter: 'server/dap/main.ts',
  'debug-worker': 'server/dap/worker.ts',
  'explorer-worker': 'server/explorer/worker.ts',
  'job-worker': 'server/threads/job-worker.ts',
  'simd-worker': 'server/threads/simd-worker.ts',
  extension: 'client/extension.ts',
};
const webviewFolder = 'client/views/webview';

const common = { absWorkingDir: root, bundle: true, sourcemap: 'linked', sourcesContent: false, logLevel: 'warning' };

function bundles() {
  const webviewFiles = readdirSync(path.join(root, webviewFolder));
  return [
    {
      ...common,
      entryPoints: nodeEntries,
      outdir: 'dist',
      platform: 'node',
      format: 'cjs',
      target: 'node20',
      external: ['vscode'],
      // Less to read at every start. Names stay, for the stack of an internal error.
      minifyWhitespace: true,
      minifySyntax: true,
    },
    {
      ...common,
      // Each file directly in the folder is a page; what the pages share lives in subfolders.
      entryPoints: webviewFiles.filter((name) => name.endsWith('.tsx')).map((name) => `${webviewFolder}/${name}`),
      outdir: 'dist/webview',
      platform: 'browser',
      format: 'iife',
      target: 'es2022',
      minify: true,
    },
  ];
}

export async function build() {
  await Promise.all([...bundles().map((options) => esbuild.build(options)), writeOutline()]);
}

/** Lists the declarations of Belay's headers, unless nothing that the list depends on has changed. */
async function writeOutline() {
  const timeOf = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const writtenAt = timeOf(path.join(root, 'dist/outline.json'));
  const inputs = ['emulator/include', 'emulator/compiler'].flatMap((folder) =>
    readdirSync(path.join(root, folder), { recursive: true }).map((name) => path.join(root, folder, name)),
  );
  if (inputs.every((file) => timeOf(file) < writtenAt)) return;
  const outfile = path.join(root, 'out/library-outline.cjs');
  await esbuild.build({ ...common, entryPoints: ['server/library-outline.ts'], outfile, platform: 'node' });
  const { outlineLibrary, OUTLINE_PATH } = createRequire(import.meta.url)(outfile);
  mkdirSync(path.dirname(OUTLINE_PATH), { recursive: true });
  writeFileSync(OUTLINE_PATH, JSON.stringify(outlineLibrary()));
}

async function watch() {
  for (const options of bundles()) await (await esbuild.context({ ...options, logLevel: 'info' })).watch();
}

if (isMainScript(import.meta.url)) {
  // esbuild has already printed the errors.
  await (process.argv.includes('--watch') ? watch() : build()).catch(() => process.exit(1));
}
