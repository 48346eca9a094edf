import type { Walk } from '../instructions/instruction';
import { ALL_ONES } from '../instructions/mask';
import { message } from '../message';
import type { Int64 } from '../numbers/int64';
import type { KernelContext, KernelRule } from './kernel-rule';

export const maskRange: KernelRule = {
  id: 'mask-range',
  severity: 'error',
  documentation: {
    summary: 'A mask names lanes that a repeat does not have, or no lane at all.',
    explanation:
      'A repeat is 256 bytes of the widest operand: 128 lanes of 16 bits, 64 of 32 bits, or 32 of 64 bits. A ' +
      'larger mask acts as all lanes, so fewer elements are computed than was meant. Use more repeats, or the ' +
      'count form. A mask with no lane is invalid on 910 and 310P. An ignored word of a bitwise mask draws a ' +
      'warning, or only a hint if it is all ones.',
    faultyExample: 'Add(z, x, y, 128, 4, {1, 1, 1, 8, 8, 8}); // float',
    correctExample: 'Add(z, x, y, 64, 8, {1, 1, 1, 8, 8, 8});',
    source: 'Ascend C API reference, Add (mask)',
  },
  check({ api, walk }, context) {
    if (!walk?.mask || !walk.isSetMask || walk.isCounterMode === undefined) return;
    const { form, low, high } = walk.mask;
    if (low === undefined) return;
    if (walk.isCounterMode) {
      if (low >= 2 ** 32)
        context.report(this, message`In counter mode only the low 32 bits of the mask count, but it is ${low}.`, {
          severity: 'warning',
        });
    } else if (form === 'bits') {
      if (high !== undefined) checkBits(low, high, walk, context);
    } else if (low === 0) {
      context.report(
        this,
        message`The mask of ${api.name} is 0, so no lane is active. Give 1 to ${walk.lanesPerRepeat}, or skip the call; MASK_PLACEHOLDER needs isSetMask = false.`,
      );
    } else if (low > walk.lanesPerRepeat) {
      const lanes = walk.lanesPerRepeat;
      context.report(
        this,
        message`The mask of ${api.name} is ${BigInt.asIntN(64, BigInt(low))}, but a repeat has only ${lanes} lanes of ${walk.laneType.name}. Give 1 to ${lanes}, and use more repeats or the count form for the rest.`,
      );
    }
  },
};

function checkBits(low: Int64, high: Int64, { lanesPerRepeat, laneType }: Walk, context: KernelContext): void {
  const usableLow = BigInt.asUintN(Math.min(lanesPerRepeat, 64), BigInt(low));
  const hasHighWord = lanesPerRepeat > 64;
  if (usableLow === 0n && (high === 0 || !hasHighWord)) {
    const isInvalid = context.chip.architecture === '910' || context.chip.architecture === '310P';
    context.report(
      maskRange,
      message`The mask selects none of the ${lanesPerRepeat} lanes of ${laneType.name}. Set a bit of mask[0], or skip the call.`,
      { severity: isInvalid ? 'error' : 'warning' },
    );
  } else if (high !== 0 && !hasHighWord) {
    context.report(
      maskRange,
      message`A repeat has only ${lanesPerRepeat} lanes of ${laneType.name}, so mask[1] = 0x${high.toString(16)} is ignored. Set it to 0.`,
      { severity: high === ALL_ONES ? 'hint' : 'warning' },
    );
  } else if (usableLow !== BigInt(low)) {
    context.report(
      maskRange,
      message`A repeat has only ${lanesPerRepeat} lanes of ${laneType.name}, so the higher bits of mask[0] = 0x${low.toString(16)} are ignored. Clear them.`,
      { severity: low === ALL_ONES ? 'hint' : 'warning' },
    );
  }
}
