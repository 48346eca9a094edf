import type { CallSite } from '../compiler/model/ir';
import type { RelatedLocation } from '../finding';
import type { Instruction, Operand } from '../instructions/instruction';
import type { Registers } from '../instructions/registers';
import type { Chip } from '../machine/chips';
import type { FindingDetails, FindingKind } from '../machine/machine';
import type { Message } from '../message';
import type { Rule } from './rule';

/** What a rule about kernels may ask, whether the kernel is being run or only checked. */
export interface KernelContext {
  readonly chip: Chip;
  readonly registers: Registers;
  /** False while checking, where offsets count from the start of each buffer. */
  readonly isRunning: boolean;
  /**
   * How the user wrote an argument of the current call of `apiName`; -1 is the object of a member call. Undefined
   * when the user called something else, which then called the API.
   */
  argumentText(apiName: string, argumentIndex: number): string | undefined;
  /** In a run this adds the core's name. */
  report(kind: FindingKind, text: Message, details?: FindingDetails): void;
}

export interface KernelRule<Record = Instruction> extends Rule {
  check(record: Record, context: KernelContext): void;
}

/** The operand as the user wrote it, in quotes, or else its role. */
export function nameOf(operand: Operand, instruction: Instruction, context: KernelContext): string {
  const text = context.argumentText(instruction.api.name, operand.argumentIndex);
  return text === undefined ? operand.role : `'${text}'`;
}

export function relatedTo(site: CallSite | undefined, text: Message): RelatedLocation[] {
  return site ? [{ span: site.span, message: text }] : [];
}
