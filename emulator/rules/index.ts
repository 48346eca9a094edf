import { abnormalExit } from './abnormal-exit';
import { CHECKER_RULES } from './checker-rules';
import { HOST_RULES } from './host-rules';
import { divideByZero } from './divide-by-zero';
import { KERNEL_RULES } from './kernel-rules';
import { offsetOverflow } from './offset-overflow';
import type { Rule } from './rule';

const languageRules: readonly Rule[] = [abnormalExit, divideByZero, offsetOverflow];

export const RULES: readonly Rule[] = [...KERNEL_RULES, ...CHECKER_RULES, ...languageRules, ...HOST_RULES].sort(
  (a, b) => (a.id < b.id ? -1 : 1),
);

export function findRule(id: string): Rule | undefined {
  return RULES.find((rule) => rule.id === id);
}
