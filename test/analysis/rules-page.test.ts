import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { RULES } from '../../emulator/rules';
import type { Rule } from '../../emulator/rules/rule';

const PAGE = path.join(__dirname, '..', '..', 'docs', 'rules.md');

function severityOf({ severity, isOffByDefault }: Rule): string {
  return isOffByDefault ? 'off' : severity;
}

function section({ id, documentation: { summary, explanation, faultyExample, correctExample, source } }: Rule): string {
  const code = (text: string): string =>
    `\`\`\`${/;|^#include/m.test(text) ? 'cpp' : 'text'}\n${text.trimEnd()}\n\`\`\``;
  const examples = ['Faulty:', code(faultyExample), 'Correct:', code(correctExample)];
  return [`## ${id}`, `${summary} ${explanation}`, ...examples, `Source: ${source}`].join('\n\n');
}

it('keeps docs/rules.md equal to the rule files; `npx vitest run rules-page --update` rewrites it', async () => {
  const page = [
    '# Rules',
    '<!-- Generated from emulator/rules/ by: npx vitest run rules-page --update -->',
    '`belay rules ID` prints the same text. The severity is the usual one; a milder case may draw less. ' +
      '[Checking](checking.md) says how to change it, and which rules need a run. ' +
      "What a rule says of hardware comes from the vendor's manuals and headers, and was not tried on an NPU.",
    [
      '| Rule | Severity | Finds |\n| - | - | - |',
      ...RULES.map((rule) => `| [${rule.id}](#${rule.id}) | ${severityOf(rule)} | ${rule.documentation.summary} |`),
    ].join('\n'),
    ...RULES.map(section),
  ].join('\n\n');
  await expect(await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE })).toMatchFileSnapshot(PAGE);
});
