import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { withBelaySection } from '../../client/clangd-config';
import { DEFAULT_CHIP } from '../../emulator/machine/chips';
import { flagsForOtherTools } from '../../server/other-tools';

const flags = flagsForOtherTools(path.resolve('emulator/include'), DEFAULT_CHIP);

// The other tests need no compiler, so these run only where there is one. .ci/run installs it.
const hasGcc = /Free Software/.test(spawnSync('g++', ['--version'], { encoding: 'utf8' }).stdout ?? '');

describe.runIf(hasGcc && process.platform === 'linux')("g++ reads through Belay's headers", () => {
  const errorsIn = (text: string): string[] => {
    const options = [
      ...flags.includeDirectories.map((folder) => `-I${folder}`),
      ...flags.forcedIncludes.map((header) => `-include${header}`),
      ...flags.defines.map((define) => `-D${define}`),
    ];
    const { stderr } = spawnSync('g++', ['-xc++', '-std=c++17', '-fsyntax-only', '-w', ...options, '-'], {
      // A launch is the one thing that no macro can turn into C++.
      input: text.replace(/<<<.*>>>/g, ''),
      encoding: 'utf8',
    });
    return stderr.split('\n').filter((line) => line.includes('error'));
  };

  it.each(['first-kernel/add.asc', 'ring-allreduce/allreduce.cpp'])('and accepts %s', (name) => {
    expect(errorsIn(readFileSync(path.join('examples', name), 'utf8'))).toEqual([]);
  });

  it('and still sees a real mistake', () => {
    expect(errorsIn('#include "kernel_operator.h"\nvoid f() { AscendC::Add(1); }')).toContainEqual(
      expect.stringContaining('no matching function'),
    );
  });
});

it("keeps the user's own part of .clangd, and replaces Belay's", () => {
  const own = 'Diagnostics:\n  UnusedIncludes: None';
  const first = withBelaySection(own, { ...flags, defines: ['OLD=1'] });
  const second = withBelaySection(first, { includeDirectories: ['C:\\a "b"'], forcedIncludes: [], defines: ['NEW=1'] });
  expect(second.split('---\n')).toEqual([`${own}\n`, expect.stringContaining(String.raw`- "-IC:\\a \"b\""`)]);
  expect(second).toContain('-DNEW=1');
  expect(second).not.toContain('OLD');
});
