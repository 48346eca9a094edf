/** Lets the decoders and rules of a running core read a call that is only being checked. */
import type { CallSite } from '../../compiler/model/ir';
import type { ScalarFormat } from '../../compiler/model/types';
import { type DecodeContext, GLOBAL_TENSOR, LOCAL_TENSOR, readField } from '../../instructions/decode/context';
import { capacityBytesOf, POSITIONS, type Space, spaceOf } from '../../instructions/hardware';
import type { Known, Operand } from '../../instructions/instruction';
import { INITIAL_REGISTERS, type Registers } from '../../instructions/registers';
import type { Chip } from '../../machine/chips';
import type { FindingDetails, FindingKind } from '../../machine/machine';
import type { Message } from '../../message';
import { bufferUninitialized } from '../../rules/buffer-uninitialized';
import { argumentTextAt } from '../../rules/instruction-rules';
import { mergeFields } from '../merge';
import type { PathVariable, StaticCall, StaticTwin, StaticValue } from '../twin';
import { bufferOf } from './buffers';

const REGISTERS: PathVariable<Registers> = {
  initial: INITIAL_REGISTERS,
  unknown: {
    mask: undefined,
    isMaskSet: undefined,
    // Functions leave counter mode before they call or return, and no mask could be judged without assuming so.
    isCounterMode: false,
    counterModeSite: undefined,
    hasDeqScale: undefined,
    deqScale: undefined,
    atomicOperation: undefined,
    atomicType: undefined,
    atomicSite: undefined,
  },
  merge: mergeFields,
};

/** The `branchDepth` of the latest InitBuffer. */
export const SETUP_DEPTH: PathVariable<number> = {
  initial: 0,
  unknown: 0,
  merge: (first, second) => Math.min(first, second),
};

export class StaticContext implements DecodeContext {
  readonly isRunning = false;
  readonly chip: Chip;
  readonly site: CallSite;

  constructor(readonly call: StaticCall) {
    this.chip = call.chip;
    this.site = call.site;
  }

  get registers(): Registers {
    return this.call.get(REGISTERS);
  }

  set registers(registers: Registers) {
    this.call.set(REGISTERS, registers);
  }

  /** What a kernel sets up only for some tilings, it may use under another test of the tiling. */
  private get mayNeedNoSetup(): boolean {
    return this.call.branchDepth > this.call.get(SETUP_DEPTH);
  }

  read(address: Known, format: ScalarFormat): StaticValue {
    return this.call.memory.read(address, format);
  }

  write(object: Known, offsetBytes: number, format: ScalarFormat, value: StaticValue): void {
    this.call.memory.write(object === undefined ? undefined : object + offsetBytes, format, value);
  }

  locate(operand: Operand, tensor: Known, isGlobal: boolean): void {
    if (isGlobal) {
      operand.space = 'GM';
      if (!this.mayNeedNoSetup && readField(this, tensor, GLOBAL_TENSOR.address, 'pointer') === 0)
        operand.fault = 'null';
      return;
    }
    const space = this.spaceOfTensor(tensor);
    operand.space = space;
    if (space === 'none') return;
    const endBytes = readField(this, tensor, LOCAL_TENSOR.end, 'u32');
    operand.handle = readField(this, tensor, LOCAL_TENSOR.handle, 'pointer');
    operand.offsetBytes = readField(this, tensor, LOCAL_TENSOR.offset, 'i32');
    operand.endBytes = endBytes === 0 ? space && capacityBytesOf(space, this.chip) : endBytes;
    operand.buffer = bufferOf(this.call, operand.handle);
  }

  spaceOfTensor(tensor: Known): Known<Space | 'none'> {
    const position = readField(this, tensor, LOCAL_TENSOR.position, 'u8');
    return position === 0 ? 'none' : this.spaceAt(position);
  }

  spaceAt(position: Known): Known<Space> {
    return position === undefined ? undefined : spaceOf(POSITIONS[position], this.chip);
  }

  argumentText(apiName: string, argumentIndex: number): string | undefined {
    return argumentTextAt(this.site, (span) => this.call.textOf(span), apiName, argumentIndex);
  }

  report(kind: FindingKind, text: Message, details: FindingDetails = {}): void {
    if (kind === bufferUninitialized && this.mayNeedNoSetup) return;
    const { severity = kind.severity, span = this.site.span, related } = details;
    this.call.report({ rule: kind.id, severity, message: text, span, related });
  }
}

export type KernelTwin = (context: StaticContext, ...values: never[]) => StaticValue | void;

/** Gives each function the arguments of its native, after a context. */
export function kernelTwins(table: Readonly<Record<string, KernelTwin>>): Record<string, StaticTwin> {
  const entries = Object.entries(table).map(([name, twin]): [string, StaticTwin] => [
    name,
    (call) => twin(new StaticContext(call), ...(call.arguments as never[])) ?? undefined,
  ]);
  return Object.fromEntries(entries);
}
