import { abnormalExit } from './abnormal-exit';
import { deadlock } from './deadlock';
import { divideByZero } from './divide-by-zero';
import { offsetOverflow } from './offset-overflow';
import type { Rule } from './rule';

const kernelRules: readonly Rule[] = [];

const languageRules: readonly Rule[] = [abnormalExit, divideByZero, offsetOverflow];

const hostRules: readonly Rule[] = [deadlock];

export const RULES: readonly Rule[] = [...kernelRules, ...languageRules, ...hostRules].sort((a, b) =>
  a.id < b.id ? -1 : 1,
);

export function findRule(id: string): Rule | undefined {
  return RULES.find((rule) => rule.id === id);
}
