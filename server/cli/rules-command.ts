import { translate, translated } from '../../emulator/message';
import { findRule, RULES } from '../../emulator/rules';
import type { Rule } from '../../emulator/rules/rule';
import { ProjectError } from '../project/project';
import { print } from './terminal';

/** Findings that come from no rule. */
const OTHER_IDS: ReadonlyMap<string, string> = new Map([
  ['syntax', 'The text is not valid C++.'],
  ['type', 'A name, a type or a call is wrong, or a function is defined twice or not at all.'],
  ['include', 'An included file cannot be found.'],
  ['not-emulated', 'The code uses something that Belay lacks. `check` warns, and `run` stops on reaching it.'],
  ['limit', "The program passes one of Belay's stated limits."],
]);

export function rulesCommand(id: string | undefined): void {
  if (id === undefined) return print('stdout', listRules());
  const rule = findRule(id);
  const summary = OTHER_IDS.get(id);
  if (!rule && !summary) throw new ProjectError(translated`There is no rule '${id}'. 'belay rules' lists them.`);
  print('stdout', rule ? explain(rule) : `${id}\n\n${summary}\n`);
}

function listRules(): string {
  const width = Math.max(...RULES.map(({ id }) => id.length));
  const rows = RULES.map(
    ({ id, severity, documentation }) =>
      `${id.padEnd(width)}  ${severity.padEnd(7)}  ${translate(documentation.summary)}\n`,
  );
  return rows.join('');
}

function explain({ id, severity, isOffByDefault, documentation }: Rule): string {
  const indent = (code: string): string => code.trimEnd().replace(/^/gm, '    ');
  const paragraphs = [
    `${id} (${severity}${isOffByDefault ? ', off by default' : ''})`,
    translate(documentation.summary),
    documentation.explanation,
    `Faulty:\n${indent(documentation.faultyExample)}`,
    `Correct:\n${indent(documentation.correctExample)}`,
    `Source: ${documentation.source}`,
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
