import type { Rule } from './rule';

export const groupNameLength: Rule = {
  id: 'group-name-length',
  severity: 'error',
  documentation: {
    summary: 'The name of a group or communicator is too long.',
    explanation: 'A name has 128 bytes, its terminator included, which leaves 127 bytes of UTF-8. The call fails.',
    faultyExample: "memset(config.hcclCommName, 'a', 128);",
    correctExample: 'strcpy(config.hcclCommName, "tensor_parallel");',
    source: 'HCCL API reference, HcclCommConfig',
  },
};
