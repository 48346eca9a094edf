/** Each case is a correct program. With `-DFAULT` it holds one mistake, due on a line marked `expect:`. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { problemsIn } from '../analysis/kernel';
import { checkSource, runSource } from '../support/program';

const FOLDER = path.join(__dirname, 'cases', 'kernel');

it.each(readdirSync(FOLDER))('%s', (name) => {
  const source = readFileSync(path.join(FOLDER, name), 'utf8');
  const header = (key: string): string => new RegExp(`^// ${key}: (.*)`, 'm').exec(source)?.[1] ?? '';
  const options = { chip: /--chip (\w+)/.exec(header('options'))?.[1], autoSync: !header('options').includes('off') };
  const expected = source.split('\n').flatMap(
    (line, index) =>
      /expect: ([\w|-]+)/
        .exec(line)?.[1]
        .split('|')
        .map((rule) => `${rule}@${index + 1}`) ?? [],
  );

  const correct = runSource(source, options);
  expect(correct.stdout).toContain('PASS');
  expect(problemsIn([...checkSource(source, options), ...correct.findings])).toEqual([]);

  const faulty = { ...options, defines: ['FAULT'] };
  for (const command of header('found-by').split(' ')) {
    const problems = problemsIn(command === 'check' ? checkSource(source, faulty) : runSource(source, faulty).findings);
    expect(
      problems.filter((problem) => expected.includes(problem)),
      command,
    ).not.toEqual([]);
  }
});
