import type { Callable } from '../compiler/model/program';
import type { Finding } from '../finding';
import { message } from '../message';
import type { Rule } from './rule';

export const nonInlineFunction: Rule = {
  id: 'non-inline-function',
  severity: 'warning',
  documentation: {
    summary: 'A kernel that relies on auto-sync issues vector instructions in a function that is not `inline`.',
    explanation:
      "The compiler's automatic synchronisation sees only code that is inlined into the kernel, so instructions in " +
      'such a function get no barriers. Declare it `inline`. Templates and members defined in their class draw no ' +
      'finding, nor does a project that passes `--cce-auto-sync=off`.',
    faultyExample: '__aicore__ void Square(LocalTensor<float> t) { Mul(t, t, t, 64); }',
    correctExample: '__aicore__ inline void Square(LocalTensor<float> t) { Mul(t, t, t, 64); }',
    source: 'BiSheng Compiler guide, Automatic synchronisation',
  },
};

export function checkInline({ side, isInline, linkName, name, span }: Callable): Finding | undefined {
  if (side !== 'device' || isInline || linkName === undefined) return undefined;
  const text = message`'${name}' is not inline, so auto-sync does not order its vector instructions. Declare it inline.`;
  return { rule: nonInlineFunction.id, severity: nonInlineFunction.severity, message: text, span };
}
