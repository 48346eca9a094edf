import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const maskPlaceholder: KernelRule = {
  id: 'mask-placeholder',
  severity: 'warning',
  documentation: {
    summary: 'A call with isSetMask = false does not get the mask that it seems to.',
    explanation:
      'With `isSetMask = false` the mask argument is ignored and the mask register decides. That draws a ' +
      'warning when nothing has set the register, or a count-form call has since reset it to all lanes; and a ' +
      'hint when the argument is not `MASK_PLACEHOLDER`. The placeholder with `isSetMask = true` is a mask of ' +
      '0, which `mask-range` reports.',
    faultyExample: 'Add<float, false>(z, x, y, MASK_PLACEHOLDER, 1, {});',
    correctExample: 'SetVectorMask<float>(20);\nAdd<float, false>(z, x, y, MASK_PLACEHOLDER, 1, {});',
    source: 'Ascend C API reference, AddDeqRelu (isSetMask), SetVectorMask',
  },
  check({ api, walk }, context) {
    if (!walk?.mask || walk.isSetMask || walk.mask.low === undefined) return;
    const { form, low } = walk.mask;
    const meansAllLanes = form === 'leading' && low >= walk.lanesPerRepeat;
    if (walk.wasMaskSet === false && !meansAllLanes) {
      context.report(
        this,
        message`${api.name} takes its mask from the register, which is not set or was reset by a count-form call, so all ${walk.lanesPerRepeat} lanes are active. Call SetVectorMask first.`,
      );
    } else if (low !== 0) {
      context.report(
        this,
        message`With isSetMask = false, ${api.name} ignores its mask argument. Pass MASK_PLACEHOLDER.`,
        { severity: 'hint' },
      );
    }
  },
};
