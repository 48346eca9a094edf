/** CastDeq from `int16_t` to 8 bits. */
import { LANEWISE_DECODERS } from '../instructions/decode/lanewise';
import { SETTING_DECODERS } from '../instructions/decode/settings';
import { FLOAT, INT32 } from '../instructions/element-types';
import { BLOCK_BYTES } from '../instructions/hardware';
import type { Machine } from '../machine/machine';
import type { NativeTable } from '../machine/native';
import { conversionOf } from './conversions';
import { coreOf } from './core';
import { instruction } from './issue';
import { forEachSpan } from './spans';
import { markResultsWritten } from './unwritten';

const LANES_PER_BLOCK = BLOCK_BYTES / 2;
const toWhole = conversionOf(INT32, FLOAT, 'RINT');

/** One entry for each lane of a datablock. */
class QuantizationTable {
  readonly entries = Array.from({ length: LANES_PER_BLOCK }, () => ({ scale: 0, offset: 0, isSigned: false }));
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

export const quantizeNatives: NativeTable = {
  /** The offset has 9 bits. */
  __belay_set_quantization(machine: Machine, lane: number, scale: number, offset: number, isSigned: number): void {
    const core = coreOf(machine);
    SETTING_DECODERS.__belay_set_quantization(core);
    core.state(QuantizationTable).entries[lane] = { scale, offset: (offset << 23) >> 23, isSigned: isSigned !== 0 };
  },

  __belay_CastDeq: instruction(LANEWISE_DECODERS.__belay_CastDeq, (core, decoded) => {
    const { u8, view } = core.memory;
    const { entries } = core.state(QuantizationTable);
    markResultsWritten(core, decoded);
    forEachSpan(decoded, decoded.operands, ([target, source], count, firstLane) => {
      const values = Array.from({ length: count }, (_, index) => view.getInt16(source + 2 * index, true));
      values.forEach((value, index) => {
        const lane = (firstLane + index) % LANES_PER_BLOCK;
        const { scale, offset, isSigned } = entries[lane];
        const result = clamp(toWhole(Math.fround(value * scale)), -256, 255) + offset;
        const address = target + 2 * index - lane + (decoded.mode ? LANES_PER_BLOCK : 0);
        u8[address] = isSigned ? clamp(result, -128, 127) : clamp(result, 0, 255);
      });
    });
  }),
};
