import type { CallSite } from '../compiler/model/ir';
import type { Chip } from '../machine/chips';
import { FLOAT, type ElementType } from './element-types';
import type { Known } from './instruction';
import { FULL_MASK, type Mask } from './mask';

/** In the order of the codes in the header basic/copy.h. */
export const ATOMIC_OPERATIONS = ['none', 'add', 'max', 'min'] as const;
export type AtomicOperation = (typeof ATOMIC_OPERATIONS)[number];

/** The settings of a core that last from one call to the next. */
export interface Registers {
  readonly mask: Known<Mask>;
  /** False until the kernel sets the mask, and again after a count-form call has reset it. */
  readonly isMaskSet: Known<boolean>;
  readonly isCounterMode: Known<boolean>;
  readonly counterModeSite: CallSite | undefined;
  readonly hasDeqScale: Known<boolean>;
  readonly deqScale: Known;
  readonly atomicOperation: Known<AtomicOperation>;
  readonly atomicType: Known<ElementType>;
  readonly atomicSite: CallSite | undefined;
}

export const INITIAL_REGISTERS: Registers = {
  mask: FULL_MASK,
  isMaskSet: false,
  isCounterMode: false,
  counterModeSite: undefined,
  hasDeqScale: false,
  deqScale: 0,
  atomicOperation: 'none',
  atomicType: FLOAT,
  atomicSite: undefined,
};

export function areSameRegisters(first: Registers, second: Registers): boolean {
  return (
    first.mask?.low === second.mask?.low &&
    first.mask?.high === second.mask?.high &&
    first.isMaskSet === second.isMaskSet &&
    first.isCounterMode === second.isCounterMode &&
    first.counterModeSite === second.counterModeSite &&
    first.hasDeqScale === second.hasDeqScale &&
    Object.is(first.deqScale, second.deqScale) &&
    first.atomicOperation === second.atomicOperation &&
    first.atomicType === second.atomicType &&
    first.atomicSite === second.atomicSite
  );
}

/** What a new or reset TPipe leaves. */
export function afterPipeReset(registers: Registers, chip: Chip): Registers {
  const mask = chip.hasSplitCores ? { mask: FULL_MASK, isMaskSet: false, isCounterMode: false } : {};
  return { ...registers, atomicOperation: 'none', ...mask };
}
