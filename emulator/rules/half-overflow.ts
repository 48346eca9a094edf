import type { Instruction } from '../instructions/instruction';
import { message } from '../message';
import type { KernelContext } from './kernel-rule';
import type { Rule } from './rule';

export const halfOverflow: Rule = {
  id: 'half-overflow',
  severity: 'warning',
  documentation: {
    summary: 'Finite half operands give a result beyond 65504.',
    explanation:
      'The result is clamped to 65504 or becomes infinite, depending on the chip and its overflow mode. That ' +
      'draws a warning in a sum, and a hint elsewhere. Cast to `float` before adding many or large values.',
    faultyExample: 'ReduceSum(total, x, work, 4096); // half values near 100',
    correctExample: 'Cast(wide, x, RoundMode::CAST_NONE, 4096);\nReduceSum(total, wide, work, 4096);',
    source: 'Ascend C API reference, ReduceSum',
  },
};

export function reportHalfOverflow({ api, flow }: Instruction, isClamped: boolean, context: KernelContext): void {
  const outcome = isClamped ? message`is clamped` : message`becomes infinite`;
  context.report(
    halfOverflow,
    message`A result of ${api.name} exceeds 65504, the largest half, and ${outcome}. Compute in float.`,
    { severity: flow === 'reduce' ? 'warning' : 'hint' },
  );
}
