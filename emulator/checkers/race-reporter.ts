/** Turns a clash of two accesses into a finding, once it is known how much harm it can do. */
import type { Core } from '../device/core';
import type { Instruction, Operand } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import type { Range } from '../machine/range-map';
import { reportCoreRace, reportSharedCacheLine } from '../rules/core-race';
import { argumentTextAt } from '../rules/instruction-rules';
import { reportPipeRace } from '../rules/pipe-race';
import type { Race, RaceSide } from '../rules/race';
import type { MemoryAccess } from './access';
import { PIPE_NAMES } from './pipe-order';

export class RaceReporter {
  /** Races of two writes, which wait until the later one has stored its values. */
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly machine: Machine) {}

  note(core: Core, instruction: Instruction, operand: Operand, later: MemoryAccess, clash: Range<MemoryAccess>): void {
    const { start, end, value: earlier } = clash;
    const race = this.describe(operand, later, clash);
    const report = (harm: Race['harm']): void =>
      (earlier.order === later.order ? reportPipeRace : reportCoreRace)(this.machine, { ...race, harm });
    if (earlier.kind !== 'write' || later.kind !== 'write') {
      return report(start > Math.min(earlier.lastBlockAddress, later.lastBlockAddress) ? 'rounding' : 'likely');
    }
    const { memory } = core;
    const before = memory.bytes(start, end - start).slice();
    const compareWith = (address: number): void => {
      const after = memory.bytes(address, before.length);
      report(Buffer.compare(before, after) === 0 ? 'same values' : 'likely');
    };
    const source = sourceOfCopy(instruction, start);
    if (source === undefined) this.waiting.push(() => compareWith(start));
    else compareWith(source);
  }

  reportSharedLine(operand: Operand, later: MemoryAccess, clash: Range<MemoryAccess>): void {
    reportSharedCacheLine(this.machine, this.describe(operand, later, clash));
  }

  settle(): void {
    if (this.waiting.length > 0) for (const report of this.waiting.splice(0)) report();
  }

  private describe(operand: Operand, later: MemoryAccess, { start, end, value }: Range<MemoryAccess>): Race {
    const { address, offsetBytes = 0, space, buffer } = operand;
    const holderStartBytes = space === 'GM' ? 0 : (buffer?.startBytes ?? offsetBytes);
    return {
      earlier: this.sideOf(value),
      later: this.sideOf(later),
      firstByte: start - address + offsetBytes - holderStartBytes,
      lastByte: end - 1 - address + offsetBytes - holderStartBytes,
      harm: 'likely',
    };
  }

  private sideOf({ coreName, pipe, kind, site, apiName, argumentIndex, role }: MemoryAccess): RaceSide {
    const { sources } = this.machine.options;
    const text = sources && argumentTextAt(site, (span) => sources.textOf(span), apiName, argumentIndex);
    return { coreName, pipe: PIPE_NAMES[pipe], kind, site, apiName, operandName: text ? `'${text}'` : role };
  }
}

/** Where a plain copy takes the byte that it is about to write to `address`. */
function sourceOfCopy({ flow, bursts, operands }: Instruction, address: number): number | undefined {
  if (flow !== 'copy' || bursts?.blockCount !== 1 || bursts.padding) return undefined;
  return operands[1].address + address - operands[0].address;
}
