import type { Rule } from './rule';

export const abnormalExit: Rule = {
  id: 'abnormal-exit',
  severity: 'error',
  documentation: {
    summary: 'The program aborts, or throws an exception that nothing catches.',
    explanation:
      'A real process would end at once with SIGABRT, without running destructors or waiting for its devices. The ' +
      'finding points at the `throw`, or at the call into the library that threw or aborted.',
    faultyExample: 'std::vector<int> sizes(2);\nint last = sizes.at(2);',
    correctExample: 'std::vector<int> sizes(2);\nint last = sizes.at(1);',
    source: 'The C++ standard, [except.terminate].',
  },
};
