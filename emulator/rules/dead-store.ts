import type { CallSite } from '../compiler/model/ir';
import type { Machine } from '../machine/machine';
import { relatedAt, spanOf } from '../machine/sites';
import { message } from '../message';
import type { Rule } from './rule';

export const deadStore: Rule = {
  id: 'dead-store',
  severity: 'hint',
  isOffByDefault: true,
  documentation: {
    summary: 'The whole result of an instruction is overwritten on the chip before anything has read it.',
    explanation:
      'It does no harm, but the instruction is wasted, and the data may have been meant for another tensor. ' +
      'This rule is off until you give it a severity.',
    faultyExample: 'Abs(y, x, 64);\nExp(y, x, 64);',
    correctExample: 'Abs(y, x, 64);\nExp(y, y, 64);',
    source: 'CPU debugging guide, npu_check, ErrorWrite3',
  },
};

export function reportDeadStore(
  machine: Machine,
  apiName: string,
  sizeBytes: number,
  site: CallSite | undefined,
): void {
  const text = message`Nothing reads the ${sizeBytes} bytes that ${apiName} writes before they are overwritten. Remove the call, or use its result.`;
  const related = relatedAt(machine.site, message`They are overwritten here.`);
  machine.report(deadStore, text, { span: spanOf(site), related });
}
