/** The lists of chips and types that the rows of routines share. */
import type { Architecture } from '../api';

export const NOT_910: readonly Architecture[] = ['310P', 'A2', '310B'];
export const A2_AND_310P: readonly Architecture[] = ['310P', 'A2'];
export const A2_AND_310B: readonly Architecture[] = ['A2', '310B'];
export const ONLY_A2: readonly Architecture[] = ['A2'];

export const FLOATS = 'half float';
export const WORDS = 'half bfloat16_t int16_t uint16_t';
export const MOVABLE = `${WORDS} float int32_t uint32_t`;
export const MOVABLE_AND_BYTES = `${MOVABLE} int8_t uint8_t bool`;
