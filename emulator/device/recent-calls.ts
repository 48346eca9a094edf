/**
 * Speeds up loops. A call mostly repeats itself with nothing changed but where its tensors lie. It then needs no
 * decoding, and of the rules only those about places could answer otherwise. Anything in doubt takes the long way.
 */
import type { CallSite } from '../compiler/model/ir';
import type { ScalarFormat } from '../compiler/model/types';
import type { DecodeContext } from '../instructions/decode/context';
import type { Instruction, Known, Operand } from '../instructions/instruction';
import { areSameRegisters, type Registers } from '../instructions/registers';
import type { Chip } from '../machine/chips';
import type { FindingDetails, FindingKind } from '../machine/machine';
import type { Message } from '../message';
import type { Int64 } from '../numbers/int64';
import type { Core } from './core';

/** A call of a high-level API is one site, and may issue several instructions. */
const MAX_CALLS_OF_SITE = 8;

interface Reading {
  readonly address: Known;
  readonly format: ScalarFormat;
  readonly value: Known<Int64>;
}

interface Lookup {
  readonly operand: Operand;
  readonly tensor: Known;
  readonly isGlobal: boolean;
  readonly space: Operand['space'];
  readonly address: number;
}

/** Stands in for a core while a call is decoded, and notes all that the decoder asks. */
export class Recorder implements DecodeContext {
  readonly chip: Chip;
  readonly site: CallSite | undefined;
  readonly isRunning = true;
  readonly registersBefore: Registers;
  readonly readings: Reading[] = [];
  readonly lookups: Lookup[] = [];
  private readonly findingsBefore: number;

  constructor(private readonly core: Core) {
    this.chip = core.chip;
    this.site = core.site;
    this.registersBefore = core.registers;
    this.findingsBefore = core.findingCount;
  }

  get registers(): Registers {
    return this.core.registers;
  }

  set registers(registers: Registers) {
    this.core.registers = registers;
  }

  /** Whether the call has drawn no finding, and its operands are just where its tensors point. */
  isRepeatable({ operands }: Instruction): boolean {
    const { lookups } = this;
    if (this.core.findingCount !== this.findingsBefore || lookups.length !== operands.length) return false;
    return lookups.every(
      ({ operand, address, space }, index) =>
        operand === operands[index] && operand.address === address && space !== 'none' && !operand.fault,
    );
  }

  read(address: Known, format: ScalarFormat): Known<Int64> {
    const value = this.core.read(address, format);
    this.readings.push({ address, format, value });
    return value;
  }

  locate(operand: Operand, tensor: Known, isGlobal: boolean): void {
    this.core.locate(operand, tensor, isGlobal);
    this.lookups.push({ operand, tensor, isGlobal, space: operand.space, address: operand.address });
  }

  argumentText(apiName: string, argumentIndex: number): string | undefined {
    return this.core.argumentText(apiName, argumentIndex);
  }

  report(kind: FindingKind, text: Message, details?: FindingDetails): void {
    this.core.report(kind, text, details);
  }
}

export class RecentCall {
  private readonly readings: readonly Reading[];
  private readonly lookups: readonly Lookup[];
  private registersBefore: Registers;
  private readonly registersAfter: Registers;

  constructor(
    readonly native: unknown,
    private readonly values: readonly unknown[],
    recorder: Recorder,
    readonly instruction: Instruction,
    readonly work: () => void,
  ) {
    this.readings = recorder.readings;
    this.lookups = recorder.lookups;
    this.registersBefore = recorder.registersBefore;
    this.registersAfter = recorder.registers;
  }

  /** If the call is the same again, this does to the operands and the registers what its decoder would. */
  repeat(core: Core, values: readonly unknown[]): boolean {
    const { values: earlier, readings } = this;
    for (let index = 0; index < values.length; index++) if (values[index] !== earlier[index]) return false;
    if (core.registers !== this.registersBefore) {
      if (!areSameRegisters(core.registers, this.registersBefore)) return false;
      this.registersBefore = core.registers;
    }
    for (let index = 0; index < readings.length; index++) {
      const { address, format, value } = readings[index];
      if (core.read(address, format) !== value) return false;
    }
    if (!this.relocate(core)) return false;
    core.registers = this.registersAfter;
    return true;
  }

  /** Returns whether every operand is aligned, inside a live buffer, and clear of the first or placed to it as before. */
  private relocate(core: Core): boolean {
    const { lookups, instruction } = this;
    let firstMove = 0;
    let firstEnd = 0;
    for (let index = 0; index < lookups.length; index++) {
      const { operand, tensor, isGlobal, space, address: oldAddress } = lookups[index];
      core.locate(operand, tensor, isGlobal);
      const { address, offsetBytes = -1, endBytes = 0, buffer } = operand;
      const extentBytes = operand.footprint?.extentBytes ?? 0;
      if (operand.space !== space || operand.fault || offsetBytes % operand.alignBytes !== 0) return false;
      if (offsetBytes < (buffer?.startBytes ?? 0) || buffer?.state === 'free') return false;
      if (offsetBytes + extentBytes > endBytes || extentBytes > operand.safeBytes) return false;
      if (operand.role === 'work' && offsetBytes + (instruction.workBytes?.asked ?? 0) > endBytes) return false;
      if (index === 0) {
        firstMove = address - oldAddress;
        firstEnd = address + extentBytes;
      } else if (address - oldAddress !== firstMove) {
        if (address < firstEnd && lookups[0].operand.address < address + extentBytes) return false;
      }
    }
    return true;
  }
}

export class RecentCalls {
  private readonly bySite = new Map<CallSite | undefined, RecentCall[]>();

  constructor(private readonly core: Core) {}

  /** The earlier call that this one repeats, with its operands in their new places. */
  repeat(native: unknown, values: readonly unknown[]): RecentCall | undefined {
    const { core } = this;
    const calls = this.bySite.get(core.site);
    for (let index = 0; calls && index < calls.length; index++) {
      if (calls[index].native === native && calls[index].repeat(core, values)) return calls[index];
    }
    return undefined;
  }

  add(call: RecentCall): void {
    const { site } = this.core;
    const calls = this.bySite.get(site);
    if (!calls) this.bySite.set(site, [call]);
    else if (calls.unshift(call) > MAX_CALLS_OF_SITE) calls.pop();
  }

  forget(): void {
    this.bySite.clear();
  }
}
