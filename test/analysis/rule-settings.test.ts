import { expect, it } from 'vitest';
import { Sources } from '../../emulator/compiler/source';
import type { Finding } from '../../emulator/finding';
import { message } from '../../emulator/message';
import { applyRuleSettings, type RuleSettings } from '../../emulator/rules/settings';

/** The severity that a `deadlock` error on `Wait(...)` ends up with. */
function severityIn(text: string, settings?: RuleSettings): string | undefined {
  const sources = new Sources();
  const { start } = sources.addUserFile('main.asc', text);
  const span = { start: start + text.indexOf('Wait'), end: start + text.indexOf(')') + 1 };
  const finding: Finding = { rule: 'deadlock', severity: 'error', message: message``, span };
  return applyRuleSettings([finding], sources, settings).at(0)?.severity;
}

it.each([
  ['Wait(); // belay-ignore: deadlock', undefined],
  ['Wait(); /* belay-ignore: mask-range, deadlock because of a timeout */', undefined],
  ['  // belay-ignore: deadlock\r\n  Wait();', undefined],
  ['Wait(1,\n  2); // belay-ignore: deadlock', undefined],
  ['Wait(); // belay-ignore: mask-range', 'error'],
  ['Wait(); // belay-ignore: deadlock-free', 'error'],
  ['a = 1; // belay-ignore: deadlock\nWait();', 'error'],
  ['Wait();\n// belay-ignore: deadlock', 'error'],
])('reads the comment in %j', (text, severity) => expect(severityIn(text)).toBe(severity));

it('changes the severity of a rule, or turns it off', () => {
  expect(severityIn('Wait();', new Map([['deadlock', 'hint']]))).toBe('hint');
  expect(severityIn('Wait();', new Map([['deadlock', 'off']]))).toBeUndefined();
  expect(severityIn('Wait();', new Map([['mask-range', 'off']]))).toBe('error');
});
