import { MAX_REPEATS } from '../instructions/hardware';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const repeatRange: KernelRule = {
  id: 'repeat-range',
  severity: 'error',
  documentation: {
    summary: 'A vector instruction is given more repeats than it can take.',
    explanation:
      'The number of repeats is an 8-bit field, and C++ narrows it silently: 256 becomes 0 and the call does ' +
      'nothing. Split the work into calls of at most 255 repeats, or use the count form. `ReduceSum` takes any ' +
      'number, but drops what lies beyond the square of its lanes.',
    faultyExample: 'Add(z, x, y, 64, 256, {1, 1, 1, 8, 8, 8});',
    correctExample: 'Add(z, x, y, 64 * 256);',
    source: 'Ascend C API reference, Add (repeatTimes)',
  },
  check({ api, walk }, context) {
    if (walk?.form !== 'mask' || walk.isCounterMode !== false || walk.amount === undefined) return;
    const { amount, maxRepeats, lanesPerRepeat } = walk;
    if (amount === 0) {
      context.report(this, message`${api.name} has 0 repeats, so it does nothing.`, { severity: 'hint' });
    } else if (amount < 0 && maxRepeats > MAX_REPEATS) {
      context.report(this, message`${api.name} is given ${amount} repeats. Give at least 1.`);
    } else if (amount < 0 || amount > maxRepeats) {
      context.report(
        this,
        message`${api.name} is given ${amount} repeats, but the field holds 0 to 255, so it runs ${amount & MAX_REPEATS}. Split the call into parts of at most 255 repeats, or use the count form.`,
      );
    } else if (api.name === 'ReduceSum' && amount > lanesPerRepeat ** 2) {
      context.report(
        this,
        message`ReduceSum adds only the first ${lanesPerRepeat ** 2} of these ${amount} repeats. Split the call.`,
        { severity: 'warning' },
      );
    }
  },
};
