import type { Rule } from './rule';

export const tilingRefused: Rule = {
  id: 'tiling-refused',
  severity: 'error',
  documentation: {
    summary: "An operator's own tiling or inference function fails for the inputs that it is given.",
    explanation:
      'The first aclnn phase then returns 561002. The finding quotes the first error that the function logged. ' +
      '`belay sweep` skips such shapes.',
    faultyExample: '// The tiling function takes only two dimensions.\nint64_t shape[] = {8, 16, 128};',
    correctExample: '// The tiling function takes only two dimensions.\nint64_t shape[] = {128, 128};',
    source: 'Operator API reference, aclnn return codes',
  },
};
