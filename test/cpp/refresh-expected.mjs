// Rewrites programs/*.expected from what g++ prints. Usage: node test/cpp/refresh-expected.mjs [name...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('programs', import.meta.url));
const wanted = process.argv.slice(2);

for (const entry of readdirSync(folder, { withFileTypes: true })) {
  const name = path.basename(entry.name, '.cpp');
  if (entry.name.endsWith('.expected') || (wanted.length > 0 && !wanted.includes(name))) continue;
  const files = entry.isDirectory()
    ? readdirSync(path.join(folder, name)).map((file) => path.join(folder, name, file))
    : [path.join(folder, entry.name)];
  const scratch = mkdtempSync(path.join(tmpdir(), 'belay-'));
  try {
    const executable = `${scratch}.out`;
    const sources = files.filter((file) => file.endsWith('.cpp')).sort();
    // Belay has a signed char and no fused arithmetic, whatever this machine prefers.
    const flags = ['-std=gnu++17', '-w', '-pthread', '-fsigned-char', '-ffp-contract=off'];
    execFileSync('g++', [...flags, ...sources, '-o', executable], { stdio: 'inherit' });
    const output = execFileSync(executable, { cwd: scratch, env: { TZ: 'UTC' } });
    rmSync(executable);
    writeFileSync(path.join(folder, `${name}.expected`), output);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
