import type { Known } from '../instructions/instruction';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

/** The state of the current TPipe at a call that borrows its free UB. */
export interface UbBorrowing {
  readonly apiName: string;
  readonly hasPipe: Known<boolean>;
  readonly usedBytes: Known;
}

export const initOrder: KernelRule<UbBorrowing> = {
  id: 'init-order',
  severity: 'warning',
  documentation: {
    summary: 'InitGlobalMemory is called after InitBuffer, or with no TPipe.',
    explanation:
      '`InitGlobalMemory` fills the UB that the TPipe has not yet handed out, and copies that to GM. The manual ' +
      'allows it only before any `InitBuffer`. It works while some UB is free, and is an error when none is or ' +
      'no TPipe exists.',
    faultyExample: 'pipe.InitBuffer(queue, 1, 256);\nInitGlobalMemory(zGm, 64, 0.0f);',
    correctExample: 'InitGlobalMemory(zGm, 64, 0.0f);\npipe.InitBuffer(queue, 1, 256);',
    source: 'Ascend C API reference, InitGlobalMemory',
  },
  check({ apiName, hasPipe, usedBytes }, context) {
    if (hasPipe === false) {
      context.report(this, message`${apiName} borrows UB from a TPipe, but none exists. Declare a TPipe before it.`, {
        severity: 'error',
      });
    } else if (usedBytes !== undefined && usedBytes >= context.chip.ubBytes) {
      context.report(
        this,
        message`${apiName} needs free UB, but all of it has been handed out. Call it before InitBuffer.`,
        { severity: 'error' },
      );
    } else if (usedBytes && apiName === 'InitGlobalMemory') {
      context.report(
        this,
        message`InitGlobalMemory is allowed only before InitBuffer, but ${usedBytes} bytes of UB have been handed out. Call it first.`,
      );
    }
  },
};
