import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compileUnit, shortenHeadersBy } from '../../emulator/compiler/compile';
import { Sources } from '../../emulator/compiler/source';
import { LIBRARY_ROOT } from '../../server/library-root';
import { useLibraryOutline } from '../../server/library-outline';
import { readSource } from '../../server/project/source-text';
import { checkSource, runSource } from '../support/program';

const FOLDER = path.join(__dirname, 'programs');

test.each(readdirSync(FOLDER).filter((name) => /^library.*\.cpp$/.test(name)))(
  '%s prints the same with shortened headers',
  (name) => {
    useLibraryOutline();
    const { stdout } = runSource(readFileSync(path.join(FOLDER, name), 'utf8'));
    expect(stdout).toBe(readFileSync(path.join(FOLDER, name.replace('.cpp', '.expected')), 'utf8'));
  },
);

test('a unit gets only the declarations that it can reach', () => {
  const namesInStd = () =>
    compileUnit({
      path: path.resolve('main.cpp'),
      sources: new Sources(),
      readFile: (file) =>
        file.endsWith('main.cpp') ? '#include <numeric>\nint two = std::gcd(4, 6);' : readSource(file),
      libraryRoot: LIBRARY_ROOT,
      includeDirectories: [],
      defines: new Map(),
      hasNative: () => true,
      report: () => undefined,
    })
      .declarations.flatMap((node) => node.members ?? [])
      .map((node) => node.name?.parts?.[0].text);
  shortenHeadersBy({});
  expect(namesInStd()).toEqual(expect.arrayContaining(['gcd', 'accumulate']));
  useLibraryOutline();
  expect(namesInStd()).toContain('gcd');
  expect(namesInStd()).not.toContain('accumulate');
});

test('a slip is still matched with a name that the unit does not mention', () => {
  useLibraryOutline();
  const [finding] = checkSource('#include <numeric>\nint sum = std::acumulate(&sum, &sum, 0);');
  expect(finding.message).toContain("Did you mean 'accumulate'?");
});
