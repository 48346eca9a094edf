// What the scripts need to start other programs alike on Windows, macOS and Linux. It imports no package, because
// it runs before they are installed.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const isWindows = process.platform === 'win32';

export function isMainScript(moduleUrl) {
  return process.argv[1] !== undefined && realpathSync(process.argv[1]) === fileURLToPath(moduleUrl);
}

/** The full path of a program on PATH, or undefined. */
export function findProgram(name) {
  const endings = isWindows ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find((file) => existsSync(file));
}

/** Runs a program on this terminal, and ends this process with its status if it fails. */
export function run(program, args, options = {}) {
  // Windows starts batch files only through its shell, which does no quoting for us.
  const shell = program.endsWith('.cmd');
  const quote = (word) => (shell ? `"${word}"` : word);
  const { status, error } = spawnSync(quote(program), args.map(quote), {
    cwd: root,
    stdio: 'inherit',
    shell,
    ...options,
  });
  if (status === 0) return;
  console.error(`Failed: ${[program, ...args].join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(status ?? 1);
}

export function runNode(args, options) {
  run(process.execPath, args, options);
}

export function runNpm(args, options) {
  run(findProgram('npm') ?? 'npm', args, options);
}
