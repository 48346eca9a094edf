/** Checks and runs every mutant of Belay's own kernels, and prints the table of docs/checking.md. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { checkSource, runSource, type TestOptions } from '../../test/support/program';
import harmless from './harmless.json';
import { mutantsOf } from './mutants';

const FOLDERS = ['ping-pong', 'two-pass', 'first-kernel', 'reduction', 'unaligned-tail']
  .map((name) => `examples/${name}`)
  .concat('test/acceptance/cases/kernel');
/** The mutants that break no rule, listed by the reason. */
const HARMLESS = new Set(Object.values(harmless).flat());

const tallies = new Map<string, { mutants: number; harmless: number; found: number; whileTyping: number }>();

function optionsOf(source: string): TestOptions {
  const options = /^\/\/ options: (.*)/m.exec(source)?.[1] ?? '';
  return { chip: /--chip (\w+)/.exec(options)?.[1], autoSync: !options.includes('--auto-sync off') };
}

for (const file of FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)))) {
  const source = readFileSync(file, 'utf8');
  const options = optionsOf(source);
  assert(
    runSource(source, options).findings.every(({ severity }) => severity === 'hint'),
    `${file} is not clean`,
  );
  for (const mutant of mutantsOf(source)) {
    const name = `${path.basename(file)}: ${mutant.change}`;
    const checked = checkSource(mutant.text, options);
    const isFoundTyping = checked.some((finding) => mutant.isFoundBy(finding));
    const findings = isFoundTyping ? checked : [...checked, ...runSource(mutant.text, options).findings];
    assert(!findings.some(({ rule }) => rule === 'syntax' || rule === 'type'), `${name} does not compile`);
    const isFound = findings.some((finding) => mutant.isFoundBy(finding));
    const isHarmless = HARMLESS.has(name);
    for (const kind of [mutant.kind, 'all']) {
      const tally = tallies.get(kind) ?? { mutants: 0, harmless: 0, found: 0, whileTyping: 0 };
      tallies.set(kind, tally);
      tally.mutants++;
      tally.harmless += Number(isHarmless);
      tally.found += Number(isFound && !isHarmless);
      tally.whileTyping += Number(isFoundTyping && !isHarmless);
    }
    const problems = findings.filter(({ severity }) => severity !== 'hint').map(({ rule, line }) => `${rule}@${line}`);
    if (isHarmless && problems.length > 0) console.log(`False alarm: ${name} (${problems.join(', ')})`);
    if (!isHarmless && !isFound) console.log(`Missed, line ${mutant.line}: ${name} (${problems.join(', ')})`);
  }
}
console.table(Object.fromEntries([...tallies].sort(([first], [second]) => (first < second ? 1 : -1))));
