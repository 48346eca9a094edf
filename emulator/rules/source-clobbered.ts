import type { Machine } from '../machine/machine';
import type { Unwritten } from '../machine/memory';
import { relatedAt, spanOf } from '../machine/sites';
import { message } from '../message';
import type { Rule } from './rule';

export const sourceClobbered: Rule = {
  id: 'source-clobbered',
  severity: 'warning',
  documentation: {
    summary: 'A source of AddDeqRelu is used after the call has overwritten it.',
    explanation:
      'On A2 and A3, `AddDeqRelu` keeps its intermediate results in both of its sources, which its page does not ' +
      'mention. Use the sources before the call, or give it copies.',
    faultyExample: 'AddDeqRelu(z, x, y, 512);\nDataCopy(outGm, x, 512);',
    correctExample: 'Adds(kept, x, 0, 512);\nAddDeqRelu(z, x, y, 512);\nDataCopy(outGm, kept, 512);',
    source: 'The CANN 8.1.RC1 headers for A2, AddDeqRelu',
  },
};

export function reportClobberedUse(machine: Machine, { site, readAt }: Unwritten): void {
  const text = message`Reads a source of an earlier AddDeqRelu, which leaves intermediate results in both sources on ${machine.chip.socVersion}. Read it before that call, or keep a copy.`;
  const related = relatedAt(site, message`This call overwrites its sources.`);
  machine.report(sourceClobbered, text, { span: spanOf(readAt ?? machine.site), related });
}
