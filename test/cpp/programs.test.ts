import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkSource, runSource } from '../support/program';

// Each program's .expected file is what g++ made it print; refresh-expected.mjs rewrites those.
const FOLDER = path.join(__dirname, 'programs');

function sourcesOf(entry: string): Record<string, string> {
  const root = path.join(FOLDER, entry);
  const files = statSync(root).isDirectory() ? readdirSync(root).map((name) => path.join(root, name)) : [root];
  return Object.fromEntries(files.map((file) => [file, readFileSync(file, 'utf8')]));
}

describe.each(readdirSync(FOLDER).filter((entry) => !entry.endsWith('.expected')))('%s', (entry) => {
  const stdout = readFileSync(path.join(FOLDER, `${path.basename(entry, '.cpp')}.expected`), 'utf8');

  test.each([false, true])('prints what g++ does (debug build: %s)', (isDebug) => {
    expect(runSource(sourcesOf(entry), { isDebug })).toMatchObject({ findings: [], stdout, exitCode: 0 });
  });

  test('draws no static finding', () => {
    expect(checkSource(sourcesOf(entry))).toEqual([]);
  });
});
