import { deadlock } from './deadlock';
import type { Rule } from './rule';

const kernelRules: readonly Rule[] = [];

const hostRules: readonly Rule[] = [deadlock];

export const RULES: readonly Rule[] = [...kernelRules, ...hostRules].sort((a, b) => (a.id < b.id ? -1 : 1));

export function findRule(id: string): Rule | undefined {
  return RULES.find((rule) => rule.id === id);
}
