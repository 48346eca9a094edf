import type { Architecture } from './api';

/** In the order of `RoundMode`. */
export const ROUND_MODES = ['NONE', 'RINT', 'FLOOR', 'CEIL', 'ROUND', 'TRUNC', 'ODD'] as const;
export type RoundMode = (typeof ROUND_MODES)[number];

type Conversions = Readonly<Record<string, readonly RoundMode[]>>;

const NONE: readonly RoundMode[] = ['NONE'];
const DIRECTED: readonly RoundMode[] = ['FLOOR', 'CEIL', 'ROUND', 'TRUNC'];
const ROUNDING: readonly RoundMode[] = ['RINT', ...DIRECTED];
const NONE_OR_ROUNDING = [...NONE, ...ROUNDING];

const ON_910: Conversions = {
  'half->float': NONE,
  'int8_t->half': NONE,
  'uint8_t->half': NONE,
  'float->half': ['NONE', 'ODD'],
  'half->int32_t': ROUNDING,
  'float->int32_t': ROUNDING,
  'half->int8_t': [...NONE, ...DIRECTED],
  'half->uint8_t': [...NONE, ...DIRECTED],
  'int32_t->float': NONE,
};

const ON_310B: Conversions = {
  ...ON_910,
  'float->half': ROUND_MODES,
  'half->int8_t': NONE_OR_ROUNDING,
  'half->uint8_t': NONE_OR_ROUNDING,
  'int32_t->float': NONE_OR_ROUNDING,
  'half->int16_t': ROUNDING,
  'int16_t->half': NONE_OR_ROUNDING,
  'int32_t->half': NONE,
  float: ROUNDING,
  'float->int16_t': ROUNDING,
  'float->int64_t': ROUNDING,
  'float->bfloat16_t': ROUNDING,
  'bfloat16_t->int32_t': ROUNDING,
  'int64_t->float': ROUNDING,
  'bfloat16_t->float': NONE,
  'int16_t->float': NONE,
  'int32_t->int16_t': NONE,
  'int32_t->int64_t': NONE,
  'int64_t->int32_t': NONE,
};

/** The conversions of `Cast`, keyed as in `Api.types`, with the rounding modes that each takes. */
export const CAST_MODES: Readonly<Record<Architecture, Conversions>> = {
  '910': ON_910,
  '310P': {
    ...ON_910,
    'half->int16_t': ['RINT'],
    'int16_t->half': NONE,
    'int32_t->half': ROUND_MODES,
    'half->int4b_t': NONE,
  },
  A2: { ...ON_310B, 'int32_t->half': ROUND_MODES, 'half->int4b_t': NONE_OR_ROUNDING, 'int4b_t->half': NONE },
  '310B': ON_310B,
};
