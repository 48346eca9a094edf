import type { CallSite } from '../../compiler/model/ir';
import type { ScalarFormat } from '../../compiler/model/types';
import type { Int64 } from '../../numbers/int64';
import type { KernelContext } from '../../rules/kernel-rule';
import type { ElementType } from '../element-types';
import { BLOCK_BYTES } from '../hardware';
import { Operand, type Access, type Instruction, type Known } from '../instruction';
import type { Registers } from '../registers';

/** What a decoder may ask of a core, whether it is running or only being checked. */
export interface DecodeContext extends KernelContext {
  readonly site: CallSite | undefined;
  registers: Registers;
  read(address: Known, format: ScalarFormat): Known<Int64>;
  /** Fills in where the LocalTensor or GlobalTensor at `tensor` lies. */
  locate(operand: Operand, tensor: Known, isGlobal: boolean): void;
}

/**
 * Takes a native's arguments, any of which may be unknown but for those that come from template parameters. It also
 * applies what the call does to the registers. A call that does nothing else has no instruction.
 */
export type Decoder = (context: DecodeContext, ...values: never[]) => Instruction | undefined;

export type Decoders = Readonly<Record<string, Decoder>>;

/** Offsets in bytes within the classes of basic/tensor.h. */
export const LOCAL_TENSOR = { length: 0, offset: 4, handle: 8, position: 16, shapeId: 18, end: 20, size: 24 } as const;
export const GLOBAL_TENSOR = { address: 0, count: 8, shapeId: 16, hasSize: 18 } as const;

export function toNumber(value: Known<Int64>): Known {
  return typeof value === 'bigint' ? Number(value) : value;
}

export function readField(context: DecodeContext, object: Known, offsetBytes: number, format: ScalarFormat): Known {
  return object === undefined ? undefined : toNumber(context.read(object + offsetBytes, format));
}

export function localOperand(
  context: DecodeContext,
  tensor: Known,
  role: string,
  argumentIndex: number,
  type: ElementType,
  access: Access,
): Operand {
  const operand = new Operand(role, argumentIndex, type, access);
  operand.alignBytes = BLOCK_BYTES;
  context.locate(operand, tensor, false);
  return operand;
}

export function globalOperand(
  context: DecodeContext,
  tensor: Known,
  role: string,
  argumentIndex: number,
  type: ElementType,
  access: Access,
): Operand {
  const operand = new Operand(role, argumentIndex, type, access);
  context.locate(operand, tensor, true);
  return operand;
}
