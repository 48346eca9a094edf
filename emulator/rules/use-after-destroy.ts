import type { Rule } from './rule';

export const useAfterDestroy: Rule = {
  id: 'use-after-destroy',
  severity: 'error',
  documentation: {
    summary: 'Something is used after it was destroyed or freed.',
    explanation:
      'This covers communicators, streams, events, tensors and device memory. An aclnn executor is destroyed by ' +
      'running it, unless it was made repeatable. Hardware returns an error or crashes.',
    faultyExample: 'aclrtDestroyStream(stream);\n' + 'aclrtSynchronizeStream(stream);',
    correctExample: 'aclrtSynchronizeStream(stream);\n' + 'aclrtDestroyStream(stream);',
    source: 'Runtime API reference, aclrtDestroyStream',
  },
};
