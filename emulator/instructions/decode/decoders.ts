import { BARE_DECODERS } from './bare';
import type { Decoders } from './context';
import { COPY_DECODERS } from './copy';
import { LANEWISE_DECODERS } from './lanewise';
import { REDUCE_DECODERS } from './reduce';
import { SETTING_DECODERS } from './settings';

/** Every decoder, by the name of its native. Each family of instructions adds its own here. */
export const DECODERS: Decoders = {
  ...BARE_DECODERS,
  ...COPY_DECODERS,
  ...LANEWISE_DECODERS,
  ...REDUCE_DECODERS,
  ...SETTING_DECODERS,
};
