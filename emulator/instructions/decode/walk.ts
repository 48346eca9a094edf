/** From a call's count, or its mask and repeats, and the mask register, to the lanes that it works on. */
import { lowWord, type Int64 } from '../../numbers/int64';
import type { ElementType } from '../element-types';
import { MAX_REPEATS, REPEAT_BYTES } from '../hardware';
import type { Known, MaskArgument, Walk } from '../instruction';
import { bitMask, countedLanes, FULL_MASK, leadingMask, maskedLanes, type ActiveLanes, type Mask } from '../mask';
import type { Registers } from '../registers';
import { readField, toNumber, type DecodeContext } from './context';

/** Offsets in bytes within `LaneMask`. */
const LANE_MASK = { low: 0, high: 8, form: 16 } as const;

export function lanesPerRepeatOf(type: ElementType): number {
  return Math.max(1, Math.floor((REPEAT_BYTES * 8) / type.bits));
}

/** A count form sets the mask itself and leaves all lanes on, unless it is told to use the registers. */
export function decodeCountWalk(context: DecodeContext, laneType: ElementType, count: Known, isSetMask = true): Walk {
  const { registers } = context;
  const lanesPerRepeat = lanesPerRepeatOf(laneType);
  let lanes: Known<ActiveLanes>;
  if (isSetMask) {
    lanes = count === undefined ? undefined : countedLanes(Math.max(count, 0), lanesPerRepeat);
    if (registers.isMaskSet !== false || registers.isCounterMode !== false || registers.mask !== FULL_MASK) {
      context.registers = { ...registers, mask: FULL_MASK, isMaskSet: false, isCounterMode: false };
    }
  } else lanes = lanesOfRegisters(registers, 1, lanesPerRepeat);
  return {
    form: 'count',
    lanesPerRepeat,
    laneType,
    amount: count,
    maxRepeats: Infinity,
    mask: undefined,
    isSetMask,
    isCounterMode: registers.isCounterMode,
    wasMaskSet: registers.isMaskSet,
    lanes,
  };
}

/** `maskAddress` points to a `LaneMask`, or is null for a call that takes none. */
export function decodeMaskWalk(
  context: DecodeContext,
  laneType: ElementType,
  maskAddress: Known,
  repeats: Known<Int64>,
  isSetMask: boolean,
  maxRepeats = MAX_REPEATS,
): Walk {
  const { isCounterMode, isMaskSet } = context.registers;
  const lanesPerRepeat = lanesPerRepeatOf(laneType);
  const mask = maskAddress === 0 ? undefined : readMask(context, maskAddress);
  if (isSetMask && mask) setMask(context, registerValueOf(mask, isCounterMode));
  const amount = toNumber(repeats);
  const repeatCount = amount === undefined || maxRepeats > MAX_REPEATS ? amount : amount & MAX_REPEATS;
  return {
    form: 'mask',
    lanesPerRepeat,
    laneType,
    amount,
    maxRepeats,
    mask,
    isSetMask,
    isCounterMode,
    wasMaskSet: isMaskSet,
    lanes: lanesOfRegisters(context.registers, repeatCount, lanesPerRepeat),
  };
}

export function setMask(context: DecodeContext, mask: Known<Mask>): void {
  const { registers } = context;
  if (registers.mask !== mask || !registers.isMaskSet) context.registers = { ...registers, mask, isMaskSet: true };
}

function readMask(context: DecodeContext, address: Known): MaskArgument {
  const form = readField(context, address, LANE_MASK.form, 'i32');
  if (address === undefined || form === undefined) return { form: 'leading', low: undefined, high: 0 };
  const low = context.read(address + LANE_MASK.low, 'u64');
  return form === 0
    ? { form: 'leading', low, high: 0 }
    : { form: 'bits', low, high: context.read(address + LANE_MASK.high, 'u64') };
}

function registerValueOf({ form, low, high }: MaskArgument, isCounterMode: Known<boolean>): Known<Mask> {
  if (low === undefined || high === undefined || isCounterMode === undefined) return undefined;
  return form === 'leading' && !isCounterMode ? leadingMask(low) : bitMask(low, high);
}

function lanesOfRegisters(registers: Registers, repeatCount: Known, lanesPerRepeat: number): Known<ActiveLanes> {
  const { mask, isCounterMode } = registers;
  if (!mask || isCounterMode === undefined) return undefined;
  if (isCounterMode) return countedLanes(lowWord(mask.low), lanesPerRepeat);
  return repeatCount === undefined ? undefined : maskedLanes(mask, repeatCount, lanesPerRepeat);
}
