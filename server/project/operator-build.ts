/**
 * What an operator's own CMakeLists.txt adds to its build. Its targets are made by the toolkit's modules or by a large
 * outer project, so its commands are read one by one, and only variables that name folders are put in.
 */
import { dirname, join, resolve } from 'node:path';
import { type Command, parseCMake } from './cmake/syntax';
import type { Disk } from './disk';
import { type BuildEntry, readFlags } from './flags';
import { glob } from './glob';
import { isUnitPath } from './source-kinds';

export interface OperatorBuild {
  /** Sources of the tiling library, which may be shared between operators. */
  readonly tilingSources: readonly string[];
  readonly host: BuildEntry;
  readonly kernel: BuildEntry;
}

export function readOperatorBuild(disk: Disk, root: string): OperatorBuild | undefined {
  const origins = [root, join(root, 'op_kernel')]
    .map((folder) => join(folder, 'CMakeLists.txt'))
    .filter((path) => disk.isFile(path));
  if (origins.length === 0) return undefined;
  const commandsOf = (path: string): readonly Command[] => parseCMake(disk.read(path) ?? '');
  const expand = (text: string, folder: string): string =>
    text.replace(/\$\{(\w+)\}/g, (whole, variable: string) => {
      const outer = disk.ancestors(folder).filter((at) => disk.isFile(join(at, 'CMakeLists.txt')));
      if (/^CMAKE_CURRENT_(SOURCE|LIST)_DIR$/.test(variable)) return folder;
      if (/^(CMAKE|PROJECT)_SOURCE_DIR$/.test(variable)) return outer.at(-1) ?? folder;
      for (const at of outer) {
        const value = new RegExp(`^set\\(${variable}\\s+"?\\$\\{CMAKE_\\w+_DIR\\}([^\\s")$]*)`, 'm').exec(
          disk.read(join(at, 'CMakeLists.txt')) ?? '',
        );
        if (value) return at + value[1];
      }
      return whole;
    });
  const wordsOf = (isWanted: (name: string, first: string | undefined) => boolean): string[] =>
    origins.flatMap((origin) =>
      commandsOf(origin)
        .filter((command) => isWanted(command.name, command.arguments.at(0)?.text))
        .flatMap((command) => command.arguments.map(({ text }) => expand(text, dirname(origin))))
        .filter((word) => !word.includes('$')),
    );
  const ofTiling = (wanted: string): string[] =>
    wordsOf((name, first) => name === wanted && first === 'optiling').slice(2);
  const entryOf = (words: readonly string[]): BuildEntry => ({
    origin: origins[0],
    flags: readFlags(words, root),
    programs: [],
  });
  const patterns = [
    ...ofTiling('target_sources'),
    ...wordsOf((name, first) => name === 'file' && /^GLOB/.test(first ?? '')),
  ];
  return {
    tilingSources: patterns.filter(isUnitPath).flatMap((pattern) => glob(disk, resolve(root, pattern))),
    host: entryOf(ofTiling('target_include_directories').map((folder) => `-I${folder}`)),
    kernel: entryOf(wordsOf((name) => /^(add_ops_compile|npu_op_kernel)_options$/.test(name))),
  };
}
