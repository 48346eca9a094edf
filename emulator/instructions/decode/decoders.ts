import { BARE_DECODERS } from './bare';
import type { Decoders } from './context';
import { COPY_DECODERS } from './copy';
import { CUBE_DECODERS } from './cube';
import { GATHER_DECODERS } from './gather';
import { LANEWISE_DECODERS } from './lanewise';
import { REDUCE_DECODERS } from './reduce';
import { ROUTINE_DECODERS } from './routine';
import { SETTING_DECODERS } from './settings';

/** Every decoder, by the name of its native. Each family of instructions adds its own here. */
export const DECODERS: Decoders = {
  ...BARE_DECODERS,
  ...COPY_DECODERS,
  ...CUBE_DECODERS,
  ...GATHER_DECODERS,
  ...LANEWISE_DECODERS,
  ...REDUCE_DECODERS,
  ...ROUTINE_DECODERS,
  ...SETTING_DECODERS,
};
