import type { CompilerFlags } from '../server/other-tools';

const HEADING = '# Written by Belay. "Belay: Configure clangd and C/C++" replaces this section.';

/** The text of `.clangd` with Belay's section added or replaced. JSON strings are YAML strings too. */
export function withBelaySection(
  existing: string,
  { includeDirectories, forcedIncludes, defines }: CompilerFlags,
): string {
  const flags = [
    '-xc++',
    '-std=c++17',
    ...includeDirectories.map((folder) => `-I${folder}`),
    ...forcedIncludes.map((header) => `-include${header}`),
    ...defines.map((define) => `-D${define}`),
  ];
  const section = [HEADING, 'CompileFlags:', '  Add:', ...flags.map((flag) => `    - ${JSON.stringify(flag)}`), ''];
  const others = existing.split(/^---[ \t]*\r?\n/m).filter((part) => part.trim() !== '' && !part.startsWith(HEADING));
  return [...others.map((part) => (part.endsWith('\n') ? part : `${part}\n`)), section.join('\n')].join('---\n');
}
