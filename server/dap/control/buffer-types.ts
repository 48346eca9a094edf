import { COLLECTIVE_BEGAN } from '../../../emulator/collectives/events';
import type { ScalarFormat } from '../../../emulator/compiler/model/types';
import { INSTRUCTION_ISSUED } from '../../../emulator/device/events';
import { BYTES_MOVED } from '../../../emulator/host/acl/memory-calls';
import type { Machine } from '../../../emulator/machine/machine';

/** Programs hold their buffers as `void*` or `uint8_t*`. What kernels and collectives do with them shows their type. */
export class BufferTypes {
  /** Both by the address of an allocation. */
  private readonly formats = new Map<number, ScalarFormat>();
  private readonly copyPartners = new Map<number, number>();

  constructor(private readonly machine: Machine) {
    const { events } = machine;
    events.on(INSTRUCTION_ISSUED, ({ instruction }) => {
      for (const { space, address, offsetBytes, type } of instruction.operands) {
        if (space === 'GM' && offsetBytes !== undefined && type.format)
          this.formats.set(address - offsetBytes, type.format);
      }
    });
    events.on(COLLECTIVE_BEGAN, ({ participants, type }) => {
      for (const { buffers } of participants) {
        for (const address of [buffers.send, buffers.receive]) this.formats.set(this.startOf(address), type.format);
      }
    });
    events.on(BYTES_MOVED, ({ target, source }) => {
      if (source === undefined) return;
      const [to, from] = [this.startOf(target), this.startOf(source)];
      this.copyPartners.set(to, from).set(from, to);
    });
  }

  formatAt(address: number): ScalarFormat | undefined {
    const start = this.startOf(address);
    return this.formats.get(start) ?? this.formats.get(this.copyPartners.get(start) ?? start);
  }

  private startOf(address: number): number {
    return this.machine.memory.find(address)?.address ?? address;
  }
}
