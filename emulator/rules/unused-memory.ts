import type { Machine } from '../machine/machine';
import type { Allocation } from '../machine/memory';
import { spanOf } from '../machine/sites';
import { message } from '../message';
import type { Rule } from './rule';

export const unusedMemory: Rule = {
  id: 'unused-memory',
  severity: 'hint',
  isOffByDefault: true,
  documentation: {
    summary: 'A GM allocation is freed although nothing was ever stored in it.',
    explanation:
      'It does no harm, but the memory is wasted, and a kernel may have been given another pointer than was meant. ' +
      'This rule is off until you give it a severity.',
    faultyExample: 'aclrtMalloc(&spare, bytes, ACL_MEM_MALLOC_HUGE_FIRST);\naclrtFree(spare);',
    correctExample:
      'aclrtMalloc(&out, bytes, ACL_MEM_MALLOC_HUGE_FIRST);\nfill<<<1, nullptr, stream>>>(out);\n' +
      'aclrtSynchronizeStream(stream);\naclrtFree(out);',
    source: 'msSanitizer guide, Memory check, --check-unused-memory',
  },
};

/** Call it before the allocation is freed. */
export function checkMemoryUsed(machine: Machine, { address, sizeBytes, site, kind }: Allocation): void {
  if (kind !== 'global' || !machine.options.severities?.has(unusedMemory.id)) return;
  const { memory } = machine;
  const gap = memory.unwritten.find(address, address + sizeBytes);
  if (!gap || gap.value.stored || gap.end - gap.start < sizeBytes) return;
  // A store through a raw pointer leaves no mark but its data.
  if (memory.bytes(address, sizeBytes).some(Boolean)) return;
  const text = message`Nothing is ever stored in these ${sizeBytes} bytes of GM. Remove the allocation, or pass it to the kernel.`;
  machine.report(unusedMemory, text, { span: spanOf(site) });
}
