/** A core's on-chip memories as named buffers. */
import type { LocalBuffer } from '../../../emulator/device/buffers';
import { capacityBytesOf, SPACES } from '../../../emulator/instructions/hardware';
import { argumentTextAt } from '../../../emulator/rules/instruction-rules';
import { liveBuffers } from '../values/core';
import type { Scope } from '../values/scope';
import type { NamedBuffer, OnChipMemory } from '../view-protocol';
import { tensorsInScope } from './tensor-list';

export function mapOnChipMemory(scope: Scope): OnChipMemory {
  const { core, label: threadName } = scope.fiber;
  if (!core) return { threadName, spaces: [] };
  const { sources } = scope.execution.debuggee.program;
  const [reserved, tensors] = [liveBuffers(core), tensorsInScope(scope)];

  function describe(buffer: LocalBuffer): NamedBuffer {
    const { createdAt, queue, startBytes, sizeBytes, state = 'scratch' } = buffer;
    const owner = argumentTextAt(createdAt, (span) => sources.textOf(span), 'InitBuffer', 0) ?? 'buffer';
    const slot = queue && queue.buffers.length > 1 ? `[${queue.buffers.indexOf(buffer)}]` : '';
    return { name: owner.replace(/^this->/, '') + slot, offsetBytes: startBytes, sizeBytes, state };
  }

  const spaces = SPACES.flatMap((name) => {
    const buffers = reserved.filter(({ space }) => space === name).map(describe);
    const base = core.existingMemoryOf(name)?.address ?? 0;
    // Static-tensor code has no TPipe, so its tensors are all that names the memory.
    for (const { name: tensorName, address, sizeBytes, space } of tensors) {
      const offsetBytes = address - base;
      const isNamed = buffers.some(
        (other) => other.offsetBytes <= offsetBytes && offsetBytes < other.offsetBytes + other.sizeBytes,
      );
      if (space === name && !isNamed) buffers.push({ name: tensorName, offsetBytes, sizeBytes, state: 'placed' });
    }
    buffers.sort((a, b) => a.offsetBytes - b.offsetBytes);
    return name === 'GM' || buffers.length === 0
      ? []
      : [{ name, sizeBytes: capacityBytesOf(name, core.chip), buffers }];
  });
  return { threadName, spaces };
}
