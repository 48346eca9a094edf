import type { NarrowingSink, NarrowingSource } from '../compiler/emit/narrowing';
import type { Finding } from '../finding';
import { message } from '../message';
import type { Int64 } from '../numbers/int64';
import type { Rule } from './rule';

export const offsetOverflow: Rule = {
  id: 'offset-overflow',
  severity: 'error',
  documentation: {
    summary:
      'A length, count or offset wrapped, in a narrower integer or in a 32-bit product, before it reached a call.',
    explanation:
      'The call then works on the wrong number of elements or at the wrong address, and only for large shapes. ' +
      'Belay follows the value through variables, members, parameters and returned values, and a product also ' +
      'through further arithmetic. While you type it is a hint. Keep it in a wider type, and split the work where the call itself takes a narrow one.',
    faultyExample: 'uint16_t length = rows * columns;  // 65536 becomes 0\nDataCopy(local, global, length);',
    correctExample: 'uint32_t length = rows * columns;\nDataCopy(local, global, length);',
    source: 'The C++ standard, [conv.integral].',
  },
};

const KIND_BY_ROLE = {
  repeat: { rule: 'repeat-range', severity: 'error' },
  // A stride does nothing when there is only one block or repeat, and this check cannot tell.
  stride: { rule: 'stride-range', severity: 'warning' },
  extent: { rule: offsetOverflow.id, severity: offsetOverflow.severity },
} as const;

/** `actual` is the argument, where arithmetic has made it from the cut value. */
export function describeCut(
  { role, name, functionName, span }: Pick<NarrowingSink, 'role' | 'name' | 'functionName' | 'span'>,
  source: Pick<NarrowingSource, 'span' | 'typeName'>,
  { wide, narrow }: { readonly wide: Int64; readonly narrow: number },
  actual: Int64 = narrow,
): Finding {
  const text =
    actual === narrow
      ? message`'${name}' of ${functionName} is ${actual}, but that is ${wide} cut to fit '${source.typeName}'. Use a wider type, and split the work if the value is too large for the call.`
      : message`'${name}' of ${functionName} is ${actual}, which rests on a product of ${wide} that does not fit '${source.typeName}'. Convert one factor to int64_t first.`;
  const related = [{ span: source.span, message: message`${wide} becomes ${narrow} here.` }];
  return { ...KIND_BY_ROLE[role], message: text, span, related };
}
