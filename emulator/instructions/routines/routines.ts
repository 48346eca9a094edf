import { confusionTranspose } from './confusion-transpose';
import { MATH_ROUTINES } from './math';
import { NORMALIZATION_ROUTINES } from './normalization';
import { QUANTIZATION_ROUTINES } from './quantization';
import { REDUCE_ROUTINES } from './reduce';
import { RESHAPE_ROUTINES } from './reshape';
import type { Routine } from './routine';
import { SOFTMAX_ROUTINES } from './softmax';
import { SORT_ROUTINES } from './sort';

export const ROUTINES: readonly Routine[] = [
  confusionTranspose,
  ...MATH_ROUTINES,
  ...NORMALIZATION_ROUTINES,
  ...QUANTIZATION_ROUTINES,
  ...REDUCE_ROUTINES,
  ...RESHAPE_ROUTINES,
  ...SOFTMAX_ROUTINES,
  ...SORT_ROUTINES,
];

/** A table with one entry for the native of each routine. */
export function byNativeName<Entry>(make: (routine: Routine) => Entry): Record<string, Entry> {
  return Object.fromEntries(ROUTINES.map((routine) => [`__belay_routine_${routine.api.name}`, make(routine)]));
}
