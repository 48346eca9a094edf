/** The manual's commands work, and its links lead somewhere. */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { splitWords } from '../server/project/flags';
import { findPython } from '../server/python/rank-process';
import { writeFolder } from './project/folder';
import { hasNumPy } from './support/python';

const PAGES = ['README.md', 'README.zh-CN.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const COMMAND = /^(?:belay|node dist\/cli\.js) (.*?)(?: +# .*)?$/gm;

function commandsOf(page: string): string[] {
  const blocks = readFileSync(page, 'utf8').match(/```sh\n[^]*?```/g) ?? [];
  return blocks.flatMap((block) => [...block.replace(/\\\n */g, '').matchAll(COMMAND)].map(([, words]) => words));
}

describe.each(PAGES)('%s', (page) => {
  const commands = commandsOf(page).filter((command) => hasNumPy() || !/\.py|--scripts/.test(command));

  // They run in order in one folder, so a command may read what an earlier one saved.
  it.runIf(commands.length > 0)('has commands that work', () => {
    const cwd = writeFolder({});
    cpSync('examples', path.join(cwd, 'examples'), { recursive: true });
    const env = { ...process.env, ...(hasNumPy() && { BELAY_PYTHON: findPython(process.env) }) };
    for (const command of commands) {
      const words = [path.resolve('dist/cli.js'), ...splitWords(command)];
      const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, env, encoding: 'utf8' });
      expect(status, `belay ${command}\n${stdout}${stderr}`).toBe(/bad-mask|planted-bugs|--fail/.test(command) ? 1 : 0);
    }
  });

  it('links only to files and headings that exist', () => {
    const prose = readFileSync(page, 'utf8').replace(/```[^]*?```|`.*?`/g, '');
    const isBroken = (link: string): boolean => {
      const [name, anchor] = link.split('#');
      const file = name ? path.join(path.dirname(page), name) : page;
      if (!existsSync(file) || anchor === undefined) return !existsSync(file);
      const headings = readFileSync(file, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
      return !headings.some(
        (text) =>
          text
            .toLowerCase()
            .replace(/[^\p{L}\d -]/gu, '')
            .replaceAll(' ', '-') === anchor,
      );
    };
    expect(prose.match(/(?<=\]\()(?!https:)[^)]+/g)?.filter(isBroken) ?? []).toEqual([]);
  });
});
