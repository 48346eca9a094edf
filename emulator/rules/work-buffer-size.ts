import { message } from '../message';
import { nameOf, relatedTo, type KernelRule } from './kernel-rule';

export const workBufferSize: KernelRule = {
  id: 'work-buffer-size',
  severity: 'error',
  documentation: {
    summary: 'A work buffer is smaller than its instruction needs.',
    explanation:
      '`ReduceSum` keeps one element for each repeat there, rounded up to a datablock; its count form on A2 ' +
      'needs none. `ReduceMax` and `ReduceMin` keep two, and more when they find the index. The software ' +
      '`SyncAll` needs 32 bytes for each core in both workspaces. A smaller buffer lets the instruction ' +
      'overwrite what follows it.',
    faultyExample: 'pipe.InitBuffer(work, 64 * sizeof(half));\nReduceSum(z, x, work.Get<half>(), 128, 65, 8);',
    correctExample: 'pipe.InitBuffer(work, 80 * sizeof(half));\nReduceSum(z, x, work.Get<half>(), 128, 65, 8);',
    source: 'Ascend C API reference, ReduceSum, ReduceMax, SyncAll',
  },
  check(instruction, context) {
    const { workBytes } = instruction;
    if (!workBytes) return;
    for (const operand of instruction.operands) {
      const { role, offsetBytes, endBytes, type } = operand;
      if (role !== 'work' || offsetBytes === undefined || endBytes === undefined) continue;
      const roomBytes = endBytes - offsetBytes;
      if (roomBytes >= workBytes.asked) continue;
      const [needed, given] = [workBytes.asked, roomBytes].map((bytes) => Math.floor((bytes * 8) / type.bits));
      context.report(
        this,
        message`${instruction.api.name} needs ${needed} elements of ${type.name} in ${nameOf(operand, instruction, context)}, which has room for ${given}. Make it ${workBytes.asked} bytes.`,
        {
          severity: roomBytes < workBytes.used ? 'error' : 'warning',
          related: relatedTo(operand.buffer?.createdAt, message`It is made here.`),
        },
      );
      return;
    }
  },
};
