import type { Known } from '../instructions/instruction';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

/** A call that uses the scratch, and how much UB the current TPipe has handed out. */
export interface ScratchUse {
  readonly apiName: string;
  readonly usedBytes: Known;
}

export const reservedUb: KernelRule<ScratchUse> = {
  id: 'reserved-ub',
  severity: 'error',
  documentation: {
    summary: 'A buffer reaches into the 8 KiB of UB that a library call overwrites.',
    explanation:
      '`InitBuffer` may hand out all of UB, but `Select` in modes 1 and 2, `AddDeqRelu` on A2 and `Brcb` on ' +
      '310P use 8 KiB near its end as scratch. A kernel that calls them must leave that part free.',
    faultyExample: 'pipe.InitBuffer(buffer, 192 * 1024); // on A2\nAddDeqRelu(z, x, y, 512);',
    correctExample: 'pipe.InitBuffer(buffer, 184 * 1024);\nAddDeqRelu(z, x, y, 512);',
    source: 'Ascend C API reference, Select, AddDeqRelu',
  },
  check({ apiName, usedBytes }, context) {
    const { ubScratchOffsetBytes, ubBytes } = context.chip;
    // Buffers that overflow UB altogether have been reported already.
    if (usedBytes === undefined || usedBytes <= ubScratchOffsetBytes || usedBytes > ubBytes) return;
    context.report(
      this,
      message`${apiName} overwrites UB from byte ${ubScratchOffsetBytes} on, but buffers reach up to byte ${usedBytes}. Make them ${usedBytes - ubScratchOffsetBytes} bytes smaller.`,
    );
  },
};
