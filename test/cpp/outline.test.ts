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

function declarationsInStd(source) {
  return compileUnit({
    path: path.resolve('main.cpp'),
    sources: new Sources(),
    readFile: (file) => (file.endsWith('main.cpp') ? source : readSource(file)),
    libraryRoot: LIBRARY_ROOT,
    includeDirectories: [],
    defines: new Map(),
    hasNative: () => true,
    report: () => undefined,
  }).declarations.flatMap((node) => node.members ?? []);
}

const nameOf = (node) => node.name?.parts?.[0].text;

test('a class keeps only the methods that the unit can reach', () => {
  useLibraryOutline();
  const source = '#include <vector>\nvoid add(std::vector<int>& list) { list.push_back(1); }';
  const vector = declarationsInStd(source).find((node) => node.members && nameOf(node) === 'vector');
  expect(vector.members.map(nameOf)).toContain('push_back');
  expect(vector.members.map(nameOf)).not.toContain('shrink_to_fit');
});

test('a unit gets only the declarations that it can reach', () => {
  const namesInStd = () => declarationsInStd('#include <numeric>\nint two = std::gcd(4, 6);').map(nameOf);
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

test('the macros of a shortened header are defined, and expand', () => {
  useLibraryOutline();
  const { stdout } = runSource(`#include <cstdint>
#include <cstddef>
#include <cstdio>
struct Pair { char first; int second; };
int main() {
#if defined(INT16_MAX) && INT16_MAX == 32767
    std::printf("%d %d", int(offsetof(Pair, second)), int(sizeof(INT64_C(1))));
#endif
}`);
  expect(stdout).toBe('4 8');
});
